// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "measuring.h"
#include "model/protocols/maan/maan-plan.h"
#include "test-support.h"

#include "ns3/discovery-credit.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/discovery-squid-protocol.h"

namespace ns3::discovery::test
{
namespace
{

WorkloadSettings
MakeWorkload(uint32_t peers, double selectivity, uint32_t attributes = 1, uint32_t queries = 20)
{
    WorkloadSettings settings;
    settings.peers = peers;
    settings.selectivity = selectivity;
    settings.attributes = attributes;
    settings.queries = queries;
    settings.updates = 0;
    return settings;
}

uint64_t
CountMessages(const TrafficCounters& traffic, Purpose purpose)
{
    return traffic.GetSent(purpose).messages;
}

TEST(Credit, IsWholeOnlyWhenEveryShareIsBackInAnyOrder)
{
    std::mt19937 random(1);
    std::vector<Credit> shares(1);
    while (shares.size() < 1000)
    {
        shares.push_back(
            shares[random() % 2 == 0 ? 0 : random() % shares.size()].HalveUnless(false));
    }
    std::shuffle(shares.begin(), shares.end(), random);
    CreditTally tally;
    for (const Credit& share : shares)
    {
        ASSERT_EQ(tally.Add(share), &share == &shares.back());
    }
}

TEST(RecordStore, AnOvertakenRecordChangesNothing)
{
    const Schema schema = Schema().AddReal("x", 0, 1);
    auto make = [&](uint32_t version, std::optional<double> x) {
        return Record{{},
                      {},
                      0,
                      version,
                      x ? std::optional(Item::FromNames(schema, {{"x", *x}})) : std::nullopt};
    };
    RecordStore store;
    store.Apply(make(2, 0.2), Seconds(0));
    store.Apply(make(1, 0.1), Seconds(0));
    EXPECT_EQ(store.Search({}, 0, ParseQuery("x = 0.2", schema)).size(), 1);
    store.Apply(make(4, std::nullopt), Seconds(0));
    store.Apply(make(3, 0.3), Minutes(29));
    EXPECT_EQ(store.GetN(), 0);

    Record other = make(1, 0.5);
    other.id = 1;
    store.Apply(other, Minutes(31));
    EXPECT_EQ(store.Extract({0, 0}).size(), 1) << "the withdrawal has been forgotten";
}

ProtocolSetup
MakeFingerMaan(const std::string& iterative = "false")
{
    return With(MakeProtocolSetup("maan"),
                {{"RouteBySuccessors", "false"}, {"Iterative", iterative}});
}

TEST(MaanHops, ComeOut)
{
    for (const auto& [peers, selectivity, hops] : {std::tuple(64, 0.0, 3.8),
                                                   {64, 0.1, 10.2},
                                                   {128, 0.0, 4.3},
                                                   {128, 0.1, 17.3},
                                                   {1000, 0.0, 5.8},
                                                   {1000, 0.1, 105.7}})
    {
        const RunSummary summary =
            MeasureOnMock(MakeFingerMaan(), MakeWorkload(peers, selectivity), 40);
        ExpectNear("hops at " + std::to_string(peers), summary.radius, hops, 0.05 * hops);
    }
}

TEST(MaanHopsByAttributes, ComeOutFlatIfDominatedAndLinearIfIterative)
{
    for (uint32_t attributes : {1, 2, 3, 5})
    {
        const WorkloadSettings workload = MakeWorkload(64, std::pow(0.1, attributes), attributes);
        ExpectNear("dominated", MeasureOnMock(MakeFingerMaan(), workload, 40).radius, 10.2, 0.51);
        ExpectNear("iterative",
                   MeasureOnMock(MakeFingerMaan("true"), workload, 40).radius,
                   10.2 * attributes,
                   0.51 * attributes);
    }
}

TEST(Maan, AnUpdateWithdrawsOneEntryAndRefreshesEveryCopy)
{
    WorkloadSettings workload = MakeWorkload(128, 0, 4, 0);
    workload.updates = 200;
    const RunSummary summary = MeasureOnMock(MakeFingerMaan(), workload, 10);
    EXPECT_EQ(summary.peerRecordsMean, 4);
    // Five routes of 4.3 hops each.
    EXPECT_NEAR(CountMessages(summary.traffic, Purpose::Update) / 2000.0, 5 * 4.3, 1);
}

class MaanPlan : public ::testing::Test
{
  protected:
    /** @return the walks as `attribute:from-to` in sixteenths of the ring, or "broadcast" */
    std::string Plan(const std::string& query) const
    {
        const auto walks = PlanWalks(ParseQuery(query, schema), schema, true);
        std::string text = walks ? "" : "broadcast";
        for (const Walk& walk : walks.value_or(std::vector<Walk>()))
        {
            text += schema.Get(walk.attribute).name + ":" + KeyToString(walk.keys.first)[0] + "-" +
                    KeyToString(walk.keys.last)[0] + " ";
        }
        return text;
    }

