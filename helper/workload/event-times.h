// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_EVENT_TIMES_H
#define DISCOVERY_EVENT_TIMES_H

#include "discovery-workload-settings.h"

#include "ns3/discovery-random-source.h"

namespace ns3::discovery
{

/** @return a time from the first up to the second */
Time DrawTime(RandomSource& random, const Time& from, const Time& to);

/**
 * Draws the times of so many events in a period, in no order. The warm-up gets just its share of
 * them, so that the number which is measured does not vary.
 */
class EventTimes
{
  public:
    /** Throws InputError if the arrivals make no sense. */
    EventTimes(const std::pair<Time, Time>& period,
               const Time& warmUp,
               uint32_t count,
               Arrivals arrivals = {});

    /** @return the time of the next event */
    Time Draw(RandomSource& random);

  private:
    double Integrate(const Time& until) const;
    Time DrawInBurst(RandomSource& random, const Time& from, const Time& to);
    Time DrawInDay(RandomSource& random, const Time& from, const Time& to) const;

    Time m_from;
    Time m_split; // between the warm-up and the rest
    Time m_to;
    Arrivals m_arrivals;
    uint32_t m_early{0}; // events before the split
    uint32_t m_drawn{0};
    Time m_burstStart;
    uint32_t m_leftInBurst{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_EVENT_TIMES_H
