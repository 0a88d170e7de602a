// SPDX-License-Identifier: GPL-2.0-only

#include "key-invariants.h"
#include "model/protocols/pht/pht-prefix.h"
#include "test-support.h"

#include <cmath>

namespace ns3::discovery::test
{
namespace
{

TEST(PhtPathSearch, FindsAnyDepthFromAnyHintInFewSteps)
{
    for (uint32_t leaf = 0; leaf <= PhtPrefix::MAX_DEPTH; ++leaf)
    {
        for (uint32_t hint = 0; hint <= PhtPrefix::MAX_DEPTH; ++hint)
        {
            PhtPathSearch path(PhtPrefix::MAX_DEPTH, hint);
            uint32_t tries = 1;
            for (; path.GetNext().value() != leaf; ++tries)
            {
                path.GetNext() < leaf ? path.GoDown() : path.GoUp();
            }
            const uint32_t error = std::max(leaf, hint) - std::min(leaf, hint);
            ASSERT_LE(tries, error <= 2 ? error + 1 : 2 * std::log2(error) + 3)
                << leaf << ' ' << hint;
        }
    }
}

using Pht = ::testing::TestWithParam<const char*>;

void
StopUpkeep(const LiveNetwork& live)
{
    for (const auto& peer : live.peers)
    {
        peer->SetUpkeep(false);
    }
}

TEST_P(Pht, SplitsAsItemsComeAndMergesAsTheyGo)
{
    LiveNetwork live(MakeProtocolSetup(std::string("pht:phtCapacity=8") + GetParam()), 30);
    StopUpkeep(live);
    LiveNetwork::Wait(Seconds(1));
    const TrieShape small = CheckTrie(live);
    EXPECT_EQ(small.records, 30);
    for (uint32_t i = 0; i < 600; ++i)
    {
        live.peers[i % 30]->Insert({{"x", live.Below(64)}, {"y", live.Below(8)}});
    }
    LiveNetwork::Wait(Minutes(5));
    const TrieShape large = CheckTrie(live);
    EXPECT_EQ(large.records, 630);
    EXPECT_GE(large.nodes, 630 / 8);
    CheckAnswer(live, 0, "10 <= x <= 30 and y > 4");
    for (const auto& peer : live.peers)
    {
        while (!peer->GetRepository().GetItems().empty())
        {
            peer->Remove(peer->GetRepository().GetItems().begin()->first);
        }
    }
    LiveNetwork::Wait(Minutes(5));
    EXPECT_EQ(CheckTrie(live).nodes, 1);
    CheckQuiet(live);
}

// No upkeep mends anything here. Messages are lost, late and doubled, while the nodes round some
// items that stay put split and merge all the time.
TEST_P(Pht, LosesNothingToConcurrentUpdates)
{
    for (uint32_t seed = 0; seed < 6; ++seed)
    {
        SCOPED_TRACE(seed);
        constexpr uint32_t PEERS = 16;
        LiveNetwork live(
            MakeProtocolSetup("pht:phtAxes=x:phtCapacity=" + std::to_string(5 + seed) + GetParam()),
            PEERS,
            PEERS,
            seed);
        StopUpkeep(live);
        LiveNetwork::Wait(Seconds(1));
        live.loss = seed % 2 * 0.05;
        uint32_t complete = 0;
        const PeerApplication::ResultCallback check([&](const QueryResult& result) {
            auto stays = [](const Match& match) { return match.id == 0; };
            if (result.status == QueryStatus::Complete)
            {
                ++complete;
                EXPECT_EQ(std::count_if(result.matches.begin(), result.matches.end(), stays),
                          PEERS);
            }
        });
        for (uint32_t step = 0; step < 1200; ++step)
        {
            PeerApplication& peer = *live.peers[live.Below(PEERS)];
            const auto& items = peer.GetRepository().GetItems();
            const ItemId last = std::prev(items.end())->first;
            const bool growing = step / 100 % 2 == 0;
            if (step % 10 == 0)
            {
                peer.Lookup("x < 40", check);
            }
            else if (last != 0 && live.Below(4) == 0)
            {
                peer.Update(last, NamedValues{{"x", live.Below(48)}});
            }
            else if (growing)
            {
                peer.Insert({{"x", live.Below(48)}});
            }
            else if (last != 0)
            {
                peer.Remove(last);
            }
            LiveNetwork::Wait(MilliSeconds(live.Below(60)));
        }
        live.loss = 0;
        LiveNetwork::Wait(Minutes(10));
        EXPECT_GE(complete, 110);
        CheckTrie(live);
        CheckAnswer(live, 0, "x >= 0");
        CheckQuiet(live);
    }
}

TEST_P(Pht, RestoresItsRootAfterAllCopiesHaveCrashed)
{
    LiveNetwork live(MakeProtocolSetup(std::string("pht:phtCapacity=4:copies=1") + GetParam()), 50);
    live.Introduce(3);
    LiveNetwork::Wait(Seconds(1));
    live.peers[RankPeers(live, PhtPrefix().GetKey()).front()]->Crash();
    LiveNetwork::Wait(Minutes(5));
    EXPECT_EQ(CheckTrie(live).records, 49);
    CheckAnswer(live, live.GetOnline().front(), "x >= 0");
}

TEST_P(Pht, KeepsEqualValuesInOneNode)
{
    LiveNetwork live(MakeProtocolSetup(std::string("pht:phtCapacity=4") + GetParam()), 1);
    live.peers[0]->Remove(0);
    for (int i = 0; i < 50; ++i)
    {
        live.peers[0]->Insert({{"x", 7}});
    }
    LiveNetwork::Wait(Seconds(10));
    const TrieShape shape = CheckTrie(live);
    EXPECT_EQ(std::pair(shape.nodes, shape.records), std::pair(1U, 50U));
}

INSTANTIATE_TEST_SUITE_P(All,
                         Pht,
                         ::testing::Values("", ":dht=kademlia:bucketSize=3"),
                         [](const auto& row) { return row.index == 0 ? "OnChord" : "OnKademlia"; });

TEST(Bucketed, AsksOnlyTheBinsThatAQueryCovers)
{
    LiveNetwork live(MakeProtocolSetup("bucketed"), 64);
    LiveNetwork::Wait(Seconds(1));
    uint32_t searches = 0;
    for (const auto& peer : live.peers)
    {
        peer->TraceConnectWithoutContext(
            "QuerySearch",
            Callback<void, const SearchReport&>([&](const SearchReport&) { ++searches; }));
    }
    // A bin of x has two whole numbers, and one of y has one.
    for (const auto& [query, bins] : {std::pair("10 <= x <= 19", 5U),
                                      std::pair("x >= 10 and x < 12", 1U),
                                      std::pair("x < 20 and y < 3", 3U),
                                      std::pair("x < 4 or x < 6 or y = 1", 4U),
                                      std::pair("x < 4 and x > 8", 0U),
                                      std::pair("x >= 0 order by x desc limit 1", 2U)})
    {
        searches = 0;
        CheckAnswer(live, 0, query);
        EXPECT_LE(searches, bins) << query;
        EXPECT_GE(searches, bins - (std::string(query).find("limit") == std::string::npos ? 0 : 1))
            << query;
    }
}

} // namespace
} // namespace ns3::discovery::test
