// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_EVENT_CLOCK_H
#define DISCOVERY_EVENT_CLOCK_H

#include "ns3/simulator.h"

namespace ns3::discovery::detail
{

/**
 * The simulator's time and context. Each datagram asks for them several times, and ns-3 takes three
 * calls between libraries to answer, so the module's most frequent events leave them here.
 */
class EventClock
{
  public:
    /** Tells the clock of the running event, for as long as it exists. */
    class Scope
    {
      public:
        /** The time is in time steps. */
        Scope(int64_t now, uint32_t context)
        {
            g_now = now;
            g_context = context;
        }

        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;

        ~Scope()
        {
            g_now = UNKNOWN;
        }
    };

    /** Takes note of ns-3's resolution, which must be nanoseconds or picoseconds. */
    static void ReadResolution()
    {
        g_picoseconds = Time::GetResolution() == Time::PS;
    }

    /** @return the time, in time steps */
    static int64_t GetSteps()
    {
        return g_now != UNKNOWN ? g_now : Simulator::Now().GetTimeStep();
    }

    /** @return the time; needs ReadResolution() */
    static int64_t GetNanoSeconds()
    {
        return g_picoseconds ? GetSteps() / 1000 : GetSteps();
    }

    /** @return what NanoSeconds() does; needs ReadResolution() */
    static Time FromNanoSeconds(int64_t time)
    {
        return TimeStep(g_picoseconds ? time * 1000 : time);
    }

    /** @return the context */
    static uint32_t GetContext()
    {
        return g_now != UNKNOWN ? g_context : Simulator::GetContext();
    }

  private:
    static constexpr int64_t UNKNOWN = -1;

    static inline int64_t g_now = UNKNOWN;
    static inline uint32_t g_context = 0;
    static inline bool g_picoseconds = false;
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_EVENT_CLOCK_H
