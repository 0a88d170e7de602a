// SPDX-License-Identifier: GPL-2.0-only

// Each kind of miss is staged, and the explanation must name it. A hop takes 10 ms.

#include "cluster.h"
#include "test-support.h"

#include "ns3/discovery-peer-monitor.h"
#include "ns3/discovery-protocol-setup.h"
#include "ns3/discovery-record.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

using Reason = Explanation::Reason;

/** With the ids that this port gives, the last peer never holds its own copy. */
constexpr uint16_t PORT_FOR_COPIES = 4701;
constexpr std::array WITH_COPIES{"central", "maan", "squid", "bucketed", "pht"};

class Explain : public SimulationTest
{
  protected:
    /** Makes peers with an item each. That of the last peer is 90 if `high`, and all others 10. */
    void Make(const std::string& row,
              bool high,
              std::vector<OverlayLink> links = {},
              uint16_t port = 4700)
    {
        const ProtocolSetup setup = MakeProtocolSetup(row);
        PeerHelper helper = setup.MakeHelper(Schema().AddInteger("x", 0, 100));
        helper.SetAttribute("Port", UintegerValue(port));
        m_cluster.emplace(helper, PEERS);
        for (uint32_t peer = 0; peer < PEERS; ++peer)
        {
            Peer(peer).Insert({{"x", high && peer == LAST ? 90 : 10}});
        }
        links.empty() ? setup.link(m_cluster->applications, 0) : m_cluster->Link(std::move(links));
        Simulator::Run();
        m_monitor.emplace(m_cluster->applications);
        m_monitor->Explain({0});
    }

    void TearDown() override
    {
        m_monitor.reset();
        m_cluster.reset();
        SimulationTest::TearDown();
    }

    PeerApplication& Peer(uint32_t peer)
    {
        return *m_cluster->peers[peer];
    }

    /** @return the peer that keeps the last peer's copy */
    uint32_t FindHolder()
    {
        uint32_t holder = PEERS;
        for (uint32_t peer = 0; peer < PEERS; ++peer)
        {
            Peer(peer).GetProtocol()->VisitRecords([&](const Record& record) {
                holder = record.owner == Peer(LAST).GetAddress() ? peer : holder;
            });
        }
        return holder;
    }

    /** Loses the first so many datagrams that one peer sends to another. */
    void Lose(uint32_t from, uint32_t to, int count = INT32_MAX)
    {
        m_cluster->network.fate = [=](const PeerAddress& a, const PeerAddress& b) mutable {
            const bool lost = a == MockNetwork::GetAddress(from) &&
                              b == MockNetwork::GetAddress(to) && count-- > 0;
            return std::vector<Time>(lost ? 0 : 1, MilliSeconds(10));
        };
    }

    Explanation Ask(uint32_t origin = 0, const std::string& query = "x >= 80")
    {
        m_cluster->Lookup(origin, query);
        const RunRecords records = m_monitor->Finish();
        const Explanation& explanation = records.explanations.at(0);
        const Verdict verdict = records.queries.begin()->verdict;
        EXPECT_EQ(explanation.missed.size(), verdict.expected - verdict.recalled);
        EXPECT_EQ(explanation.stale.size(), verdict.stale);
        return explanation;
    }

    static void ExpectOnly(const std::vector<Explanation::WrongItem>& items, Reason reason)
    {
        ASSERT_EQ(items.size(), 1);
        EXPECT_EQ(items[0].owner, LAST);
        EXPECT_EQ(ToString(items[0].reason), ToString(reason)) << items[0].detail;
    }

    static constexpr uint32_t PEERS = 6;
    static constexpr uint32_t LAST = PEERS - 1;
    static constexpr const char* LINE = "tree:degree=1";
    std::optional<Cluster> m_cluster;
    std::optional<PeerMonitor> m_monitor;
};

TEST_F(Explain, TheChainOfALineHasItsHopsServiceAndRetransmission)
{
    Make(std::string(LINE) + ":serviceTime=3ms:recordTime=2ms", true);
    Lose(2, 3, 1);
    const Explanation explanation = Ask();
    ASSERT_EQ(explanation.slowestChain.size(), 2 * LAST);
    const Explanation::Message& again = explanation.messages[2];
    ASSERT_EQ(again.resent.size(), 1);
    const Explanation::TimeSpent spent = explanation.GetTimeSpent();
    EXPECT_EQ(spent.network, MilliSeconds(10 * 2 * LAST) + again.resent[0] - again.sent);
    EXPECT_EQ(spent.queued, MilliSeconds(3 * 2 * LAST));
    EXPECT_EQ(spent.atPeers, MilliSeconds(2 * PEERS));
    EXPECT_EQ(spent.sending, Time());
    EXPECT_THAT(explanation.missed, IsEmpty());
}

