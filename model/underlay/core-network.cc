// SPDX-License-Identifier: GPL-2.0-only

#include "core-network.h"

#include "link-queues.h"

#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryCoreNetwork");

CoreNetwork::CoreNetwork(RouterGraph graph, Settings settings)
    : m_graph(std::move(graph)),
      m_settings(std::move(settings)),
      m_usual(m_graph, m_settings.coreRate, m_settings.hopByHop)
{
    for (uint32_t link = 0; link < m_graph.GetLinks().size(); ++link)
    {
        m_sound &= m_graph.GetLoss(link) == 0;
    }
}

void
CoreNetwork::AddOutage(uint32_t link, int64_t from, int64_t until)
{
    m_outages.emplace(link, Outage{from, until});
    m_avoidedFrom.clear();
    m_sound = false;
}

void
CoreNetwork::SetEnd(uint32_t link, uint32_t end, bool up, int64_t now)
{
    NS_LOG_INFO("an end of link " << link << " is set " << (up ? "up" : "down"));
    if (!up)
    {
        m_endsDown.emplace(link, end);
        if (m_open.count(link) == 0)
        {
            m_open[link] = &m_outages.emplace(link, Outage{now, FOREVER})->second;
        }
    }
    else if (m_endsDown.erase({link, end}) > 0 && m_endsDown.count({link, 1 - end}) == 0)
    {
        m_open.extract(link).mapped()->until = now;
    }
    m_avoidedFrom.clear();
    m_sound &= up;
}

/** Works out which links the routers avoid, from each time at which that changes. */
void
CoreNetwork::ListChanges()
{
    const int64_t delay = m_settings.rerouteDelay.GetTimeStep();
    m_avoidedFrom[INT64_MIN];
    for (const auto& [link, outage] : m_outages)
    {
        m_avoidedFrom[outage.from + delay];
        m_avoidedFrom[outage.until + delay];
    }
    for (const auto& [link, outage] : m_outages)
    {
        for (auto change = m_avoidedFrom.find(outage.from + delay);
             change->first < outage.until + delay;
             ++change)
        {
            if (Links& links = change->second; links.empty() || links.back() != link)
            {
                links.push_back(link);
            }
        }
    }
}

const Path&
CoreNetwork::GetPath(uint32_t from, uint32_t to, int64_t time)
{
    if (m_outages.empty())
    {
        return m_usual.Get(from, to);
    }
    if (m_avoidedFrom.empty())
    {
        ListChanges();
    }
    const Links& avoided = std::prev(m_avoidedFrom.upper_bound(time))->second;
    if (avoided.empty())
    {
        return m_usual.Get(from, to);
    }
    constexpr std::size_t MOST_DETOURS = 8;
    if (m_detours.size() == MOST_DETOURS && m_detours.count(avoided) == 0)
    {
        m_detours.clear();
    }
    return m_detours.try_emplace(avoided, m_graph, m_settings.coreRate, true, avoided)
        .first->second.Get(from, to);
}

/** @return whether the link was down at any time while a frame's last bit crossed it */
bool
CoreNetwork::WasDownUnder(uint32_t link, int64_t arrival) const
{
    const int64_t departure = arrival - m_graph.GetLinks()[link].delay.GetTimeStep();
    const auto [first, last] = m_outages.equal_range(link);
    return std::any_of(first, last, [&](const auto& entry) {
        return entry.second.from <= arrival && departure < entry.second.until;
    });
}

bool
CoreNetwork::IsLost(uint32_t link, uint32_t end, uint32_t count, int64_t time) const
{
    return !m_sound && (WasDownUnder(link, time) ||
                        m_settings.lossRng.Draw(2 * link + end, count) < m_graph.GetLoss(link));
}

std::optional<Path>
CoreNetwork::Follow(uint32_t from, uint32_t to, const Frame& frame)
{
    Path way;
    double survival = 1;
    for (int64_t time = frame.time; from != to; ++way.links)
    {
        const uint32_t next = GetPath(from, to, time).next;
        const uint32_t position = m_graph.FindLink(std::exchange(from, next), next).value_or(0);
        const RouterGraph::Link& link = m_graph.GetLinks()[position];
        const double byteTime = GetByteTime(link.rate.value_or(m_settings.coreRate));
        time += RoundSteps(byteTime * frame.bytes) + link.delay.GetTimeStep();
        if (WasDownUnder(position, time))
        {
            return std::nullopt;
        }
        way.delay += link.delay.GetTimeStep();
        way.byteTime += byteTime;
        survival *= 1 - m_graph.GetLoss(position);
    }
    return m_settings.lossRng.Draw(frame.host, frame.serial) < survival ? std::optional(way)
                                                                        : std::nullopt;
}

} // namespace ns3::discovery
