// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-wheel-scheduler.h"

#include "model/transport/prefetching-event.h"

#include "ns3/discovery-hot-memory.h"
#include "ns3/nstime.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(WheelScheduler);

namespace
{

using detail::PrefetchingEvent;

constexpr auto IS_EARLIER = [](const auto& a, const auto& b) { return a.event.key < b.event.key; };
constexpr auto IS_LATER = [](const auto& a, const auto& b) { return b.event.key < a.event.key; };

/**
 * Copies field by field. The caller has just written them so, and a wider read would wait until
 * those writes, and all slow ones before them, have reached the cache.
 */
template <typename Entry>
void
Append(std::vector<Entry>& entries, const volatile Scheduler::Event& event)
{
    Entry& entry = entries.emplace_back();
    entry.event.impl = event.impl;
    entry.event.key = {event.key.m_ts, event.key.m_uid, event.key.m_context};
    entry.steps = PrefetchingEvent::GetSteps(event.impl);
}

template <typename Entry>
Entry
PopHeap(std::vector<Entry>& heap)
{
    std::pop_heap(heap.begin(), heap.end(), IS_LATER);
    const Entry entry = heap.back();
    heap.pop_back();
    return entry;
}

/** @return whether the event was there, at or after the position */
template <typename Entry>
bool
Erase(std::vector<Entry>& entries, const Scheduler::Event& event, std::size_t from = 0)
{
    const auto found =
        std::find_if(entries.begin() + from, entries.end(), [&event](const Entry& other) {
            return other.event.key.m_uid == event.key.m_uid;
        });
    if (found == entries.end())
    {
        return false;
    }
    entries.erase(found);
    return true;
}

} // namespace

TypeId
WheelScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::WheelScheduler")
                            .SetParent<Scheduler>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<WheelScheduler>();
    return tid;
}

WheelScheduler::WheelScheduler()
    : m_slotBits(63 - __builtin_clzll(MicroSeconds(300).GetTimeStep() | 1)),
      m_slots(SLOTS)
{
}

WheelScheduler::~WheelScheduler()
{
    PrefetchingEvent::g_lastOfInstant = nullptr;
}

void
WheelScheduler::Insert(const Event& event)
{
    const uint64_t slot = event.key.m_ts >> m_slotBits;
    if (slot <= m_slot && (m_next == m_sorted.size() || m_sorted.back().event.key < event.key))
    {
        Append(m_sorted, event);
    }
    else if (slot > m_slot && slot < m_slot + SLOTS)
    {
        Entries& entries = m_slots[slot % SLOTS];
        if (entries.capacity() == 0 && !m_spare.empty())
        {
            entries = std::move(m_spare.back());
            m_spare.pop_back();
        }
        Append(entries, event);
        detail::Prefetch(&entries.back() + 2);
        m_occupied[slot % SLOTS / 64] |= uint64_t{1} << slot % 64;
        ++m_inWheel;
    }
    else
    {
        Entries& heap = slot <= m_slot ? m_late : m_far;
        Append(heap, event);
        std::push_heap(heap.begin(), heap.end(), IS_LATER);
    }
}

/** Goes on to the next slot that has events, of which there must be some. */
void
WheelScheduler::Turn()
{
    uint64_t next = m_far.empty() ? UINT64_MAX : m_far.front().event.key.m_ts >> m_slotBits;
    for (uint64_t slot = m_slot + 1; m_inWheel > 0 && slot < next; slot = (slot | 63) + 1)
    {
        if (const uint64_t bits = m_occupied[slot % SLOTS / 64] >> slot % 64; bits != 0)
        {
            next = std::min(next, slot + __builtin_ctzll(bits));
        }
    }
    m_slot = next;
    const Entries& following = m_slots[(m_slot + 1) % SLOTS];
    detail::Prefetch(following.data(), std::min<std::size_t>(following.size(), 32) * sizeof(Entry));

    const std::size_t earlier = m_sorted.size();
    m_occupied[m_slot % SLOTS / 64] &= ~(uint64_t{1} << m_slot % 64);
    Entries entries = std::move(m_slots[m_slot % SLOTS]);
    m_inWheel -= entries.size();
    m_sorted.insert(m_sorted.end(), entries.begin(), entries.end());
    // A burst must not leave its room to a slot that needs little.
    if (entries.capacity() > 0 && entries.capacity() <= 4 * entries.size() + 64)
    {
        entries.clear();
        m_spare.push_back(std::move(entries));
    }
    while (!m_far.empty() && m_far.front().event.key.m_ts >> m_slotBits == m_slot)
    {
        m_sorted.push_back(PopHeap(m_far));
    }
    std::sort(m_sorted.begin() + earlier, m_sorted.end(), IS_EARLIER);
}