TEST_F(Explain, TheSlowestOfTwoBranchesIsTheChain)
{
    Make("tree", true, {{0, 1}, {0, 2}, {2, 3}, {3, 4}, {1, 5}});
    Peer(4).Update(0, {{"x", 95}});
    Simulator::Run();
    const Explanation explanation = Ask();
    std::vector<uint32_t> peers;
    for (const std::size_t position : explanation.slowestChain)
    {
        peers.push_back(explanation.messages[position].to);
    }
    EXPECT_THAT(peers, ElementsAre(2, 3, 4, 3, 2, 0));
}

TEST_F(Explain, AnUpdateIsStillOnItsWayInATree)
{
    Make(LINE, false);
    Peer(LAST).Update(0, {{"x", 90}});
    ExpectOnly(Ask().missed, Reason::UpdateUnderWay);
}

TEST_F(Explain, AnUpdateIsStillOnItsWayToAServerOrADht)
{
    for (const char* row : WITH_COPIES)
    {
        SCOPED_TRACE(row);
        Make(row, false, {}, PORT_FOR_COPIES);
        m_cluster->network.fate = [](const PeerAddress& /* from */, const PeerAddress& /* to */) {
            return std::vector{Seconds(5)};
        };
        Peer(LAST).Update(0, {{"x", 90}});
        Simulator::Stop(MilliSeconds(1));
        Simulator::Run();
        m_cluster->network.fate = {};
        ExpectOnly(Ask().missed, Reason::UpdateUnderWay);
        TearDown();
    }
}

TEST_F(Explain, AnUpdateIsLost)
{
    Make("central:reliable=false", false);
    Lose(LAST, 0);
    Peer(LAST).Update(0, {{"x", 90}});
    Simulator::Run();
    ExpectOnly(Ask().missed, Reason::UpdateLost);
}

TEST_F(Explain, AnOwnerHoldsAChangeBack)
{
    Make(std::string(LINE) + ":publishEvery=1min", false);
    Peer(LAST).Update(0, {{"x", 20}});
    Peer(LAST).Update(0, {{"x", 90}});
    ExpectOnly(Ask().missed, Reason::Unpublished);
}

TEST_F(Explain, TheHolderHasCrashed)
{
    for (const char* row : WITH_COPIES)
    {
        SCOPED_TRACE(row);
        Make(row, true, {}, PORT_FOR_COPIES);
        const uint32_t holder = FindHolder();
        ASSERT_LT(holder, LAST);
        Peer(holder).Crash();
        ExpectOnly(Ask(holder == 0 ? 1 : 0).missed, Reason::HolderCrashed);
        TearDown();
    }
}

TEST_F(Explain, TheHolderHasJustLeft)
{
    Make("maan", true);
    const uint32_t holder = FindHolder();
    m_cluster->network.fate = [holder](const PeerAddress& from, const PeerAddress& /* to */) {
        return std::vector{MilliSeconds(from == MockNetwork::GetAddress(holder) ? 200000 : 10)};
    };
    Peer(holder).Leave();
    ExpectOnly(Ask(holder == 0 ? 1 : 0).missed, Reason::HolderLeft);
}

TEST_F(Explain, ARingHasClosedWithoutTheHolder)
{
    Make("maan", true);
    const PeerAddress holder = MockNetwork::GetAddress(FindHolder());
    m_cluster->network.fate = [holder](const PeerAddress& from, const PeerAddress& to) {
        return std::vector<Time>(from == holder || to == holder ? 0 : 1, MilliSeconds(10));
    };
    for (const bool on : {true, false})
    {
        for (const auto& peer : m_cluster->peers)
        {
            peer->SetUpkeep(on && peer->GetAddress() != holder);
            peer->GetProtocol()->SetAttribute("RefreshInterval", TimeValue(Hours(1)));
        }
        Simulator::Stop(Seconds(40));
        Simulator::Run();
    }
    ExpectOnly(Ask(holder == MockNetwork::GetAddress(0) ? 1 : 0).missed, Reason::HolderNotVisited);
}

