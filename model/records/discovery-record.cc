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
    const auto high = static_cast<uint64_t>(key >> 64);
    const auto low = static_cast<uint64_t>(key);
    std::array<uint8_t, 1 + sizeof(key)> bytes{};
    bytes[0] = low != 0    ? 16 - __builtin_ctzll(low) / 8
               : high != 0 ? 8 - __builtin_ctzll(high) / 8
                           : 0;
    boost::endian::store_big_u64(&bytes[1], high);
    boost::endian::store_big_u64(&bytes[9], low);
    writer.WriteBytes(bytes.data(), 1 + bytes[0]);
}

RingKey
DecodeKey(ByteReader& reader)
{
    const uint32_t size = reader.ReadVarint32(sizeof(RingKey));
    const uint8_t* bytes = reader.ReadBytes(size);
    std::array<uint8_t, sizeof(RingKey)> padded{};
    if (size < padded.size())
    {
        std::copy_n(bytes, size, padded.begin());
        bytes = padded.data();
    }
    return RingKey{boost::endian::load_big_u64(bytes)} << 64 |
           boost::endian::load_big_u64(bytes + 8);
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
