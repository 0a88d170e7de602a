// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORD_REPLICAS_H
#define DISCOVERY_RECORD_REPLICAS_H

#include "discovery-record-store.h"

namespace ns3::discovery
{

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

    Bytes records; ///< encoded as in a hand-over of keys
};

namespace detail
{

/** @return records as a hand-over or a ReplicaHeader carries them: copies without their keys */
Bytes EncodeRecords(const std::vector<Record>& records);

/** @return what EncodeRecords() wrote, with the keys that `file` gives; throws MalformedError */
std::vector<Record> DecodeRecords(ByteReader stored,
                                  const Schema& schema,
                                  const RecordOutbox::Filer& file);

/** Sends one peer's records to the peers that back it up, and keeps those of the peers it backs up.
 */
class RecordReplicas
{
  public:
    using Sender = std::function<void(const PeerAddress&, const ReplicaHeader&)>;

    /** Keys that the peer is responsible for, and the peers that should have their replicas. */
    struct Placement
    {
        KeyArc arc;
        std::vector<PeerAddress> holders;
    };

    /** Sends the records, if there are any, to each holder. */
    static void Send(const std::vector<Record>& records,
                     const std::vector<PeerAddress>& holders,
                     const Sender& send);

    /** Sends all records of each placement whose arc or holders differ from the last call's. */
    void SendWhereChanged(const std::vector<Placement>& placements,
                          const RecordStore& store,
                          const Sender& send);

    /** Moves the replicas on an arc, which the peer has taken over, into its own store. */
    void Promote(const KeyArc& arc, RecordStore& store, const Time& now);

    /** @return the replicas that the peer keeps for others */
    RecordStore& GetStore()
    {
        return m_store;
    }

    /** @return the same */
    const RecordStore& GetStore() const
    {
        return m_store;
    }

  private:
    RecordStore m_store;
    std::vector<uint64_t> m_sent; // a hash of each placement of the last call
};

} // namespace detail

} // namespace ns3::discovery

#endif // DISCOVERY_RECORD_REPLICAS_H
