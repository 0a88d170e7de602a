// SPDX-License-Identifier: GPL-2.0-only

#include "spread-tracker.h"

#include "ns3/simulator.h"

namespace ns3::discovery
{

namespace
{

uint32_t
CountDistinct(std::vector<PeerAddress>& peers)
{
    std::sort(peers.begin(), peers.end());
    return std::unique(peers.begin(), peers.end()) - peers.begin();
}

} // namespace

SpreadTracker::SpreadTracker(Purpose purpose, Sink sink)
    : m_purpose(purpose),
      m_sink(std::move(sink))
{
}

SpreadTracker::Followed*
SpreadTracker::Find(const OperationId& id)
{
    const auto found = m_followed.find(id);
    if (found == m_followed.end())
    {
        return nullptr;
    }
    found->second.lastActive = Simulator::Now();
    return &found->second;
}

void
SpreadTracker::Begin(const OperationId& id)
{
    if (m_followed.size() >= m_reportAtSize)
    {
        Report(true);
        m_reportAtSize = 2 * m_followed.size() + 8;
    }
    m_followed[id].lastActive = Simulator::Now();
}

void
SpreadTracker::Release(const OperationId& id)
{
    if (Followed* followed = Find(id))
    {
        --followed->outstanding;
    }
}

void
SpreadTracker::NotifySent(const Transfer& message)
{
    if (Followed* followed = Find(message.cause.operation))
    {
        ++followed->outstanding;
    }
}

void
SpreadTracker::NotifyReceived(const Transfer& message)
{
    Followed* followed = Find(message.cause.operation);
    if (!followed)
    {
        return;
    }
    --followed->outstanding;
    if (message.purpose == m_purpose)
    {
        followed->radius = std::max(followed->radius, message.cause.hops);
        if (message.to != message.cause.operation.origin)
        {
            followed->reached.push_back(message.to);
        }
    }
}

void
SpreadTracker::NotifySearch(const SearchReport& report)
{
    if (Followed* followed = Find(report.id))
    {
        followed->searched.push_back(report.peer);
        followed->matched.insert(followed->matched.end(), report.matches > 0 ? 1 : 0, report.peer);
    }
}

void
SpreadTracker::Flush()
{
    Report(false);
}

void
SpreadTracker::Report(bool settledOnly)
{
    for (auto entry = m_followed.begin(); entry != m_followed.end();)
    {
        auto& [outstanding, lastActive, radius, reached, searched, matched] = entry->second;
        // A peer may hold a message back, while a lookup runs or its keys are in transit.
        if (settledOnly && (outstanding > 0 || lastActive + Minutes(10) > Simulator::Now()))
        {
            ++entry;
            continue;
        }
        m_sink(entry->first,
               {CountDistinct(reached), radius, CountDistinct(searched), CountDistinct(matched)});
        entry = m_followed.erase(entry);
    }
}

} // namespace ns3::discovery
