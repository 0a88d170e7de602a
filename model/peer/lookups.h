// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_LOOKUPS_H
#define DISCOVERY_PEER_LOOKUPS_H

#include "model/peer-application.h"

#include "ns3/discovery-alarm.h"

#include <map>

namespace ns3::discovery
{

/**
 * The lookups that one peer has made: their stages, retries, deadlines and results. A peer has no
 * such object until its first lookup.
 */
class PeerLookups
{
  public:
    /** The peer owns this object. */
    explicit PeerLookups(PeerApplication& peer);

    /** Opens a lookup, which begins in an event of its own or when the peer starts. */
    void Open(const OperationId& id, const Query& query, PeerApplication::ResultCallback callback);

    /** Begins the lookups that have waited for the peer to start. */
    void BeginAll();

    /** Ends all lookups as stopped. */
    void StopAll();

    /** Drops all lookups, and calls none of their callbacks. */
    void Clear();

    /** Does the work of PeerContext::DeliverMatches(). */
    void AddMatches(const OperationId& id, std::vector<Match> matches);

    /** Does the work of PeerContext::NotifyCutShort(). */
    void NotifyCutShort(const OperationId& id);

    /** The protocol has finished one sending: ends the lookup, retries it or widens it. */
    void FinishSending(const OperationId& id, QueryStatus status);

    /** @return whether the callback of a lookup is running */
    bool IsInCallback() const
    {
        return m_inCallback;
    }

    /** Prefetches the first open lookup, which is mostly the only one. */
    void Prefetch() const
    {
        detail::PrefetchFirst(m_open);
    }

  private:
    /** A lookup that has not ended. */
    struct Lookup
    {
        void Ring();

        /** @return whether it has as many distinct matches as its limit */
        bool HasEnough();

        /** @return whether no match can improve its answer */
        bool IsSatisfied();

        PeerLookups* owner{nullptr};
        Query query;
        PeerApplication::ResultCallback callback;
        Time deadline;
        QueryResult result;
        bool begun{false};
        bool warmUp{false};
        Alarm alarm; // for the deadline, or the next sending
        std::vector<Stage> stages;
        std::size_t stage{0};     // past the last for the query itself
        uint32_t sendings{0};     // each has an id of its own
        uint32_t firstOfStage{0}; // the sendings before it
        bool cutShort{false};     // by the hops of this stage
    };

    std::vector<OperationId> GetIds() const;
    Lookup* Find(const OperationId& id);
    void Begin(const OperationId& id);
    void Attempt(Lookup& lookup);
    bool MayRetry(const Lookup& lookup) const;
    void HandleAlarm(Lookup& lookup);
    void End(const OperationId& id, QueryStatus status);

    PeerApplication& m_peer;
    std::map<OperationId, Lookup> m_open;
    uint32_t m_node; // its id
    bool m_inCallback{false};
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_LOOKUPS_H
