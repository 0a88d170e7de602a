// SPDX-License-Identifier: GPL-2.0-only

#include "invariants.h"
#include "test-support.h"

#include "ns3/discovery-baseline-helpers.h"
#include "ns3/discovery-central-protocol.h"
#include "ns3/discovery-underlay-helper.h"
#include "ns3/integer.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

/** A server and its clients, each with one item, on links that take no time worth counting. */
class Processing : public SimulationTest
{
  protected:
    void Install(uint32_t size)
    {
        RouterGraph graph;
        graph.AddRouter("only");
        UnderlayHelper underlay(UnderlayKind::Fast);
        underlay.SetGraph(graph);
        underlay.SetAccessLink(DataRate("1000Gbps"), Time());
        const ApplicationContainer applications = helper.Install(underlay.Install(size));
        peers = PeerHelper::GetPeers(applications);
        for (const auto& peer : peers)
        {
            peer->Insert({{"x", 0}});
        }
        CentralHelper().Install(applications);
        Simulator::Run();
    }

    void Ask(uint32_t origin)
    {
        peers[origin]->Lookup("x >= 0",
                              PeerApplication::ResultCallback([this](const QueryResult& result) {
                                  latencies.push_back(
                                      result.status == QueryStatus::Complete
                                          ? (result.GetLatency().GetMicroSeconds() + 500) / 1000
                                          : -1);
                              }));
    }

    /** @return the value that the server has of a peer's item; -1 if it has none */
    double GetPublished(uint32_t peer) const
    {
        for (const Record& record :
             DynamicCast<CentralProtocol>(peers[0]->GetProtocol())->GetStore().Copy({0, 0}))
        {
            if (record.owner == peers[peer]->GetAddress() && record.item)
            {
                return record.item->Find(0)->GetNumber();
            }
        }
        return -1;
    }

    PeerHelper helper{"ns3::discovery::CentralProtocol", Schema().AddInteger("x", 0, 100)};
    std::vector<Ptr<PeerApplication>> peers;
    std::vector<int64_t> latencies; // in ms; -1 for a partial query
};

