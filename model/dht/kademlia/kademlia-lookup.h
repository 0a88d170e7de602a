// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KADEMLIA_LOOKUP_H
#define DISCOVERY_KADEMLIA_LOOKUP_H

#include "k-buckets.h"

#include "ns3/nstime.h"

namespace ns3::discovery
{

/** The state of one iterative lookup: whom to ask next, and when to stop. It does no I/O. */
class KademliaLookup
{
  public:
    /** What has become of a peer. */
    enum class State : uint8_t
    {
        New,      ///< it has not been asked
        Asked,    ///< its answer is awaited
        Slow,     ///< its time is up, so others are asked in its place
        Answered, ///< it has answered
        Failed    ///< it is gone
    };

    /**
     * @param key what is looked up
     * @param closest so many of the closest peers must have answered
     * @param parallelism the most requests whose answers are awaited at once
     */
    KademliaLookup(RingKey key, uint32_t closest, uint32_t parallelism);

    /** Adds a peer, unless it is known. */
    void Add(const KademliaContact& contact, State state = State::New);

    /** @return the next peer to ask, if one is to be asked now */
    std::optional<PeerAddress> TakeNext(const Time& now);

    /** Notes what has become of a peer that was asked. @return whether its answer was missing */
    bool Note(const PeerAddress& peer, State state);

    /** Moves the peers in one state that were asked by a time to another. */
    void Expire(State from, const Time& askedBy, State to);

    /** @return when the first of the peers in a state was asked */
    std::optional<Time> FindEarliest(State state) const;

    /**
     * @return whether the closest peers have answered. Slow ones are waited for if `patient`, or if
     * they may have all `copies` of the key.
     */
    bool IsDone(bool patient, uint32_t copies = UINT32_MAX) const;

    /** @return whether peers were asked, and none has answered */
    bool HasFailed() const;

    /**
     * @return so many of the closest peers that have answered. If more than one is wanted, the slow
     * ones among those follow, lest they miss what is stored.
     */
    std::vector<PeerAddress> GetResult(uint32_t count) const;

    /** @return what is looked up */
    RingKey GetKey() const
    {
        return m_key;
    }

  private:
    struct Candidate
    {
        RingKey distance;
        PeerAddress address;
        State state;
        int64_t asked; // in time steps
    };

    RingKey m_key;
    uint32_t m_closest;
    uint32_t m_parallelism;
    uint32_t m_requests{0};
    uint32_t m_answers{0};
    std::vector<Candidate> m_candidates; // the closest first
};

} // namespace ns3::discovery

#endif // DISCOVERY_KADEMLIA_LOOKUP_H
