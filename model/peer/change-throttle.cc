// SPDX-License-Identifier: GPL-2.0-only

#include "change-throttle.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::discovery
{

ChangeThrottle::ChangeThrottle(PeerApplication& peer, Repository published)
    : m_peer(peer),
      m_published(std::move(published))
{
}

void
ChangeThrottle::NotifyChange(ItemId id, const Cause& cause, const Time& interval)
{
    const Time now = Simulator::Now();
    Pace& pace = m_paces.try_emplace(id, Pace{now - interval}).first->second;
    pace.cause = cause;
    if (pace.due)
    {
        m_due.erase({*pace.due, id});
    }
    m_due.emplace(pace.due.emplace(Max(now, pace.published + interval)), id);
    PublishDue();
}

void
ChangeThrottle::PublishDue()
{
    while (!m_due.empty() && m_due.begin()->first <= Simulator::Now())
    {
        Publish(m_due.extract(m_due.begin()).value().second);
    }
    m_alarm.Set<&ChangeThrottle::PublishDue>(m_due.empty() ? Time::Max() : m_due.begin()->first,
                                             this);
}

void
ChangeThrottle::Publish(ItemId id)
{
    const Repository::Items& items = m_peer.GetRepository().GetItems();
    const auto found = items.find(id);
    const Item* after = found == items.end() ? nullptr : &found->second;
    const Cause cause = std::exchange(m_paces.at(id), {Simulator::Now()}).cause;
    if (!after)
    {
        m_paces.erase(id);
    }
    const std::optional<Item> before = m_published.Replace(id, after);
    m_peer.GetProtocol()->NotifyItemChanged(id, before ? &*before : nullptr, after, cause);
}

void
ChangeThrottle::Clear()
{
    m_paces.clear();
    m_due.clear();
    m_alarm.Cancel();
}

} // namespace ns3::discovery
