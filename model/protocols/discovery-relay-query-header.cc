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
    writer.WriteByte(TYPE);
    id.Encode(writer);
    writer.WriteVarint(hops);
    writer.WriteVarint(timeLeftMs);
    EncodeQuery(writer, query);
    EncodeRising(writer, groups);
}

void
RelayQueryHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a query");
    id = OperationId::Decode(reader);
    hops = reader.ReadVarint32(INT32_MAX);
    timeLeftMs = reader.ReadVarint32();
    query = DecodeQuery(reader);
    groups = DecodeRising(reader);
}

} // namespace ns3::discovery
