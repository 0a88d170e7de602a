// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PREFETCHING_EVENT_H
#define DISCOVERY_PREFETCHING_EVENT_H

#include "ns3/event-impl.h"
#include "ns3/simulator.h"

namespace ns3::discovery::detail
{

/**
 * An event that can name the memory that it will touch. In a large network, waiting for that memory
 * would take most of the time, so WheelScheduler has it fetched while earlier events still run.
 * Other schedulers treat it as any event.
 */
class PrefetchingEvent : public EventImpl
{
  public:
    /** The most steps that an event may ask for. */
    static constexpr uint32_t MAX_STEPS = 5;

    /**
     * Starts to fetch memory, and changes nothing. Another event runs between two steps, so each
     * step can follow the pointers in what the one before has fetched.
     */
    virtual void Prefetch(uint32_t step) const = 0;

    /** Schedules the event, and asks for so many steps. */
    void Schedule(uint32_t context, int64_t delay, uint32_t steps)
    {
        Ref(); // for the simulator
        Announce(steps);
        Simulator::ScheduleWithContext(context, TimeStep(delay), static_cast<EventImpl*>(this));
        g_beingScheduled = {};
    }

    /** Does so in the current context, as Simulator::Schedule() does. @return its id */
    EventId Schedule(const Time& delay, uint32_t steps)
    {
        Announce(steps);
        EventId id = Simulator::Schedule(delay, Ptr<EventImpl>(this));
        g_beingScheduled = {};
        return id;
    }

    /** @return the steps of an event that a scheduler is given; 0 if it is of another kind */
    static uint32_t GetSteps(const EventImpl* event)
    {
        return event == g_beingScheduled.first ? g_beingScheduled.second : 0;
    }

    /** From the scheduler: the running event, if no other was due at its instant when it began. */
    static inline const EventImpl* g_lastOfInstant = nullptr;

    /** @return whether Prefetch() may be called; not once the simulation is being destroyed */
    static bool IsSafe()
    {
        return g_safe;
    }

  private:
    void Announce(uint32_t steps) const
    {
        if (!g_safe)
        {
            g_safe = true;
            Simulator::ScheduleDestroy(&PrefetchingEvent::Forbid);
        }
        g_beingScheduled = {this, steps};
    }

    /** ns-3 frees the nodes first, and then takes the remaining events out of the scheduler. */
    static void Forbid()
    {
        g_safe = false;
    }

    static inline bool g_safe = false;
    static inline std::pair<const EventImpl*, uint32_t> g_beingScheduled;
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_PREFETCHING_EVENT_H
