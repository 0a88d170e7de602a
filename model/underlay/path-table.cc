// SPDX-License-Identifier: GPL-2.0-only

#include "path-table.h"

#include <utility>

namespace ns3::discovery
{

namespace
{

constexpr std::size_t RECENT_PATHS_A_ROUTER = 64;

} // namespace

double
GetByteTime(const DataRate& rate)
{
    return 8 * Seconds(1).GetDouble() / static_cast<double>(rate.GetBitRate());
}

PathTable::PathTable(const RouterGraph& graph,
                     const DataRate& coreRate,
                     bool hopByHop,
                     const std::vector<uint32_t>& avoided)
    : m_search(graph, avoided),
      m_hopByHop(hopByHop)
{
    for (const RouterGraph::Link& link : graph.GetLinks())
    {
        m_links.push_back({link.delay.GetTimeStep(), GetByteTime(link.rate.value_or(coreRate))});
    }
    const uint32_t size = graph.GetRouters().size();
    if (size > MAX_SMALL && !graph.HasMatrix())
    {
        m_recent.resize(size * RECENT_PATHS_A_ROUTER);
        return;
    }
    m_rows.resize(size);
    for (uint32_t to = 0; graph.HasMatrix() && to < size; ++to)
    {
        m_rows[to].reserve(size);
        for (uint32_t from = 0; from < size; ++from)
        {
            m_rows[to].push_back({graph.GetMatrixDelay(from, to).GetTimeStep(), 0, 0, to});
        }
    }
}

Path
PathTable::Extend(const Path& rest, uint32_t next, uint32_t link) const
{
    return {rest.delay + m_links[link].delay,
            rest.byteTime + m_links[link].byteTime,
            rest.links + 1,
            next};
}

PathTable::Recent&
PathTable::GetSlot(uint32_t from, uint32_t to)
{
    return m_recent[((uint64_t{from} << 32 | to) * 0x9e3779b97f4a7c15 >> 24) % m_recent.size()];
}

const Path&
PathTable::Find(uint32_t from, uint32_t to)
{
    if (!m_rows.empty())
    {
        std::vector<Path>& row = m_rows[to];
        row.resize(m_rows.size(), {0, 0, 0, to});
        for (uint32_t router : m_search.Explore(to))
        {
            const auto [next, link] = m_search.GetStepBack(router);
            row[router] = router == to ? row[router] : Extend(row[next], next, link);
        }
        return row[from];
    }

    Recent& slot = GetSlot(from, to);
    if (slot.from != from || slot.to != to)
    {
        Path path{0, 0, 0, to};
        uint32_t next = to;
        for (const auto& [router, link] : m_search.Connect(to, from))
        {
            path = Extend(path, std::exchange(next, router), link);
            if (m_hopByHop)
            {
                GetSlot(router, to) = {router, to, path};
            }
        }
        slot = {from, to, path};
    }
    return slot.path;
}

std::size_t
PathTable::GetCapacity() const
{
    std::size_t capacity = m_recent.size();
    for (const std::vector<Path>& row : m_rows)
    {
        capacity += row.size();
    }
    return capacity;
}

} // namespace ns3::discovery
