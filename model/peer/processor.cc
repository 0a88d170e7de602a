// SPDX-License-Identifier: GPL-2.0-only

#include "processor.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryPeerProcessor");

PeerProcessor::PeerProcessor(PeerApplication& peer)
    : m_peer(peer)
{
}

void
PeerProcessor::Offer(const Transfer& transfer, ByteReader message, bool mayDrop)
{
    // An idle peer takes a message at once, and then that needs no place in the queue.
    const bool busy = !m_queue.empty() || Simulator::Now() < m_searchEnd;
    const auto waiting = static_cast<int64_t>(m_queue.size()) - (m_serviceEnd ? 1 : 0);
    const bool full = mayDrop && busy && waiting >= m_peer.m_settings->serviceQueue;
    if (m_peer.m_observer)
    {
        m_peer.m_observer->NotifyMessageQueued(transfer, !full);
    }
    if (full)
    {
        NS_LOG_WARN(m_peer.GetAddress()
                    << " is overloaded, and drops a message from " << transfer.from);
        counters.refused += transfer.cause.warmUp ? 0 : 1;
        return;
    }
    const std::size_t size = message.GetRemaining();
    const uint8_t* bytes = message.ReadBytes(size);
    m_queue.push_back({transfer, Bytes(bytes, bytes + size), Simulator::Now()});
    Proceed();
}

void
PeerProcessor::Charge(uint64_t records)
{
    const Time time = NanoSeconds(m_peer.m_settings->recordTime * records);
    counters.busy += m_handlesWarmUp ? 0 : time.GetNanoSeconds();
    m_searchEnd = Max(m_searchEnd, Simulator::Now()) + time;
    if (m_serviceEnd)
    {
        *m_serviceEnd += time;
    }
    Proceed();
}

bool
PeerProcessor::IsSearching() const
{
    return !m_held.empty() || Simulator::Now() < m_searchEnd;
}

void
PeerProcessor::Hold(std::function<void()> call)
{
    m_held.emplace_back(Max(m_searchEnd, Simulator::Now()), std::move(call));
    Proceed();
}

void
PeerProcessor::DropFrom(const PeerAddress& sender)
{
    if (!m_queue.empty() && m_queue.front().transfer.from == sender)
    {
        m_serviceEnd.reset();
    }
    m_queue.remove_if(
        [&sender](const Waiting& waiting) { return waiting.transfer.from == sender; });
    Proceed();
}

void
PeerProcessor::Clear()
{
    m_queue.clear();
    m_held.clear();
    m_serviceEnd.reset();
    m_searchEnd = Time();
    m_alarm.Cancel();
}

/** Starts on the next message if the processor is free, and sets the alarm for what ends next. */
void
PeerProcessor::Proceed()
{
    const Time now = Simulator::Now();
    if (!m_serviceEnd && !m_queue.empty() && now >= m_searchEnd)
    {
        m_serviceEnd = now + m_serviceTime;
        if (const Waiting& next = m_queue.front(); !next.transfer.cause.warmUp)
        {
            const uint64_t wait = (now - next.arrival).GetNanoSeconds();
            ++counters.served;
            counters.waited += wait;
            counters.longestWait = std::max(counters.longestWait, wait);
            counters.busy += m_serviceTime.GetNanoSeconds();
        }
    }
    const Time next = m_serviceEnd.value_or(m_queue.empty() ? Time::Max() : m_searchEnd);
    m_alarm.Set<&PeerProcessor::Ring>(m_held.empty() ? next : Min(next, m_held.front().first),
                                      this);
}

void
PeerProcessor::Ring()
{
    const Time now = Simulator::Now();
    while (!m_held.empty() && m_held.front().first <= now)
    {
        const std::function<void()> call = std::move(m_held.front().second);
        m_held.pop_front();
        call();
    }
    if (m_serviceEnd && *m_serviceEnd <= now)
    {
        const Waiting served = std::move(m_queue.front());
        m_queue.pop_front();
        m_serviceEnd.reset();
        m_handlesWarmUp = served.transfer.cause.warmUp;
        try
        {
            m_peer.HandleMessage(served.transfer, ByteReader(served.message));
        }
        catch (const MalformedError& error)
        {
            m_peer.m_transport->CountMalformed(served.transfer.from, error);
        }
        m_handlesWarmUp = false;
    }
    Proceed();
}

} // namespace ns3::discovery
