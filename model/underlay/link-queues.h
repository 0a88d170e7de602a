// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LINK_QUEUES_H
#define DISCOVERY_LINK_QUEUES_H

#include "ns3/queue-size.h"

#include <list>
#include <optional>
#include <vector>

namespace ns3::discovery
{

/** @return a time that is not negative, rounded as ns-3 rounds that of a frame on a link */
inline int64_t
RoundSteps(double steps)
{
    return (static_cast<int64_t>(2 * steps) + 1) / 2;
}

/**
 * Links of one rate, each with a drop-tail queue, worked out without events. Times are in ns-3's
 * time steps. A link takes 16 bytes, and borrows room for a queue while frames wait in it.
 */
class LinkQueues
{
    struct Waiting;

  public:
    /** One direction of one link. It must stay where it is. */
    struct Link
    {
        int64_t freeAt{0};         ///< when its last frame will have left
        Waiting* waiting{nullptr}; ///< its queue, unless another link has taken that since
    };

    /** `limit` is for the frames that wait, as in ns-3's devices: the one on the wire is extra. */
    LinkQueues(double byteTime, QueueSize limit);

    /** @return how long the frame takes to put on a link; never 0 */
    int64_t GetDuration(uint32_t bytes) const
    {
        return std::max<int64_t>(1, RoundSteps(m_byteTime * bytes));
    }

    /**
     * Offers a frame to a link, no earlier than its previous one. The time may lie in the past by
     * as long as the largest frame takes.
     * @return when its last bit will have left; nothing if it is dropped
     */
    std::optional<int64_t> Offer(Link& link, int64_t time, uint32_t bytes)
    {
        if (bytes > m_largestFrame || (time < link.freeAt && !Enqueue(link, time, bytes)))
        {
            return std::nullopt;
        }
        link.freeAt = std::max(link.freeAt, time) + GetDuration(bytes);
        return link.freeAt;
    }

  private:
    struct Waiting
    {
        const Link* link;
        std::vector<int64_t> starts; // of the frames; those before `first` have left
        std::size_t first;
    };

    bool Enqueue(Link& link, int64_t time, uint32_t bytes);
    Waiting& Borrow(const Link& link, int64_t time);

    double m_byteTime;
    QueueSize m_limit;
    uint32_t m_largestFrame; // even an idle link passes its frame through the queue

    std::list<Waiting> m_pool; // in the order of borrowing
};

} // namespace ns3::discovery

#endif // DISCOVERY_LINK_QUEUES_H
