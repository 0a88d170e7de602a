// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_RELAY_H
#define DISCOVERY_QUERY_RELAY_H

#include "discovery-routing-index-headers.h"

#include "ns3/discovery-alarm.h"
#include "ns3/discovery-protocol.h"
#include "ns3/discovery-query-cache.h"
#include "ns3/discovery-reply-header.h"

#include <map>

namespace ns3::discovery
{

/** Spreads queries along the links that may lead to a match, and gathers the replies. */
class QueryRelay
{
  public:
    /** How queries spread. */
    struct Options
    {
        bool sequential;    ///< wait for each reply before asking the next neighbour
        bool listGroups;    ///< carry the list of groups that have the query
        uint32_t cacheSize; ///< query ids to remember
    };

    /** The peer and the index must outlive the relay. */
    QueryRelay(PeerContext& peer, const RoutingIndex& index, const Options& options);

    /** Begins a query of this peer's own. */
    void Originate(const OperationId& id,
                   const Query& query,
                   const Time& deadline,
                   const Cause& cause);

    /** Handles a query that came over the link. */
    void HandleQuery(uint32_t link, IndexQueryHeader query, const Cause& cause);

    /** Handles a reply that came over the link; one that nothing waits for is dropped. */
    void HandleReply(uint32_t link, ReplyHeader reply);

    /** Stops waiting for replies over the link. */
    void HandleUnreachable(uint32_t link);

    /** Drops all queries in progress, without a reply. */
    void Clear();

    /** @return the number of queries in progress */
    std::size_t GetNPending() const
    {
        return m_pending.size();
    }

  private:
    struct Pending
    {
        IndexQueryHeader query;
        std::optional<uint32_t> parent; // absent at the origin
        Time deadline;
        Cause cause;
        uint32_t nextLink{0};
        std::vector<uint32_t> awaited{};
        ReplyHeader reply{};
    };

    void Begin(Pending fresh);
    void Collect(Pending& pending, std::vector<Match> matches);
    void Advance(Pending& pending);
    bool Admit(Pending& pending, uint32_t link, const QueryMask& mask) const;
    void Finish(const OperationId& id);
    void ExpireOverdue();

    PeerContext& m_peer;
    const RoutingIndex& m_index;
    Options m_options;
    QueryCache m_cache;
    std::map<OperationId, Pending> m_pending;
    Alarm m_alarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_RELAY_H
