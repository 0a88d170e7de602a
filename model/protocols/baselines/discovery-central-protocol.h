// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CENTRAL_PROTOCOL_H
#define DISCOVERY_CENTRAL_PROTOCOL_H

#include "ns3/discovery-protocol.h"
#include "ns3/discovery-record-publisher.h"
#include "ns3/discovery-record-store.h"

#include <map>
#include <memory>

namespace ns3::discovery
{

class LeaseTable;

/** A message about the time for which the server keeps a peer's records. */
class LeaseHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::LEASE; ///< the first byte of the message

    /** What the message says. */
    enum class Kind : uint8_t
    {
        Renew,   ///< the peer lives
        Doubt,   ///< it lives, and the server may lack some of its records
        Register ///< the server wants all its records
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    Kind kind{Kind::Renew}; ///< what it says
    uint64_t version{0};    ///< of the peer's latest record
};

/**
 * A directory service: one peer keeps a copy of every item, and answers every query. With upkeep,
 * each peer renews a lease in each round. The server drops the records of one whose lease runs out,
 * and asks for those of one that has none.
 */
class CentralProtocol : public DiscoveryProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    CentralProtocol();
    ~CentralProtocol() override;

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

    void Inherit(const DiscoveryProtocol& crashed) override;
    void Start() override;
    void Stop() override;
    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void KeepUp() override;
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
    void NotifyRestarted(const PeerAddress& peer) override;
    bool HandleUndelivered(UndeliveredMessage& message, bool restarted) override;
    std::size_t GetNPending() const override;
    std::vector<PeerAddress> GetNeighbors() const override;
    uint64_t GetIndexBytes() const override;
    uint64_t GetNRecords() const override;
    void VisitRecords(const std::function<void(const Record&)>& visit) const override;

  private:
    bool HasServer() const;
    bool IsServer() const;
    QueryStatus GetServerStatus() const;
    void RenewLease();
    void HandleLease(const PeerAddress& from, const LeaseHeader& message);
    LeaseTable& GetLeases();
    detail::RecordChannel MakeChannel();
    void SendRecord(Record record, Purpose purpose, const Cause& cause);
    std::vector<Match> Search(const OperationId& id, const Query& query);

    Time m_recoveredAt;   // when a server that has returned should have all records again
    PeerAddress m_server; // unset until it is named
    bool m_running{false};
    bool m_inDoubt{false}; // whether the server may lack some records of this peer
    detail::RecordPublisher m_publisher;
    RecordStore m_store;
    std::set<OperationId> m_asked;
    std::unique_ptr<LeaseTable> m_leases; // once upkeep is on, at the server
};

} // namespace ns3::discovery

#endif // DISCOVERY_CENTRAL_PROTOCOL_H
