// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_WHEEL_SCHEDULER_H
#define DISCOVERY_WHEEL_SCHEDULER_H

#include "ns3/discovery-hot-memory.h"
#include "ns3/scheduler.h"

#include <array>
#include <vector>

namespace ns3::discovery
{

/**
 * A scheduler for many events within the next second, such as datagrams on their way. Those wait
 * unsorted in slots of a quarter of a millisecond, and a slot is sorted when its time comes. Events
 * run in the same order as with any of ns-3's schedulers.
 */
class WheelScheduler : public Scheduler
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    WheelScheduler();

    void Insert(const Event& event) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& event) override;

  private:
    static constexpr uint32_t SLOTS = 4096;
    static constexpr uint32_t NONE = UINT32_MAX;

    /** An event in a slot, or an unused place. */
    struct Cell
    {
        Event event;
        uint32_t next;
    };

    void Push(const Event& event, uint64_t slot);
    uint32_t Release(uint32_t cell);
    void Turn();
    void FetchAhead(uint32_t currentNode);
    bool IsLateNext() const;

    detail::HotMemory m_hotMemory;
    int m_slotBits;
    uint64_t m_slot{0};          // that has been sorted last
    std::vector<Event> m_sorted; // the events up to there, the next one last
    std::vector<Event> m_late;   // a heap of those that came for it, or before it, since
    std::vector<Event> m_far;    // a heap of those beyond the wheel
    std::vector<Cell> m_cells;
    uint32_t m_freeCell{NONE};
    uint64_t m_inWheel{0};
    std::array<uint32_t, SLOTS> m_firstCells{};
    std::array<uint64_t, SLOTS / 64> m_occupied{};
};

} // namespace ns3::discovery

#endif // DISCOVERY_WHEEL_SCHEDULER_H
