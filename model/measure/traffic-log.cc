// SPDX-License-Identifier: GPL-2.0-only

#include "traffic-log.h"

#include "ns3/discovery-ranks.h"

#include <utility>

namespace ns3::discovery
{

TrafficLog::TrafficLog(const Timeline& timeline, const std::optional<Time>& interval)
    : m_start(timeline.warmUp.GetTimeStep()),
      m_end(timeline.duration.GetTimeStep()),
      m_interval(
          TimeSeries::ChooseInterval(timeline.duration - timeline.warmUp, interval).GetTimeStep()),
      m_rows((m_end - m_start + m_interval - 1) / m_interval)
{
}

void
TrafficLog::Cover(int64_t time)
{
    for (; time / m_interval >= static_cast<int64_t>(OPEN_ROWS); m_interval *= 2)
    {
        for (std::size_t i = 1; i < OPEN_ROWS; ++i)
        {
            const Row row = std::exchange(m_rows[i], {});
            m_rows[i / 2].upkeep += row.upkeep;
            m_rows[i / 2].total += row.total;
        }
    }
}

void
TrafficLog::Gather()
{
    std::vector<uint64_t*> counts{&upkeepBytes};
    for (Row& row : m_rows)
    {
        counts.insert(counts.end(), {&row.upkeep, &row.total});
    }
    Ranks::Gather(
        [&counts](const Ranks::Sink& send) {
            Bytes batch;
            ByteWriter writer(batch);
            for (uint64_t* count : counts)
            {
                writer.WriteVarint(std::exchange(*count, 0));
            }
            send(batch);
        },
        [&counts](const Bytes& batch) {
            ByteReader reader(batch);
            for (uint64_t* count : counts)
            {
                *count += reader.ReadVarint();
            }
        });
}

TimeSeries
TrafficLog::MakeSeries(const Timeline& played)
{
    if (m_end == INT64_MAX)
    {
        Cover(played.duration.GetTimeStep());
    }
    TimeSeries series(played, TimeStep(m_interval));
    for (std::size_t i = 0; i < m_rows.size() && !series.rows.empty(); ++i)
    {
        SeriesRow& row = series.rows[std::min(i, series.rows.size() - 1)];
        row.upkeepBytes += m_rows[i].upkeep;
        row.totalBytes += m_rows[i].total;
    }
    return series;
}

} // namespace ns3::discovery
