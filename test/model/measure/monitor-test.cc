// SPDX-License-Identifier: GPL-2.0-only

// Whatever a script does is measured, and it can send messages of its own.

#include "cluster.h"
#include "test-support.h"

#include "ns3/discovery-peer-monitor.h"
#include "ns3/discovery-protocol-setup.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/discovery-summary.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-workload-helper.h"

#include <fstream>
#include <nlohmann/json.hpp>

namespace ns3::discovery::test
{
namespace
{

using Monitor = SimulationTest;
using OwnMessages = SimulationTest;

PeerHelper
MakeLineHelper()
{
    return {TREE, Schema().AddInteger("x", 0, 100)};
}

void
LinkLine(Cluster& cluster)
{
    TreeOverlayHelper line(TreeShape::Balanced, 1);
    cluster.Link(line);
}

TEST_F(Monitor, TheTruthFollowsRandomChangesAsAScanDoes)
{
    Cluster cluster(MakeLineHelper(), 6);
    cluster.peers[2]->Insert({{"x", 50}});
    LinkLine(cluster);
    PeerMonitor monitor(cluster.applications);
    Simulator::Run();
    std::mt19937 random(1);
    std::vector<uint64_t> scanned;
    uint64_t changes = 0;
    for (int step = 0; step < 300; ++step)
    {
        PeerApplication& peer = *cluster.peers[random() % 6];
        const Repository::Items& items = peer.GetRepository().GetItems();
        const uint32_t kind = items.empty() ? 0 : random() % 5;
        const NamedValues values{{"x", random() % 100}};
        kind < 2   ? static_cast<void>(peer.Insert(values))
        : kind < 4 ? peer.Update(items.begin()->first, values)
                   : peer.Remove(items.rbegin()->first);
        ++changes;
        Simulator::Run();
        const std::string text = "x >= " + std::to_string(random() % 100);
        const Query query = ParseQuery(text, *peer.GetSchema());
        scanned.push_back(0);
        for (const auto& owner : cluster.peers)
        {
            for (const auto& [id, item] : owner->GetRepository().GetItems())
            {
                scanned.back() += query.Matches(item) ? 1 : 0;
            }
        }
        cluster.Lookup(random() % 6, text);
    }
    const RunRecords records = monitor.Finish();
    ASSERT_EQ(records.queries.GetN(), scanned.size());
    uint64_t bytes = 0;
    for (const QueryRecord& record : records.queries)
    {
        EXPECT_EQ(record.verdict.matches, scanned[record.number]);
        EXPECT_EQ(record.verdict.recalled, scanned[record.number]);
        EXPECT_EQ(record.verdict.stale, 0);
        bytes += record.query.bytes;
    }
    EXPECT_EQ(records.updates, changes);
    EXPECT_EQ(bytes, cluster.GetTraffic().GetSent(Purpose::Query).bytes);
    uint64_t inSeries = 0;
    for (const SeriesRow& row : records.series.rows)
    {
        inSeries += row.totalBytes;
    }
    EXPECT_EQ(inSeries, cluster.GetTraffic().GetTotalSent().bytes);
    const QueryRecord last = records.queries.ToVector().back();
    EXPECT_GE(records.measured, last.issued + last.latency);
    EXPECT_LT(records.measured, last.issued + last.latency + Seconds(1)); // for acknowledgements
}

TEST_F(Monitor, ItSeesCrashesNewAttributesAndLookupsThatNeverEnd)
{
    Cluster cluster(MakeLineHelper(), 3);
    cluster.peers[1]->Insert({{"x", 1}});
    cluster.peers[2]->Insert({{"x", 2}});
    LinkLine(cluster);
    PeerMonitor monitor(cluster.applications);
    cluster.peers[0]->AddAttribute(Schema().AddReal("y", 0, 1).Get(0));
    Simulator::Run();
    cluster.peers[1]->Update(0, {{"y", 0.5}});
    Simulator::Run();
    cluster.Lookup(0, "y > 0");
    cluster.peers[2]->Crash();
    cluster.peers[0]->Lookup("x >= 0");
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    const RunRecords records = monitor.Finish();
    const std::vector<QueryRecord> queries = records.queries.ToVector();
    ASSERT_EQ(queries.size(), 2);
    EXPECT_EQ(queries[0].verdict.recalled, 1);
    EXPECT_EQ(queries[0].text, "y > 0");
    EXPECT_EQ(queries[1].verdict.matches, 1);
    EXPECT_EQ(queries[1].status, QueryStatus::Stopped);
    EXPECT_EQ(records.churn.crashes, 1);
    Simulator::Destroy();
    EXPECT_THAT(ErrorOf([&] { monitor.Finish(); }), HasSubstr("before Simulator::Destroy()"));
}

TEST_F(Monitor, TheEndOfTheApplicationsIsNoChurn)
{
    Cluster cluster(MakeLineHelper(), 3);
    LinkLine(cluster);
    cluster.applications.Stop(Seconds(5));
    PeerMonitor monitor(cluster.applications);
    Simulator::Run();
    EXPECT_EQ(monitor.Finish().churn.crashes, 0);
}

TEST_F(Monitor, LookupsAndItemsOfAScriptCountBesideThoseOfATimeline)
{
    WorkloadSettings settings;
    settings.peers = 20;
    const Timeline timeline = WorkloadHelper(settings).Generate();
    Cluster cluster(PeerHelper(TREE, timeline.schema), 20);
    PeerMonitor monitor(cluster.applications);
    TimelinePlayer player(timeline, cluster.applications);
    TreeOverlayHelper().Install(cluster.applications);
    player.Settle();
    cluster.peers[3]->Insert({{"a0", 7}}); // before the start, and beyond any synthetic query
    cluster.peers[4]->Remove(0);
    player.Settle();
    player.Start();
    Simulator::Schedule(Seconds(9), [&] { cluster.peers[5]->Insert({{"a0", 8}}); });
    for (int i = 0; i < 200; ++i)
    {
        Simulator::Schedule(Seconds(i < 100 ? 5 : 15), [&] { cluster.peers[1]->Lookup("a0 > 6"); });
    }
    player.RunToEnd();
    const RunRecords records = player.Finish();
    const RunSummary summary = RunSummary::Of(records);
    EXPECT_EQ(summary.queries, 300);
    EXPECT_EQ(summary.completed, 300);
    uint64_t bytes = 0;
    for (const QueryRecord& query : records.queries)
    {
        bytes += query.query.bytes;
        if (query.number >= 100)
        {
            EXPECT_EQ(query.verdict.recalled, query.number < 200 ? 1 : 2);
            EXPECT_EQ(query.origin, 1);
        }
    }
    EXPECT_EQ(bytes, summary.traffic.GetSent(Purpose::Query).bytes);

    std::ostringstream table;
    monitor.Write(GetFolder() / "out", table);
    EXPECT_THAT(table.str(), HasSubstr("300/300"));
    std::ifstream file(GetFolder() / "out" / "summary.json");
    const auto written = nlohmann::json::parse(file)["protocols"]["tree"];
    EXPECT_EQ(written["updates"], summary.updates);
    EXPECT_TRUE(written["dropped"]["loss"].is_null());
}

TEST_F(OwnMessages, TheyArriveOnceOnAHostileNetworkAndCountByThemselves)
{
    Cluster cluster(MakeLineHelper(), 3);
    LinkLine(cluster);
    cluster.network.MakeHostile(0.2, 1);
    std::multiset<Bytes> received;
    cluster.peers[2]->SetMessageCallback(PeerApplication::MessageCallback(
        [&](const PeerAddress& /* from */, const Bytes& payload) { received.insert(payload); }));
    Simulator::Run();
    const std::multiset<Bytes> sent{{}, {1}, {1}, Bytes(5000, 7)};
    for (const Bytes& payload : sent)
    {
        cluster.peers[0]->SendMessage(cluster.peers[2]->GetAddress(), payload);
    }
    Simulator::Run();
    EXPECT_EQ(received, sent);
    cluster.peers[2]->SendMessage(cluster.peers[2]->GetAddress(), {9});
    Simulator::Run();
    EXPECT_EQ(received.count({9}), 1);
    EXPECT_EQ(cluster.GetTraffic().GetSent(Purpose::Application).messages, sent.size());
    EXPECT_EQ(cluster.GetTraffic().malformed, 0);
    cluster.peers[0]->SendMessage(cluster.peers[2]->GetAddress(), {1}, 4);
    cluster.peers[0]->SendMessage(cluster.peers[1]->GetAddress(), {1});
    Simulator::Run();
    EXPECT_EQ(cluster.GetTraffic().malformed, 2);
}

TEST_F(OwnMessages, OneForAPeerThatIsGoneComesBack)
{
    Cluster cluster(MakeLineHelper(), 3);
    LinkLine(cluster);
    std::vector<Bytes> returned;
    cluster.peers[0]->SetMessageCallback(
        {},
        0,
        PeerApplication::MessageCallback([&](const PeerAddress& /* to */, const Bytes& payload) {
            returned.push_back(payload);
        }));
    Simulator::Run();
    cluster.peers[2]->Crash();
    cluster.peers[0]->SendMessage(cluster.peers[2]->GetAddress(), {3});
    Simulator::Run();
    EXPECT_THAT(returned, ElementsAre(Bytes{3}));
    EXPECT_THAT(ErrorOf([&] { cluster.peers[2]->SendMessage(cluster.peers[0]->GetAddress(), {}); }),
                HasSubstr("only a running peer"));
}

} // namespace
} // namespace ns3::discovery::test
