// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-reply-header.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(ReplyHeader);

TypeId
ReplyHeader::GetTypeId()
{
    static TypeId tid = Register<ReplyHeader>("ns3::discovery::ReplyHeader");
    return tid;
}

TypeId
ReplyHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
ReplyHeader::Print(std::ostream& os) const
{
    os << "reply " << id << ' ' << ToString(status) << ", " << matches.GetNBytes()
       << " bytes of matches";
}

void
ReplyHeader::Encode(ByteWriter& writer) const
{
    const bool isLong = cutShort || credit;
    writer.WriteByte(isLong ? LONG_TYPE : TYPE);
    id.Encode(writer);
    writer.WriteVarint(uint64_t{earlyReplies} * 8 + (early ? 4 : 0) + static_cast<uint8_t>(status));
    matches.Encode(writer);
    if (isLong)
    {
        writer.WriteByte((cutShort ? 2 : 0) + (credit ? 1 : 0));
    }
    if (credit)
    {
        credit->Encode(writer);
    }
}

void
ReplyHeader::Decode(ByteReader& reader)
{
    const uint8_t type = reader.ReadByte();
    ByteReader::Require(type == TYPE || type == LONG_TYPE, "not a reply");
    id = OperationId::Decode(reader);
    const uint64_t tag = reader.ReadVarint(uint64_t{UINT32_MAX} * 8 + 7);
    status = static_cast<QueryStatus>(tag % 4);
    early = (tag & 4) != 0;
    earlyReplies = tag / 8;
    matches.Decode(reader);
    const uint32_t flags = type == LONG_TYPE ? reader.ReadVarint32(3) : 0;
    cutShort = flags >= 2;
    credit = flags % 2 == 1 ? std::optional(Credit::Decode(reader)) : std::nullopt;
}

} // namespace ns3::discovery
