// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_WHEEL_SCHEDULER_H
#define DISCOVERY_WHEEL_SCHEDULER_H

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
    ~WheelScheduler() override;

    void Insert(const Event& event) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& event) override;

  private:
    static constexpr uint32_t SLOTS = 4096;

    struct Entry
    {
        Event event;
        uint32_t steps; // of prefetching that it has asked for
    };

    using Entries = std::vector<Entry>;

    void Turn();
    void FetchAhead();
    bool IsLateNext() const;

    int m_slotBits;
    uint64_t m_slot{0}; // that has been sorted last
    Entries m_sorted;   // the events up to there, from m_next on
    std::size_t m_next{0};
    Entries m_late; // a heap of those that came since, and belong before the last of them
    Entries m_far;  // a heap of those beyond the wheel
    std::vector<Entries> m_slots;
    std::vector<Entries> m_spare; // so that only slots with events hold memory
    uint64_t m_inWheel{0};
    std::array<uint64_t, SLOTS / 64> m_occupied{};
};

} // namespace ns3::discovery

#endif // DISCOVERY_WHEEL_SCHEDULER_H
