// SPDX-License-Identifier: GPL-2.0-only

// What PeerApplication has the processor fetch before an event. It changes nothing but the speed.

#include "peer-application.h"
#include "peer/lookups.h"

#include "ns3/discovery-hot-memory.h"

namespace ns3::discovery
{

namespace
{

/** The module's own protocols keep what most messages need within so many bytes. */
constexpr std::size_t HOT_BYTES_OF_PROTOCOL = 320;

} // namespace

void
PeerApplication::Prefetch(uint32_t step) const
{
    if (step == 0)
    {
        detail::PrefetchWhole(this);
        return;
    }
    if (!m_protocol)
    {
        return;
    }
    if (step == 1)
    {
        detail::PrefetchBytes<HOT_BYTES_OF_PROTOCOL + 2 * detail::CACHE_LINE>(
            PeekPointer(m_protocol));
        detail::Prefetch(m_lookups.get());
    }
    else
    {
        m_protocol->PrefetchState(step - 2);
    }
    if (step < 3)
    {
        m_transport->PrefetchForSend(step - 1);
    }
}

void
PeerApplication::PrefetchForMessage(Purpose purpose, const Cause& cause, uint32_t step) const
{
    if (m_observer && cause.operation.serial != 0)
    {
        m_observer->PrefetchOperation(purpose, cause.operation, step);
    }
    if (purpose == Purpose::Reply && cause.operation.origin == m_address)
    {
        if (step == 0)
        {
            detail::Prefetch(&m_lookups);
        }
        else if (m_lookups && step == 1)
        {
            detail::PrefetchWhole(m_lookups.get());
        }
        else if (m_lookups)
        {
            m_lookups->Prefetch();
        }
    }
    if (step > 0)
    {
        m_protocol->PrefetchState(step - 1);
        return;
    }
    detail::PrefetchBytes<HOT_BYTES_OF_PROTOCOL>(PeekPointer(m_protocol));
    detail::Prefetch(this);
    detail::Prefetch(static_cast<const PeerContext*>(this));
    detail::Prefetch(&m_schema);
    if (purpose == Purpose::Query)
    {
        detail::PrefetchWhole(&m_repository);
    }
}

} // namespace ns3::discovery
