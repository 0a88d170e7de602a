// SPDX-License-Identifier: GPL-2.0-only

#include "spread-tracker.h"

namespace ns3::discovery
{

SpreadTracker::SpreadTracker(Purpose purpose, Sink sink)
    : m_purpose(purpose),
      m_sink(std::move(sink))
{
}

SpreadTracker::Followed*
SpreadTracker::Find(const OperationId& id)
{
    const auto found = m_followed.find(id);
    return found == m_followed.end() ? nullptr : &found->second;
}

void
SpreadTracker::Begin(const OperationId& id)
{
    if (m_followed.size() >= m_reportAtSize)
    {
        Report(true);
        m_reportAtSize = 2 * m_followed.size() + 8;
    }
    m_followed.try_emplace(id);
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
SpreadTracker::Flush()
{
    Report(false);
}

void
SpreadTracker::Report(bool settledOnly)
{
    for (auto entry = m_followed.begin(); entry != m_followed.end();)
    {
        auto& [outstanding, radius, reached] = entry->second;
        if (settledOnly && outstanding > 0)
        {
            ++entry;
            continue;
        }
        std::sort(reached.begin(), reached.end());
        const uint32_t span = std::unique(reached.begin(), reached.end()) - reached.begin();
        m_sink(entry->first, {span, radius});
        entry = m_followed.erase(entry);
    }
}

} // namespace ns3::discovery
