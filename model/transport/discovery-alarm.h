// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ALARM_H
#define DISCOVERY_ALARM_H

#include "ns3/event-impl.h"
#include "ns3/nstime.h"

#include <boost/intrusive/list_hook.hpp>

namespace ns3::discovery
{

/**
 * A timer that is cheap to move or cancel, as most timeouts are. It waits in a list with the others
 * that are due at about the same time, and gets an event of its own only just before it rings.
 * It rings after the other events that are due at its instant, whenever those were scheduled.
 */
class Alarm : public boost::intrusive::list_base_hook<
                  boost::intrusive::link_mode<boost::intrusive::auto_unlink>>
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
     * context. The method may destroy the alarm. Time::Max() asks for no call.
     */
    template <auto Method, typename Owner>
    void Set(const Time& deadline, Owner* owner)
    {
        m_ring = [](void* self) { (static_cast<Owner*>(self)->*Method)(); };
        m_owner = owner;
        Move(deadline.GetTimeStep());
    }

    /** Calls nothing. */
    void Cancel()
    {
        unlink();
        if (m_event)
        {
            m_event->Cancel();
            m_event = nullptr;
        }
    }

  private:
    class Wheel;
    class Ringing;

    void Move(int64_t deadline);
    void Schedule(int64_t now);

    int64_t m_deadline{0};
    void (*m_ring)(void*){nullptr};
    void* m_owner{nullptr};
    Ptr<EventImpl> m_event;
    uint32_t m_context{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_ALARM_H
