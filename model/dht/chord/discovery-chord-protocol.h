// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHORD_PROTOCOL_H
#define DISCOVERY_CHORD_PROTOCOL_H

#include "discovery-chord-ring.h"
#include "discovery-search-headers.h"

#include "ns3/discovery-alarm.h"
#include "ns3/discovery-protocol.h"

namespace ns3::discovery
{

/** The outcome of a key lookup. */
struct KeyLookupResult
{
    RingKey key;                    ///< what was looked up
    std::optional<ChordNode> owner; ///< absent if no answer came in time
    uint32_t hops;                  ///< that the lookup took to the owner
    Time latency;                   ///< until the answer, or the timeout
};

/**
 * Chord. On its own it is a key lookup service, and answers a query by a broadcast round the ring.
 * MaanProtocol and SquidProtocol build on it.
 */
class ChordProtocol : public DiscoveryProtocol, protected ChordListener
{
  public:
    /** Takes the outcome of a key lookup. */
    using KeyLookupCallback = Callback<void, const KeyLookupResult&>;

    /** @return the object TypeId */
    static TypeId GetTypeId();

    ChordProtocol();
    ~ChordProtocol() override;

    /** Finds the owner of a key. The peer must be running. The callback runs once, later. */
    void FindOwner(RingKey key, KeyLookupCallback callback);

    /** @return the peer's part in the ring; its node must have an address by now */
    ChordRing& GetRing();

    /** @return the identifiers of the nodes that the peer joins with */
    std::vector<RingKey> GetInitialIds() const;

    /** For a helper that has given the peer nodes or a contact: the peer can now use the ring. */
    virtual void NotifyConnected();

    /** For a helper that has given the peer fingers: looks for shortcuts, if those are wanted. */
    void ScoutFingers();

    void Start() override;
    void Stop() override;
    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void KeepUp() override;
    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& deadline,
                    const Cause& cause) override;
    void NotifyQueryEnded(const OperationId& id) override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    bool HandleUndelivered(UndeliveredMessage& message, bool restarted) override;
    std::size_t GetNPending() const override;
    std::vector<PeerAddress> GetNeighbors() const override;
    void PrefetchState(uint32_t depth) const override;

  protected:
    void DoDispose() override;

    /** Throws InputError if the peer is on a ring; for attributes that are fixed from then on. */
    void RequireOffRing();

    /** Throws InputError if a subclass cannot do with the attribute Successors. */
    virtual void CheckSuccessors();

    /** Sends out the first searches of a query of this peer's own; `search` has all its credit. */
    virtual void BeginSearch(SearchHeader search, const Cause& cause);

    /** Takes matches for a query of this peer's own; `whole` says that all credit is back. */
    virtual void Collect(const OperationId& id,
                         std::vector<Match> matches,
                         bool whole,
                         const Cause& cause);

    /** @return what the peer has for a search under some of its keys */
    virtual std::vector<Match> SearchLocally(const KeyRange& keys, const SearchHeader& search);

    /** @return the parts of a range, which starts right after the node, that others must search */
    virtual std::vector<KeyRange> Divide(const ChordTable& node,
                                         const KeyRange& rest,
                                         const SearchHeader& search);

    /** Has each part searched, sharing out the credit. `node` is null at the origin. */
    virtual void Dispatch(const ChordTable* node,
                          std::vector<KeyRange> parts,
                          SearchHeader search,
                          const Cause& cause);

    /** Searches one of the peer's nodes from the key on, passes on the rest, and replies. */
    virtual void HandleSearch(const ChordTable& node,
                              RingKey first,
                              SearchHeader search,
                              const Cause& cause);

    /** Has the peer's nodes join a ring that exists. */
    virtual void AddInitialNodes();

    /** Routes a search for one range. */
    void SendSearch(SearchHeader search,
                    const KeyRange& keys,
                    const Cause& cause,
                    const std::optional<ChordNode>& presumedOwner = std::nullopt);

    /** @return whether a part of a query of this peer's own may have been counted twice */
    bool IsDoubtful(const OperationId& id) const;

    /** @return whether the peer is running, and has a node or a contact */
    bool CanSend() const;

    /** @return the attribute KeyLookupTimeout */
    Time GetKeyLookupTimeout() const
    {
        return m_keyLookupTimeout;
    }

    void Post(const PeerAddress& to,
              const WireHeader& message,
              Purpose purpose,
              const Cause& cause) override;
    void Deliver(const ChordTable& node,
                 RingKey key,
                 ByteReader message,
                 const Cause& cause) override;
    Bytes Export(const KeyArc& arc) override;
    void Import(ByteReader stored) override;
    void NotifyJoined(uint32_t slot, bool accepted) override;
    void NotifyInherited(const KeyArc& arc) override;
    void Scatter(ByteReader stored) override;
    void MarkRepeat(Bytes& message) override;
    void NotifyContacted(const PeerAddress& peer) override;
    bool DetectsFailures() const override;
    bool HasJustReturned() const override;
    uint32_t TakeSlot() override;
    void NotifyFound(uint32_t token, const ChordNode& owner, uint32_t hops) override;

  private:
    struct KeyLookup
    {
        RingKey key;
        Time issued;
        KeyLookupCallback callback;
    };

    void FinishKeyLookup(uint32_t token, const std::optional<ChordNode>& owner, uint32_t hops);
    void ExpireKeyLookups();
    void Probe();
    void ApplySuccessors();
    void ApplyRingOptions();
    void ApplyProximityFingers();

    uint32_t m_virtualNodes{0};
    uint32_t m_successors{0};
    uint32_t m_hopLimit{0};
    bool m_routeBySuccessors{true};
    bool m_proximityFingers{false};

    Time m_keyLookupTimeout;

    bool m_running{false};
    uint32_t m_rounds{0};
    std::optional<uint32_t> m_roundsWithoutNode; // between Join() and Leave()
    uint32_t m_contactsTried{0};                 // since the latest round

    std::optional<ChordRing> m_ring;
    std::map<OperationId, CreditTally> m_queries;
    std::map<uint32_t, KeyLookup> m_keyLookups;
    Alarm m_keyLookupAlarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHORD_PROTOCOL_H
