// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-central-protocol.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(LeaseHeader);

TypeId
LeaseHeader::GetTypeId()
{
    static TypeId tid = Register<LeaseHeader>("ns3::discovery::LeaseHeader");
    return tid;
}

TypeId
LeaseHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
LeaseHeader::Print(std::ostream& os) const
{
    os << "lease message " << static_cast<int>(kind) << ", version " << version;
}

void
LeaseHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteByte(static_cast<uint8_t>(kind));
    writer.WriteVarint(version);
}

void
LeaseHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not about a lease");
    kind = static_cast<Kind>(reader.ReadVarint(static_cast<uint8_t>(Kind::Register)));
    version = reader.ReadVarint(INT64_MAX);
}

} // namespace ns3::discovery
