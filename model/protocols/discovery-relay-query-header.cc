// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-relay-query-header.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(RelayQueryHeader);

TypeId
RelayQueryHeader::GetTypeId()
{
    static TypeId tid = Register<RelayQueryHeader>("ns3::discovery::RelayQueryHeader");
    return tid;
}

TypeId
RelayQueryHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
RelayQueryHeader::Print(std::ostream& os) const
{
    os << "query " << id << ", " << timeLeftMs << " ms left, " << groups.size() << " groups";
}

void
RelayQueryHeader::Encode(ByteWriter& writer) const
{
    const bool isLong = maxHops > 0 || credit;
    writer.WriteByte(isLong ? LONG_TYPE : TYPE);
    id.Encode(writer);
    writer.WriteVarint(hops);
    writer.WriteVarint(timeLeftMs);
    EncodeQuery(writer, query);
    EncodeRising(writer, groups);
    if (isLong)
    {
        writer.WriteVarint(uint64_t{maxHops} * 2 + (credit ? 1 : 0));
    }
    if (credit)
    {
        credit->Encode(writer);
    }
}

void
RelayQueryHeader::Decode(ByteReader& reader)
{
    const uint8_t type = reader.ReadByte();
    ByteReader::Require(type == TYPE || type == LONG_TYPE, "not a query");
    id = OperationId::Decode(reader);
    hops = reader.ReadVarint32(INT32_MAX);
    timeLeftMs = reader.ReadVarint32();
    query = DecodeQuery(reader);
    groups = DecodeRising(reader);
    const uint32_t tag = type == LONG_TYPE ? reader.ReadVarint32() : 0;
    maxHops = tag / 2;
    credit = tag % 2 == 1 ? std::optional(Credit::Decode(reader)) : std::nullopt;
}

} // namespace ns3::discovery