bool
WheelScheduler::IsEmpty() const
{
    return m_inWheel == 0 && m_next == m_sorted.size() && m_late.empty() && m_far.empty();
}

bool
WheelScheduler::IsLateNext() const
{
    return !m_late.empty() &&
           (m_next == m_sorted.size() || IS_EARLIER(m_late.front(), m_sorted[m_next]));
}

Scheduler::Event
WheelScheduler::PeekNext() const
{
    if (m_next == m_sorted.size() && m_late.empty())
    {
        const_cast<WheelScheduler*>(this)->Turn(); // which changes no event, nor their order
    }
    return (IsLateNext() ? m_late.front() : m_sorted[m_next]).event;
}

Scheduler::Event
WheelScheduler::RemoveNext()
{
    if (m_next == m_sorted.size() && m_late.empty())
    {
        Turn();
    }
    const bool late = IsLateNext();
    const Event event = (late ? PopHeap(m_late) : m_sorted[m_next++]).event;
    const uint64_t now = event.key.m_ts;
    const bool more = (m_next < m_sorted.size() && m_sorted[m_next].event.key.m_ts == now) ||
                      (!m_late.empty() && m_late.front().event.key.m_ts == now);
    PrefetchingEvent::g_lastOfInstant = more ? nullptr : event.impl;

    constexpr std::size_t MAX_SPENT = 128;
    if (m_next >= MAX_SPENT && m_next >= m_sorted.size() / 2)
    {
        // Not erased in place, as the start of a large network would leave the vector large.
        Entries rest;
        rest.reserve(m_sorted.size() - m_next + 2 * MAX_SPENT);
        rest.assign(m_sorted.begin() + std::exchange(m_next, 0), m_sorted.end());
        m_sorted = std::move(rest);
    }
    constexpr uint64_t BUSY = 256; // with fewer events, all is in the cache anyway
    if (!late && m_inWheel >= BUSY && PrefetchingEvent::IsSafe())
    {
        FetchAhead();
    }
    return event;
}

/** Fetches an event that is some way ahead, and has each of the nearer ones take its next step. */
void
WheelScheduler::FetchAhead()
{
    constexpr uint32_t STEPS = PrefetchingEvent::MAX_STEPS;
    while (m_sorted.size() - m_next <= STEPS)
    {
        Turn();
    }
    const Entry* coming = &m_sorted[m_next];
    const auto* event = reinterpret_cast<const char*>(coming[STEPS].event.impl);
    detail::Prefetch(event);
    if (coming[STEPS].steps == STEPS) // as a datagram has, which takes three lines
    {
        detail::Prefetch(event + detail::CACHE_LINE);
        detail::Prefetch(event + 2 * detail::CACHE_LINE);
    }
#pragma GCC unroll 5
    for (uint32_t step = 0; step < STEPS; ++step)
    {
        if (const Entry& entry = coming[STEPS - 1 - step]; step < entry.steps)
        {
            static_cast<const PrefetchingEvent*>(entry.event.impl)->Prefetch(step);
        }
    }
}

void
WheelScheduler::Remove(const Event& event)
{
    const uint64_t slot = (event.key.m_ts >> m_slotBits) % SLOTS;
    if (Erase(m_slots[slot], event))
    {
        --m_inWheel;
        m_occupied[slot / 64] &= ~(uint64_t{m_slots[slot].empty()} << slot % 64);
        return;
    }
    Erase(m_sorted, event, m_next);
    for (Entries* heap : {&m_late, &m_far})
    {
        if (Erase(*heap, event))
        {
            std::make_heap(heap->begin(), heap->end(), IS_LATER);
        }
    }
}

} // namespace ns3::discovery
