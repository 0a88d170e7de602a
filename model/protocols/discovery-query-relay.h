// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_RELAY_H
#define DISCOVERY_QUERY_RELAY_H

#include "discovery-protocol.h"
#include "discovery-query-cache.h"
#include "discovery-relay-query-header.h"
#include "discovery-reply-header.h"

#include "ns3/discovery-alarm.h"
#include "ns3/discovery-free-list.h"

#include <functional>
#include <map>
#include <memory>

namespace ns3::discovery
{

/** How far a link has come. */
enum class LinkState : uint8_t
{
    Offered, ///< the other end may not know it yet
    Live,    ///< it carries queries
    Lost ///< the peers behind it are out of reach for now; a query for them is partial, or takes a
         ///< detour
};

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

    /** @return how far the link has come */
    virtual LinkState GetState(uint32_t /* link */) const
    {
        return LinkState::Live;
    }

    /** @return the filter for a query, in which it may note the links that it lets pass */
    virtual Filter MakeFilter(RelayQueryHeader& query) = 0;

    /** A new query has come over a link. */
    virtual void NotifyAsked(uint32_t /* link */,
                             const Query& /* query */,
                             const Cause& /* cause */)
    {
    }

    /** Gets how the search of a detour has ended, and its matches. */
    using DetourCallback = std::function<void(QueryStatus, std::vector<Match>)>;

    /** @return whether a query can reach the peers behind a lost link in another way */
    virtual bool TakesDetours() const
    {
        return false;
    }

    /** Searches those peers, if so. The callback may come at once. */
    virtual void TakeDetour(uint32_t /* link */,
                            const RelayQueryHeader& /* query */,
                            const Time& /* deadline */,
                            const Cause& /* cause */,
                            const DetourCallback& /* callback */)
    {
    }
};

/**
 * Spreads queries along a peer's links. Replies come back the same way, and merge as they do; or
 * they go straight to the origin, which tells by their Credit when it has all.
 */
class QueryRelay
{
  public:
    /** Most queries of others that wait here; one more is answered as unreachable. */
    static constexpr std::size_t MAX_PENDING = 1 << 16;

    /** How queries spread. */
    struct Options
    {
        bool sequential; ///< wait for each reply before asking the next neighbour
        bool crossing; ///< two copies that cross on a link answer each other; not with `sequential`
        uint32_t cacheSize; ///< query ids to remember
        bool early{false};  ///< pass matches back as they come, and not with the last reply
        bool direct{false}; ///< have replies sent to the origin; overrules the three above
        uint32_t ttl{0};    ///< the most forwards; 0 for any
    };

    /** The peer and the links must outlive the relay. */
    QueryRelay(PeerContext& peer, RelayLinks& links, const Options& options);

    /** @return how queries spread */
    const Options& GetOptions() const
    {
        return m_options;
    }

    /** Changes that. A query under way still ends with a whole answer. */
    void SetOptions(const Options& options);

    /** Begins a query of this peer's own. */
    void Originate(const OperationId& id,
                   const Stage& stage,
                   const Time& deadline,
                   const Cause& cause);

    /** Handles a query or a reply that came over the link; throws MalformedError. */
    void Receive(uint32_t link, ByteReader message, const Cause& cause);

    /** Handles a message from any peer, if it is a direct reply. @return whether it was */
    bool ReceiveDirect(ByteReader message);

    /** If the message is a query whose origin waits for its credit, says that it came to nothing.
     */
    void ReturnCredit(ByteReader message, const Cause& cause);

    /** Stops waiting for replies over the link. */
    void HandleUnreachable(uint32_t link);

    /** Does that, or takes detours, and drops the queries that came over the link. */
    void HandleLost(uint32_t link);

    /** Has the links after a lost one move up. */
    void HandleRemoved(uint32_t link);

    /** Drops all queries in progress, without a reply. */
    void Clear();

    /** @return the number of queries in progress */
    std::size_t GetNPending() const
    {
        return m_pending.size();
    }

    /** Prefetches the first query in progress, which is mostly the only one. */
    void PrefetchPending() const
    {
        detail::PrefetchFirst(m_pending);
    }

  private:
    static constexpr uint32_t NO_LINK = UINT32_MAX;

    using LinkList = boost::container::small_vector<uint32_t, 6>;

    /** What is left to ask, in a sequential relay or on a detour. */
    struct Rest
    {
        RelayQueryHeader query;
        uint32_t nextLink; // NO_LINK if all were asked at once
        Time deadline;
        uint32_t detours{0}; // that are under way
    };

    struct Pending
    {
        void Expire();

        QueryRelay* relay{nullptr};
        uint32_t parent{NO_LINK};
        Cause cause;
        LinkList awaited;
        int64_t earlyOwed{0}; // early replies that were announced, less those that came
        ReplyHeader reply;
        Selection selection;
        std::shared_ptr<Rest> rest;
        std::unique_ptr<CreditTally> tally; // of a query with direct replies, at its origin
        Alarm alarm;
    };

    bool IsSequential(const RelayQueryHeader& query) const;
    void HandleQuery(uint32_t link, RelayQueryHeader query, const Cause& cause);
    bool HandleReply(uint32_t link, ReplyHeader reply);
    void Begin(RelayQueryHeader& query, uint32_t parent, const Time& deadline, const Cause& cause);
    LinkList ChooseLinks(RelayQueryHeader& query,
                         uint32_t parent,
                         uint32_t& nextLink,
                         ReplyHeader& reply);
    Pending& Await(const RelayQueryHeader& query,
                   uint32_t parent,
                   const Time& deadline,
                   const Cause& cause);
    void Merge(Pending& pending, ReplyHeader& reply);
    void Scatter(RelayQueryHeader& query,
                 const LinkList& links,
                 ReplyHeader reply,
                 const Time& deadline,
                 const Cause& cause);
    void ReplyDirect(ReplyHeader reply, const Cause& cause);
    void HandleDirectReply(ReplyHeader reply);
    void Ask(const Pending& pending, RelayQueryHeader& query, const Time& deadline);
    void ReplyEarly(Pending& pending);
    void TakeDetours(const OperationId& id);
    void Proceed(Pending& pending);
    static ReplyHeader MakeDetourReply(const RelayQueryHeader& query,
                                       QueryStatus status,
                                       const std::vector<Match>& matches);
    void Reply(const ReplyHeader& reply, uint32_t parent, const Cause& cause);
    void Finish(const OperationId& id);

    PeerContext& m_peer;
    RelayLinks& m_links;
    Options m_options;
    detail::QueryCache m_cache;
    std::map<OperationId,
             Pending,
             std::less<>,
             detail::NodeAllocator<std::pair<const OperationId, Pending>>>
        m_pending;
};

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_RELAY_H
