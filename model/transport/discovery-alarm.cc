// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-alarm.h"

#include "discovery-free-list.h"
#include "event-clock.h"
#include "prefetching-event.h"

#include "ns3/simulator.h"

#include <array>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

namespace ns3::discovery
{

struct Alarm::Slot
{
    static constexpr std::size_t LEAST_ROOM = 16;

    Slot()
    {
        alarms.reserve(LEAST_ROOM);
    }

    Slot(const Slot&) = delete;
    Slot& operator=(const Slot&) = delete;

    ~Slot()
    {
        Empty([](Alarm& /* alarm */) {});
    }

    /** Takes out the alarms, in the order in which they were set. */
    template <typename Take>
    void Empty(Take take)
    {
        detail::VisitAhead(
            alarms,
            [](const Alarm* alarm) {
                if (alarm)
                {
                    detail::PrefetchWhole(alarm);
                }
            },
            [&take](Alarm* alarm) {
                if (alarm)
                {
                    alarm->m_slot = nullptr;
                    take(*alarm);
                }
            });
        alarms.clear();
    }

    std::vector<Alarm*> alarms; // null for those that have left
    std::size_t waiting{0};
};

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
            const int64_t now = detail::EventClock::GetSteps();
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
        alarm.m_slot = slot;
        alarm.m_place = slot->alarms.size();
        slot->alarms.push_back(&alarm);
        detail::Prefetch(&slot->alarms.back() + 8);
        ++slot->waiting;
    }

  private:
    void Release(int64_t start)
    {
        if (auto& known = m_known[(start >> m_slotBits) % m_known.size()]; known.first == start)
        {
            known.second = nullptr;
        }
        auto slot = m_slots.extract(start >> m_slotBits);
        slot.mapped().Empty([start](Alarm& alarm) { alarm.Schedule(start); });
    }

    int m_slotBits{63 - __builtin_clzll(MilliSeconds(16).GetTimeStep() | 1)};
    std::unordered_map<int64_t, Slot> m_slots;
    std::array<std::pair<int64_t, Slot*>, 256> m_known{}; // starts, and their slots
};

class Alarm::Ringing final : public detail::PrefetchingEvent, public detail::Recycled<Ringing>
{
  public:
    Ringing(Alarm& alarm, int64_t due)
        : m_alarm(&alarm),
          m_due(due)
    {
    }

    /** Has the event come to nothing; it must not look at its alarm any more. */
    void Silence()
    {
        m_alarm = nullptr;
        Cancel();
    }

    void Prefetch(uint32_t step) const override
    {
        if (m_alarm != nullptr && step < m_alarm->m_calls->steps)
        {
            m_alarm->m_calls->prefetch(m_alarm->m_owner, step);
        }
    }

  private:
    void Notify() override
    {
        // Timeouts of equal length often make a datagram arrive at this very instant. Whose event
        // is the older depends on the MPI ranks, so step behind it, and behind what it sets off.
        if (g_lastOfInstant != this && m_stepsBack-- > 0)
        {
            Simulator::ScheduleNow(Ptr<EventImpl>(this));
            return;
        }
        const detail::EventClock::Scope clock(m_due, m_alarm->m_context);
        m_alarm->m_event = nullptr;
        m_alarm->m_calls->ring(m_alarm->m_owner);
    }

    Alarm* m_alarm;
    int64_t m_due;
    int m_stepsBack{2};
};

void
Alarm::Move(int64_t deadline)
{
    if (deadline == m_deadline && (m_slot != nullptr || m_event))
    {
        return;
    }
    Cancel();
    m_deadline = deadline;
    if (deadline != INT64_MAX)
    {
        m_context = detail::EventClock::GetContext();
        Wheel::Get().Add(*this);
    }
}

void
Alarm::Withdraw()
{
    if (m_event)
    {
        static_cast<Ringing&>(*m_event).Silence();
        m_event = nullptr;
        return;
    }
    Slot& slot = *std::exchange(m_slot, nullptr);
    slot.alarms[m_place] = nullptr;
    if (--slot.waiting == 0)
    {
        slot.alarms.clear();
        if (slot.alarms.capacity() > Slot::LEAST_ROOM)
        {
            slot.alarms.shrink_to_fit(); // it may be minutes until the slot is due
        }
    }
}

void
Alarm::Schedule(int64_t now)
{
    const auto event = Create<Ringing>(*this, std::max(m_deadline, now));
    m_event = event;
    event->Schedule(m_context, std::max<int64_t>(m_deadline - now, 0), m_calls->steps);
}

} // namespace ns3::discovery
