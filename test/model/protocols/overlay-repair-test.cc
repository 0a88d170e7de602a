// SPDX-License-Identifier: GPL-2.0-only

#include "invariants.h"
#include "model/protocols/overlay/group-maintenance.h"
#include "test-support.h"

#include "ns3/discovery-index-update-header.h"
#include "ns3/discovery-routing-index-protocol.h"
#include "ns3/uinteger.h"

#include <numeric>

namespace ns3::discovery::test
{

namespace
{

/** A tree, forest or flood that has learnt its places. */
class Live : public LiveNetwork
{
  public:
    explicit Live(const std::string& protocol,
                  uint32_t size,
                  uint32_t members = UINT32_MAX,
                  const ScenarioSettings& settings = {})
        : LiveNetwork(MakeProtocolSetup(protocol, settings), size, members),
          rules(protocol.find("tree") == 0 ? OverlayRules::ForTree(settings.degree)
                : protocol == "flood"
                    ? OverlayRules::ForGroups(GroupGraph::Uniform, 1, settings.floodDegree)
                    : OverlayRules::ForGroups(settings.groupGraph,
                                              settings.groupSize,
                                              settings.groupDegree))
    {
        Wait(Seconds(40));
    }

    /** Throws unless the overlay, its index and an answer are right. */
    void Check() const
    {
        CheckStructure(*this, rules);
        CheckAnswer(*this, GetOnline().back(), "x >= 0");
    }

    /** @return the external links of each group */
    std::vector<double> GetDegrees() const
    {
        const Overlay overlay = ReadOverlay(*this);
        std::vector<double> degrees(overlay.GetNGroups());
        for (const auto& [a, b, external] : overlay.GetLinks())
        {
            degrees[overlay.GetGroups()[a]] += external ? 1 : 0;
            degrees[overlay.GetGroups()[b]] += external ? 1 : 0;
        }
        return degrees;
    }

    /** Has a peer crash or leave, and one return, every second. */
    void Churn(uint32_t seconds)
    {
        for (uint32_t second = 0; second < seconds; ++second)
        {
            const uint32_t peer = 1 + Below(peers.size() - 1);
            if (peers[peer]->IsRunning() && second % 2 == 0)
            {
                peers[peer]->Leave(Seconds(0.5));
            }
            Wait(Seconds(1));
            peers[peer]->Crash();
            Simulator::Schedule(Seconds(20), [this, peer] { Join(peer, 0); });
        }
        Wait(Minutes(6));
    }

