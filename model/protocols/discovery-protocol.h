// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PROTOCOL_H
#define DISCOVERY_PROTOCOL_H

#include "discovery-result.h"
#include "discovery-stages.h"

#include "ns3/object.h"

#include <algorithm>
#include <functional>
#include <memory>

namespace ns3::discovery
{

class Repository;
class WireHeader;
struct Neighborhood;
struct Record;
struct UndeliveredMessage;

/** A change to a bitmap that a peer keeps, as the IndexChange trace source shows it. */
struct IndexChange
{
    PeerAddress peer;      ///< who keeps the bitmap
    PeerAddress source;    ///< the neighbour that it describes, or the peer itself
    AttributeId attribute; ///< the part that changed
    bool external;         ///< whether it is the external index of a forest
};

/** All that a protocol may know and do: its own peer, and nothing of any other. */
class PeerContext
{
  public:
    virtual ~PeerContext() = default;

    /** @return this peer's address */
    virtual PeerAddress GetAddress() const = 0;

    /** @return the attributes that the peer knows of */
    virtual const std::shared_ptr<const Schema>& GetSchema() const = 0;

    /** @return this peer's items */
    virtual const Repository& GetRepository() const = 0;

    /**
     * @return those items as NotifyItemChanged() has told of them, which under PublishEvery is
     * later. An index is to be built from these.
     */
    virtual const Repository& GetPublished() const;

    /** @return the peer's site, which is the same number for peers that stand together */
    virtual uint32_t GetSite() const;

    /** @return how many small messages the peer can handle in a second */
    virtual uint32_t GetCapacity() const;

    /** @return this peer's items that match, as a reply carries them */
    virtual std::vector<Match> FindLocalMatches(const OperationId& id, const Query& query) = 0;

    /**
     * Has a search of what the protocol keeps counted, as FindLocalMatches() is.
     * @return the matches that the query selects, as a reply carries them
     */
    virtual std::vector<Match> ReportSearch(const OperationId& id,
                                            const Query& query,
                                            std::vector<Match> matches) = 0;

    /**
     * Has the peer take its RecordTime for each record of a search, and hold back until then what
     * the protocol sends or delivers next. FindLocalMatches() does so by itself.
     * @param count tells how many records there were; it is called only if they take time
     */
    virtual void ChargeSearch(const std::function<uint64_t()>& count);

    /**
     * Sends a message, whose first byte should tell its type; MessageType says which are free.
     * One for this peer itself arrives in the next event, and counts as no traffic.
     */
    virtual void Send(const PeerAddress& to,
                      const WireHeader& message,
                      Purpose purpose,
                      const Cause& cause) = 0;

    /** Sends a message of upkeep just once, so that it may be lost. */
    virtual void SendOnce(const PeerAddress& to, const WireHeader& message) = 0;

    /** Sends such a message to all peers within one hop of the network, as a radio does. */
    virtual void Broadcast(const WireHeader& message);

    /** Adds to the answer of one of this peer's lookups. Repeats and late ones do no harm. */
    virtual void DeliverMatches(const OperationId& id, std::vector<Match> matches) = 0;

    /** Ends one of this peer's lookups, unless it has ended already. */
    virtual void FinishQuery(const OperationId& id, QueryStatus status) = 0;

    /** Says, before FinishQuery(), that Stage::maxHops kept a lookup from some peer. */
    virtual void NotifyCutShort(const OperationId& id) = 0;

    /** Fires the IndexChange trace source. */
    virtual void NotifyIndexChange(const IndexChange& change) = 0;

    /**
     * Adds a value to a named metric of the timeline that is being measured, if there is one.
     * @param name under which the results have the mean or the total of the values
     * @param value a finite number, or InputError is thrown
     * @param cause of the message in hand, if any, so that the warm-up's work counts nowhere
     */
    virtual void RecordMetric(std::string_view name, double value, const Cause& cause = {});

    /** @return whether upkeep has ever been on; from then on, failures are to be repaired */
    virtual bool DetectsFailures() const = 0;

    /** @return the time between two calls of DiscoveryProtocol::KeepUp() */
    virtual Time GetUpkeepInterval() const = 0;

    /** @return how often the peer has returned from being offline */
    virtual uint32_t GetIncarnation() const = 0;

    /** @return a number above all earlier ones, also those of earlier incarnations; from 1 */
    virtual uint32_t TakeToken() = 0;

    /** @return other peers, online or not, that its user named or that it has remembered */
    virtual std::vector<PeerAddress> GetContacts() const = 0;

    /** Adds a peer to those, in place of the oldest of a few. */
    virtual void Remember(const PeerAddress& peer) = 0;

    /** @return a random number between 0 and 1 */
    virtual double Draw() = 0;

    /** @return a random whole number from 0 to `count` - 1 */
    std::size_t DrawBelow(std::size_t count)
    {
        return std::min(static_cast<std::size_t>(Draw() * static_cast<double>(count)), count - 1);
    }
};

/**
 * A way of finding items. A PeerApplication has one, chosen by TypeId. A new one needs only
 * StartQuery() and Receive(); by default the other calls do nothing. When its peer crashes it is
 * replaced by a new one with the same attributes.
 */
class DiscoveryProtocol : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Gives the protocol its peer, which outlives it. An override calls this one first. */
    virtual void Attach(PeerContext* peer);

