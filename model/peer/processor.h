// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PROCESSOR_H
#define DISCOVERY_PROCESSOR_H

#include "model/peer-application.h"

#include "ns3/discovery-alarm.h"

#include <list>

namespace ns3::discovery
{

/**
 * The processor of a peer whose work takes time. Messages wait in one queue, and each is handed on
 * at the end of its service time. A search takes its time after that, and what the protocol does
 * with the result is held back until then.
 *
 * The transport has acknowledged a message before it waits here, so a slow peer causes no
 * retransmission. A full queue drops only what a protocol can lose. It keeps acknowledged updates,
 * replies and repairs, which on a real host flow control would hold up at their senders.
 */
class PeerProcessor
{
  public:
    /** The peer owns this object. */
    explicit PeerProcessor(PeerApplication& peer);

    /** Sets the time for each message from the next on. */
    void SetServiceTime(const Time& time)
    {
        m_serviceTime = time;
    }

    /** Queues a message, unless the queue is full and the message `mayDrop`. */
    void Offer(const Transfer& transfer, ByteReader message, bool mayDrop);

    /** Spends the time that so many records take to search, ahead of all messages. */
    void Charge(uint64_t records);

    /** @return whether a search is under way, so that the protocol's calls must be held */
    bool IsSearching() const;

    /** Makes a call when the searches so far have ended. */
    void Hold(std::function<void()> call);

    /** Drops the messages from one peer. */
    void DropFrom(const PeerAddress& sender);

    /** Drops all messages and held calls. */
    void Clear();

    /** @return whether it has none of either */
    bool IsIdle() const
    {
        return m_queue.empty() && m_held.empty();
    }

    ServiceCounters counters; ///< of all that was not set off in a warm-up

  private:
    struct Waiting
    {
        Transfer transfer;
        Bytes message;
        Time arrival;
    };

    void Ring();
    void Proceed();

    PeerApplication& m_peer;
    Time m_serviceTime;
    std::list<Waiting> m_queue; // the first is being served if there is a `m_serviceEnd`
    std::optional<Time> m_serviceEnd;
    Time m_searchEnd;
    std::list<std::pair<Time, std::function<void()>>> m_held;
    bool m_handlesWarmUp{false};
    Alarm m_alarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PROCESSOR_H