    OverlayRules rules;
};

ScenarioSettings
Groups(double size, GroupGraph graph = GroupGraph::Uniform)
{
    ScenarioSettings settings;
    settings.groupSize = size;
    settings.groupGraph = graph;
    return settings;
}

double
GetMean(const std::vector<double>& sample)
{
    return std::accumulate(sample.begin(), sample.end(), 0.0) / sample.size();
}

double
GetShare(const std::vector<double>& sample, double least, double most)
{
    return static_cast<double>(std::count_if(sample.begin(),
                                             sample.end(),
                                             [=](double x) { return least <= x && x <= most; })) /
           sample.size();
}

TEST(TreeRepair, AFlashCrowdThroughAnyPeersMakesAShallowTree)
{
    Live live("tree", 400, 1);
    for (uint32_t peer = 1; peer < 400; ++peer)
    {
        live.Join(peer, live.Below(peer));
    }
    Live::Wait(Minutes(5));
    live.Check();
}

TEST(TreeRepair, PeersJoinAndLeaveWithoutUpkeep)
{
    Live live("tree", 30, 1);
    CheckQuiet(live);
    for (uint32_t peer = 1; peer < 30; ++peer)
    {
        live.Join(peer, live.Below(peer));
        Simulator::Run();
    }
    live.peers[1]->Leave(Seconds(1));
    Simulator::Run();
    live.Check();
}

TEST(TreeRepair, ALeaverLeavesNoBitBehindAndCostsNoTimeout)
{
    Live live("tree", 40);
    live.peers[2]->Leave(Seconds(1)); // the only one in its bin but for peer 3
    live.peers[3]->Leave(Seconds(1));
    Live::Wait(Seconds(6));
    live.Check();
    EXPECT_EQ(live.Lookup(39, "2 <= x <= 3").GetLatency(), Time());
}

TEST(TreeRepair, TheRootAndAllItsChildrenCrashAtOnce)
{
    Live live("tree", 200);
    live.Introduce(4);
    for (uint32_t peer = 0; peer <= 5; ++peer)
    {
        live.peers[peer]->Crash();
    }
    Live::Wait(Minutes(4));
    live.Check();
}

TEST(TreeRepair, TheRootsChildrenFindEachOtherWithoutContacts)
{
    Live live("tree", 31);
    live.peers[0]->Crash();
    Live::Wait(Minutes(1));
    live.Check();
}

TEST(TreeRepair, WhileASubtreeIsCutOffNoQueryThatMissesItIsComplete)
{
    for (const bool crash : {true, false})
    {
        Live live("tree:detours=false", 31);
        std::vector<QueryResult> results;
        const PeerApplication::ResultCallback keep(
            [&results](const QueryResult& result) { results.push_back(result); });
        crash ? live.peers[1]->Crash() : live.peers[1]->Leave(Seconds(1));
        for (uint32_t i = 0; i < 1000; ++i)
        {
            const auto& origin = live.peers[2 + i % 29];
            origin->SetAttribute("QueryRetries", UintegerValue(0));
            origin->Lookup("x >= 0", keep);
            Live::Wait(MilliSeconds(25));
        }
        Live::Wait(Minutes(2));
        ASSERT_EQ(results.size(), 1000);
        for (const QueryResult& result : results)
        {
            ASSERT_TRUE(result.status != QueryStatus::Complete || result.matches.size() == 30)
                << result.issued;
        }
        EXPECT_EQ(results.front().status, QueryStatus::Unreachable);
        EXPECT_EQ(results.back().status, QueryStatus::Complete);
    }
}

TEST(TreeRepair, WithoutDetoursALookupThatMeetsACrashIsTriedAgain)
{
    Live live("tree:detours=false", 31);
    live.peers[1]->Crash();
    const QueryResult result = live.Lookup(30);
    EXPECT_EQ(result.status, QueryStatus::Complete);
    EXPECT_GT(result.attempts, 1);
    EXPECT_EQ(result.matches.size(), 30);
}

TEST(TreeRepair, APeerThatReturnsBeforeItIsMissedIsANewOne)
{
    Live live("tree", 31);
    live.peers[1]->Crash();
    live.peers[1]->Update(0, {{"x", 63}});
    live.Join(1, 30);
    Live::Wait(Seconds(30));
    EXPECT_EQ(live.peers[1]->GetIncarnation(), 1);
    live.Check();
}

TEST(TreeRepair, APeerProbesNoContactUntilItKnowsItsLeader)
{
    // Peers 1 and 2 are the root's children. Peer 1 hears nothing from it, but does not give it up.
    LiveNetwork live(MakeProtocolSetup("tree"), 3);
    live.peers[1]->SetContacts({live.peers[2]->GetAddress()});
    for (const auto& peer : live.peers)
    {
        peer->GetTransport()->SetAttribute("FailureTimeout", TimeValue(Minutes(5)));
    }
    live.network.fate = [&live](const PeerAddress& from, const PeerAddress& to) {
        return std::vector<Time>(live.Find(from) == 0 && live.Find(to) == 1 ? 0 : 1,
                                 MilliSeconds(10));
    };
    std::multiset<uint32_t> addressed;
    live.peers[1]->TraceConnectWithoutContext(
        "MessageTx",
        Callback<void, const Transfer&>(
            [&](const Transfer& message) { addressed.insert(live.Find(message.to)); }));

    LiveNetwork::Wait(Minutes(1));
    ASSERT_THAT(live.peers[1]->GetProtocol()->GetNeighbors(),
                ElementsAre(live.peers[0]->GetAddress()));
    ASSERT_EQ(live.peers[1]->GetTransport()->GetCounters().received.datagrams, 0);
    ASSERT_GE(addressed.count(0), 10) << "its heartbeats show that the rounds have gone on";
    EXPECT_EQ(addressed.count(2), 0);

    live.network.fate = nullptr;
    LiveNetwork::Wait(Minutes(1));
    EXPECT_GT(addressed.count(2), 0) << "now it has a leader to name";
    CheckStructure(live, OverlayRules::ForTree(5));
    CheckQuiet(live); // the root takes a probe that names no leader for malformed
}

TEST(TreeRepair, StaysShallowUnderChurn)
{
    Live live("tree", 300);
    live.Introduce(4);
    live.Churn(600);
    live.Check();
}

/** A peer that lies too deep, and has asked its leader for another place. */
struct MovingPeer : ::testing::Test, LinkListener
{
    using Kind = OverlayHeader::Kind;

    MovingPeer()
    {
        OverlayHeader beat(Kind::Down);
        beat.leader = MockNetwork::GetAddress(3);
        beat.size = 20;
        group.HearParent(beat); // where a helper put it
        beat.depth = 9;
        group.HearParent(beat);
        for (int round = 0; round < 9; ++round)
        {
            group.KeepUp(true);
        }
    }

    void Accept(uint32_t forToken)
    {
        OverlayHeader accept(Kind::Accept);
        accept.token = forToken;
        group.Receive(newParent, accept);
    }

