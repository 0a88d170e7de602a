// SPDX-License-Identifier: GPL-2.0-only

// What MessageTransport has the processor fetch before an event. It changes nothing but the speed.

#include "active-link.h"
#include "direct-network.h"

namespace ns3::discovery
{

inline void
MessageTransport::PrefetchSelf() const
{
    constexpr std::size_t BEFORE = sizeof(Object) + sizeof(m_socket) + 3 * sizeof(uint32_t);
    detail::PrefetchBytes<sizeof(*this) - BEFORE - sizeof(void*)>(&m_reliable);
}

void
MessageTransport::PrefetchForSend(uint32_t step) const
{
    if (step == 0)
    {
        PrefetchSelf();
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
        PrefetchSelf();
    }
    else if (step == 1)
    {
        m_links.PrefetchForSearch(peer.HashQuickly());
        detail::PrefetchBytes<3 * sizeof(void*)>(m_listener);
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

/** `from` is the quick hash of the sender's address. */
void
MessageTransport::PrefetchForReceive(uint64_t from,
                                     Purpose purpose,
                                     const Cause& cause,
                                     uint32_t step) const
{
    if (step == 0)
    {
        PrefetchSelf();
        return;
    }
    // The hashes of a small table lie in the transport, which saves a step.
    if (const uint32_t depth = step - (m_links.IsSmall() ? 0 : 1); depth == 0)
    {
        m_links.PrefetchForSearch(from);
    }
    else if (const auto* entry = m_links.Guess(from); entry != nullptr && depth == 1)
    {
        detail::Prefetch(entry);
    }
    else if (entry != nullptr && entry->active)
    {
        entry->active->Prefetch(depth - 2);
    }
    if (purpose == Purpose::Ack)
    {
        return;
    }
    if (step == 1)
    {
        detail::PrefetchBytes<detail::CACHE_LINE>(m_listener);
        m_links.PrefetchForSearches(); // as the message may be passed on
    }
    else
    {
        m_listener->PrefetchForMessage(purpose, cause, step - 2);
    }
}

} // namespace ns3::discovery