    /** Takes from the protocol that this one replaces what a helper has configured, and no more. */
    virtual void Inherit(const DiscoveryProtocol& crashed);

    /**
     * Takes the peer's links from an overlay helper. The helper first calls it without neighbours,
     * also at peers that are offline. The default throws InputError. NeighborProtocol has one.
     */
    virtual void SetNeighbors(const Neighborhood& neighborhood);

    /** The application has started: messages may be sent from now on. */
    virtual void Start();

    /** The application has stopped or crashed: drop all pending work, and send no more. */
    virtual void Stop();

    /** Joins the contact's network, or starts one. The default throws InputError. */
    virtual void Join(const PeerAddress& contact);

    /** Leaves the network in good order. The default throws InputError. */
    virtual void Leave();

    /** Upkeep has been turned on or off. This is for a protocol with timers of its own. */
    virtual void NotifyUpkeep(bool on);

    /** Does one round of periodic work, while upkeep is on. */
    virtual void KeepUp();

    /**
     * An item was inserted (`before` is null), updated, or removed (`after` is null).
     * This is also called before Start() and after Stop().
     */
    virtual void NotifyItemChanged(ItemId id,
                                   const Item* before,
                                   const Item* after,
                                   const Cause& cause);

    /** Begins a lookup, which the application ends at the deadline if the protocol has not. */
    virtual void StartQuery(const OperationId& id,
                            const Query& query,
                            const Time& deadline,
                            const Cause& cause) = 0;

    /** @return cheaper forms of a query with a limit, at most 16, smallest first; by default none
     */
    virtual std::vector<Stage> PlanStages(const Query& query) const;

    /** Begins one of those. The default calls StartQuery(), and heeds no `maxHops`. */
    virtual void StartStage(const OperationId& id,
                            const Stage& stage,
                            const Time& deadline,
                            const Cause& cause);

    /** A lookup has ended, for whatever reason; this may come from within FinishQuery(). */
    virtual void NotifyQueryEnded(const OperationId& id);

    /** @return how many items match, if the index can tell; by default it cannot */
    virtual std::optional<CountEstimate> EstimateCount(const Query& query) const;

    /** @return whether the schema may grow; if so, no message may begin with SchemaHeader::TYPE */
    virtual bool SupportsNewAttributes() const;

    /** The schema has more attributes. No item or message has had one of them yet. */
    virtual void NotifySchemaGrown();

    /** Handles a message. For a senseless one, throws MalformedError before changing anything. */
    virtual void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) = 0;

    /** The transport has given up on a peer; what was sent to it lately may not have arrived. */
    virtual void NotifyUnreachable(const PeerAddress& peer);

    /** A peer has turned out to be a new incarnation, which knows nothing of this one. */
    virtual void NotifyRestarted(const PeerAddress& peer);

    /**
     * Gets back a message that the transport gave up, after one of those two calls. It may have
     * arrived even so. The default drops it, unless the peer has restarted.
     * @return whether it is to be sent to that peer again, perhaps changed
     */
    virtual bool HandleUndelivered(UndeliveredMessage& message, bool restarted);

    /** @return the queries, parts of queries and held messages that wait here */
    virtual std::size_t GetNPending() const;

    /** @return the other peers that this one keeps in its overlay, each once */
    virtual std::vector<PeerAddress> GetNeighbors() const;

    /** @return how many those are */
    uint32_t GetNNeighbors() const
    {
        return GetNeighbors().size();
    }

    /** @return the bytes of index that this peer keeps about the items of others */
    virtual uint64_t GetIndexBytes() const;

    /** @return the copies of items that this peer keeps for an index */
    virtual uint64_t GetNRecords() const;

    /** Shows those of them that a query can find here, so that a missed item can be explained. */
    virtual void VisitRecords(const std::function<void(const Record&)>& visit) const;

    /** @return whether queries are routed by the schema's bins, so that they have a precision */
    virtual bool UsesBitmapIndex() const;

    /** @return whether the peers form groups, so that the hops between those are measured */
    virtual bool HasGroups() const;

    /** @return whether a neighbour is in another group */
    virtual bool IsInOtherGroup(const PeerAddress& neighbor) const;

    /**
     * @return whether its timers go on without upkeep, so that the simulation never runs out of
     * events. A TimelinePlayer then runs until nothing is pending at any peer.
     */
    virtual bool HasEndlessTimers() const;

    /**
     * May prefetch memory for a message that is about to arrive, for speed alone. It is called with
     * 0 for what the object points to, and a little later with 1 for what that points to.
     */
    virtual void PrefetchState(uint32_t depth) const;

    /** Is never called; PrefetchState() has taken its place. */
    virtual void ListHotMemory(uint32_t node) const;

    /** Fixes the protocol's random streams from `stream` on. @return how many it took */
    virtual int64_t AssignStreams(int64_t stream);

  protected:
    /** @return whether Attach() has been called */
    bool HasPeer() const
    {
        return m_peer != nullptr;
    }

    /** @return the peer given to Attach() */
    PeerContext& GetPeer() const
    {
        return *m_peer;
    }

  private:
    PeerContext* m_peer{nullptr};
};

} // namespace ns3::discovery

#endif // DISCOVERY_PROTOCOL_H
