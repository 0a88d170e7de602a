// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-chord-headers.h"

#include "ns3/discovery-record.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(ChordRouteHeader);
NS_OBJECT_ENSURE_REGISTERED(ChordControlHeader);

TypeId
ChordRouteHeader::GetTypeId()
{
    static TypeId tid = Register<ChordRouteHeader>("ns3::discovery::ChordRouteHeader");
    return tid;
}

TypeId
ChordRouteHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
ChordRouteHeader::Print(std::ostream& os) const
{
    os << "to key " << KeyToString(key) << ", hop " << hops << ", " << payload.size() << " bytes";
}

void
ChordRouteHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(uint64_t{slot} * 8 + (last ? 4 : 0) + static_cast<uint8_t>(purpose));
    writer.WriteVarint(hops);
    EncodeKey(writer, key);
    writer.WriteSized(payload);
}

void
ChordRouteHeader::Decode(ByteReader& reader)
{
    payload = DecodeAround(reader).CopyRest();
}

ByteReader
ChordRouteHeader::DecodeAround(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a routed message");
    const uint64_t target = reader.ReadVarint(uint64_t{UINT32_MAX} * 8 + 7);
    slot = target / 8;
    last = (target & 4) != 0;
    purpose = static_cast<Purpose>(target % 4);
    hops = reader.ReadVarint32();
    key = DecodeKey(reader);
    const std::size_t size = reader.ReadCount();
    ByteReader::Require(size > 0, "nothing to route");
    return {reader.ReadBytes(size), size};
}

TypeId
ChordControlHeader::GetTypeId()
{
    static TypeId tid = Register<ChordControlHeader>("ns3::discovery::ChordControlHeader");
    return tid;
}

TypeId
ChordControlHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
ChordControlHeader::Print(std::ostream& os) const
{
    os << "ring message " << static_cast<int>(kind) << " about " << KeyToString(subject.id);
}

void
ChordControlHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteByte(static_cast<uint8_t>(kind));
    writer.WriteVarint(slot);
    writer.WriteVarint(number);
    subject.Encode(writer);
    writer.WriteVarint(nodes.size());
    for (const ChordNode& node : nodes)
    {
        node.Encode(writer);
    }
    writer.WriteSized(payload);
}

void
ChordControlHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a ring message");
    kind = static_cast<Kind>(reader.ReadVarint(static_cast<uint8_t>(Kind::Echo)));
    slot = reader.ReadVarint32();
    number = reader.ReadVarint32();
    subject = ChordNode::Decode(reader);
    nodes.clear();
    for (std::size_t count = reader.ReadCount(); count > 0; --count)
    {
        nodes.push_back(ChordNode::Decode(reader));
    }
    payload = reader.ReadSized();
    const bool needsNodes =
        kind == Kind::Welcome || kind == Kind::HandOver || kind == Kind::Neighbors;
    ByteReader::Require(!needsNodes || nodes.size() > (kind == Kind::Welcome ? number : 0),
                        "too few nodes");
}

} // namespace ns3::discovery
