// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

using RoutingIndexScenario = SimulationTest;

/** @return peers with two attributes, each with a bin for every whole number from 0 to 7 */
PeerHelper
MakeHelper(const std::string& protocol)
{
    return {protocol,
            Schema()
                .AddReal("x", 0, 8, Binning::EqualWidth(8))
                .AddReal("y", 0, 8, Binning::EqualWidth(8))};
}

uint64_t
CountSent(const Cluster& cluster, Purpose purpose)
{
    return cluster.GetTraffic().GetSent(purpose).messages;
}

TEST_F(RoutingIndexScenario, AQueryFollowsOnlyLinksThatMayMatch)
{
    Cluster cluster(MakeHelper(TREE), 5);
    cluster.peers[2]->Insert({{"x", 1.2}});
    cluster.peers[3]->Insert({{"x", 1.9}}); // in the same bin, but no match
    cluster.peers[4]->Insert({{"x", 5}});
    cluster.Link({{0, 1}, {1, 2}, {1, 3}, {1, 4}});
    const Outcome outcome = cluster.Lookup(0, "x <= 1.5");
    EXPECT_THAT(outcome.reached, ElementsAre(1, 2, 3));
    EXPECT_THAT(outcome.items, ElementsAre(ItemKey(2, 0)));
    EXPECT_EQ(CountSent(cluster, Purpose::Update), 0);
}

TEST_F(RoutingIndexScenario, PeersWithoutItemsPassUpdatesOn)
{
    Cluster cluster(MakeHelper(TREE), 4);
    cluster.peers[3]->Insert({{"x", 1}});
    cluster.Link({{0, 1}, {1, 2}, {2, 3}});
    Simulator::Run();
    cluster.peers[3]->Update(0, {{"x", 6}});
    Simulator::Run();
    EXPECT_THAT(cluster.Lookup(0, "x = 6").items, ElementsAre(ItemKey(3, 0)));
    EXPECT_THAT(cluster.Lookup(0, "x = 1").reached, IsEmpty());
}

TEST_F(RoutingIndexScenario, SeveralAttributesTravelInOneMessageAndAnUnchangedBinInNone)
{
    Cluster cluster(MakeHelper(TREE), 2);
    cluster.peers[0]->Insert({{"x", 1}, {"y", 1}});
    cluster.Link({{0, 1}});
    Simulator::Run();
    cluster.peers[0]->Update(0, {{"x", 1.5}});
    EXPECT_EQ(CountSent(cluster, Purpose::Update), 0);
    cluster.peers[0]->Update(0, {{"x", 2}, {"y", 3}});
    Simulator::Run();
    EXPECT_EQ(CountSent(cluster, Purpose::Update), 1);
    EXPECT_EQ(cluster.GetOracle().FindWrongVector(false), "");
}

TEST_F(RoutingIndexScenario, OnlySendToAllTellsANeighbourWhatItKnows)
{
    for (const bool sendToAll : {false, true})
    {
        PeerHelper helper = MakeHelper(TREE);
        helper.SetProtocolAttribute("SendToAll", BooleanValue(sendToAll));
        Cluster cluster(helper, 5);
        cluster.peers[1]->Insert({{"x", 4}});
        cluster.Link({{0, 1}, {1, 2}, {1, 3}, {3, 4}});
        Simulator::Run();
        cluster.peers[0]->Insert({{"x", 4}});
        Simulator::Run();
        EXPECT_EQ(CountSent(cluster, Purpose::Update), sendToAll ? 3 : 1);
    }
}

TEST_F(RoutingIndexScenario, ALateUpdateOverwritesNothingNewerButStillCounts)
{
    for (const bool reliable : {true, false})
    {
        PeerHelper helper = MakeHelper(TREE);
        helper.SetTransportAttribute("Reliable", BooleanValue(reliable));
        Cluster cluster(helper, 2);
        cluster.peers[0]->Insert({{"x", 1}, {"y", 1}});
        cluster.Link({{0, 1}});
        Simulator::Run();
        cluster.network.fate = [count = 0](auto, auto) mutable {
            return std::vector{MilliSeconds(count++ == 0 ? 50 : 10)};
        };
        cluster.peers[0]->Update(0, {{"x", 2}, {"y", 2}});
        cluster.peers[0]->Update(0, {{"x", 3}});
        Simulator::Run();
        EXPECT_EQ(cluster.Lookup(1, "x = 3 and y = 2").items.size(), 1);
        EXPECT_EQ(cluster.GetOracle().FindWrongVector(false), "");
    }
}

