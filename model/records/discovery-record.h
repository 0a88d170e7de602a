// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORD_H
#define DISCOVERY_RECORD_H

#include "ns3/discovery-item.h"
#include "ns3/discovery-peer-address.h"
#include "ns3/discovery-ring-key.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** An index key: the place under which a copy of an item is stored. */
struct Filing
{
    friend bool operator==(const Filing& a, const Filing& b)
    {
        return a.key == b.key && a.index == b.index;
    }

    RingKey key{0};       ///< on a ring
    AttributeId index{0}; ///< tells apart several indexes that share the keys
};

/** A copy of an item for another peer to keep, or the news that a copy is withdrawn. */
struct Record
{
    /** Writes all but the key. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote, filed under the key */
    static Record Decode(ByteReader& reader, RingKey key);

    /** Throws InputError unless the item, if there is one, suits the schema. */
    void Check(const Schema& schema) const;

    Filing filing;            ///< where it is kept
    PeerAddress owner;        ///< the peer that has the item
    ItemId id{0};             ///< its number there
    uint64_t version{0};      ///< rises with each change at the owner, and with its incarnation
    std::optional<Item> item; ///< its values; absent if the copy is withdrawn
    mutable uint32_t age{0};  ///< rounds of upkeep since its owner sent it
};

/** Writes a key without its trailing zero bytes. */
void EncodeKey(ByteWriter& writer, RingKey key);

/** @return what EncodeKey() wrote */
RingKey DecodeKey(ByteReader& reader);

/** A Record on its way to the peer that is to keep it. Its key travels outside. */
class RecordHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::RECORD; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** Throws InputError unless the record suits the schema. */
    void Check(const Schema& schema) const
    {
        record.Check(schema);
    }

    Record record; ///< what is to be kept
};

} // namespace ns3::discovery

#endif // DISCOVERY_RECORD_H
