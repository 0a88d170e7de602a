// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ALARM_H
#define DISCOVERY_ALARM_H

#include "ns3/event-impl.h"
#include "ns3/nstime.h"

namespace ns3::discovery
{

/**
 * A timer that is cheap to move or cancel, as most timeouts are. It waits in a list with the others
 * that are due at about the same time, and gets an event of its own only just before it rings.
 * It rings after the other events that are due at its instant, whenever those were scheduled.
 */
class Alarm
{
  public:
    Alarm() = default;
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;

    ~Alarm()
    {
        Cancel();
    }

    /**
     * Has a method called at the deadline, in place of any earlier call, and in the current
     * context. The method may destroy the alarm. Time::Max() asks for no call. `Fetch`, if given,
     * is a method that prefetches memory for the call, in `Steps` steps that are numbered from 0.
     */
    template <auto Method, auto Fetch = nullptr, uint32_t Steps = 0, typename Owner>
    void Set(const Time& deadline, Owner* owner)
    {
        static constexpr Calls CALLS{
            [](void* self) { (static_cast<Owner*>(self)->*Method)(); },
            []([[maybe_unused]] const void* self, [[maybe_unused]] uint32_t step) {
                if constexpr (Steps > 0)
                {
                    (static_cast<const Owner*>(self)->*Fetch)(step);
                }
            },
            Steps};
        m_calls = &CALLS;
        m_owner = owner;
        Move(deadline.GetTimeStep());
    }

    /** Calls nothing. */
    void Cancel()
    {
        if (m_slot != nullptr || m_event)
        {
            Withdraw();
        }
    }

  private:
    class Wheel;
    class Ringing;
    struct Slot;

    struct Calls
    {
        void (*ring)(void* owner);
        void (*prefetch)(const void* owner, uint32_t step);
        uint32_t steps;
    };

    void Move(int64_t deadline);
    void Withdraw();
    void Schedule(int64_t now);

    int64_t m_deadline{0};
    const Calls* m_calls{nullptr};
    void* m_owner{nullptr};
    Ptr<EventImpl> m_event;
    Slot* m_slot{nullptr};
    uint32_t m_place{0}; // in that slot
    uint32_t m_context{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_ALARM_H
