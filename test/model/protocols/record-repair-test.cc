// SPDX-License-Identifier: GPL-2.0-only

#include "invariants.h"
#include "model/protocols/chord/load-balancer.h"
#include "test-support.h"
#include "with-attributes.h"

#include "ns3/discovery-central-protocol.h"
#include "ns3/discovery-dht-protocol.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{

namespace
{

/** Peers that keep records for each other, and have been up for a while. */
class LiveRing : public LiveNetwork
{
  public:
    explicit LiveRing(const std::string& protocol,
                      uint32_t size,
                      const std::map<std::string, std::string>& attributes = {},
                      uint32_t members = UINT32_MAX)
        : LiveNetwork(With(MakeProtocolSetup(protocol), attributes), size, members)
    {
        Wait(Seconds(40));
    }

    /** Throws unless the ring, the records and an answer are right. */
    void Check() const
    {
        CheckStructure(*this, {});
        CheckAnswer(*this, GetOnline().back(), "x >= 0");
    }

    /** @return the peer with the most records, other than peer 0 */
    uint32_t FindFullest() const
    {
        return std::max_element(
                   peers.begin() + 1,
                   peers.end(),
                   [this](const auto& a, const auto& b) { return CountHeld(*a) < CountHeld(*b); }) -
               peers.begin();
    }

    /** @return the peer that owns the key */
    uint32_t FindOwner(RingKey key) const
    {
        for (uint32_t peer : GetOnline())
        {
            for (const ChordTable* node : Get<ChordProtocol>(peer)->GetRing().GetNodes())
            {
                if (node->GetArc().Contains(key))
                {
                    return peer;
                }
            }
        }
        throw Violation("a key has no owner");
    }

