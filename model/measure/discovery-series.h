// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SERIES_H
#define DISCOVERY_SERIES_H

#include "discovery-timeline.h"

namespace ns3::discovery
{

/** Who came and went in a timeline, after its warm-up. */
struct ChurnSummary
{
    /** @return the figures of the timeline */
    static ChurnSummary Of(const Timeline& timeline);

    uint64_t joins{0};                     ///< after the start
    uint64_t leaves{0};                    ///< in good order
    uint64_t crashes{0};                   ///< without a word
    double peerSeconds{0};                 ///< online within the duration
    std::optional<double> meanOnlinePeers; ///< unless the duration is 0
    std::optional<Time> lastDisturbance;   ///< a change of presence, or the end of a partition
};

/** What happened in one interval of a timeline. */
struct SeriesRow
{
    Time start;                ///< from the start of the timeline
    Time length;               ///< above 0
    double meanOnlinePeers{0}; ///< over that time
    uint64_t queries{0};       ///< issued in it
    uint64_t completed{0};     ///< of those, not partial
    uint64_t expected{0};      ///< items, by those queries
    uint64_t recalled{0};      ///< of those items, the ones returned
    uint64_t upkeepBytes{0};   ///< sent in it, for upkeep
    uint64_t totalBytes{0};    ///< sent in it
};

/** A run, interval by interval. */
class TimeSeries
{
  public:
    static constexpr int64_t MAX_ROWS = 100'000; ///< that one may have

    /** @return the interval, by default a sixtieth of the duration; throws InputError */
    static Time ChooseInterval(const Time& duration, const std::optional<Time>& interval);

    /** Has no rows. */
    TimeSeries() = default;

    /** Covers what follows the warm-up with rows that know the peers online; throws as above. */
    TimeSeries(const Timeline& timeline, const std::optional<Time>& interval);

    /** @return the row of a time in steps, or the last for a later one; null if there is none */
    SeriesRow* Find(int64_t time)
    {
        return rows.empty() || time < m_start
                   ? nullptr
                   : &rows[std::min<std::size_t>((time - m_start) / m_interval, rows.size() - 1)];
    }

    std::vector<SeriesRow> rows; ///< in order of time

  private:
    int64_t m_start{0};
    int64_t m_interval{1};
};

} // namespace ns3::discovery

#endif // DISCOVERY_SERIES_H
