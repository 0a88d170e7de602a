// SPDX-License-Identifier: GPL-2.0-only

#include "model/underlay/network-plan.h"
#include "model/underlay/path-table.h"
#include "test-support.h"

#include "ns3/discovery-backbone.h"

#include <random>

namespace ns3::discovery::test
{
namespace
{

/** A grid with some long-distance links. Delays are 0 to 3 ms, so many paths tie. */
RouterGraph
MakeGrid(uint32_t side, uint32_t shortcuts)
{
    std::mt19937 random(side);
    RouterGraph graph;
    for (uint32_t router = 0; router < side * side; ++router)
    {
        graph.AddRouter("");
        for (uint32_t other :
             {router % side > 0 ? router - 1 : router, router >= side ? router - side : router})
        {
            graph.AddLink({other, router, MilliSeconds(random() % 4), std::nullopt});
        }
    }
    for (uint32_t i = 0; i < shortcuts; ++i)
    {
        graph.AddLink({static_cast<uint32_t>(random() % (side * side)),
                       static_cast<uint32_t>(random() % (side * side)),
                       MilliSeconds(3),
                       std::nullopt});
    }
    return graph;
}

/** @return the least delay, and then the fewest links, to one router, by Bellman and Ford */
std::vector<std::pair<int64_t, uint32_t>>
Relax(const RouterGraph& graph, uint32_t to)
{
    std::vector<std::pair<int64_t, uint32_t>> best(graph.GetRouters().size(), {INT64_MAX / 2, 0});
    best[to] = {0, 0};
    for (bool changed = true; std::exchange(changed, false);)
    {
        for (const RouterGraph::Link& link : graph.GetLinks())
        {
            for (const auto& [a, b] : {std::pair(link.a, link.b), {link.b, link.a}})
            {
                const std::pair way(best[b].first + link.delay.GetTimeStep(), best[b].second + 1);
                changed |= way < best[a];
                best[a] = std::min(best[a], way);
            }
        }
    }
    return best;
}

TEST(PathTable, GivesThePathsOfBellmanAndFordInSmallAndLargeGraphs)
{
    for (const RouterGraph& graph :
         {MakeBackbone(), MakeGrid(20, 5), MakeGrid(50, 0), MakeGrid(51, 500)})
    {
        const uint32_t size = graph.GetRouters().size();
        PathTable whole(graph, DataRate("8Gbps"), false);
        PathTable byHops(graph, DataRate("8Gbps"), true);
        for (const uint32_t to : {0U, size / 3, size - 2})
        {
            const auto best = Relax(graph, to);
            for (uint32_t from = to % 7; from < size; from += 7)
            {
                const Path path = whole.Get(from, to);
                ASSERT_EQ(std::pair(path.delay, path.links), best[from]);
                ASSERT_EQ(path.byteTime, path.links);
                ASSERT_EQ(byHops.Get(from, to).next, path.next) << "both underlays take one path";
                ASSERT_EQ(byHops.Get(path.next, to).links + (from == to ? 0 : 1), path.links);
            }
        }
    }
}

TEST(PathTable, ALargeGraphKeepsNoTableOfAllPairs)
{
    const RouterGraph graph = MakeGrid(50, 500);
    PathTable table(graph, DataRate(1), true);
    for (uint32_t to = 0; to < 2500; ++to)
    {
        table.Get(0, to);
    }
    EXPECT_LE(table.GetCapacity(), 2500 * 2500 / 30);
}

TEST(NetworkPlan, SplitsTheHostsEvenlyAndCutsNoLinkWithoutDelay)
{
    NetworkPlan plan;
    plan.graph = MakeGrid(20, 0);
    for (uint32_t host = 0; host < 4000; ++host)
    {
        plan.routerOfHost.push_back(host % 400);
    }
    plan.Split(4);
    std::array<double, 4> hosts{};
    for (uint32_t host = 0; host < 4000; ++host)
    {
        ++hosts.at(plan.GetRankOfHost(host));
    }
    EXPECT_THAT(hosts, ::testing::Each(::testing::DoubleNear(1000, 100)));
    Time shortest = Time::Max();
    for (const RouterGraph::Link& link : plan.graph.GetLinks())
    {
        shortest = plan.rankOfRouter[link.a] == plan.rankOfRouter[link.b]
                       ? shortest
                       : Min(shortest, link.delay);
    }
    EXPECT_GT(shortest, Time());
    EXPECT_EQ(plan.shortestCut, shortest);
}

} // namespace
} // namespace ns3::discovery::test
