// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-search-headers.h"

#include "ns3/discovery-codec.h"
#include "ns3/discovery-record.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(SearchHeader);
NS_OBJECT_ENSURE_REGISTERED(SearchReplyHeader);

TypeId
SearchHeader::GetTypeId()
{
    static TypeId tid = Register<SearchHeader>("ns3::discovery::SearchHeader");
    return tid;
}

TypeId
SearchHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
SearchHeader::Print(std::ostream& os) const
{
    os << "search " << id << " up to key " << KeyToString(last);
}

void
SearchHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    id.Encode(writer);
    credit.Encode(writer);
    writer.WriteVarint((index ? *index + 1 : 0) * 8 + (probe ? 4 : 0) +
                       static_cast<uint8_t>(spread));
    if (probe)
    {
        probe->sender.Encode(writer);
        writer.WriteVarint(probe->token);
    }
    EncodeKey(writer, last + 1); // a range mostly ends just before a round number
    EncodeQuery(writer, query);
    if (spread == Spread::Carry)
    {
        matches.Encode(writer);
    }
}

void
SearchHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a search");
    id = OperationId::Decode(reader);
    credit = Credit::Decode(reader);
    const uint32_t tag = reader.ReadVarint32(Schema::MAX_ATTRIBUTES * 8 + 7);
    spread = static_cast<Spread>(tag % 4);
    index = tag < 8 ? std::nullopt : std::optional<AttributeId>(tag / 8 - 1);
    probe.reset();
    if ((tag & 4) != 0)
    {
        probe = {PeerAddress::Decode(reader), reader.ReadVarint32()};
    }
    last = DecodeKey(reader) - 1;
    query = DecodeQuery(reader);
    matches = {};
    if (spread == Spread::Carry)
    {
        matches.Decode(reader);
    }
}

void
SearchHeader::Check(const Schema& schema) const
{
    query.Check(schema);
}

TypeId
SearchReplyHeader::GetTypeId()
{
    static TypeId tid = Register<SearchReplyHeader>("ns3::discovery::SearchReplyHeader");
    return tid;
}

TypeId
SearchReplyHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
SearchReplyHeader::Print(std::ostream& os) const
{
    os << "reply " << id << ", credit 2^-" << credit.exponent << ", " << matches.GetNBytes()
       << " bytes of matches";
}

void
SearchReplyHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    id.Encode(writer);
    credit.Encode(writer);
    matches.Encode(writer);
}

void
SearchReplyHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not the reply to a search");
    id = OperationId::Decode(reader);
    credit = Credit::Decode(reader);
    matches.Decode(reader);
}

} // namespace ns3::discovery
