// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/discovery-backbone.h"
#include "ns3/discovery-summary.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-underlay-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/pcap-file.h"

namespace ns3::discovery::test
{
namespace
{

class Underlay : public SimulationTest
{
  protected:
    /** Three routers in a line, 10 and 20 ms apart at 100 Mb/s; hosts at 10 Mb/s and 1 ms. */
    Underlay()
    {
        for (const char* name : {"a", "b", "c"})
        {
            graph.AddRouter(name);
        }
        graph.AddLink({0, 1, MilliSeconds(10), std::nullopt});
        graph.AddLink({1, 2, MilliSeconds(20), std::nullopt});
        underlay.SetCoreRate(DataRate("100Mbps"));
        underlay.SetAccessLink(DataRate("10Mbps"), MilliSeconds(1));
        underlay.AssignStreams(0);
        timeline.schema.AddInteger("x", 0, 9);
        timeline.lookups.Add({Seconds(1), 0, Where(timeline.schema, "x").AtLeast(5)});
    }

    void AddItems(uint32_t peer, std::size_t count)
    {
        timeline.items.insert(timeline.items.end(),
                              count,
                              {peer, Item::FromNames(timeline.schema, {{"x", 7}})});
    }

    RunSummary Run(const std::vector<uint32_t>& routers, uint32_t degree, bool reliable = true)
    {
        underlay.SetGraph(graph);
        const NodeContainer hosts = underlay.InstallAt(routers);
        timeline.peers = routers.size();
        PeerHelper helper(TREE, timeline.schema);
        helper.SetTransportAttribute("Reliable", BooleanValue(reliable));
        const ApplicationContainer peers = helper.Install(hosts);
        TimelinePlayer player(timeline, peers);
        TreeOverlayHelper(TreeShape::Balanced, degree).Install(peers);
        FlowMonitorHelper monitorHelper;
        const auto monitor = monitorHelper.Install(hosts);
        player.Start();
        Simulator::Stop(Seconds(200)); // FlowMonitor's timer never ends
        Simulator::Run();
        for (const auto& [flow, stats] : monitor->GetFlowStats())
        {
            monitoredSent += {0, stats.txPackets, stats.txBytes};
            monitoredReceived += {0, stats.rxPackets, stats.rxBytes};
        }
        return RunSummary::Of(player.Finish());
    }

    void ExpectFlowMonitorAgrees(const RunSummary& summary) const
    {
        EXPECT_EQ(summary.traffic.GetTotalSent().bytes, monitoredSent.bytes);
        EXPECT_EQ(summary.traffic.GetTotalSent().datagrams, monitoredSent.datagrams);
        EXPECT_EQ(summary.traffic.received.bytes, monitoredReceived.bytes);
    }

