// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ARRIVAL_CALENDAR_H
#define DISCOVERY_ARRIVAL_CALENDAR_H

#include "fast-datagram.h"

#include <vector>

namespace ns3::discovery
{

/**
 * Holds datagrams, in slots of about a millisecond, until their first bits are almost due. Listing
 * each at its receiver when it is sent would touch that host's memory long before it is needed.
 */
class ArrivalCalendar
{
  public:
    /** A datagram, with what must be known of it before it is fetched. */
    struct Entry
    {
        FastDatagram* datagram; ///< which must last until it is taken out
        const void* host;       ///< where its receiver lies in memory
    };

    /** Keeps a datagram. @return false if it is too near or too far ahead for that */
    bool Add(const Entry& entry, int64_t now)
    {
        if (m_count == 0)
        {
            m_next = GetSlot(now) + LEAD + 1;
        }
        const int64_t slot = GetSlot(entry.datagram->firstBit);
        if (slot < m_next || slot >= m_next + SLOTS)
        {
            return false;
        }
        Entries& entries = m_slots[slot % SLOTS];
        if (entries.capacity() == 0 && !m_spare.empty())
        {
            entries = std::move(m_spare.back());
            m_spare.pop_back();
        }
        entries.push_back(entry);
        detail::Prefetch(&entries.back() + 4);
        ++m_count;
        return true;
    }

    /** Takes out at least all datagrams whose first bits are due by now. */
    template <typename Take>
    void Advance(int64_t now, Take take)
    {
        for (; m_count > 0 && m_next <= GetSlot(now) + LEAD; ++m_next)
        {
            if (Entries& entries = m_slots[m_next % SLOTS]; !entries.empty())
            {
                Empty(std::move(entries), take);
            }
        }
    }

    /** Forgets all datagrams. */
    void Clear()
    {
        m_slots.assign(SLOTS, {});
        m_count = 0;
    }

  private:
    using Entries = std::vector<Entry>;

    static constexpr int64_t SLOTS = 1024;
    static constexpr int64_t LEAD = 1; // slots, so that the scheduler finds the hosts fetched

    int64_t GetSlot(int64_t time) const
    {
        return time >> m_slotBits;
    }

    template <typename Take>
    void Empty(Entries entries, Take take)
    {
        detail::VisitAhead(
            entries,
            [](const Entry& entry) {
                detail::Prefetch(entry.datagram);
                detail::Prefetch(&entry.datagram->serial);
                detail::Prefetch(entry.host);
            },
            [&take](const Entry& entry) { take(*entry.datagram); });
        m_count -= entries.size();
        if (entries.capacity() <= 4 * entries.size() + 64)
        {
            entries.clear();
            m_spare.push_back(std::move(entries));
        }
    }

    int m_slotBits{63 - __builtin_clzll(MicroSeconds(1100).GetTimeStep() | 1)};
    int64_t m_next{0}; // the first slot that has not been emptied
    std::size_t m_count{0};
    std::vector<Entries> m_slots{SLOTS};
    std::vector<Entries> m_spare;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ARRIVAL_CALENDAR_H