  private:
    std::size_t CountHeld(const PeerApplication& peer) const
    {
        return Get<DhtProtocol>(Find(peer.GetAddress()))->GetStore().GetN();
    }
};

std::size_t
CountOthers(const QueryResult& result, const PeerAddress& owner)
{
    return std::count_if(result.matches.begin(),
                         result.matches.end(),
                         [&owner](const Match& match) { return match.owner != owner; });
}

using RingRepair = ::testing::TestWithParam<std::string>;

TEST_P(RingRepair, ACrashedHoldersRecordsComeBackAndItsOwnExpire)
{
    LiveRing live(GetParam(), 40, {{"RefreshInterval", "100s"}});
    const uint32_t victim = live.FindFullest();
    const PeerAddress address = live.peers[victim]->GetAddress();
    live.peers[victim]->Crash();
    LiveRing::Wait(Seconds(15));
    EXPECT_LT(CountOthers(live.Lookup(0), address), 39);
    LiveRing::Wait(Seconds(100));
    EXPECT_EQ(CountOthers(live.Lookup(0), address), 39);
    LiveRing::Wait(Seconds(130));
    live.Check();
}

TEST_P(RingRepair, ReplicasTakeOverWithoutARefresh)
{
    LiveRing live(GetParam(), 40, {{"RefreshInterval", "1d"}, {"Replicas", "2"}});
    live.Check();
    for (int crash = 0; crash < 4; ++crash)
    {
        live.peers[live.FindFullest()]->Crash();
        LiveRing::Wait(Seconds(40));
    }
    EXPECT_EQ(live.Lookup(0).matches.size(), 40) << "those of the crashed have not expired yet";
}

TEST_P(RingRepair, ALeaverHandsOverAndWithdrawsAtOnce)
{
    LiveRing live(GetParam(), 40, {{"RefreshInterval", "1d"}});
    live.peers[live.FindFullest()]->Leave(Seconds(5));
    LiveRing::Wait(Seconds(2));
    EXPECT_EQ(live.Lookup(0).matches.size(), 39);
}

TEST_P(RingRepair, ASearchThatWentRoundACrashIsNotComplete)
{
    LiveRing live(GetParam(), 40);
    live.peers[0]->SetAttribute("QueryRetries", UintegerValue(0));
    live.peers[live.FindFullest()]->Crash();
    const QueryResult result = live.Lookup(0);
    EXPECT_EQ(result.status, QueryStatus::Unreachable);
    EXPECT_GT(result.matches.size(), 25) << "it goes on past the gap";
}

TEST_P(RingRepair, TwoRingsMergeWhenAPartitionHeals)
{
    LiveRing live(GetParam(), 60);
    live.Introduce(6);
    for (uint32_t peer = 0; peer < 60; peer += 2)
    {
        live.cutOff.insert(peer);
    }
    LiveRing::Wait(Minutes(20));
    EXPECT_EQ(live.Lookup(0).matches.size(), 30);
    EXPECT_EQ(live.Lookup(1).matches.size(), 30);
    live.cutOff.clear();
    LiveRing::Wait(Minutes(3));
    live.Check();
}

TEST_P(RingRepair, AWithdrawalDoesNotLiveOnByChangingHands)
{
    LiveRing live(GetParam(), 4);
    live.peers[1]->Remove(0);
    for (uint32_t turn = 0; turn < 40; ++turn)
    {
        live.peers[turn % 4]->Leave(Seconds(5));
        LiveRing::Wait(Seconds(30));
        live.Join(turn % 4, (turn + 1) % 4);
        LiveRing::Wait(Seconds(30));
    }
    for (uint32_t peer = 0; peer < 4; ++peer)
    {
        for (const Record& record : live.Get<DhtProtocol>(peer)->GetStore().Copy({0, 0}))
        {
            EXPECT_NE(record.owner, live.peers[1]->GetAddress());
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Rings, RingRepair, ::testing::Values("maan", "squid"));

TEST(RingFault, AQueryThatDiesWithAPeerIsSentAgainAtHalfTime)
{
    LiveRing live("maan", 40);
    const uint32_t victim = live.FindFullest();
    // It acknowledges the query, and crashes before it gets anything through to another peer.
    std::optional<PeerAddress> asker;
    live.peers[victim]->TraceConnectWithoutContext(
        "MessageRx",
        Callback<void, const Transfer&>([&](const Transfer& message) {
            if (message.purpose == Purpose::Query && !asker)
            {
                asker = message.from;
                Simulator::Schedule(MilliSeconds(150), &PeerApplication::Crash, live.peers[victim]);
            }
        }));
    live.network.fate = [&](const PeerAddress& from, const PeerAddress& to) {
        return std::vector<Time>(asker && live.Find(from) == victim && to != asker ? 0 : 1,
                                 MilliSeconds(10));
    };
    const QueryResult result = live.Lookup(0);
    EXPECT_EQ(result.status, QueryStatus::Complete);
    EXPECT_GT(result.GetLatency(), Seconds(60));
}

TEST(RingFault, APeerWhoseJoinProbesAreLostOrLateJoinsOnce)
{
    for (const bool lost : {true, false})
    {
        LiveRing live("squid", 9, {{"JoinProbes", "8"}}, 8);
        for (const auto& peer : live.peers)
        {
            peer->GetTransport()->SetAttribute("FailureTimeout",
                                               TimeValue(Seconds(lost ? 5 : 300)));
        }
        // The contact takes the probes, so they are not sent again; it is the answers that fail.
        live.network.fate = [&](const PeerAddress& from, const PeerAddress& to) {
            const bool answer = live.Find(from) != 0 && live.Find(to) == 8;
            return std::vector<Time>(answer && lost ? 0 : 1,
                                     answer ? Seconds(25) : MilliSeconds(10));
        };
        live.Join(8, 0);
        LiveRing::Wait(Seconds(9));
        live.network.fate = nullptr;
        LiveRing::Wait(Minutes(3));
        EXPECT_EQ(live.Get<ChordProtocol>(8)->GetRing().GetNodes().size(), 1);
        live.Check();
    }
}

TEST(RingFault, AJoinWhoseWelcomeIsLostStartsAfresh)
{
    LiveRing live("maan", 9, {}, 8);
    const uint32_t giver = live.FindOwner(ChordNode::MakeId(live.peers[8]->GetAddress(), 0));
    live.network.fate = [&](const PeerAddress& from, const PeerAddress& to) {
        return std::vector<Time>(live.Find(from) == giver && live.Find(to) == 8 ? 0 : 1,
                                 MilliSeconds(10));
    };
    live.Join(8, (giver + 1) % 8);
    LiveRing::Wait(Seconds(1));
    live.peers[giver]->Crash();
    LiveRing::Wait(Seconds(29));
    EXPECT_EQ(live.Get<ChordProtocol>(8)->GetRing().GetNodes().size(), 1);
}

TEST(RingFault, APointerToAnEarlierNodeOfThePeerItselfIsDropped)
{
    LiveRing live("maan", 8);
    auto& table =
        const_cast<ChordTable&>(*live.Get<ChordProtocol>(0)->GetRing().GetNodes().front());
    table.Learn({table.GetSelf().id + 1, live.peers[0]->GetAddress(), 99});
    live.Get<ChordProtocol>(0)->FindOwner(table.GetSelf().id + 1, {});
    LiveRing::Wait(Minutes(1)); // a message that went round within the peer would stop the clock
    live.Check();
}

TEST(RingFault, AJoinProbeThatIsAnsweredTwiceMakesOneNode)
{
    LiveRing live("squid", 10, {{"JoinProbes", "3"}, {"VirtualNodes", "2"}});
    live.peers[1]->Crash();
    LiveRing::Wait(Minutes(1));
    live.Join(1, 0);
    BalanceHeader answer;
    answer.kind = BalanceHeader::Kind::ProbeAnswer;
    answer.node = {ChordNode::MakeId(live.peers[1]->GetAddress(), 0),
                   live.peers[1]->GetAddress(),
                   0};
    answer.load = 1000;
    const Bytes bytes = answer.ToBytes();
    for (int copy = 0; copy < 2; ++copy)
    {
        live.peers[1]->GetProtocol()->Receive(live.peers[0]->GetAddress(), ByteReader(bytes), {});
    }
    LiveRing::Wait(Minutes(3));
    EXPECT_EQ(live.Get<ChordProtocol>(1)->GetRing().GetNodes().size(), 2);
    live.Check();
}

TEST(CentralRepair, PeersRegisterAgainWhenTheServerReturns)
{
    LiveRing live("central", 20);
    live.peers[5]->SetAttribute("QueryRetries", UintegerValue(0));
    live.peers[0]->Crash();
    EXPECT_EQ(live.Lookup(5).status, QueryStatus::Unreachable);
    live.peers[1]->Update(0, {{"x", 50}});
    live.peers[2]->Remove(0);
    LiveRing::Wait(Minutes(1));
    live.Join(0, 0);
    LiveRing::Wait(MilliSeconds(1));
    live.Lookup(5); // from which peer 5 learns of the new incarnation
    EXPECT_EQ(live.Lookup(5).status, QueryStatus::Unreachable) << "it knows that it lacks records";
    LiveRing::Wait(Seconds(15));
    live.Check();
}

TEST(CentralRepair, TheRecordsOfACrashedOrChangedPeerGo)
{
    LiveRing live("central", 20);
    live.peers[1]->Crash();
    live.peers[2]->Crash();
    live.peers[2]->Remove(0);
    live.Join(2, 7);
    live.peers[3]->Leave(Seconds(1));
    EXPECT_EQ(CountOthers(live.Lookup(0), live.peers[1]->GetAddress()), 19);
    LiveRing::Wait(Seconds(1));
    EXPECT_EQ(live.Lookup(0).matches.size(), 19) << "but for the leaver's";
    LiveRing::Wait(Seconds(45));
    live.Check();
}

TEST(Presence, ACrashEndsLookupsAndKeepsOnlyItemsAndAttributes)
{
    LiveRing live("maan", 10, {{"Successors", "3"}});
    const auto peer = live.peers[1];
    std::vector<QueryStatus> ends;
    const PeerApplication::ResultCallback note(
        [&ends](const QueryResult& result) { ends.push_back(result.status); });
    const OperationId first = peer->Lookup("x >= 0", note);
    LiveRing::Wait(MilliSeconds(5));
    peer->Crash();
    peer->Lookup("x >= 0", note);
    const uint64_t sent = peer->GetTransport()->GetCounters().GetTotalSent().bytes;
    LiveRing::Wait(Minutes(1));
    EXPECT_THAT(ends, ElementsAre(QueryStatus::Stopped, QueryStatus::Stopped));
    EXPECT_EQ(peer->GetTransport()->GetCounters().GetTotalSent().bytes, sent);
    EXPECT_EQ(peer->GetProtocol()->GetNNeighbors() + peer->GetProtocol()->GetNRecords(), 0);
    live.Join(1, 0);
    LiveRing::Wait(Minutes(3));
    EXPECT_GT(live.Lookup(1).id.serial, first.serial + 1);
    EXPECT_EQ(live.Get<ChordProtocol>(1)->GetRing().GetNodes().at(0)->GetSuccessors().size(), 3);
    live.Check();
}

TEST(Presence, APeerKeepsItsNamedContactsAndTheLastEightOthers)
{
    LiveRing live("central", 1);
    live.peers[0]->SetContacts({MockNetwork::GetAddress(1)});
    PeerContext& peer = *live.peers[0];
    std::vector<PeerAddress> expected = peer.GetContacts();
    for (uint32_t other = 10; other < 30; ++other)
    {
        peer.Remember(MockNetwork::GetAddress(other));
        if (other >= 22)
        {
            expected.push_back(MockNetwork::GetAddress(other));
        }
    }
    EXPECT_EQ(peer.GetContacts(), expected);
}

TEST(Presence, APeerMayCrashAndReturnInTheCallbackOfItsLookup)
{
    LiveRing live("tree", 10);
    live.peers[1]->Lookup("x >= 0", PeerApplication::ResultCallback([&live](const QueryResult&) {
                              live.Join(1, 0);
                          }));
    LiveRing::Wait(Minutes(1));
    EXPECT_EQ(live.peers[1]->GetIncarnation(), 1);
    live.Check();
}

} // namespace

} // namespace ns3::discovery::test
