// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "test-support.h"

#include "ns3/discovery-reply-header.h"
#include "ns3/discovery-scenario.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-workload-helper.h"

#include <random>

namespace ns3::discovery::test
{
namespace
{

using Change = Timeline::Change;

/** Answers from its own items, greets its first contact each round, and tells what it is told. */
class LonerProtocol : public DiscoveryProtocol
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::discovery::test::LonerProtocol")
                                .SetParent<DiscoveryProtocol>()
                                .AddConstructor<LonerProtocol>();
        return tid;
    }

    static inline std::vector<std::string> log;
    static inline std::vector<Time> greetings; // when each was received

  private:
    void Log(const std::string& what) const
    {
        log.push_back(std::to_string(Simulator::Now().GetMilliSeconds() / 1000) + "s " +
                      Name(GetPeer().GetAddress()) + " " + what);
    }

    static std::string Name(const PeerAddress& address)
    {
        uint32_t peer = 0;
        while (peer < 9 && MockNetwork::GetAddress(peer) != address)
        {
            ++peer;
        }
        return std::to_string(peer);
    }

    void Join(const PeerAddress& contact) override
    {
        Log("joins " + Name(contact) + " knowing " +
            std::to_string(GetPeer().GetContacts().size()));
    }

    void Leave() override
    {
        Log("leaves");
    }

    void Stop() override
    {
        Log("stops");
    }

    void KeepUp() override
    {
        ReplyHeader greeting;
        greeting.id.origin = GetPeer().GetAddress();
        GetPeer().SendOnce(GetPeer().GetContacts().at(0), greeting);
    }

    void StartQuery(const OperationId& id, const Query& query, const Time&, const Cause&) override
    {
        GetPeer().DeliverMatches(id, GetPeer().FindLocalMatches(id, query));
        GetPeer().FinishQuery(id, QueryStatus::Complete);
    }

    void Receive(const PeerAddress&, ByteReader, const Cause&) override
    {
        greetings.push_back(Simulator::Now());
    }

    uint64_t GetNRecords() const override
    {
        return 7;
    }
};

TEST(GroundTruth, FollowsPresenceAsAScanOfAllItemsDoes)
{
    WorkloadSettings settings;
    settings.peers = 12;
    settings.items = 36;
    settings.bits = 4;
    settings.selectivity = 0.4;
    settings.churn.flashCrowds = {{0.25, Seconds(1)}};
    WorkloadHelper helper(settings);
    helper.AssignStreams(0);
    const Timeline timeline = helper.Generate();
    GroundTruth truth(timeline);
    std::vector<bool> offline = timeline.offlineAtStart;
    std::vector<Timeline::Placement> items = timeline.items;
    auto update = timeline.updates.begin();
    std::mt19937 random(1);
    for (const Timeline::Lookup& lookup : timeline.lookups)
    {
        const double low = lookup.query.GetPredicate().lower.value().value.GetNumber();
        const double high = lookup.query.GetPredicate().upper.value().value.GetNumber();
        auto matches = [&](uint32_t i) {
            return !offline[items[i].peer] && lookup.query.Matches(items[i].item);
        };
        Verdict scan;
        std::set<uint32_t> throughout;
        for (uint32_t i = 0; i < items.size(); ++i)
        {
            const int bin = items[i].item.Find(0)->GetNumber() * 4;
            const bool near = bin >= static_cast<int>(low * 4) && bin <= static_cast<int>(high * 4);
            scan.candidates += near && !offline[items[i].peer] ? 1 : 0;
            scan.matches += matches(i) ? 1 : 0;
            throughout.insert(i);
        }
        truth.Open(0, lookup.query);
        for (int step = 0; step <= 6; ++step)
        {
            if (step > 0)
            {
                const uint32_t peer = random() % settings.peers;
                truth.ApplyPresence({Time(), peer, offline[peer] ? Change::Join : Change::Leave});
                offline[peer].flip();
                truth.Apply(*update);
                items[update->item].item.Set(0, update->value);
                ++update;
            }
            for (uint32_t i = 0; i < items.size(); ++i)
            {
                throughout.erase(matches(i) ? UINT32_MAX : i);
            }
        }
        std::vector<uint32_t> returned;
        for (uint32_t i = random() % 3; i < items.size(); i += 1 + random() % 3)
        {
            returned.push_back(i);
            scan.recalled += throughout.count(i);
            scan.stale += matches(i) ? 0 : 1;
        }
        const Verdict got = truth.Close(0, returned);
        ASSERT_EQ((std::array{got.matches, got.candidates, got.expected, got.recalled, got.stale}),
                  (std::array<uint64_t, 5>{scan.matches,
                                           scan.candidates,
                                           throughout.size(),
                                           scan.recalled,
                                           scan.stale}));
    }
}

