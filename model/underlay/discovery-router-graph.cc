// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-router-graph.h"

#include "disjoint-sets.h"
#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>
#include <functional>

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
RouterGraph::SetSite(uint32_t router, Site site)
{
    if (router >= m_routers.size() || site.hostUp == DataRate(0) || site.hostDown == DataRate(0))
    {
        throw InputError("a site needs a router of the graph, and rates above 0");
    }
    if (router < m_sites.size() || !site.id.empty() || site.hostUp || site.hostDown)
    {
        m_sites.resize(std::max<std::size_t>(m_sites.size(), router + 1));
        m_sites[router] = std::move(site);
    }
}

const RouterGraph::Site&
RouterGraph::GetSite(uint32_t router) const
{
    static const Site plain;
    return router < m_sites.size() ? m_sites[router] : plain;
}

void
RouterGraph::SetLoss(uint32_t link, double chance)
{
    if (link >= m_links.size() || !(chance >= 0 && chance <= 1))
    {
        throw InputError("a loss needs a link of the graph, and a chance from 0 to 1");
    }
    if (link < m_losses.size() || chance > 0)
    {
        m_losses.resize(std::max<std::size_t>(m_losses.size(), link + 1));
        m_losses[link] = chance;
    }
}

uint32_t
RouterGraph::FindRouter(const std::string& name) const
{
    const std::string folded = FoldName(name);
    const std::function<bool(uint32_t)> tests[] = {
        [&](uint32_t router) { return m_routers[router].name == name; },
        [&](uint32_t router) { return !name.empty() && GetSite(router).id == name; },
        [&](uint32_t router) { return FoldName(m_routers[router].name) == folded; }};
    for (const auto& test : tests)
    {
        std::vector<std::string> ids;
        uint32_t found = 0;
        for (uint32_t router = 0; router < m_routers.size(); ++router)
        {
            if (test(router))
            {
                ids.push_back(Quote(GetSite(router).id));
                found = router;
            }
        }
        if (ids.size() == 1)
        {
            return found;
        }
        if (!ids.empty())
        {
            throw InputError(std::to_string(ids.size()) + " routers are called " + Quote(name) +
                             "; name one by its id in the topology file, such as " + ids[0] +
                             " or " + ids[1]);
        }
    }
    constexpr std::size_t MOST_SHOWN = 40;
    std::vector<std::string> names;
    for (uint32_t router = 0; router < std::min(m_routers.size(), MOST_SHOWN); ++router)
    {
        names.push_back(Quote(m_routers[router].name));
    }
    throw InputError("no router in use is called " + Quote(name) + "; they are " +
                     Join(names, ", ") + (m_routers.size() > MOST_SHOWN ? " and others" : ""));
}

std::optional<uint32_t>
RouterGraph::FindLink(uint32_t a, uint32_t b) const
{
    const auto found = m_linkOfPair.find(std::minmax(a, b));
    return found == m_linkOfPair.end() ? std::nullopt : std::optional<uint32_t>(found->second);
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
            kept.SetSite(renumbered[router], GetSite(router));
        }
    }
    for (const Link& link : m_links)
    {
        if (components.Find(link.a) == root)
        {
            kept.AddLink({renumbered[link.a], renumbered[link.b], link.delay, link.rate});
            kept.SetLoss(kept.m_links.size() - 1, GetLoss(&link - m_links.data()));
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
