// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TRAFFIC_TALLY_H
#define DISCOVERY_TRAFFIC_TALLY_H

#include "discovery-traffic.h"

#include <memory>

namespace ns3::discovery::detail
{

/**
 * Counts what TrafficCounters hold, in a third of the memory. Whole counters are made only for a
 * peer that needs them: one that is busy, has rare events, or is asked for a reference to them.
 */
class TrafficTally
{
  public:
    static constexpr std::size_t RECEIVED = PURPOSE_NAMES.size(); ///< the row after the purposes

    /** Counts a message in a row. */
    void AddMessage(std::size_t row)
    {
        if (++m_rows[row].messages > m_limit)
        {
            Spill();
        }
    }

    /** Counts a datagram in a row. */
    void AddDatagram(std::size_t row, uint32_t bytes)
    {
        m_rows[row].bytes += bytes;
        if (++m_rows[row].datagrams > m_limit)
        {
            Spill();
        }
    }

    /** @return the whole counters, which lack what the rows hold; to add anything else to */
    TrafficCounters& GetWhole()
    {
        if (!m_whole)
        {
            m_whole = std::make_unique<TrafficCounters>();
        }
        return *m_whole;
    }

    /** @return the counters, which are kept up to date from now on */
    const TrafficCounters& Expose()
    {
        m_limit = 0;
        Spill();
        return *m_whole;
    }

    /** @return the counters as they are now */
    TrafficCounters Copy() const
    {
        TrafficCounters counters = m_whole ? *m_whole : TrafficCounters();
        AddRowsTo(counters);
        return counters;
    }

    /** Starts from zero. */
    void Reset()
    {
        m_rows = {};
        if (m_whole)
        {
            *m_whole = {};
        }
    }

  private:
    struct Row
    {
        uint16_t messages;
        uint16_t datagrams;
        uint32_t bytes;
    };

    void AddRowsTo(TrafficCounters& counters) const
    {
        for (std::size_t row = 0; row < m_rows.size(); ++row)
        {
            const auto [messages, datagrams, bytes] = m_rows[row];
            (row == RECEIVED ? counters.received : counters.sent[row]) +=
                {messages, datagrams, bytes};
        }
    }

    [[gnu::noinline]] void Spill()
    {
        AddRowsTo(GetWhole());
        m_rows = {};
    }

    std::array<Row, RECEIVED + 1> m_rows{};
    uint16_t m_limit{1 << 14}; // so many of the largest datagrams leave room in `bytes`
    std::unique_ptr<TrafficCounters> m_whole;
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_TRAFFIC_TALLY_H
