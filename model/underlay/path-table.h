// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PATH_TABLE_H
#define DISCOVERY_PATH_TABLE_H

#include "path-search.h"

#include "ns3/discovery-router-graph.h"

namespace ns3::discovery
{

/** The way from one router to another. Times are in ns-3's time steps. */
struct Path
{
    int64_t delay{0};   ///< of propagation
    double byteTime{0}; ///< that a byte takes on all its links together
    uint32_t links{0};  ///< that it crosses
    uint32_t next{0};   ///< the router after the first; for no links, that one itself
};

/**
 * Paths of least delay, found when they are first asked for. A small graph keeps all paths to each
 * router asked about. A large one keeps a number of recent paths that grows with its size.
 */
class PathTable
{
  public:
    static constexpr uint32_t MAX_SMALL = 2048; ///< most routers of a small graph

    /**
     * @param graph connected, or with a matrix of delays
     * @param coreRate of links that have no rate
     * @param hopByHop whether the routers along a path will each ask for the rest of it
     * @param avoided links that a path has only if it has no other way
     */
    PathTable(const RouterGraph& graph,
              const DataRate& coreRate,
              bool hopByHop,
              const std::vector<uint32_t>& avoided = {});

    /** @return the path, until the next call */
    const Path& Get(uint32_t from, uint32_t to)
    {
        return to < m_rows.size() && !m_rows[to].empty() ? m_rows[to][from] : Find(from, to);
    }

    /** @return for how many paths there is room now */
    std::size_t GetCapacity() const;

  private:
    struct Recent
    {
        uint32_t from{UINT32_MAX};
        uint32_t to{0};
        Path path;
    };

    const Path& Find(uint32_t from, uint32_t to);
    Recent& GetSlot(uint32_t from, uint32_t to);
    Path Extend(const Path& rest, uint32_t next, uint32_t link) const;

    PathSearch m_search;
    bool m_hopByHop;
    std::vector<Path> m_links;
    std::vector<std::vector<Path>> m_rows; // by destination, then by source
    std::vector<Recent> m_recent;
};

/** @return the time steps that a byte takes at the rate */
double GetByteTime(const DataRate& rate);

} // namespace ns3::discovery

#endif // DISCOVERY_PATH_TABLE_H