TEST_F(Explain, TheOwnerHasJustJoined)
{
    Make("central", false);
    Peer(LAST).Crash();
    Peer(LAST).Update(0, {{"x", 90}});
    Peer(LAST).Join(Peer(0).GetAddress());
    ExpectOnly(Ask().missed, Reason::OwnerJoining);
}

TEST_F(Explain, AnOutdatedCopyTakesTheOnlyPlace)
{
    Make("central", true);
    Peer(2).Update(0, {{"x", 99}});
    Simulator::Run();
    Peer(2).Update(0, {{"x", 10}});
    ExpectOnly(Ask(0, "x >= 80 order by x desc limit 1").missed, Reason::Displaced);
}

TEST_F(Explain, TheForestDoesNotReachAGroup)
{
    Make("forest", true, {{0, 1}, {1, 2, true}, {2, 3, true}, {3, 4, true}, {4, 5}});
    ExpectOnly(Ask().missed, Reason::GroupNotReached);
}

TEST_F(Explain, ACrashHasSplitTheTree)
{
    Make(LINE, true);
    Peer(3).Crash();
    const Explanation explanation = Ask();
    ExpectOnly(explanation.missed, Reason::OverlaySplit);
    // All but the way there and back is spent on sending to the crashed peer.
    ASSERT_GT(explanation.slowestChain.size(), 2);
    EXPECT_EQ(explanation.messages[explanation.slowestChain[2]].to, 3);
    EXPECT_EQ(explanation.GetTimeSpent().network, explanation.latency);
}

TEST_F(Explain, TheOwnerIsBeyondTheHopLimit)
{
    Make(std::string(LINE) + ":ttl=4", true);
    ExpectOnly(Ask().missed, Reason::HopLimit);
}

TEST_F(Explain, NoWalkerComesBy)
{
    Make("random-walk:walkers=1:steps=2", true, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}});
    ExpectOnly(Ask().missed, Reason::NotVisited);
}

TEST_F(Explain, AReplyIsLost)
{
    Make(std::string(LINE) + ":reliable=false", true);
    Lose(3, 2);
    const Explanation explanation = Ask();
    ExpectOnly(explanation.missed, Reason::ReplyMissing);
    EXPECT_THAT(explanation.missed.at(0).detail, HasSubstr("had not arrived (3 to 2)"));
}

TEST_F(Explain, TheQueryIsLost)
{
    Make(std::string(LINE) + ":reliable=false", true);
    Lose(2, 3);
    ExpectOnly(Ask().missed, Reason::QueryCutOff);
}

TEST_F(Explain, TheServerIsOverloaded)
{
    Make("central:serviceTime=1s:serviceQueue=0", true);
    Peer(2).Update(0, {{"x", 11}});
    ExpectOnly(Ask(1).missed, Reason::Overload);
}

TEST_F(Explain, AStaleItemHasChangedAfterItWasFound)
{
    Make(LINE, true);
    Simulator::Schedule(MilliSeconds(70), [this] { Peer(LAST).Update(0, {{"x", 10}}); });
    ExpectOnly(Ask().stale, Reason::ChangedMeanwhile);
}

TEST_F(Explain, AStaleCopyWaitsForItsUpdate)
{
    Make("central", true);
    Peer(LAST).Remove(0);
    ExpectOnly(Ask().stale, Reason::UpdateUnderWay);
}

TEST_F(Explain, AStaleCopyWaitsForItsOwnerToPublish)
{
    Make("central:publishEvery=1min", true);
    Peer(LAST).Update(0, {{"x", 91}});
    Peer(LAST).Update(0, {{"x", 10}});
    ExpectOnly(Ask(1).stale, Reason::Unpublished);
}

TEST_F(Explain, AStaleCopyOutlivesItsOwner)
{
    Make("central", true);
    Peer(LAST).Crash();
    ExpectOnly(Ask(1).stale, Reason::OwnerOffline);
}

TEST_F(Explain, WhatItCannotTellIsUnknown)
{
    // The change of peer 4 tells the others, so the same change of the last peer stops at 4.
    Make(LINE, false);
    Lose(2, 1, 1);
    Peer(4).Update(0, {{"x", 90}});
    Peer(LAST).Update(0, {{"x", 90}});
    Simulator::Stop(MilliSeconds(100));
    Simulator::Run();
    const Explanation explanation = Ask();
    ASSERT_EQ(explanation.missed.size(), 2);
    EXPECT_EQ(explanation.missed[0].reason, Reason::UpdateUnderWay);
    EXPECT_EQ(explanation.missed[1].reason, Reason::Unknown);
}

} // namespace
} // namespace ns3::discovery::test
