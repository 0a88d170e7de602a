// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "test-support.h"

#include "ns3/discovery-protocol-setup.h"
#include "ns3/rng-seed-manager.h"

namespace ns3::discovery::test
{
namespace
{

class Ties : public ::testing::TestWithParam<std::string>
{
  protected:
    static constexpr uint32_t MACHINES = 180;

    /** A ninth of the machines have each of 0 to 8 free cores. Each asks twice. */
    static std::vector<uint32_t> Pick(const std::string& query)
    {
        const ProtocolSetup setup = MakeProtocolSetup(GetParam());
        Cluster cluster(setup.MakeHelper(Schema().AddInteger("free", 0, 8)), MACHINES);
        PeerHelper::AssignStreams(cluster.applications, 1000);
        for (uint32_t machine = 0; machine < MACHINES; ++machine)
        {
            cluster.peers[machine]->Insert({{"free", machine % 9}});
        }
        setup.link(cluster.applications, 100);
        std::vector<uint32_t> picks;
        for (uint32_t request = 0; request < 2 * MACHINES; ++request)
        {
            const Outcome outcome = cluster.Lookup(request % MACHINES, query);
            EXPECT_EQ(outcome.items.size(), 1);
            picks.push_back(outcome.items.empty() ? 0 : outcome.items.begin()->first);
        }
        return picks;
    }

    /** @return the chance that two of the requests picked the same machine */
    static double GetCollisionChance(const std::vector<uint32_t>& picks)
    {
        double same = 0;
        for (const uint32_t pick : picks)
        {
            same += static_cast<double>(std::count(picks.begin(), picks.end(), pick) - 1);
        }
        return same / static_cast<double>(picks.size() * (picks.size() - 1));
    }
};

TEST_P(Ties, AnyOneMatchIsSpreadOverTheMatches)
{
    // Among 100 matches, fair picks collide once in 100. In an overlay a near machine wins, and
    // some are near to many.
    const bool byLot = GetParam() == "central" || GetParam() == "maan" || GetParam() == "squid";
    EXPECT_LT(GetCollisionChance(Pick("free >= 4 limit 1")), (byLot ? 1.3 : 3) / 100);
}

TEST_P(Ties, TheBestMatchIsAnyOfThoseThatRankAlike)
{
    const std::vector<uint32_t> picks = Pick("free >= 4 order by free desc limit 1");
    EXPECT_TRUE(
        std::all_of(picks.begin(), picks.end(), [](uint32_t pick) { return pick % 9 == 8; }));
    EXPECT_NEAR(GetCollisionChance(picks), 1.0 / 20, 0.01);
}

INSTANTIATE_TEST_SUITE_P(Each, Ties, ::testing::ValuesIn(GetProtocolNames()), [](const auto& test) {
    return ToTestName(test.param);
});

TEST(Lots, FollowTheRunNumberAndNotTheOrderOfTheMatches)
{
    std::vector<Match> all;
    all.reserve(100);
    for (uint32_t peer = 0; peer < 100; ++peer)
    {
        all.push_back({MockNetwork::GetAddress(peer), 0, {}});
    }
    auto pick = [](std::vector<Match> matches, uint64_t run, uint32_t sending) {
        const uint64_t before = RngSeedManager::GetRun();
        RngSeedManager::SetRun(run);
        Selection selection;
        selection.limit = 5;
        SelectMatches(matches,
                      selection,
                      OperationId{MockNetwork::GetAddress(0), 1}.ForSending(sending));
        RngSeedManager::SetRun(before);
        std::set<PeerAddress> owners;
        for (const Match& match : matches)
        {
            owners.insert(match.owner);
        }
        return owners;
    };
    EXPECT_EQ(pick(all, 1, 0).size(), 5);
    EXPECT_EQ(pick(all, 1, 0), pick({all.rbegin(), all.rend()}, 1, 3));
    EXPECT_NE(pick(all, 1, 0), pick(all, 2, 0));
}

} // namespace
} // namespace ns3::discovery::test
