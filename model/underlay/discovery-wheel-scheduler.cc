// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-wheel-scheduler.h"

#include "ns3/nstime.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(WheelScheduler);

namespace
{

using Event = Scheduler::Event;

constexpr auto IS_LATER = [](const Event& a, const Event& b) { return b.key < a.key; };

void
PushHeap(std::vector<Event>& heap, const Event& event)
{
    heap.push_back(event);
    std::push_heap(heap.begin(), heap.end(), IS_LATER);
}

Event
PopHeap(std::vector<Event>& heap)
{
    std::pop_heap(heap.begin(), heap.end(), IS_LATER);
    const Event event = heap.back();
    heap.pop_back();
    return event;
}

/** @return whether the event was there */
bool
Erase(std::vector<Event>& events, const Event& event)
{
    const auto found = std::find_if(events.begin(), events.end(), [&event](const Event& other) {
        return other.key.m_uid == event.key.m_uid;
    });
    if (found == events.end())
    {
        return false;
    }
    events.erase(found);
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
    : m_slotBits(63 - __builtin_clzll(MicroSeconds(300).GetTimeStep() | 1))
{
    m_firstCells.fill(NONE);
}

void
WheelScheduler::Insert(const Event& event)
{
    const uint64_t slot = event.key.m_ts >> m_slotBits;

    if (slot <= m_slot)
    {
        PushHeap(m_late, event);
    }
    else if (slot < m_slot + SLOTS)
    {
        Push(event, slot % SLOTS);
    }
    else
    {
        PushHeap(m_far, event);
    }
}

void
WheelScheduler::Push(const Event& event, uint64_t slot)
{
    if (m_freeCell == NONE)
    {
        m_freeCell = m_cells.size();
        m_cells.push_back({{}, NONE});
    }
    const uint32_t cell = m_freeCell;
    m_freeCell = m_cells[cell].next;
    m_cells[cell] = {event, std::exchange(m_firstCells[slot], cell)};
    m_occupied[slot / 64] |= uint64_t{1} << slot % 64;
    ++m_inWheel;
}

/** @return the cell that came after it */
uint32_t
WheelScheduler::Release(uint32_t cell)
{
    --m_inWheel;
    return std::exchange(m_cells[cell].next, std::exchange(m_freeCell, cell));
}

/** Goes on to the next slot that has events, of which there must be some. */
void
WheelScheduler::Turn()
{
    uint64_t next = m_far.empty() ? UINT64_MAX : m_far.front().key.m_ts >> m_slotBits;
    for (uint64_t slot = m_slot + 1; m_inWheel > 0 && slot < next; slot = (slot | 63) + 1)
    {
        if (const uint64_t bits = m_occupied[slot % SLOTS / 64] >> slot % 64; bits != 0)
        {
            next = std::min(next, slot + __builtin_ctzll(bits));
        }
    }
    m_slot = next;
    const std::size_t earlier = m_sorted.size();
    if (m_late.empty() && m_late.capacity() > SLOTS)
    {
        m_late = std::vector<Event>(); // the start of a large network has left it large
    }
    m_occupied[m_slot % SLOTS / 64] &= ~(uint64_t{1} << m_slot % 64);
    for (uint32_t cell = std::exchange(m_firstCells[m_slot % SLOTS], NONE); cell != NONE;)
    {
        m_sorted.push_back(m_cells[cell].event);

        cell = Release(cell);
    }
    while (!m_far.empty() && m_far.front().key.m_ts >> m_slotBits == m_slot)
    {
        m_sorted.push_back(PopHeap(m_far));
    }
    std::sort(m_sorted.begin() + earlier, m_sorted.end(), IS_LATER);
    std::rotate(m_sorted.begin(), m_sorted.begin() + earlier, m_sorted.end());
}

bool
WheelScheduler::IsEmpty() const
{
    return m_sorted.empty() && m_late.empty() && m_inWheel == 0 && m_far.empty();
}

bool
WheelScheduler::IsLateNext() const
{
    return !m_late.empty() && (m_sorted.empty() || m_late.front().key < m_sorted.back().key);
}

Scheduler::Event
WheelScheduler::PeekNext() const
{
    if (m_sorted.empty() && m_late.empty())
    {
        const_cast<WheelScheduler*>(this)->Turn(); // which changes no event, nor their order
    }
    return IsLateNext() ? m_late.front() : m_sorted.back();
}

Scheduler::Event
WheelScheduler::RemoveNext()
{
    if (m_sorted.empty() && m_late.empty())
    {
        Turn();
    }
    if (IsLateNext())
    {
        return PopHeap(m_late);
    }
    const Event event = m_sorted.back();
    m_sorted.pop_back();
    FetchAhead(event.key.m_context);
    return event;
}

void
WheelScheduler::FetchAhead(uint32_t currentNode)
{
    constexpr uint64_t BUSY = 256; // with fewer events, all is in the cache anyway
    if (m_inWheel < BUSY)
    {
        return;
    }
    while (m_sorted.size() < 3)
    {
        Turn();
    }
    const std::size_t size = m_sorted.size();
    const Event& third = m_sorted[size - 3];
    m_hotMemory.FetchEntries(third.key.m_context);
    detail::Prefetch(third.impl);
    detail::Prefetch(reinterpret_cast<const char*>(third.impl) + 64);
    if (const uint32_t node = m_sorted.back().key.m_context; node != currentNode)
    {
        m_hotMemory.Fetch(node);
    }
}

void
WheelScheduler::Remove(const Event& event)
{
    const uint64_t slot = (event.key.m_ts >> m_slotBits) % SLOTS;
    for (uint32_t* cell = &m_firstCells[slot]; *cell != NONE; cell = &m_cells[*cell].next)
    {
        if (m_cells[*cell].event.key.m_uid == event.key.m_uid)
        {
            *cell = Release(*cell);
            m_occupied[slot / 64] &= ~(uint64_t{m_firstCells[slot] == NONE} << slot % 64);
            return;
        }
    }
    Erase(m_sorted, event);
    for (std::vector<Event>* heap : {&m_late, &m_far})
    {
        if (Erase(*heap, event))
        {
            std::make_heap(heap->begin(), heap->end(), IS_LATER);
        }
    }
}

} // namespace ns3::discovery
