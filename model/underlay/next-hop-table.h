// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NEXT_HOP_TABLE_H
#define DISCOVERY_NEXT_HOP_TABLE_H

#include "discovery-router-graph.h"

#include <memory>

namespace ns3::discovery
{

/** Paths of least delay between routers. Those to a router are found when first asked for. */
class NextHopTable
{
  public:
    /** The graph must be connected. */
    explicit NextHopTable(const RouterGraph& graph);
    ~NextHopTable();

    /** @return the router after `from` on the way to `to`; `to` itself if they are the same */
    uint32_t GetNextHop(uint32_t from, uint32_t to);

  private:
    struct Graph;

    std::unique_ptr<Graph> m_graph;
    std::vector<std::vector<uint32_t>> m_nextHops; // by destination, then by router
};

} // namespace ns3::discovery

#endif // DISCOVERY_NEXT_HOP_TABLE_H
