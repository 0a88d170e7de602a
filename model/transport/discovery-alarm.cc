// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-alarm.h"

#include "discovery-free-list.h"

#include "ns3/simulator.h"

#include <array>
#include <boost/intrusive/list.hpp>
#include <memory>
#include <unordered_map>

namespace ns3::discovery
{

/** The alarms of one simulation, by the slot of 8 to 16 ms in which they are due. */
class Alarm::Wheel
{
  public:
    static Wheel& Get()
    {
        static std::unique_ptr<Wheel> wheel;
        if (!wheel)
        {
            wheel = std::make_unique<Wheel>();
            Simulator::ScheduleDestroy([] { wheel.reset(); });
        }
        return *wheel;
    }

    void Add(Alarm& alarm)
    {
        const int64_t start = alarm.m_deadline >> m_slotBits << m_slotBits;

        // Nearly all alarms fall into a few slots, which need not be looked up each time.
        auto& [knownStart, slot] = m_known[(start >> m_slotBits) % m_known.size()];
        if (knownStart != start || slot == nullptr)
        {
            const int64_t now = Simulator::Now().GetTimeStep();
            if (start <= now)
            {
                alarm.Schedule(now);
                return;
            }
            const auto [entry, fresh] = m_slots.try_emplace(start >> m_slotBits);
            knownStart = start;
            slot = &entry->second;
            if (fresh)
            {
                Simulator::Schedule(TimeStep(start - now), &Wheel::Release, this, start);
            }
        }
        slot->push_back(alarm);
    }

  private:
    using Slot = boost::intrusive::list<Alarm, boost::intrusive::constant_time_size<false>>;

    void Release(int64_t start)
    {
        if (auto& known = m_known[(start >> m_slotBits) % m_known.size()]; known.first == start)
        {
            known.second = nullptr;
        }
        auto slot = m_slots.extract(start >> m_slotBits);
        slot.mapped().clear_and_dispose([start](Alarm* alarm) { alarm->Schedule(start); });
    }

    int m_slotBits{63 - __builtin_clzll(MilliSeconds(16).GetTimeStep() | 1)};
    std::unordered_map<int64_t, Slot> m_slots;
    std::array<std::pair<int64_t, Slot*>, 256> m_known{}; // starts, and their slots
};

class Alarm::Ringing final : public EventImpl, public detail::Recycled<Ringing>
{
  public:
    explicit Ringing(Alarm& alarm)
        : m_alarm(alarm)
    {
    }

  private:
    void Notify() override
    {
        // Timeouts of equal length often make a datagram arrive at this very instant. Whose event
        // is the older depends on the MPI ranks, so step behind it, and behind what it sets off.
        if (m_stepsBack-- > 0)
        {
            Simulator::ScheduleNow(Ptr<EventImpl>(this));
            return;
        }
        m_alarm.m_event = nullptr;
        m_alarm.m_ring(m_alarm.m_owner);
    }

    Alarm& m_alarm;
    int m_stepsBack{2};
};

void
Alarm::Move(int64_t deadline)
{
    if (deadline == m_deadline && (is_linked() || m_event))
    {
        return;
    }
    Cancel();
    m_deadline = deadline;
    if (deadline != INT64_MAX)
    {
        m_context = Simulator::GetContext();
        Wheel::Get().Add(*this);
    }
}

void
Alarm::Schedule(int64_t now)
{
    m_event = Create<Ringing>(*this);
    Simulator::ScheduleWithContext(m_context,
                                   TimeStep(std::max<int64_t>(m_deadline - now, 0)),
                                   GetPointer(m_event));
}

} // namespace ns3::discovery
