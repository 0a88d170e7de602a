// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_RELAY_H
#define DISCOVERY_QUERY_RELAY_H

#include "discovery-protocol.h"
#include "discovery-query-cache.h"
#include "discovery-relay-query-header.h"
#include "discovery-reply-header.h"

#include "ns3/discovery-alarm.h"

#include <functional>
#include <map>

namespace ns3::discovery
{

/** The links of a peer, numbered from 0, as a QueryRelay sees them. */
class RelayLinks
{
  public:
    /** Says whether a query is to go out on a link. */
    using Filter = std::function<bool(uint32_t link)>;

    virtual ~RelayLinks() = default;

    /** @return the number of links */
    virtual uint32_t GetNLinks() const = 0;

    /** @return the peer at the other end */
    virtual PeerAddress GetNeighbor(uint32_t link) const = 0;

    /** @return the filter for a query, in which it may note the links that it lets pass */
    virtual Filter MakeFilter(RelayQueryHeader& query) const = 0;
};

/** Spreads queries along a peer's links, and gathers the replies. */
class QueryRelay
{
  public:
    /** How queries spread. */
    struct Options
    {
        bool sequential; ///< wait for each reply before asking the next neighbour
        bool crossing; ///< two copies that cross on a link answer each other; not with `sequential`
        uint32_t cacheSize; ///< query ids to remember
        bool early{false};  ///< pass matches back as they come, and not with the last reply
    };

    /** The peer and the links must outlive the relay. */
    QueryRelay(PeerContext& peer, const RelayLinks& links, const Options& options);

    /** Begins a query of this peer's own. */
    void Originate(const OperationId& id,
                   const Query& query,
                   const Time& deadline,
                   const Cause& cause);

    /** Handles a query or a reply that came over the link; throws MalformedError. */
    void Receive(uint32_t link, ByteReader message, const Cause& cause);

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
        RelayQueryHeader query;
        std::optional<uint32_t> parent; // absent at the origin
        Time deadline;
        Cause cause;
        uint32_t nextLink{0};
        std::vector<uint32_t> awaited{};
        int64_t earlyOwed{0}; // early replies that were announced, less those that came

        ReplyHeader reply{};
    };

    void HandleQuery(uint32_t link, RelayQueryHeader query, const Cause& cause);
    bool HandleReply(uint32_t link, ReplyHeader reply);
    void Begin(Pending fresh);
    void Collect(Pending& pending, std::vector<Match> matches);
    void Advance(Pending& pending);
    void ReplyEarly(Pending& pending);
    void Finish(const OperationId& id);
    void ExpireOverdue();

    PeerContext& m_peer;
    const RelayLinks& m_links;
    Options m_options;
    QueryCache m_cache;
    std::map<OperationId, Pending> m_pending;
    Alarm m_alarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_RELAY_H
