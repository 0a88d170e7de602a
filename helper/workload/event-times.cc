// SPDX-License-Identifier: GPL-2.0-only

#include "event-times.h"

#include "ns3/discovery-error.h"

#include <cmath>
#include <utility>

namespace ns3::discovery
{

Time
DrawTime(RandomSource& random, const Time& from, const Time& to)
{
    return from + TimeStep(static_cast<uint64_t>(random.Unit() * (to - from).GetDouble()));
}

EventTimes::EventTimes(const std::pair<Time, Time>& period,
                       const Time& warmUp,
                       uint32_t count,
                       Arrivals arrivals)
    : m_from(period.first),
      m_split(warmUp > period.first && warmUp < period.second ? warmUp : period.first),
      m_to(period.second),
      m_arrivals(std::move(arrivals))
{
    const auto& [kind, strength, span] = m_arrivals;
    if (kind != Arrivals::Kind::Steady &&
        (!(strength >= 1 && strength <= 1e9) || span.IsStrictlyNegative() ||
         (kind == Arrivals::Kind::Daily && span.IsZero())))
    {
        throw InputError(
            "`arrivals` needs a size or a ratio from 1 to a billion, and a day longer than 0");
    }
    if (m_split > m_from)
    {
        m_early = std::lround(count * (Integrate(m_split) / Integrate(m_to)));
    }
}

/** @return the integral of the relative rate since the start of the period, in time steps */
double
EventTimes::Integrate(const Time& until) const
{
    const double length = (until - m_from).GetDouble();
    if (m_arrivals.kind != Arrivals::Kind::Daily)
    {
        return length;
    }
    const double swing = (m_arrivals.strength - 1) / (m_arrivals.strength + 1);
    const double pace = 2 * M_PI / m_arrivals.span.GetDouble();
    return length - swing / pace *
                        (std::sin(pace * until.GetDouble()) - std::sin(pace * m_from.GetDouble()));
}

Time
EventTimes::Draw(RandomSource& random)
{
    m_leftInBurst = m_drawn == m_early ? 0 : m_leftInBurst;
    const auto [from, to] =
        m_drawn++ < m_early ? std::pair(m_from, m_split) : std::pair(m_split, m_to);
    return m_arrivals.kind == Arrivals::Kind::Bursts  ? DrawInBurst(random, from, to)
           : m_arrivals.kind == Arrivals::Kind::Daily ? DrawInDay(random, from, to)
                                                      : DrawTime(random, from, to);
}

/** A burst that would pass the end goes on at the start, so that all times are equally likely. */
Time
EventTimes::DrawInBurst(RandomSource& random, const Time& from, const Time& to)
{
    if (m_leftInBurst == 0)
    {
        m_burstStart = DrawTime(random, from, to);
        m_leftInBurst = random.Round(m_arrivals.strength);
    }
    --m_leftInBurst;
    const Time time = DrawTime(random, m_burstStart, m_burstStart + m_arrivals.span);
    return from +
           TimeStep((time - from).GetTimeStep() % std::max<int64_t>(1, (to - from).GetTimeStep()));
}

Time
EventTimes::DrawInDay(RandomSource& random, const Time& from, const Time& to) const
{
    const double wanted = Integrate(from) + random.Unit() * (Integrate(to) - Integrate(from));
    int64_t low = from.GetTimeStep();
    for (int64_t high = to.GetTimeStep(); high - low > 1;)
    {
        const int64_t middle = low + (high - low) / 2;
        (Integrate(TimeStep(middle)) < wanted ? low : high) = middle;
    }
    return TimeStep(low);
}

} // namespace ns3::discovery
