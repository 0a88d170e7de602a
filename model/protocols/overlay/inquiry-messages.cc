// SPDX-License-Identifier: GPL-2.0-only

#include "inquiry-messages.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery
{

void
SearchRequest::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(token);
    id.Encode(writer);
    EncodeQuery(writer, query);
    writer.WriteVarint(uint64_t{place} * 8 + static_cast<uint8_t>(scope));
    if (scope == Scope::Own)
    {
        return;
    }
    writer.WriteVarint(timeLeftMs);
    writer.WriteVarint(scope <= Scope::Row ? rows : covered.size());
    for (const PeerAddress& peer : covered)
    {
        peer.Encode(writer);
    }
}

void
SearchRequest::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a query");
    token = reader.ReadVarint32();
    id = OperationId::Decode(reader);
    query = DecodeQuery(reader);
    const uint32_t tag = reader.ReadVarint32();
    ByteReader::Require(tag % 8 <= static_cast<uint8_t>(Scope::Around), "no scope");
    scope = static_cast<Scope>(tag % 8);
    place = tag / 8;
    timeLeftMs = scope == Scope::Own ? 0 : reader.ReadVarint32();
    rows = scope == Scope::Slot || scope == Scope::Row ? reader.ReadVarint32() : 0;
    covered.clear();
    for (std::size_t left = scope > Scope::Row ? reader.ReadCount() : 0; left > 0; --left)
    {
        covered.push_back(PeerAddress::Decode(reader));
    }
}

void
SearchReply::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(uint64_t{token} * 4 + static_cast<uint8_t>(status));
    matches.Encode(writer);
    if (early || earlyReplies > 0)
    {
        writer.WriteVarint(earlyReplies);
    }
}

void
SearchReply::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a reply");
    const uint64_t tag = reader.ReadVarint(uint64_t{UINT32_MAX} * 4 + 3);
    token = tag / 4;
    status = static_cast<QueryStatus>(tag % 4);
    matches.Decode(reader);
    const bool inParts = reader.GetRemaining() > 0;
    earlyReplies = inParts ? reader.ReadVarint32() : 0;
    early = inParts && earlyReplies == 0;
}

} // namespace ns3::discovery
