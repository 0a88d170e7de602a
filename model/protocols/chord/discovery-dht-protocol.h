// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DHT_PROTOCOL_H
#define DISCOVERY_DHT_PROTOCOL_H

#include "ns3/discovery-chord-protocol.h"
#include "ns3/discovery-record-publisher.h"
#include "ns3/discovery-record-replicas.h"
#include "ns3/discovery-record-store.h"

namespace ns3::discovery
{

class KnownHolders;
class LoadBalancer;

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

    /** For that helper: tells the peer what the holder of one of its records would have told it. */
    void RememberHolder(const ChordNode& holder, RingKey after);

    /** @return the records that the peer keeps */
    RecordStore& GetStore()
    {
        return m_store;
    }

    /** @return the records that the peer keeps for its predecessors */
    const RecordStore& GetReplicas() const
    {
        return m_backup.GetStore();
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
    void NotifyUnreachable(const PeerAddress& peer) override;
    void NotifyRestarted(const PeerAddress& peer) override;
    uint64_t GetIndexBytes() const override;
    uint64_t GetNRecords() const override;
    void VisitRecords(const std::function<void(const Record&)>& visit) const override;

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
    void UsePublisher(const std::function<void(const detail::RecordChannel&)>& action);
    detail::RecordReplicas::Sender MakeReplicaSender();
    void Route(Record record, Purpose purpose, const Cause& cause);
    void Keep(const ChordTable& node, Record record);

    // The savings, in discovery-dht-shortcuts.cc.
    void SendBatches(std::vector<Record> records, Purpose purpose, const Cause& cause);
    void HandleBatch(const ChordTable& node, RingKey key, ByteReader message, const Cause& cause);

    std::vector<Record> DecodeRecords(ByteReader stored) const;
    std::vector<PeerAddress> FindReplicaHolders(const ChordTable& node) const;
    void Refresh();
    void ReplicateWhereChanged();

    Time m_refreshInterval;
    uint32_t m_replicas{0};
    uint32_t m_joinProbes{1};
    bool m_balanceNeighbors{false};
    bool m_balanceVirtualNodes{false};
    bool m_rememberHolders{false};
    bool m_combineUpdates{false};
    double m_balanceTolerance{0};

    detail::RecordPublisher m_publisher;
    detail::RecordLifetime m_lifetime;
    RecordStore m_store;
    detail::RecordReplicas m_backup;
    std::unique_ptr<LoadBalancer> m_balancer;
    std::unique_ptr<KnownHolders> m_holders;
};

} // namespace ns3::discovery

#endif // DISCOVERY_DHT_PROTOCOL_H
