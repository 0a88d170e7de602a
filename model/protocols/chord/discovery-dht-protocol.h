// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DHT_PROTOCOL_H
#define DISCOVERY_DHT_PROTOCOL_H

#include "discovery-chord-protocol.h"

#include "ns3/discovery-record-store.h"

namespace ns3::discovery
{

class LoadBalancer;

/** Records for a successor to keep, in case their holder crashes. */
class ReplicaHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::REPLICA; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    Bytes records; ///< as where keys change hands
};

/** What MaanProtocol and SquidProtocol share: copies of items, kept on a ring under their keys. */
class DhtProtocol : public ChordProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    DhtProtocol();
    ~DhtProtocol() override;

    /** @return where the copies of the item are kept */
    virtual std::vector<Filing> File(const Item& item) const = 0;

    /** For a helper. @return the records that the peer has yet to send; it will not send them */
    std::vector<Record> TakeUnsent();

    /** @return the records that the peer keeps */
    RecordStore& GetStore()
    {
        return m_store;
    }

    /** @return the records that the peer keeps for its predecessors */
    const RecordStore& GetReplicas() const
    {
        return m_replicaStore;
    }

    void Attach(PeerContext* peer) override;
    void NotifyConnected() override;
    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void KeepUp() override;
    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    uint64_t GetIndexBytes() const override;
    uint64_t GetNRecords() const override;

  protected:
    /** @return stages by the values of a numeric attribute, as a ring can tell all of them apart */
    std::vector<Stage> PlanSlices(const Query& query, AttributeId attribute) const;

    /** Files the peer's items anew, after File() has changed; throws InputError on a ring. */
    void RefileItems();

    void CheckSuccessors() override;
    std::vector<Match> SearchLocally(const KeyRange& keys, const SearchHeader& search) override;
    void AddInitialNodes() override;

    void Deliver(const ChordTable& node,
                 RingKey key,
                 ByteReader message,
                 const Cause& cause) override;
    Bytes Export(const KeyArc& arc) override;
    void Import(ByteReader stored) override;
    void NotifyJoined(uint32_t slot, bool accepted) override;
    void NotifyInherited(const KeyArc& arc) override;
    void Scatter(ByteReader stored) override;

  private:
    LoadBalancer& GetBalancer();
    void SetWithdrawn(bool withdrawn);
    void QueueAll(bool withdraw);
    void Route(Record record, Purpose purpose, const Cause& cause);

    // Soft state and replicas, in discovery-dht-upkeep.cc.
    std::vector<Record> DecodeRecords(ByteReader stored) const;
    static Bytes EncodeRecords(const std::vector<Record>& records);
    void Refresh();
    std::vector<PeerAddress> FindReplicaHolders(const ChordTable& node) const;
    void Replicate(const ChordTable& node, const std::vector<Record>& records);
    void ReplicateWhereChanged();

    void Publish(const Cause& cause);

    Time m_refreshInterval;
    uint32_t m_replicas{0};
    uint32_t m_joinProbes{1};
    bool m_balanceNeighbors{false};
    bool m_balanceVirtualNodes{false};
    double m_balanceTolerance{0};

    bool m_withdrawn{false};
    RecordOutbox m_outbox;
    RecordStore m_store;
    RecordStore m_replicaStore;
    uint32_t m_roundsToRefresh{0};
    uint32_t m_lifetime{0}; // of a record, in rounds
    uint32_t m_roundsShortening{0};
    std::vector<uint64_t> m_replicated; // a hash for each node, of its arc and its holders
    std::unique_ptr<LoadBalancer> m_balancer;
};

} // namespace ns3::discovery

#endif // DISCOVERY_DHT_PROTOCOL_H
