// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ALARM_H
#define DISCOVERY_ALARM_H

#include "ns3/simulator.h"

namespace ns3::discovery
{

/**
 * A timer that may ring early but never late; its owner looks what is due and sets it again.
 * A deadline that moves away or vanishes, as most do, thus costs no event.
 */
class Alarm
{
  public:
    Alarm() = default;
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;

    ~Alarm()
    {
        m_event.Cancel();
    }

    /** Makes sure of a call no later than the deadline. Time::Max() asks for none. */
    template <typename... Call>
    void RingBy(const Time& deadline, Call... call)
    {
        if (deadline == Time::Max() ||
            (!m_event.IsExpired() && TimeStep(m_event.GetTs()) <= deadline))
        {
            return;
        }
        m_event.Cancel();
        m_event = Simulator::Schedule(Max(deadline - Simulator::Now(), Time()), call...);
    }

  private:
    EventId m_event;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ALARM_H
