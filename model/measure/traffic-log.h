// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TRAFFIC_LOG_H
#define DISCOVERY_TRAFFIC_LOG_H

#include "discovery-series.h"

#include "ns3/discovery-traffic.h"

namespace ns3::discovery
{

/** Adds up the bytes that are sent in each interval of a run. Times are in steps from its start. */
class TrafficLog
{
  public:
    /** For a timeline; throws InputError as TimeSeries::ChooseInterval() does. */
    TrafficLog(const Timeline& timeline, const std::optional<Time>& interval);

    /** For a run of unknown length. Its intervals double as it goes on. */
    TrafficLog() = default;

    /** Counts a datagram. */
    void Add(int64_t time, const Transfer& datagram)
    {
        const uint32_t upkeep = datagram.upkeep && time < m_end ? datagram.bytes : 0;
        upkeepBytes += upkeep;
        if (time >= m_start && !m_rows.empty())
        {
            if (m_end == INT64_MAX)
            {
                Cover(time);
            }
            Row& row =
                m_rows[std::min<std::size_t>((time - m_start) / m_interval, m_rows.size() - 1)];
            row.upkeep += upkeep;
            row.total += datagram.bytes;
        }
    }

    /** Adds the bytes that the other ranks counted to those of rank 0. */
    void Gather();

    /** @return the rows of a run that went as this timeline says, without their queries */
    TimeSeries MakeSeries(const Timeline& played);

    uint64_t upkeepBytes{0}; ///< within the duration

  private:
    static constexpr std::size_t OPEN_ROWS = 100;

    struct Row
    {
        uint64_t upkeep{0};
        uint64_t total{0};
    };

    void Cover(int64_t time);

    int64_t m_start{0};
    int64_t m_end{INT64_MAX};
    int64_t m_interval{MicroSeconds(15625).GetTimeStep()}; // which doubles to whole seconds
    std::vector<Row> m_rows{OPEN_ROWS};
};

} // namespace ns3::discovery

#endif // DISCOVERY_TRAFFIC_LOG_H