    /** @return whether the peer takes a child when its parent passes it a request */
    bool Adopts()
    {
        OverlayHeader place(Kind::Place);
        place.subject = MockNetwork::GetAddress(4);
        group.Receive(PeerAddress(links.FindParent()->address), place);
        return !links.List(LinkRole::Child).empty();
    }

    void NotifyLinkMade(uint32_t /* link */,
                        const PeerAddress& /* neighbor */,
                        bool /* external */) override
    {
    }

    void NotifyLinkLost(uint32_t /* link */) override
    {
    }

    void NotifyLinkRemoved(uint32_t /* link */) override
    {
    }

    Live live{"tree", 1};
    PeerContext& peer{*live.peers[0]};
    PeerAddress oldParent{MockNetwork::GetAddress(1)};
    PeerAddress newParent{MockNetwork::GetAddress(2)};
    OverlayRules rules;
    LinkKeeper links{peer, *this, {{oldParent, LinkRole::Parent}}};
    GroupMaintenance group{peer, links, rules, std::nullopt};
    uint32_t earlierToken{peer.TakeToken()};
};

// Or else two that move could each end up below the other.
TEST_F(MovingPeer, TakesNoChildUntilItHasItsPlace)
{
    EXPECT_FALSE(Adopts());
    Accept(earlierToken + 1);
    EXPECT_TRUE(Adopts());
}

// The one that accepts may have come to lie below it since.
TEST_F(MovingPeer, TurnsDownTheAnswerToAnEarlierRequest)
{
    Accept(earlierToken);
    EXPECT_EQ(links.FindParent()->address, oldParent);
    Accept(earlierToken + 1);
    EXPECT_EQ(links.FindParent()->address, newParent);
}

using Partition = ::testing::TestWithParam<std::string>;

TEST_P(Partition, BothPartsWorkAndThenMerge)
{
    Live live(GetParam(), 60, 60, Groups(6));
    live.Introduce(6);
    for (uint32_t peer = 0; peer < 60; peer += 2)
    {
        live.cutOff.insert(peer);
    }
    Live::Wait(Hours(1));
    for (uint32_t origin : {0, 1})
    {
        const QueryResult result = live.Lookup(origin);
        EXPECT_EQ(result.status, QueryStatus::Complete);
        EXPECT_EQ(result.matches.size(), 30);
    }
    live.cutOff.clear();
    Live::Wait(Minutes(2));
    live.Check();
}

INSTANTIATE_TEST_SUITE_P(Overlays, Partition, ::testing::Values("tree", "forest", "flood"));

TEST(Healing, TheLinksAcrossTheCutComeBackAndTheDegreeStays)
{
    for (const std::string protocol : {"flood", "forest"})
    {
        Live live(protocol, 300, 300, Groups(6, GroupGraph::Uniform));
        live.Introduce(8);
        const std::vector<uint32_t> groups = ReadOverlay(live).GetGroups();
        for (uint32_t peer = 0; peer < 300; ++peer)
        {
            if (groups[peer] % 2 == 0)
            {
                live.cutOff.insert(peer);
            }
        }
        const std::set<uint32_t> side = live.cutOff;
        Live::Wait(Minutes(2));
        live.cutOff.clear();
        Live::Wait(Minutes(6));
        live.Check();
        std::vector<double> crosses;
        const Overlay overlay = ReadOverlay(live);
        for (const auto& [a, b, external] : overlay.GetLinks())
        {
            crosses.insert(crosses.end(), external ? 1 : 0, side.count(a) != side.count(b) ? 1 : 0);
        }
        EXPECT_NEAR(GetMean(crosses), 0.5, 0.17) << protocol << ": as in any random graph";
        EXPECT_NEAR(GetMean(live.GetDegrees()), 4, 0.5) << protocol;
    }
}

TEST(Healing, PartsOfAForestMergeIfOnlyMembersKnowEachOther)
{
    ProtocolSetup setup = MakeProtocolSetup("forest");
    setup.link = [](const PeerSet& peers, int64_t) {
        EdgeListOverlayHelper({{0, 1}, {2, 3}, {0, 4, true}, {2, 4, true}}).Install(peers);
    };
    const LiveNetwork live(setup, 5);
    const OverlayRules rules = OverlayRules::ForGroups(GroupGraph::Uniform, 2, 2);
    for (uint32_t peer = 0; peer < 5; ++peer)
    {
        live.Get<OverlayProtocol>(peer)->SetRules(Create<OverlayRules>(rules));
    }
    live.peers[4]->Crash();
    Live::Wait(Minutes(1));
    ASSERT_EQ(live.Lookup(0).matches.size(), 2);
    ASSERT_EQ(GetDepth(live, 1) + GetDepth(live, 3), 2);
    live.peers[1]->SetContacts({live.peers[3]->GetAddress()});
    Live::Wait(Minutes(5));
    EXPECT_EQ(live.Lookup(0).matches.size(), 4);
}

TEST(ForestRepair, GroupsSplitAsPeersComeAndMergeAsTheyGo)
{
    Live live("forest", 200, 1, Groups(12));
    live.Introduce(4);
    for (uint32_t peer = 1; peer < 200; ++peer)
    {
        live.Join(peer, 0);
    }
    Live::Wait(Minutes(4));
    live.Check();
    EXPECT_GE(live.GetDegrees().size(), 200 / 20);
    for (uint32_t peer = 25; peer < 200; ++peer)
    {
        live.peers[peer]->Crash();
    }
    Live::Wait(Minutes(6));
    live.Check();
    EXPECT_LE(live.GetDegrees().size(), 25 / 4);
}

TEST(ForestRepair, ALostGatewayIsReplacedBetweenTheSameGroups)
{
    Live live("forest", 200, 200, Groups(20));
    const auto before = live.GetDegrees();
    const Overlay overlay = ReadOverlay(live);
    for (const auto& [a, b, external] : overlay.GetLinks())
    {
        if (external && GetDepth(live, b) > 0)
        {
            live.peers[b]->Crash();
            break;
        }
    }
    Live::Wait(Seconds(40));
    ASSERT_EQ(live.GetOnline().size(), 199);
    EXPECT_EQ(live.GetDegrees(), before);
    live.Check();
}

TEST(ForestRepair, TheGroupGraphKeepsItsKindWhileEveryPeerIsReplaced)
{
    for (const GroupGraph graph : {GroupGraph::Uniform, GroupGraph::ScaleFree})
    {
        Live live("forest", 480, 480, Groups(4, graph));
        live.Introduce(8);
        live.Churn(1500);
        live.Check();
        const std::vector<double> degrees = live.GetDegrees();
        std::cout << "mean " << GetMean(degrees) << ", 3 to 5: " << GetShare(degrees, 3, 5)
                  << ", 2: " << GetShare(degrees, 2, 2)
                  << ", from 8: " << GetShare(degrees, 8, 1000) << '\n';
        EXPECT_NEAR(GetMean(degrees), 4, 0.6);
        // Barabasi and Albert with m = 2: a half have degree 2, and a twelfth 8 or more.
        const bool uniform = graph == GroupGraph::Uniform;
        EXPECT_NEAR(GetShare(degrees, 2, 2), uniform ? 0 : 0.5, uniform ? 0.03 : 0.17);
        EXPECT_NEAR(GetShare(degrees, 8, 1000), uniform ? 0 : 1.0 / 12, uniform ? 0.02 : 0.06);
    }
}

TEST(ForestRepair, ASmallGroupIsNotPassedBackToItselfByAFullOne)
{
    ProtocolSetup setup = MakeProtocolSetup("forest");
    setup.link = [](const PeerSet& peers, int64_t) {
        EdgeListOverlayHelper({{0, 1}, {0, 2}, {0, 3}, {3, 4}, {3, 5}, {0, 6, true}})
            .Install(peers);
    };
    const LiveNetwork live(setup, 7);
    const OverlayRules rules = OverlayRules::ForGroups(GroupGraph::Uniform, 4, 2);
    for (uint32_t peer = 0; peer < 7; ++peer)
    {
        live.Get<OverlayProtocol>(peer)->SetRules(Create<OverlayRules>(rules));
    }
    Live::Wait(Minutes(2));
    CheckStructure(live, rules);
}

TEST(ForestRepair, AnUpdateFromWhenALinkWasInternalDoesNoHarm)
{
    Live live("forest", 2, 2, Groups(1));
    IndexUpdateHeader late;
    late.update = {1, {{IndexPlane::External, 0, Bitmap(32)}}};
    Bytes datagram = late.ToBytes();
    datagram.insert(datagram.begin(), 0x19);
    live.network.Inject(live.peers[0]->GetAddress(), live.peers[1]->GetAddress(), datagram);
    live.Check();
    CheckQuiet(live);
}

TEST(FloodRepair, KeepsItsDegreeWhileEveryPeerIsReplaced)
{
    Live live("flood", 200);
    live.Introduce(8);
    live.Churn(800);
    live.Check();
    std::cout << "mean " << GetMean(live.GetDegrees())
              << ", 3 to 5: " << GetShare(live.GetDegrees(), 3, 5) << '\n';
    EXPECT_NEAR(GetMean(live.GetDegrees()), 4, 0.5);
    EXPECT_GT(GetShare(live.GetDegrees(), 3, 5), 0.85);
}

} // namespace

} // namespace ns3::discovery::test
