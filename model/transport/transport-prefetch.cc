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
        detail::PrefetchMembers(m_reliable, m_tally);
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
    const bool data = content.purpose != Purpose::Ack;
    if (step == 0)
    {
        detail::PrefetchMembers(m_reliable, m_tally);
        return;
    }
    if (step == 1)
    {
        if (data)
        {
            detail::Prefetch(m_listener, detail::CACHE_LINE);
            m_links.PrefetchForSearches();
        }
        m_links.IsSmall() ? PrefetchLinkTo(from) : m_links.PrefetchForSearch(from);
        return;
    }
    auto fetchActive =
        [depth = step - (m_links.IsSmall() ? 2 : 3)](const detail::LinkTable::Entry& entry) {
            if (entry.active)
            {
                entry.active->Prefetch(depth);
            }
        };
    if (m_links.IsSmall() && data && step < 4)
    {
        m_links.Visit(fetchActive); // the message may be passed on over any of them
    }
    else if (!m_links.IsSmall() && step == 2)
    {
        PrefetchLinkTo(from);
    }
    else if (const auto* entry = m_links.Guess(from))
    {
        fetchActive(*entry);
    }
    if (data)
    {
        m_listener->PrefetchForMessage(content.purpose, content.cause, step - 2);
    }
}

} // namespace ns3::discovery