TEST(Summary, RecoveryEndsWithTheFirstOfAnUnbrokenRunOfWholeAnswers)
{
    // A letter for the query of each second: whole, missing an item or one in flux, partial, or
    // expecting nothing.
    auto measure = [](const std::string& queries, std::optional<Time> disturbance) {
        RunRecords records;
        records.churn.lastDisturbance = std::move(disturbance);
        for (char letter : queries)
        {
            QueryRecord query;
            query.number = records.queries.GetN();
            query.issued = Seconds(query.number);
            query.latency = MilliSeconds(250);
            query.status = letter == 'p' ? QueryStatus::Timeout : QueryStatus::Complete;
            query.verdict.expected = letter == '0' ? 0 : 2;
            query.verdict.inFlux = letter == 'f' ? 1 : 0;
            query.verdict.recalled = letter == 'm' || letter == 'f' ? 1 : query.verdict.expected;
            query.attempts = letter == 'p' ? 2 : 1;
            records.queries.Add(query);
        }
        const RunSummary summary = RunSummary::Of(records);
        EXPECT_EQ(summary.retried, std::count(queries.begin(), queries.end(), 'p'));
        return summary.recoverySeconds;
    };
    const std::string ten(10, 'w');
    EXPECT_EQ(measure("ww" + ten, Seconds(1.5)), 0.75);
    EXPECT_EQ(measure("wwmwm" + ten, Seconds(1.5)), 3.75);
    EXPECT_EQ(measure("ww" + ten + "p" + ten + ten + ten, Seconds(1.5)), 11.75);
    EXPECT_EQ(measure("ww" + ten + "p" + ten + ten, Seconds(1.5)), std::nullopt) << "just a spell";
    EXPECT_EQ(measure("wwf" + ten, Seconds(1.5)), 0.75) << "an update under way is no failure";
    EXPECT_EQ(measure("w" + ten, Seconds(1.5)), std::nullopt);
    EXPECT_EQ(measure("w" + ten + "000", Seconds(1.5)), std::nullopt);
    EXPECT_EQ(measure("ww" + ten + "m", Seconds(1.5)), std::nullopt);
    EXPECT_EQ(measure("ww" + ten, std::nullopt), std::nullopt);
    EXPECT_EQ(measure("ww" + ten, Seconds(-9)), std::nullopt)
        << "it was over before the first query";
    EXPECT_EQ(measure("mw" + ten, Seconds(-9)), 10.25);
}

TEST(GroundTruth, CountsTheMissedItemsThatHadChangedLately)
{
    Timeline timeline;
    timeline.schema.AddReal("x", 0, 8);
    timeline.peers = 1;
    timeline.items.assign(4, {0, Item::FromNames(timeline.schema, {{"x", 1}})});
    timeline.partitions.push_back({Seconds(1), Seconds(2), {}});
    GroundTruth truth(timeline);
    truth.Apply({Seconds(9), 0, 0, 2});
    truth.Apply({Seconds(11), 1, 0, 2});
    truth.Apply({Seconds(12), 2, 0, 2});
    truth.Open(0, Where(timeline.schema, "x").AtMost(4), Seconds(20));
    EXPECT_EQ(truth.Close(0, {2}).inFlux, 1)
        << "item 1: 0 has settled, 2 was found, 3 never changed";
}

TEST(TimelinePlayer, PlaysAndMeasuresWhoComesAndGoes)
{
    Timeline timeline;
    timeline.schema.AddReal("x", 0, 8, Binning::EqualWidth(8));
    for (; timeline.peers < 4; ++timeline.peers)
    {
        timeline.items.push_back({timeline.peers, Item::FromNames(timeline.schema, {{"x", 1}})});
    }
    const Query all = Where(timeline.schema, "x").AtMost(2);
    timeline.duration = Seconds(25);
    timeline.offlineAtStart = {false, true, false, false};
    timeline.firstContacts = {{3, 2}};
    timeline.presence = {{Seconds(2), 2, Change::Leave},
                         {Seconds(4), 2, Change::Join, {3, 0}},
                         {Seconds(10), 1, Change::Join},
                         {Seconds(15), 3, Change::Crash},
                         {Seconds(21), 2, Change::Leave}};
    timeline.updates = {{Seconds(5), 1, 0, 5}}; // while its owner is offline
    timeline.lookups = {{Seconds(2), 0, all}, {Seconds(10), 1, all}, {Seconds(24), 0, all}};
    Cluster cluster(PeerHelper(LonerProtocol::GetTypeId().GetName(), timeline.schema), 4);
    LonerProtocol::log.clear();
    EXPECT_EQ(PeerSet(cluster.applications).GetPresent().GetN(), 4);
    TimelinePlayer player(timeline, cluster.applications);
    const PeerSet present = player.GetPeers().Select({3, 1, 0}).GetPresent();
    ASSERT_EQ(present.GetN(), 2);
    EXPECT_EQ(present.GetAddress(0), MockNetwork::GetAddress(3));
    EXPECT_EQ(present.GetAddress(1), MockNetwork::GetAddress(0));
    EXPECT_THAT(cluster.peers[0]->GetContacts(),
                ElementsAre(MockNetwork::GetAddress(3), MockNetwork::GetAddress(2)));
    player.SetSeriesInterval(Seconds(10));
    player.Settle();
    player.Start(Seconds(100));
    Simulator::Run();
    const RunRecords records = player.Finish();

    EXPECT_THAT(LonerProtocol::log,
                ElementsAre("102s 2 leaves",
                            "104s 2 stops",
                            "104s 2 joins 3 knowing 2",
                            "110s 1 joins 1 knowing 0",
                            "115s 3 stops",
                            "121s 2 leaves",
                            "126s 2 stops"));
    std::vector<std::array<double, 6>> rows;
    for (const SeriesRow& row : records.series.rows)
    {
        rows.push_back({row.start.GetSeconds(),
                        row.length.GetSeconds(),
                        row.meanOnlinePeers,
                        static_cast<double>(row.completed),
                        static_cast<double>(row.expected),
                        static_cast<double>(row.recalled)});
    }
    EXPECT_EQ(
        rows,
        (decltype(rows){{0, 10, 2.8, 1, 2, 1}, {10, 10, 3.5, 1, 3, 0}, {20, 5, 2.2, 1, 1, 1}}));
    std::vector<bool> online;
    for (const PeerRecord& peer : records.peers)
    {
        online.push_back(peer.online);
    }
    EXPECT_THAT(online, ElementsAre(true, true, false, false));
    const RunSummary summary = RunSummary::Of(records);
    EXPECT_EQ(summary.peerRecordsMean, 7);
    EXPECT_EQ(summary.peerRecordsDeviation, 0);
}