    Schema schema{Schema().AddReal("x", 0, 16).AddReal("y", 0, 16).AddString("s")};
};

TEST_F(MaanPlan, TakesTheNarrowestOfAnAndAndAllOfAnOr)
{
    EXPECT_EQ(Plan("x >= 3 and 2 <= y <= 5"), "y:2-5 ");
    EXPECT_EQ(Plan("x >= 3 and 2 <= y <= 5 and x <= 4"), "x:3-4 ");
    EXPECT_EQ(Plan("x >= 3 and s = 'abc'"), "s:a-a ");
    EXPECT_EQ(Plan("x <= 2 or y >= 9 or 1 <= x <= 4"), "x:0-4 y:9-f ");
    EXPECT_EQ(Plan("x >= 1 and s = 'ab*'"), "x:1-f ");
    EXPECT_EQ(Plan("x >= 1 or s = 'ab*'"), "broadcast");
    EXPECT_EQ(Plan("x >= 5 and x <= 4"), "");
}

TEST_F(MaanPlan, WalksOnlyWhereAValueCanLie)
{
    // Half of the values are 0 and half are 1, so they stand at 1/4 and 3/4 of the ring.
    schema.AddInteger("n", 0, 1).SetDistribution("n", Distribution::FromSample({0, 0, 1, 1}));
    EXPECT_EQ(Plan("n >= 1"), "n:c-c ");
    EXPECT_EQ(Plan("n > 0"), "n:c-c ");
    EXPECT_EQ(Plan("n < 1"), "n:4-4 ");
    EXPECT_EQ(Plan("n <= 0.5"), "n:4-4 ");
    EXPECT_EQ(Plan("n <= 1"), "n:4-c ");
}

TEST(Maan, AnIterativeQueryWalksOnceAnAttribute)
{
    const ProtocolSetup maan = MakeFingerMaan("true");
    Cluster cluster(maan.MakeHelper(Schema().AddReal("x", 0, 100).AddReal("y", 0, 100)), 100);
    for (uint32_t peer = 0; peer < 100; ++peer)
    {
        cluster.peers[peer]->Insert({{"x", peer}, {"y", peer}});
    }
    maan.link(cluster.applications, 0);
    EXPECT_EQ(cluster.Lookup(0, "x >= 40 and 30 <= y <= 45 and x <= 50").items.size(), 6);
    EXPECT_EQ(CountMessages(cluster.GetTraffic(), Purpose::Reply), 2);
    EXPECT_EQ(cluster.Lookup(0, "(x > 9 and x < 5) or y = 7").items.size(), 1);
}

TEST_F(MaanPlan, DoesNotMultiplyOutAnAndOfOrs)
{
    std::string query = "(x = 1 or y = 1)";
    for (int i = 0; i < 200; ++i)
    {
        query += " and (x <= 2 or y <= 2)";
    }
    EXPECT_EQ(Plan(query), "x:1-1 y:1-1 ");
}

TEST(Maan, ABroadcastAsksEachPeerInLogarithmicTimeAndReturnsEachItemOnce)
{
    const ProtocolSetup maan = MakeProtocolSetup("maan");
    Cluster cluster(maan.MakeHelper(Schema().AddReal("x", 0, 512).AddString("s")), 512);
    for (uint32_t peer = 0; peer < 512; ++peer)
    {
        cluster.peers[peer]->Insert({{"x", peer}, {"s", "a" + std::to_string(peer)}});
    }
    maan.link(cluster.applications, 0);
    uint64_t returned = 0;
    for (const auto& peer : cluster.peers)
    {
        peer->TraceConnectWithoutContext(
            "QuerySearch",
            Callback<void, const SearchReport&>(
                [&](const SearchReport& report) { returned += report.matches; }));
    }
    const Outcome outcome = cluster.Lookup(3, "s = 'a*'");
    EXPECT_EQ(outcome.items.size(), 512);
    EXPECT_EQ(returned, 512);
    EXPECT_LE(outcome.result.GetLatency(), MilliSeconds(10) * (2 * 9 + 1));
    EXPECT_LE(CountMessages(cluster.GetTraffic(), Purpose::Query), 512 * 1.3);
}

TEST(Squid, MostOfTheNodesThatProcessAQueryHaveDataAndAggregationSavesMessages)
{
    WorkloadSettings workload = MakeWorkload(500, 0.05, 2);
    workload.items = 20000;
    const ProtocolSetup squid = MakeProtocolSetup("squid");
    const RunSummary refined = MeasureOnMock(squid, workload);
    const RunSummary naive = MeasureOnMock(With(squid, {{"Naive", "true"}}), workload);
    EXPECT_EQ(refined.recall, 1);
    EXPECT_EQ(naive.recall, 1);
    // The region has a twentieth of the ring, and so at least that share of the nodes.
    EXPECT_GT(refined.dataPeers, 25);
    EXPECT_EQ(refined.dataPeers, naive.dataPeers);
    EXPECT_GT(refined.processingPeers, refined.dataPeers);
    EXPECT_LT(refined.processingPeers, 1.5 * refined.dataPeers.value());
    EXPECT_GT(refined.span, refined.processingPeers);
    EXPECT_LT(CountMessages(refined.traffic, Purpose::Query),
              2.5 * 20 * refined.processingPeers.value());
    EXPECT_LT(CountMessages(refined.traffic, Purpose::Query) * 4,
              CountMessages(naive.traffic, Purpose::Query));
}

TEST(Squid, AProbeLetsAnOwnersOtherSubClustersGoInOneMessage)
{
    // With one successor, few owners are known without a probe.
    const ProtocolSetup squid = With(MakeProtocolSetup("squid"), {{"Successors", "1"}});
    Schema schema;
    for (const char* name : {"a", "b", "c", "d", "e", "f", "g", "h"})
    {
        schema.AddReal(name, 0, 1);
    }
    Cluster cluster(squid.MakeHelper(schema), 10);
    squid.link(cluster.applications, 0);
    uint32_t searches = 0;
    std::size_t probes = 0;
    const auto origin = DynamicCast<SquidProtocol>(cluster.peers[0]->GetProtocol());
    const Callback<void, const SearchReport&> count([&](const SearchReport&) {
        ++searches;
        probes += origin->GetNPending();
    });
    for (const auto& peer : cluster.peers)
    {
        peer->TraceConnectWithoutContext("QuerySearch", count);
    }

    const std::string query = "b < 0.5";
    const KeywordSpace space(schema, SquidProtocol::ParseAxes("", schema), false);
    const std::size_t clusters =
        CurveRegion(space, ParseQuery(query, schema)).FindFirstClusters().size();
    EXPECT_EQ(cluster.Lookup(0, query).result.status, QueryStatus::Complete);
    EXPECT_GT(probes, 0);
    EXPECT_LT(searches, clusters) << "without aggregation, each cluster is a search";
}

TEST(Squid, WholeKeywordsAreOneLookupAndOthersNeedNoneOfThem)
{
    const ProtocolSetup squid = With(MakeProtocolSetup("squid"), {{"Axes", "b, a"}});
    Cluster cluster(squid.MakeHelper(Schema().AddString("a").AddString("b").AddReal("c", 0, 1)),
                    200);
    cluster.peers[1]->Insert({{"a", "computer"}, {"b", "network"}, {"c", 1}});
    cluster.peers[2]->Insert({{"a", "computation"}, {"c", 0}});
    cluster.peers[3]->Insert({{"c", 1}});
    squid.link(cluster.applications, 0);
    EXPECT_EQ(cluster.Lookup(0, "a = 'computer' and b = 'network'").items.size(), 1);
    EXPECT_EQ(CountMessages(cluster.GetTraffic(), Purpose::Reply), 1);
    const Outcome prefix = cluster.Lookup(0, "a = 'comp*'");
    EXPECT_EQ(prefix.items.size(), 2);
    EXPECT_LT(prefix.reached.size(), 100);
    EXPECT_THAT(cluster.Lookup(0, "a = 'comp*' and c = 0").items, ElementsAre(ItemKey(2, 0)));
    EXPECT_EQ(cluster.Lookup(0, "c = 1").items.size(), 2);
    for (const auto& peer : cluster.peers)
    {
        EXPECT_EQ(DynamicCast<SquidProtocol>(peer->GetProtocol())->GetNPending(), 0);
    }
}

/** @return the standard deviation of the keys a peer, after some minutes of the given methods */
double
Balance(const SquidBalance& methods)
{
    constexpr uint32_t PEERS = 100;
    static constexpr uint32_t ITEMS = 10000;
    ScenarioSettings settings;
    settings.squidBalance = methods;
    const ProtocolSetup squid = MakeProtocolSetup("squid", settings);
    Cluster cluster(squid.MakeHelper(Schema().AddString("a").AddString("b")), PEERS);
    cluster.network.MakeHostile(0.05, 1);
    std::mt19937 random(1);
    auto drawWord = [&random] {
        std::string word; // early letters are far more common
        while (word.size() < 5)
        {
            word +=
                static_cast<char>('a' + 26 * std::pow(static_cast<double>(random()) / 0x1p32, 3));
        }
        return word;
    };
    for (uint32_t i = 0; i < ITEMS; ++i)
    {
        cluster.peers[i % PEERS]->Insert({{"a", drawWord()}, {"b", drawWord()}});
    }
    PeerHelper::AssignStreams(cluster.applications, 0);
    squid.link(cluster.applications, 0);
    Simulator::Run();
    squid.begin(cluster.applications);
    int asked = 0;
    const PeerApplication::ResultCallback check([&asked](const QueryResult& result) {
        EXPECT_EQ(result.matches.size(), ITEMS) << "while the keys move";
        ++asked;
    });
    for (uint32_t peer = 0; peer < PEERS; ++peer)
    {
        cluster.peers[peer]->SetUpkeep(squid.upkeep);
        Simulator::Schedule(Minutes(4), &PeerApplication::SetUpkeep, cluster.peers[peer], false);
        if (peer % 10 == 9)
        {
            Simulator::Schedule(Seconds(peer),
                                [&, peer] { cluster.peers[peer]->Lookup("a = '*'", check); });
        }
    }
    Simulator::Run();
    EXPECT_EQ(asked, 10);
    EXPECT_EQ(CountMessages(cluster.GetTraffic(), Purpose::Maintenance) > 0, squid.upkeep);
    EXPECT_EQ(cluster.GetTraffic().malformed, 0);
    RunRecords records;
    for (const auto& peer : cluster.peers)
    {
        PeerRecord record;
        record.records = peer->GetProtocol()->GetNRecords();
        records.peers.Add(record);
    }
    const RunSummary summary = RunSummary::Of(records);
    EXPECT_EQ(summary.peerRecordsMean, ITEMS / PEERS);
    std::cout << "deviation " << summary.peerRecordsDeviation.value() << '\n';
    return summary.peerRecordsDeviation.value();
}

TEST(SquidBalancing, EachStepLowersTheSpreadAndNoneLosesAnItem)
{
    const double none = Balance({});
    const double join = Balance({true, false, false});
    const double neighbors = Balance({true, true, false});
    EXPECT_LT(join, 0.8 * none);
    EXPECT_LT(neighbors, 0.8 * join);
    EXPECT_LT(Balance({true, true, true}), 0.8 * neighbors);
    EXPECT_LT(Balance({false, true, false}), 0.8 * none);
    EXPECT_LT(Balance({false, false, true}), 0.8 * none);
}

TEST(Flood, SendsOneMessageEachWayOnEveryLinkAndNoUpdates)
{
    WorkloadSettings workload = MakeWorkload(200, 0.1);
    workload.updates = 100;
    const RunSummary summary =
        MeasureOnMock(With(MakeProtocolSetup("flood"), {{"MergeReplies", "true"}}), workload);
    EXPECT_EQ(summary.span, 199);
    EXPECT_EQ(CountMessages(summary.traffic, Purpose::Reply), 20 * 199);
    EXPECT_EQ(CountMessages(summary.traffic, Purpose::Query), 20 * (200 * 4 - 199));
    EXPECT_EQ(CountMessages(summary.traffic, Purpose::Update), 0);
}

TEST(Flood, AMatchComesBackWithoutWaitingForThePeersBehindIt)
{
    ScenarioSettings ring;
    ring.floodDegree = 2;
    for (const auto& [merge, milliseconds] : {std::pair("false", 20), {"true", 210}})
    {
        const ProtocolSetup flood =
            With(MakeProtocolSetup("flood", ring), {{"MergeReplies", merge}});
        Cluster cluster(flood.MakeHelper(Schema().AddReal("x", 0, 1)), 21);
        for (uint32_t peer = 1; peer < 21; ++peer)
        {
            cluster.peers[peer]->Insert({{"x", 1}});
        }
        flood.link(cluster.applications, 0);
        // Ten hops out each way, one where the copies cross, and ten back.
        const QueryResult result = cluster.Lookup(0, "x = 1").result;
        EXPECT_EQ(result.matches.size(), 20);
        EXPECT_EQ(result.GetLatency(), MilliSeconds(210));
        EXPECT_EQ(result.firstResult, result.issued + MilliSeconds(milliseconds));
    }
}

TEST(Flood, ATtlStopsItAfterSoManyHops)
{
    ScenarioSettings ring;
    ring.floodDegree = 2;
    const RunSummary summary =
        MeasureOnMock(With(MakeProtocolSetup("flood", ring), {{"Ttl", "3"}}), MakeWorkload(50, 1));
    EXPECT_EQ(summary.completed, 20);
    EXPECT_EQ(summary.radius, 3);
    EXPECT_EQ(summary.recall, 7.0 / 50);
}

TEST(Central, CostsOneMessageAnOperationAndAllOfThemMeetAtTheServer)
{
    WorkloadSettings workload = MakeWorkload(1000, 0.1);
    workload.updates = 50;
    const RunSummary summary = MeasureOnMock(MakeProtocolSetup("central"), workload);
    EXPECT_EQ(summary.latencyMs.p50, 20);
    EXPECT_EQ(CountMessages(summary.traffic, Purpose::Query), 20);
    EXPECT_EQ(CountMessages(summary.traffic, Purpose::Update), 50);
    EXPECT_EQ(summary.peerBytesMax, summary.traffic.GetTotalSent().bytes);
    EXPECT_EQ(summary.peerRecordsMax, 1000);
}

TEST(Central, AQueryToAStoppedServerEndsUnreachable)
{
    const ProtocolSetup central = MakeProtocolSetup("central");
    PeerHelper helper = central.MakeHelper(Schema().AddReal("x", 0, 1));
    helper.SetAttribute("QueryTimeout", TimeValue(Hours(1)));
    Cluster cluster(helper, 2);
    central.link(cluster.applications, 0);
    cluster.peers[0]->SetStopTime(Seconds(1));
    Simulator::Run();
    EXPECT_EQ(cluster.Lookup(1, "x = 1").result.status, QueryStatus::Unreachable);
}

} // namespace
} // namespace ns3::discovery::test
