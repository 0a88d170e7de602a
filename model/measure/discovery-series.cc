// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-series.h"

#include "ns3/discovery-error.h"

namespace ns3::discovery
{

namespace
{

/** Averages the number of online peers over one stretch after another, from the warm-up on. */
class OnlineAverager
{
  public:
    explicit OnlineAverager(const Timeline& timeline)
        : m_next(timeline.presence.begin()),
          m_online(timeline.CountOnlineAtStart())
    {
        if (timeline.warmUp.IsStrictlyPositive())
        {
            Average(Time(), timeline.warmUp);
        }
    }

    /** @return the mean over a stretch that begins where the one before ended */
    double Average(const Time& start, const Time& length)
    {
        const Time end = start + length;
        long double area = static_cast<long double>(m_online) * length.GetTimeStep();
        for (; m_next != Spool<Timeline::Presence>::Iterator() && m_next->time < end; ++m_next)
        {
            const int step = m_next->change == Timeline::Change::Join ? 1 : -1;
            area += step * (end - m_next->time).GetTimeStep();
            m_online += step;
        }
        return std::max(static_cast<double>(area / length.GetTimeStep()), 0.0); // if rounded
    }

  private:
    Spool<Timeline::Presence>::Iterator m_next;
    int64_t m_online;
};

} // namespace

ChurnSummary
ChurnSummary::Of(const Timeline& timeline)
{
    ChurnSummary summary;
    for (const Timeline::Presence& presence : timeline.presence)
    {
        if (presence.time < timeline.warmUp)
        {
            continue;
        }
        summary.joins += presence.change == Timeline::Change::Join ? 1 : 0;
        summary.leaves += presence.change == Timeline::Change::Leave ? 1 : 0;
        summary.crashes += presence.change == Timeline::Change::Crash ? 1 : 0;
        summary.lastDisturbance = presence.time;
    }
    for (const Timeline::Partition& partition : timeline.partitions)
    {
        if (partition.until >= timeline.warmUp)
        {
            summary.lastDisturbance =
                Max(summary.lastDisturbance.value_or(Time()), partition.until);
        }
    }
    if (const Time measured = timeline.duration - timeline.warmUp; measured.IsStrictlyPositive())
    {
        const double mean = OnlineAverager(timeline).Average(timeline.warmUp, measured);
        summary.meanOnlinePeers = mean;
        summary.peerSeconds = mean * measured.GetSeconds();
    }
    return summary;
}

Time
TimeSeries::ChooseInterval(const Time& duration, const std::optional<Time>& interval)
{
    constexpr int64_t DEFAULT_ROWS = 60;
    const int64_t steps = duration.GetTimeStep();
    if (!interval)
    {
        return TimeStep(std::max<int64_t>(1, (steps + DEFAULT_ROWS - 1) / DEFAULT_ROWS));
    }
    if (!interval->IsStrictlyPositive() || (steps - 1) / interval->GetTimeStep() >= MAX_ROWS)
    {
        throw InputError("`seriesInterval` must be above 0, and cut the `duration` into at most " +
                         std::to_string(MAX_ROWS) + " rows");
    }
    return *interval;
}

TimeSeries::TimeSeries(const Timeline& timeline, const std::optional<Time>& interval)
    : m_start(timeline.warmUp.GetTimeStep()),
      m_interval(ChooseInterval(timeline.duration - timeline.warmUp, interval).GetTimeStep())
{
    OnlineAverager averager(timeline);
    for (Time start = timeline.warmUp; start < timeline.duration; start += TimeStep(m_interval))
    {
        const Time length = Min(TimeStep(m_interval), timeline.duration - start);
        rows.push_back({start, length, averager.Average(start, length)});
    }
}

} // namespace ns3::discovery
