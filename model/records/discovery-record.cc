// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-record.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(RecordHeader);

void
Record::Encode(ByteWriter& writer) const
{
    writer.WriteVarint(filing.index * 4U + (age > 0 ? 2 : 0) + (item ? 1 : 0));
    owner.Encode(writer);
    writer.WriteVarint(id);
    writer.WriteVarint(version);
    if (item)
    {
        EncodeItem(writer, *item);
    }
    if (age > 0)
    {
        writer.WriteVarint(age);
    }
}

Record
Record::Decode(ByteReader& reader, RingKey key)
{
    const uint32_t tag = reader.ReadVarint32(Schema::MAX_ATTRIBUTES * 4 - 1);
    return {{key, static_cast<AttributeId>(tag / 4)},
            PeerAddress::Decode(reader),
            reader.ReadVarint32(),
            reader.ReadVarint(),
            tag % 2 == 1 ? std::optional(DecodeItem(reader)) : std::nullopt,
            (tag & 2) != 0 ? reader.ReadVarint32() : 0};
}

void
Record::Check(const Schema& schema) const
{
    if (item)
    {
        item->Check(schema);
    }
}

void
EncodeKey(ByteWriter& writer, RingKey key)
{
    uint8_t size = 0;
    for (RingKey rest = key; rest != 0; rest <<= 8)
    {
        ++size;
    }
    writer.WriteByte(size);
    for (; key != 0; key <<= 8)
    {
        writer.WriteByte(static_cast<uint8_t>(key >> (RING_BITS - 8)));
    }
}

RingKey
DecodeKey(ByteReader& reader)
{
    RingKey key = 0;
    const uint32_t size = reader.ReadVarint32(sizeof(key));
    for (uint32_t i = 1; i <= size; ++i)
    {
        key |= RingKey{reader.ReadByte()} << (RING_BITS - 8 * i);
    }
    return key;
}

TypeId
RecordHeader::GetTypeId()
{
    static TypeId tid = Register<RecordHeader>("ns3::discovery::RecordHeader");
    return tid;
}

TypeId
RecordHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
RecordHeader::Print(std::ostream& os) const
{
    os << (record.item ? "keep" : "withdraw") << " item " << record.id << " of " << record.owner
       << ", version " << record.version;
}

void
RecordHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    record.Encode(writer);
}

void
RecordHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a record");
    record = Record::Decode(reader, 0);
}

} // namespace ns3::discovery
