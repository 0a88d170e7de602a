// SPDX-License-Identifier: GPL-2.0-only

#include "link-queues.h"

#include <cmath>
#include <utility>

namespace ns3::discovery
{

LinkQueues::LinkQueues(double byteTime, QueueSize limit)
    : m_byteTime(byteTime),
      m_limit(limit),
      m_largestFrame(limit.GetUnit() == QueueSizeUnit::BYTES || limit.GetValue() == 0
                         ? limit.GetValue()
                         : UINT32_MAX)
{
}

LinkQueues::Waiting&
LinkQueues::Borrow(const Link& link, int64_t time)
{
    constexpr uint32_t LARGEST_FRAME = 1 << 17;
    const bool drained =
        !m_pool.empty() && m_pool.front().link->freeAt + GetDuration(LARGEST_FRAME) <= time;
    if (!m_pool.empty())
    {
        m_pool.splice(m_pool.end(), m_pool, m_pool.begin());
    }
    Waiting& waiting = drained ? m_pool.back() : m_pool.emplace_back();
    waiting.link = &link;
    waiting.starts.clear();
    waiting.first = 0;
    return waiting;
}

bool
LinkQueues::Enqueue(Link& link, int64_t time, uint32_t bytes)
{
    if (!link.waiting || link.waiting->link != &link)
    {
        link.waiting = &Borrow(link, time);
    }
    auto& [owner, starts, first] = *link.waiting;
    while (first < starts.size() && starts[first] <= time)
    {
        ++first;
    }
    if (first * 2 >= starts.size())
    {
        starts.erase(starts.begin(), starts.begin() + std::exchange(first, 0));
    }
    const int64_t backlog = starts.empty() ? 0 : link.freeAt - starts[first];
    const uint64_t size = m_limit.GetUnit() == QueueSizeUnit::PACKETS
                              ? starts.size() - first + 1
                              : std::llround(static_cast<double>(backlog) / m_byteTime) + bytes;
    if (size > m_limit.GetValue())
    {
        return false;
    }
    starts.push_back(link.freeAt);
    return true;
}

} // namespace ns3::discovery
