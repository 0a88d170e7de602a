// SPDX-License-Identifier: GPL-2.0-only

#include "network-plan.h"

#include "disjoint-sets.h"

#include <algorithm>
#include <numeric>

namespace ns3::discovery
{

namespace
{

/** A delay in time steps, and two routers. */
using Edge = std::tuple<int64_t, uint32_t, uint32_t>;

std::vector<Edge>
ListByDelay(const RouterGraph& graph)
{
    std::vector<Edge> edges;
    for (const RouterGraph::Link& link : graph.GetLinks())
    {
        edges.emplace_back(link.delay.GetTimeStep(), link.a, link.b);
    }
    for (uint32_t a = 0; graph.HasMatrix() && a < graph.GetRouters().size(); ++a)
    {
        for (uint32_t b = 0; b < a; ++b)
        {
            edges.emplace_back(
                Min(graph.GetMatrixDelay(a, b), graph.GetMatrixDelay(b, a)).GetTimeStep(),
                a,
                b);
        }
    }
    std::sort(edges.begin(), edges.end());
    return edges;
}

} // namespace

void
NetworkPlan::Split(uint32_t ranks)
{
    const uint32_t routers = graph.GetRouters().size();
    rankOfRouter.assign(routers, 0);
    shortestCut.reset();
    if (ranks == 1)
    {
        return;
    }

    // Clusters of at most a quarter of a rank's share can still be dealt out evenly.
    std::vector<uint64_t> hosts(routers);
    for (uint32_t router : routerOfHost)
    {
        ++hosts[router];
    }
    const std::vector<Edge> edges = ListByDelay(graph);
    DisjointSets clusters(routers);
    for (const auto& [delay, a, b] : edges)
    {
        const uint32_t first = clusters.Find(a);
        const uint32_t second = clusters.Find(b);
        const uint64_t together = hosts[first] + hosts[second];
        if ((delay == 0 || together * ranks * 4 <= routerOfHost.size() ||
             hosts[first] * hosts[second] == 0) &&
            clusters.Join(a, b))
        {
            hosts[first] = hosts[second] = 0;
            hosts[clusters.Find(a)] = together;
        }
    }

    std::vector<uint32_t> largestFirst(routers);
    std::iota(largestFirst.begin(), largestFirst.end(), 0);
    std::stable_sort(largestFirst.begin(), largestFirst.end(), [&](uint32_t a, uint32_t b) {
        return hosts[a] > hosts[b];
    });
    std::vector<uint64_t> loads(ranks);
    for (uint32_t cluster : largestFirst)
    {
        rankOfRouter[cluster] = std::min_element(loads.begin(), loads.end()) - loads.begin();
        loads[rankOfRouter[cluster]] += hosts[cluster];
    }
    for (uint32_t router = 0; router < routers; ++router)
    {
        rankOfRouter[router] = rankOfRouter[clusters.Find(router)];
    }
    for (const auto& [delay, a, b] : edges)
    {
        if (!shortestCut && rankOfRouter[a] != rankOfRouter[b])
        {
            shortestCut = TimeStep(delay);
        }
    }
}

} // namespace ns3::discovery
