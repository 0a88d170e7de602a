// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CENTRAL_PROTOCOL_H
#define DISCOVERY_CENTRAL_PROTOCOL_H

#include "ns3/discovery-protocol.h"
#include "ns3/discovery-record-store.h"

namespace ns3::discovery
{

/** A directory service: one peer keeps a copy of every item, and answers every query. */
class CentralProtocol : public DiscoveryProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Names the server, once. It is the peer that is given its own address. */
    void SetServer(const PeerAddress& server);

    /** @return where the server keeps the copy of an item */
    static std::vector<Filing> File(const Item& item);

    /** For a helper. @return the records that the peer has yet to send; it will not send them */
    std::vector<Record> TakeUnsent();

    /** @return the records that the peer keeps, as the server */
    RecordStore& GetStore()
    {
        return m_store;
    }

    void Start() override;
    void Stop() override;
    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override;
    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& deadline,
                    const Cause& cause) override;
    void NotifyQueryEnded(const OperationId& id) override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    uint32_t GetNNeighbors() const override;
    uint64_t GetIndexBytes() const override;
    uint64_t GetNRecords() const override;

  private:
    bool IsServer() const;
    void Publish(const Cause& cause);
    std::vector<Match> Search(const OperationId& id, const Query& query);

    bool m_running{false};
    std::optional<PeerAddress> m_server;
    RecordOutbox m_outbox;
    RecordStore m_store;
    std::set<OperationId> m_asked;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CENTRAL_PROTOCOL_H
