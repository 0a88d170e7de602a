// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PATH_ORDER_H
#define DISCOVERY_PATH_ORDER_H

#include <algorithm>
#include <cstdint>
#include <unordered_map>

namespace ns3::discovery
{

/**
 * Keeps the frames of one host to one router in order. Each router stores and forwards, so on an
 * empty path a short frame would overtake a long one. Times are in time steps, without propagation.
 */
class PathOrder
{
  public:
    /** A frame on its way into a path. */
    struct Frame
    {
        uint32_t host;    ///< that sends it
        uint32_t router;  ///< at the far end
        int64_t start;    ///< when it has left the host; never before `now`
        int64_t linkTime; ///< that it takes on each link
        uint32_t links;   ///< of the path
    };

    /** `leastGap` is the least time between the starts of two frames of one host. */
    explicit PathOrder(int64_t leastGap)
        : m_leastGap(leastGap)
    {
    }

    /** @return when the frame has left the last link */
    int64_t Pass(const Frame& frame, int64_t now)
    {
        const uint64_t key = uint64_t{frame.host} << 32 | frame.router;
        int64_t end = frame.start + frame.linkTime * frame.links;
        if (key == m_latest.first)
        {
            end = std::max(end, m_latest.second + frame.linkTime);
        }
        else if (m_lastEnd > frame.start)
        {
            const auto found = m_ends.find(key);
            end = found == m_ends.end() ? end : std::max(end, found->second + frame.linkTime);
        }
        if (end > frame.start + m_leastGap) // or else no frame can catch it up
        {
            if (key != m_latest.first && m_latest.second > now)
            {
                Keep(now);
            }
            m_latest = {key, end};
        }
        return end;
    }

  private:
    /** Moves the latest path to the others that a frame may still catch up on. */
    void Keep(int64_t now)
    {
        if (m_ends.size() >= m_sweepAtSize)
        {
            for (auto entry = m_ends.begin(); entry != m_ends.end();)
            {
                entry = entry->second <= now ? m_ends.erase(entry) : std::next(entry);
            }
            m_sweepAtSize = 2 * m_ends.size() + 16;
        }
        m_ends[m_latest.first] = m_latest.second;
        m_lastEnd = std::max(m_lastEnd, m_latest.second);
    }

    int64_t m_leastGap;
    std::pair<uint64_t, int64_t> m_latest{UINT64_MAX, 0}; // apart, since frames come in bursts
    std::unordered_map<uint64_t, int64_t> m_ends;
    int64_t m_lastEnd{0}; // among those
    std::size_t m_sweepAtSize{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_PATH_ORDER_H