TEST_F(Processing, MessagesTakeTheirTurnsAndAFullQueueDropsQueriesButNoUpdate)
{
    helper.SetAttribute("ServiceTime", TimeValue(MilliSeconds(400)));
    helper.SetAttribute("ServiceQueue", UintegerValue(2));
    Install(7);
    for (uint32_t origin = 1; origin <= 5; ++origin)
    {
        Ask(origin);
    }
    Simulator::Schedule(MilliSeconds(1), [this] { peers[6]->Update(0, {{"x", 9}}); });
    Simulator::Run();
    EXPECT_THAT(latencies, ElementsAre(800, 1200, 1600, -1, -1)); // each reply is served too
    EXPECT_EQ(GetPublished(6), 9);
    const ServiceCounters server = peers[0]->GetServiceCounters();
    EXPECT_EQ(server.served, 4);
    EXPECT_EQ(server.refused, 2);
    EXPECT_EQ(server.busy, 1'600'000'000);
    EXPECT_NEAR(server.waited / 1e6, 400 + 800 + 1199, 0.01);
    EXPECT_NEAR(server.longestWait / 1e6, 1199, 0.01);
    for (const auto& peer : peers)
    {
        EXPECT_EQ(peer->GetTransport()->GetCounters().retransmissions, 0);
        EXPECT_TRUE(peer->IsIdle());
    }
}

TEST_F(Processing, ASearchTakesItsTimeBeforeItsReplyAndBeforeTheNextMessage)
{
    helper.SetAttribute("RecordTime", TimeValue(MilliSeconds(1)));
    Install(30);
    Ask(1);
    Ask(2);
    Simulator::Run();
    Ask(0);
    Simulator::Run();
    peers[0]->SetAttribute("ServiceTime", TimeValue(MilliSeconds(5)));
    Ask(1);
    Ask(2);
    Simulator::Run();
    EXPECT_THAT(latencies, ElementsAre(30, 60, 30, 35, 70));
}

TEST_F(Processing, ACrashLosesWhatWaits)
{
    helper.SetAttribute("ServiceTime", TimeValue(MilliSeconds(10)));
    Install(3);
    Ask(1);
    Ask(2);
    Simulator::Schedule(MilliSeconds(15), &PeerApplication::Crash, peers[0]);
    Simulator::Run();
    EXPECT_THAT(latencies, ElementsAre(20, -1));
}

TEST_F(Processing, ChangesArePublishedAtMostOnceInTheSetTimeAndTheLastAlways)
{
    helper.SetAttribute("PublishEvery", TimeValue(Seconds(10)));
    Install(2);
    for (const int second : {1, 2, 9, 12, 35})
    {
        Simulator::Schedule(Seconds(second), [this, second] {
            peers[1]->Update(0, {{"x", second}});
        });
    }
    Simulator::Schedule(Seconds(36), [this] { peers[1]->Remove(0); });
    std::vector<double> seen;
    for (const double second : {1.5, 10.5, 11.5, 20.5, 21.5, 35.5, 44.5, 45.5})
    {
        Simulator::Schedule(Seconds(second), [&] { seen.push_back(GetPublished(1)); });
    }
    Simulator::Run();
    EXPECT_THAT(seen, ElementsAre(1, 1, 9, 9, 12, 35, 35, -1));
    EXPECT_EQ(peers[1]->GetTransport()->GetCounters().GetSent(Purpose::Update).messages, 5);
}

/** Peers of unequal capacity at six sites, of which a helper links the first `members`. */
class ShapedOverlays : public SimulationTest
{
  protected:
    static LiveNetwork& Grow(std::optional<LiveNetwork>& live,
                             const std::string& row,
                             uint32_t members)
    {
        ProtocolSetup setup = MakeProtocolSetup(row);
        setup.link = [link = setup.link](const PeerSet& peers, int64_t stream) {
            for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
            {
                peers.Find(peer)->SetAttribute("Capacity", UintegerValue(1 + peer * 37 % 101));
                peers.Find(peer)->SetAttribute("Site", IntegerValue(peer * peer % 11));
            }
            link(peers, stream);
        };
        LiveNetwork& network = live.emplace(setup, 120, members);
        network.Introduce(2);
        for (uint32_t peer = members; peer < 120; ++peer)
        {
            LiveNetwork::Wait(Seconds(1));
            network.Join(peer, network.Below(peer));
        }
        return network;
    }

    static void Check(const std::string& row, const OverlayRules& rules)
    {
        std::optional<LiveNetwork> live;
        Grow(live, row, 120);
        LiveNetwork::Wait(MilliSeconds(1));
        const Overlay installed = ReadOverlay(*live);
        LiveNetwork::Wait(Minutes(2));
        EXPECT_NO_THROW(CheckStructure(*live, rules));
        EXPECT_EQ(ReadOverlay(*live).FindParents(), installed.FindParents()) << "the peers keep it";
        live.reset();
        Simulator::Destroy();

        LiveNetwork& grown = Grow(live, row, 1);
        LiveNetwork::Wait(Minutes(10));
        CheckStructure(grown, rules);
        for (uint32_t peer = 1; peer < 120; peer += 3)
        {
            grown.peers[peer]->Crash();
        }
        LiveNetwork::Wait(Minutes(10));
        CheckStructure(grown, rules);
        CheckAnswer(grown, 0, "x >= 0");
        CheckQuiet(grown);
    }
};

TEST_F(ShapedOverlays, PeersReachAndKeepATreeByCapacityByMessages)
{
    OverlayRules rules = OverlayRules::ForTree(5);
    rules.follows = OverlayRules::Follows::Capacity;
    Check("tree:treeShape=capacity", rules);
}

TEST_F(ShapedOverlays, PeersReachAndKeepAGroupAtEachSiteByMessages)
{
    Check("forest:groupBy=site", OverlayRules::ForSites(GroupGraph::ScaleFree, 4));
}

} // namespace
} // namespace ns3::discovery::test
