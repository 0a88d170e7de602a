// SPDX-License-Identifier: GPL-2.0-only

#include "next-hop-table.h"

// Boost 1.74's graph library includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>

namespace ns3::discovery
{

struct NextHopTable::Graph
{
    boost::adjacency_list<boost::vecS,
                          boost::vecS,
                          boost::directedS,
                          boost::no_property,
                          boost::property<boost::edge_weight_t, int64_t>>
        links;
};

NextHopTable::NextHopTable(const RouterGraph& graph)
    : m_graph(new Graph{{graph.GetRouters().size()}}),
      m_nextHops(graph.GetRouters().size())
{
    for (const RouterGraph::Link& link : graph.GetLinks())
    {
        // The extra nanosecond gives a tie to the path with fewer hops.
        const int64_t weight = link.delay.GetNanoSeconds() + 1;
        boost::add_edge(link.a, link.b, weight, m_graph->links);
        boost::add_edge(link.b, link.a, weight, m_graph->links);
    }
}

NextHopTable::~NextHopTable() = default;

uint32_t
NextHopTable::GetNextHop(uint32_t from, uint32_t to)
{
    std::vector<uint32_t>& nextHops = m_nextHops[to];
    if (nextHops.empty())
    {
        std::vector<std::size_t> predecessors(m_nextHops.size());
        boost::dijkstra_shortest_paths_no_color_map(m_graph->links,
                                                    to,
                                                    boost::predecessor_map(predecessors.data()));
        nextHops.assign(predecessors.begin(), predecessors.end());
    }
    return nextHops[from];
}

} // namespace ns3::discovery
