// SPDX-License-Identifier: GPL-2.0-only

#ifndef LOAD_BALANCER_H
#define LOAD_BALANCER_H

#include "ns3/discovery-chord-ring.h"
#include "ns3/discovery-record-store.h"

namespace ns3::discovery
{

/** A message between LoadBalancers. */
class BalanceHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::BALANCE; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** What the message says. */
    enum class Kind : uint8_t
    {
        Probe,       ///< routed: the node's peer thinks of joining at its id
        ProbeAnswer, ///< the load of the peer that owns that id
        Compare,     ///< the load of the node's peer, for its successor
        Shrink,      ///< the successor's load, which is so much less that the node should give way
        Poll,        ///< the load of a peer that has virtual nodes to spare
        Volunteer,   ///< the load of the polled peer, which is much less
        Adopt,       ///< join at the id, and then have the node in the slot, if any, retired
        Retire       ///< remove the node in the slot
    };

    Kind kind{Kind::Probe}; ///< what it says
    ChordNode node;         ///< see Kind
    uint64_t load{0};       ///< records that a peer keeps
};

/**
 * The three methods by which Squid evens out the records that peers keep. Each moves records by
 * having nodes join and leave, and so loses none.
 */
class LoadBalancer
{
  public:
    /** All must outlive the balancer. */
    LoadBalancer(ChordListener& listener,
                 ChordRing& ring,
                 const RecordStore& store,
                 const PeerAddress& self,
                 const double& tolerance);

    /** Asks about `probes` identifiers for each of `nodes`, and joins where the load is most. */
    void JoinWhereLoaded(uint32_t nodes, uint32_t probes);

    /** Has each node compare with its successor; the one with more moves the border. */
    void CompareWithNeighbors();

    /** Polls one known peer, which `draw` (0 to 1) picks; if it has much less, gives it a node. */
    void OfferNode(double draw);

    /** Drops all plans, because the peer leaves. */
    void Cancel();

    /** Handles a BalanceHeader; throws MalformedError. */
    void Receive(const PeerAddress& from, ByteReader bytes);

    /** A node has got its keys, or has been refused them. */
    void NotifyJoined(uint32_t slot, bool accepted);

  private:
    using Kind = BalanceHeader::Kind;

    /** An identifier between two of a node's records, with the number of those before it. */
    struct Cut
    {
        RingKey id;
        uint64_t before;
    };

    static std::optional<Cut> FindCut(const std::vector<RingKey>& keys, uint64_t wanted);
    uint64_t GetExcessOver(uint64_t load) const;
    void Send(const PeerAddress& to, Kind kind, const ChordNode& node);
    void HandleProbeAnswer(const BalanceHeader& message);
    void HandleCompare(const BalanceHeader& message);
    void HandleShrink(const BalanceHeader& message);
    void HandleVolunteer(const PeerAddress& from, uint64_t load);
    void Adopt(const ChordNode& replaced);

    ChordListener& m_listener;
    ChordRing& m_ring;
    const RecordStore& m_store;
    PeerAddress m_self;
    const double& m_tolerance; // an attribute, which may change
    uint32_t m_nodesWanted{0};
    uint32_t m_probesAwaited{0};
    std::vector<std::pair<uint64_t, RingKey>> m_candidates; // with their owners' loads
    std::map<uint32_t, ChordNode> m_replacing;              // by the slot of the new node
};

} // namespace ns3::discovery

#endif // LOAD_BALANCER_H