TEST_F(RoutingIndexScenario, SequentialRelayAddsUpTheRoundTrips)
{
    for (const bool sequential : {false, true})
    {
        PeerHelper helper = MakeHelper(TREE);
        helper.SetProtocolAttribute("SequentialRelay", BooleanValue(sequential));
        Cluster cluster(helper, 5);
        for (uint32_t peer : {2, 3, 4})
        {
            cluster.peers[peer]->Insert({{"x", 1}});
        }
        cluster.Link({{0, 1}, {1, 2}, {1, 3}, {0, 4}});
        const QueryResult result = cluster.Lookup(0, "x = 1").result;
        EXPECT_EQ(result.matches.size(), 3);
        EXPECT_EQ(result.GetLatency(), MilliSeconds(sequential ? 80 : 40));
        EXPECT_EQ(result.firstResult, MilliSeconds(sequential ? 60 : 20));
    }
}

TEST_F(RoutingIndexScenario, ASilentPeerMakesTheAnswerPartialAndCostsOnlyItsPart)
{
    for (const bool reliable : {true, false})
    {
        PeerHelper helper = MakeHelper(TREE);
        helper.SetTransportAttribute("Reliable", BooleanValue(reliable));
        helper.SetTransportAttribute("MaxRetransmissions", UintegerValue(3));
        Cluster cluster(helper, 4);
        cluster.peers[2]->Insert({{"x", 1}});
        cluster.peers[3]->Insert({{"x", 1}});
        cluster.peers[3]->SetStopTime(Seconds(1));
        cluster.Link({{0, 1}, {1, 2}, {1, 3}});
        Simulator::Run();
        const Outcome outcome = cluster.Lookup(0, "x = 1");
        EXPECT_EQ(outcome.result.status,
                  reliable ? QueryStatus::Unreachable : QueryStatus::Timeout);
        EXPECT_THAT(outcome.items, ElementsAre(ItemKey(2, 0)));
        EXPECT_EQ(cluster.GetProtocol(1).GetNPending(), 0);
    }
}

TEST_F(RoutingIndexScenario, AnUpdateThatWasGivenUpIsMadeGoodByTheNext)
{
    Cluster cluster(MakeHelper(TREE), 2);
    cluster.Link({{0, 1}});
    cluster.network.fate = [](auto, auto) { return std::vector<Time>(); };
    cluster.peers[0]->Insert({{"x", 1}});
    Simulator::Run();
    cluster.network.fate = {};
    cluster.peers[0]->Insert({{"y", 1}});
    Simulator::Run();
    EXPECT_EQ(cluster.GetOracle().FindWrongVector(false), "");
}

TEST_F(RoutingIndexScenario, AQueryCrossesALongChain)
{
    Cluster cluster(MakeHelper(TREE), 1000);
    cluster.peers[999]->Insert({{"x", 1}});
    TreeOverlayHelper chain(TreeShape::Balanced, 1);
    cluster.Link(chain);
    const QueryResult result = cluster.Lookup(0, "x = 1").result;
    EXPECT_EQ(result.status, QueryStatus::Complete);
    EXPECT_EQ(result.GetLatency(), MilliSeconds(2 * 999 * 10));
}

TEST_F(RoutingIndexScenario, OnlyTheExternalIndexLeadsAQueryToTheGateway)
{
    for (const bool external : {true, false})
    {
        PeerHelper helper = MakeHelper(FOREST);
        helper.SetProtocolAttribute("ExternalIndex", BooleanValue(external));
        Cluster cluster(helper, 4);
        cluster.Link({{0, 1}, {1, 2, true}, {2, 3}});
        cluster.peers[3]->Insert({{"x", 1}});
        Simulator::Run();
        EXPECT_EQ(CountSent(cluster, Purpose::Update), external ? 3 : 2);
        EXPECT_EQ(cluster.Lookup(0, "x = 1").items.size(), external ? 1 : 0);
        EXPECT_EQ(cluster.Lookup(1, "x = 1").items.size(), 1);
    }
}

TEST_F(RoutingIndexScenario, AGroupWithoutAMatchHidesWhatLiesBehindIt)
{
    Cluster cluster(MakeHelper(FOREST), 3);
    cluster.peers[2]->Insert({{"x", 1}});
    cluster.Link({{0, 1, true}, {1, 2, true}});
    EXPECT_THAT(cluster.Lookup(0, "x = 1").reached, IsEmpty());
}