    RouterGraph graph;
    UnderlayHelper underlay;
    Timeline timeline;
    Traffic monitoredSent;
    Traffic monitoredReceived;
};

class UnderlayRouting : public Underlay, public ::testing::WithParamInterface<Routing>
{
};

TEST_P(UnderlayRouting, LatencyAndBytesOnALineOfThreeHostsAreAsWorkedOutByHand)
{
    underlay.SetRouting(GetParam());
    AddItems(2, 1);
    const RunSummary summary = Run({0, 1, 2}, 1);

    constexpr int IP_UDP = 28;
    constexpr int PPP = 2;
    // Datagram header; type, id, hops, time left, predicate, group list.
    constexpr int QUERY = IP_UDP + 3 + (1 + 8 + 1 + 3 + 3 + 1);
    // Datagram header with an ack; type, id, status, count, owner, run length, item id, values.
    constexpr int REPLY = IP_UDP + 5 + (1 + 8 + 1 + 1 + 7 + 1 + 1 + 3);
    constexpr int ACK = IP_UDP + 3;
    // Each of the four datagrams is put on two access links and one link between routers.
    constexpr double MS_PER_BYTE = 8 * (2 / 10e3 + 1 / 100e3);
    constexpr double PROPAGATION_MS = 2 * ((1 + 10 + 1) + (1 + 20 + 1));
    EXPECT_NEAR(summary.latencyMs.mean.value(),
                PROPAGATION_MS + 2 * (QUERY + PPP + REPLY + PPP) * MS_PER_BYTE,
                2e-5);
    EXPECT_EQ(summary.traffic.GetSent(Purpose::Query).bytes, 2 * QUERY);
    EXPECT_EQ(summary.traffic.GetSent(Purpose::Reply).bytes, 2 * REPLY);
    EXPECT_EQ(summary.traffic.GetSent(Purpose::Ack).bytes, 2 * ACK);
    ExpectFlowMonitorAgrees(summary);
}

TEST_P(UnderlayRouting, TakesTheLeastDelayExceptForNixVectors)
{
    graph.AddLink({0, 2, MilliSeconds(50), std::nullopt});
    underlay.SetRouting(GetParam());
    AddItems(1, 1);
    EXPECT_NEAR(Run({0, 2}, 1).latencyMs.mean.value(), GetParam() == Routing::Nix ? 104 : 64, 0.5);
}

INSTANTIATE_TEST_SUITE_P(TableNixGlobal,
                         UnderlayRouting,
                         ::testing::Values(Routing::Table, Routing::Nix, Routing::Global));

TEST_F(Underlay, AReplyOfAHundredThousandItemsArrivesWholeThroughDefaultQueues)
{
    AddItems(2, 100000);
    const RunSummary summary = Run({0, 1, 2}, 1);
    EXPECT_EQ(summary.completed, 1);
    EXPECT_EQ(summary.found, 100000);
    EXPECT_EQ(summary.traffic.retransmissions, 0);
    ExpectFlowMonitorAgrees(summary);
}

TEST_F(Underlay, BareUdpLosesThatReplyInTheFirstQueue)
{
    AddItems(2, 100000);
    const RunSummary summary = Run({0, 1, 2}, 1, false);
    EXPECT_EQ(summary.completed, 0);
    EXPECT_EQ(summary.recall, 0);
}

TEST_F(Underlay, LargeRepliesThatOverflowOneQueueAllArrive)
{
    for (uint32_t peer = 1; peer <= 10; ++peer)
    {
        AddItems(peer, 20000);
    }
    const RunSummary summary = Run({0, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1}, 10);
    EXPECT_EQ(summary.found, 200000);
    EXPECT_GT(summary.traffic.retransmissions, 0);
    EXPECT_LT(summary.traffic.retransmissions,
              summary.traffic.GetSent(Purpose::Reply).datagrams / 4);
    ExpectFlowMonitorAgrees(summary);
}

TEST_F(Underlay, LossIsEndToEndHoweverLongThePath)
{
    underlay.SetLoss(0.1);
    underlay.SetAccessLink(DataRate("100Mbps"), MilliSeconds(1));
    AddItems(2, 400000);
    const RunSummary summary = Run({0, 2, 0}, 1);
    EXPECT_EQ(summary.found, 400000);
    EXPECT_NEAR(1 - Divide(monitoredReceived.datagrams, monitoredSent.datagrams).value(),
                0.1,
                0.02);
    ExpectFlowMonitorAgrees(summary);
}

TEST_F(Underlay, PathsMayBeLongerThanTheUsualTtl)
{
    for (uint32_t router = 3; router < 100; ++router)
    {
        graph.AddLink({router - 1, graph.AddRouter(""), Time(), std::nullopt});
    }
    AddItems(1, 1);
    EXPECT_EQ(Run({0, 99}, 1).found, 1);
}

TEST_F(Underlay, ARouterWithOverAThousandHostsForwardsToo)
{
    AddItems(1100, 1);
    EXPECT_EQ(Run(std::vector<uint32_t>(1101, 1), 5).found, 1);
}

TEST_F(Underlay, ACaptureHoldsEachDatagramOnce)
{
    const std::string path = GetFolder() / "all.pcap";
    underlay.EnablePcap(path);
    AddItems(2, 1);
    const Traffic sent = Run({0, 1, 2}, 1).traffic.GetTotalSent();
    Simulator::Destroy();
    constexpr int FILE_HEADER = 24;
    constexpr int RECORD_HEADER_AND_PPP = 16 + 2;
    EXPECT_EQ(std::filesystem::file_size(path),
              FILE_HEADER + sent.datagrams * RECORD_HEADER_AND_PPP + sent.bytes);
}

TEST_F(Underlay, ASettingAfterInstallIsRefused)
{
    UnderlayHelper late(UnderlayKind::Fast);
    late.Install(2);
    EXPECT_THAT(ErrorOf([&] { late.SetLoss(0.1); }), HasSubstr("installed already"));
    EXPECT_THAT(ErrorOf([&] { late.AssignStreams(0); }), HasSubstr("installed already"));
    EXPECT_THAT(ErrorOf([&] { late.SetGraph(late.GetGraph()); }), HasSubstr("installed already"));
}

TEST(RouterGraph, FiberDelayFollowsTheGreatCircle)
{
    // A quarter of a great circle is 6371 km * pi / 2.
    EXPECT_NEAR(GetFiberDelay({0, 170}, {0, -100}).GetSeconds(), 10007.543 / 200000, 1e-8);
    EXPECT_NEAR(GetFiberDelay({45, 0}, {45, 180}).GetSeconds(), 10007.543 / 200000, 1e-8);
}

TEST(RouterGraph, KeepsTheLargestComponentAndTheBestParallelLink)
{
    RouterGraph graph;
    for (const char* name : {"a", "b", "c", "d", "e", "f"})
    {
        graph.AddRouter(name);
    }
    for (const auto& [a, b, ms] :
         {std::tuple(0U, 2U, 1), {1, 3, 9}, {3, 1, 4}, {3, 4, 1}, {4, 4, 1}})
    {
        graph.AddLink({a, b, MilliSeconds(ms), std::nullopt});
    }
    graph.KeepLargestComponent();
    ASSERT_EQ(graph.GetLinks().size(), 2);
    EXPECT_EQ(graph.GetRouters()[graph.GetLinks()[1].b].name, "e");
    EXPECT_EQ(graph.GetLinks()[0].delay, MilliSeconds(4));
    EXPECT_THAT(graph.GetNotes(), ElementsAre(HasSubstr("dropped 3 routers and 1 links")));
}

} // namespace
} // namespace ns3::discovery::test