TEST(TimelinePlayer, AStartThatFailsTakesAwayItsOwnObserversAndNoOthers)
{
    Timeline one;
    one.schema.AddReal("x", 0, 8, Binning::EqualWidth(8));
    one.peers = 1;
    Timeline two = one;
    two.peers = 2;
    Cluster cluster(PeerHelper(LonerProtocol::GetTypeId().GetName(), one.schema), 2);
    const PeerSet both(cluster.applications);
    TimelinePlayer holder(one, both.Select({1}));
    holder.Start();
    auto start = [](const Timeline& timeline, const PeerSet& peers) {
        return ErrorOf([&] { TimelinePlayer(timeline, peers).Start(); });
    };
    EXPECT_THAT(start(two, both), HasSubstr("being measured already"));
    EXPECT_EQ(start(one, both.Select({0})), "no error");
    EXPECT_THAT(start(one, both.Select({1})), HasSubstr("being measured already"));
}

TEST(Scenario, UpkeepWarmsUpUnmeasuredAndEventsCountFromTheTimeline)
{
    ScenarioSettings settings;
    settings.underlay = UnderlayKind::Fast;
    settings.workload.peers = 2;
    settings.workload.duration = Seconds(100);
    settings.workload.churn.partitions = {{0.5, Seconds(20), Seconds(50)}};
    settings.workload.churn.massFailures = {{0.5, Seconds(80)}};
    settings.seriesInterval = Seconds(20);
    const Scenario scenario(settings);
    ProtocolSetup setup{"loner", LonerProtocol::GetTypeId().GetName(), [](const PeerSet&, int64_t) {
                        }};
    EXPECT_THAT(ErrorOf([&] { scenario.Run(setup); }), HasSubstr("survives churn"));
    setup.survivesChurn = true;
    Time begun;
    setup.begin = [&begun](const PeerSet&) { begun = Simulator::Now(); };
    LonerProtocol::greetings.clear();
    const ProtocolRun run = scenario.Run(setup);

    // Each of the two greets the other every 5 s.
    EXPECT_EQ(begun, Seconds(40));
    auto countBetween = [](double from, double until) {
        const std::vector<Time>& all = LonerProtocol::greetings;
        return std::count_if(all.begin(), all.end(), [=](const Time& time) {
            return time >= Seconds(from) && time < Seconds(until);
        });
    };
    EXPECT_EQ(countBetween(5, 60), 22);
    EXPECT_EQ(countBetween(60, 90), 0);
    EXPECT_EQ(countBetween(90, 120), 12);
    const Traffic sent = run.summary.traffic.GetTotalSent();
    ASSERT_EQ(sent.datagrams, (110 + 80) / 5) << "six rounds follow the crash";
    const uint64_t size = sent.bytes / sent.datagrams;
    EXPECT_EQ(run.summary.upkeepBytes, size * (100 + 80) / 5);
    EXPECT_NEAR(run.summary.upkeepBytesPerPeerSecond.value(), size / 5.0, 1e-9);
    std::vector<uint64_t> greetings;
    for (const SeriesRow& row : run.records.series.rows)
    {
        EXPECT_EQ(row.totalBytes - row.upkeepBytes, row.start == Seconds(80) ? 2 * size : 0);
        greetings.push_back(row.upkeepBytes / size);
    }
    EXPECT_THAT(greetings, ElementsAre(8, 8, 8, 8, 4));
}

} // namespace
} // namespace ns3::discovery::test