TEST_F(RoutingIndexScenario, TheGroupListStopsLoopsAndTheCacheAnswersDuplicates)
{
    Cluster cluster(MakeHelper(FOREST), 4);
    for (const auto& peer : cluster.peers)
    {
        peer->Insert({{"x", 1}});
    }
    // 1 and 2 find each other listed. Both ask 3, which on each copy knows of all four groups.
    cluster.Link({{0, 1, true}, {0, 2, true}, {1, 2, true}, {1, 3, true}, {2, 3, true}});
    const QueryResult result = cluster.Lookup(0, "x = 1").result;
    EXPECT_EQ(result.status, QueryStatus::Complete);
    EXPECT_EQ(result.matches.size(), 4);
    EXPECT_EQ(CountSent(cluster, Purpose::Query), 4);
    EXPECT_EQ(CountSent(cluster, Purpose::Reply), 4);
    // A reply is 11 bytes, and 12 more with a match; the duplicate's has none.
    EXPECT_EQ(cluster.peers[3]->GetTransport()->GetCounters().GetSent(Purpose::Reply).bytes,
              2 * (28 + 5 + 11) + 12);
}

TEST(QueryCache, ForgetsTheOldest)
{
    detail::QueryCache cache(2);
    std::vector<bool> fresh;
    for (uint32_t serial : {1, 2, 1, 3, 2, 1, 3, 2})
    {
        fresh.push_back(cache.Insert({MockNetwork::GetAddress(0), serial}));
    }
    EXPECT_THAT(fresh, ElementsAre(true, true, false, true, false, true, false, true));
}

TEST_F(RoutingIndexScenario, MalformedMessagesAreCountedAndChangeNothing)
{
    Cluster cluster(MakeHelper(TREE), 2);
    cluster.peers[0]->Insert({{"x", 1}});
    cluster.Link({{0, 1}});
    Simulator::Run();
    const std::vector<Bytes> malformed = {
        {0x19, 99},                                              // an unknown type
        {0x19, 3, 9, 2, 0, 0, 4, 0},                             // an unknown attribute, second
        {0x19, 3, 9, 1, 0, 4, 0, 1},                             // bin 8 of 8
        {0x19, 3, 9, 1, 1, 0},                                   // an external index in a tree
        {0x19, 3, 9, 1, 0, 0, 0},                                // a byte too many
        {0x19, 2, 4, 1, 1, 1, 1, 0, 1, 1, 0, 9, 0x12, 2, 0, 0},  // a string for a number
        {0x19, 1, 4, 1, 1, 1, 1, 0, 1, 1, 0, 0xff, 0xff, 0x7f}}; // more matches than bytes
    const PeerAddress target = cluster.peers[1]->GetAddress();
    for (const Bytes& bytes : malformed)
    {
        cluster.network.Inject(cluster.peers[0]->GetAddress(), target, bytes);
    }
    cluster.network.Inject(MockNetwork::GetAddress(7), target, {0x19, 3, 9, 1, 0, 0}); // a stranger
    EXPECT_EQ(cluster.GetTraffic().malformed, malformed.size() + 1);
    EXPECT_EQ(cluster.GetOracle().FindWrongVector(false), "");
    EXPECT_EQ(cluster.Lookup(1, "x = 1").items.size(), 1);
}

TEST_F(RoutingIndexScenario, RandomBytesLeaveAPeerWorking)
{
    Cluster cluster(MakeHelper(FOREST), 2);
    cluster.peers[1]->Insert({{"x", 1}});
    cluster.Link({{0, 1}});
    Simulator::Run();
    std::mt19937 random(1);
    const Bytes query = {0x19, 2, 4, 1, 1, 1, 1, 0, 1, 1, 0, 9, 0x10, 2, 4, 0, 2, 1, 4, 2, 1, 0};
    const Bytes reply = {0x19, 1, 4, 1, 1, 1, 1, 0, 1, 1, 0, 1, 4, 1, 1, 1, 1, 0, 1, 1, 0, 1, 0, 2};
    for (int i = 0; i < 20000; ++i)
    {
        Bytes bytes = i % 2 == 0 ? query : reply;
        for (int changes = 0; changes < 2; ++changes)
        {
            bytes[1 + random() % (bytes.size() - 1)] = random() % (i % 3 == 0 ? 256 : 20);
        }
        cluster.network.Inject(MockNetwork::GetAddress(0), MockNetwork::GetAddress(1), bytes);
    }
    Simulator::Run();
    EXPECT_GT(cluster.GetTraffic().malformed, 5000);
    EXPECT_EQ(cluster.Lookup(0, "x = 1").items.size(), 1);
}

} // namespace
} // namespace ns3::discovery::test
