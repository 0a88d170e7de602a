// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "live-network.h"
#include "test-support.h"

namespace ns3::discovery::test
{

namespace
{

AttributeSpec
MakeLate(const std::string& name = "z")
{
    return Schema()
        .AddReal(name, 1, 100, Binning::Logarithmic(70), "GHz")
        .SetDistribution(name, Distribution::FromSample({1, 2.5, 40}))
        .Get(0);
}

using SchemaGrowth = ::testing::TestWithParam<std::string>;

TEST_P(SchemaGrowth, ReachesAllPeersAndOneThatReturns)
{
    ScenarioSettings settings;
    settings.groupSize = 4;
    LiveNetwork live(MakeProtocolSetup(GetParam(), settings), 20);
    live.Introduce(3);
    LiveNetwork::Wait(Seconds(30));
    live.peers[7]->Crash();
    LiveNetwork::Wait(Seconds(60));
    EXPECT_EQ(live.peers[3]->AddAttribute(MakeLate()), 2);
    live.peers[3]->Update(0, {{"z", 50}});
    EXPECT_FALSE(live.peers[4]->GetSchema()->Find("z")); // no packet has told it yet
    LiveNetwork::Wait(Seconds(2));
    EXPECT_FALSE(live.peers[7]->GetSchema()->Find("z"));
    live.Join(7, 0);
    LiveNetwork::Wait(Seconds(60));
    for (uint32_t peer = 0; peer < 20; ++peer)
    {
        ASSERT_TRUE(*live.peers[peer]->GetSchema() == *live.peers[3]->GetSchema()) << peer;
        live.peers[peer]->Update(0, {{"z", peer == 3 ? 50 : 2}});
    }
    LiveNetwork::Wait(Seconds(10));
    EXPECT_EQ(live.Lookup(7, "z >= 2000 MHz").matches.size(), 20);
    EXPECT_EQ(live.Lookup(3, "z > 40 and x = 3").matches.size(), 1);
    for (const auto& peer : live.peers)
    {
        EXPECT_EQ(peer->GetTransport()->GetCounters().malformed, 0);
    }
}

INSTANTIATE_TEST_SUITE_P(All,
                         SchemaGrowth,
                         ::testing::Values("tree", "forest", "adaptive", "maan"));

TEST(NewAttribute, IsAskedForByAPeerThatAnUpdateReachesFirst)
{
    Cluster cluster(PeerHelper(TREE, Schema().AddReal("x", 0, 1)), 3);
    cluster.Link({{0, 1}, {1, 2}});
    Simulator::Run();
    uint32_t sent = 0;
    cluster.network.fate = [&sent](const PeerAddress&, const PeerAddress&) {
        return sent++ == 0 ? std::vector<Time>() : std::vector{MilliSeconds(10)};
    };
    cluster.peers[0]->AddAttribute(MakeLate());
    cluster.peers[0]->Insert({{"z", 3}});
    LiveNetwork::Wait(MilliSeconds(45)); // the update, the question, the answer, and one hop on
    EXPECT_TRUE(cluster.peers[2]->GetSchema()->Find("z"));
    Simulator::Run();
    EXPECT_THAT(cluster.Lookup(2, "z = 3").items, ElementsAre(ItemKey(0, 0)));
    EXPECT_THAT(cluster.Lookup(2, "z = 90").reached, IsEmpty());
    EXPECT_EQ(cluster.GetTraffic().malformed, 0);
}

TEST(NewAttribute, IsNeverTakenForAnotherInItsPlace)
{
    Cluster cluster(PeerHelper(TREE, Schema().AddReal("x", 0, 1)), 2);
    cluster.Link({{0, 1}});
    cluster.peers[1]->Insert({{"x", 0.5}});
    Simulator::Run();
    cluster.peers[0]->AddAttribute(MakeLate("one"));
    cluster.peers[1]->AddAttribute(MakeLate("other"));
    cluster.peers[1]->Update(0, {{"other", 3}});
    const Outcome outcome = cluster.Lookup(0, "one = 3 or x > 0");
    EXPECT_EQ(outcome.result.status, QueryStatus::Timeout);
    EXPECT_THAT(outcome.items, IsEmpty());
    EXPECT_GT(cluster.GetTraffic().malformed, 0);
}

TEST(NewAttribute, MustFit)
{
    const Schema schema = Schema().AddReal("x", 0, 1);
    {
        const Cluster cluster(PeerHelper(TREE, schema), 1);
        EXPECT_EQ(cluster.peers[0]->AddAttribute(schema.Get(0)), 0);
        EXPECT_THAT(ErrorOf([&] { cluster.peers[0]->AddAttribute(MakeLate("x")); }),
                    HasSubstr("used twice"));
        EXPECT_TRUE(*cluster.peers[0]->GetSchema() == schema);
    }
    const Cluster cluster(PeerHelper("ns3::discovery::SquidProtocol", schema), 1);
    EXPECT_THAT(ErrorOf([&] { cluster.peers[0]->AddAttribute(MakeLate()); }),
                HasSubstr("cannot add attributes"));
}

} // namespace

} // namespace ns3::discovery::test
