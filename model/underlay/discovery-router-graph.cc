// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-router-graph.h"

#include "disjoint-sets.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

Time
GetFiberDelay(const Coordinates& a, const Coordinates& b)
{
    constexpr double EARTH_RADIUS_KM = 6371;

    constexpr double RADIANS = M_PI / 180;
    auto haversine = [](double degrees) { return std::pow(std::sin(degrees * RADIANS / 2), 2); };
    const double h = haversine(b.latitude - a.latitude) + std::cos(a.latitude * RADIANS) *
                                                              std::cos(b.latitude * RADIANS) *
                                                              haversine(b.longitude - a.longitude);
    const double km = 2 * EARTH_RADIUS_KM * std::asin(std::sqrt(std::min(h, 1.0)));
    return NanoSeconds(std::llround(km * FIBER_NANOSECONDS_PER_KM));
}

uint32_t
RouterGraph::AddRouter(std::string name, std::optional<Coordinates> position)
{
    if (HasMatrix())
    {
        throw InputError("a graph with a matrix takes no more routers");
    }
    if (position && !(std::abs(position->latitude) <= 90 && std::abs(position->longitude) <= 360))
    {
        throw InputError("router '" + name + "' is at no place on the Earth");
    }
    m_routers.push_back({std::move(name), position});
    return m_routers.size() - 1;
}

void
RouterGraph::AddLink(const Link& link)
{
    if (std::max(link.a, link.b) >= m_routers.size() || link.delay.IsStrictlyNegative() ||
        (link.rate && link.rate->GetBitRate() == 0))
    {
        throw InputError("a link needs two known routers, a delay of 0 or more and a rate above 0");
    }
    if (HasMatrix())
    {
        throw InputError("a graph with a matrix takes no links");
    }
    if (link.a == link.b)
    {
        return;
    }
    const auto [entry, fresh] = m_linkOfPair.emplace(std::minmax(link.a, link.b), m_links.size());
    if (fresh)
    {
        m_links.push_back(link);
        return;
    }
    Link& known = m_links[entry->second];
    if (link.delay < known.delay || (link.delay == known.delay && known.rate < link.rate))
    {
        known = link;
    }
}

void
RouterGraph::SetMatrix(std::vector<int64_t> delays)
{
    if (!m_links.empty() || delays.size() != m_routers.size() * m_routers.size() ||
        std::any_of(delays.begin(), delays.end(), [](int64_t delay) { return delay < 0; }))
    {
        throw InputError(
            "a matrix takes the place of links, with a delay of 0 or more for each pair");
    }
    m_matrix = std::make_shared<const std::vector<int64_t>>(std::move(delays));
}

void
RouterGraph::KeepLargestComponent()
{
    const uint32_t size = m_routers.size();
    DisjointSets components(size);
    for (const Link& link : m_links)
    {
        components.Join(link.a, link.b);
    }
    std::vector<uint32_t> members(size);
    for (uint32_t router = 0; router < size; ++router)
    {
        ++members[components.Find(router)];
    }
    const auto largest = std::max_element(members.begin(), members.end());
    if (size == 0 || *largest == size || HasMatrix())
    {
        return;
    }
    const uint32_t root = largest - members.begin();
    RouterGraph kept;
    std::vector<uint32_t> renumbered(size);
    for (uint32_t router = 0; router < size; ++router)
    {
        if (components.Find(router) == root)
        {
            renumbered[router] = kept.AddRouter(m_routers[router].name, m_routers[router].position);
        }
    }
    for (const Link& link : m_links)
    {
        if (components.Find(link.a) == root)
        {
            kept.AddLink({renumbered[link.a], renumbered[link.b], link.delay, link.rate});
        }
    }
    kept.m_notes = m_notes;
    kept.AddNote("dropped " + std::to_string(size - *largest) + " routers and " +
                 std::to_string(m_links.size() - kept.m_links.size()) +
                 " links outside the largest component");
    *this = std::move(kept);
}

void
RouterGraph::AddNote(std::string note)
{
    m_notes.push_back(std::move(note));
}

} // namespace ns3::discovery
