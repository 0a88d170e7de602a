// SPDX-License-Identifier: GPL-2.0-only

// What MessageTransport has the processor fetch before an event. It changes nothing but the speed.

#include "active-link.h"
#include "direct-network.h"

namespace ns3::discovery
{

void
MessageTransport::PrefetchForSend(uint32_t step) const
{
    if (step == 0)
    {
        detail::PrefetchMembers(m_reliable, m_counters);
        return;
    }
    m_links.PrefetchForSearches();
    if (m_direct)
    {
        m_direct->PrefetchSender(m_local);
    }
}

void
MessageTransport::PrefetchForAlarm(const PeerAddress& peer, uint32_t step) const
{
    if (step == 0)
    {
        PrefetchForSend(0);
    }
    else if (step == 1)
    {
        m_links.PrefetchForSearch(peer);
        detail::Prefetch(m_listener, 3 * sizeof(void*));
        if (m_direct)
        {
            m_direct->PrefetchSender(m_local);
        }
    }
    else
    {
        PrefetchLinkTo(peer);
    }
}

void
MessageTransport::PrefetchForReceive(const PeerAddress& from,
                                     const detail::DatagramContent& content,
                                     uint32_t step) const
{
    switch (step)
    {
    case 0:
        detail::PrefetchMembers(m_reliable, m_counters);
        return;
    case 1:
        m_links.PrefetchForSearch(from);
        if (content.purpose != Purpose::Ack)
        {
            m_links.PrefetchForSearches();
            detail::Prefetch(m_listener, detail::CACHE_LINE);
        }
        return;
    case 2:
        PrefetchLinkTo(from);
        break;
    default:
        if (const auto* entry = m_links.Guess(from); entry != nullptr && entry->active)
        {
            step == 3 ? entry->active->PrefetchSelf() : entry->active->sender.PrefetchQueue();
        }
    }
    if (content.purpose != Purpose::Ack)
    {
        m_listener->PrefetchForMessage(content.purpose, content.cause, step - 2);
    }
}

} // namespace ns3::discovery
