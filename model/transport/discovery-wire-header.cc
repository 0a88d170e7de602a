// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-wire-header.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(WireHeader);

TypeId
WireHeader::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::WireHeader").SetParent<Header>().SetGroupName("ResourceDiscovery");
    return tid;
}

void
WireHeader::DecodeWhole(ByteReader reader)
{
    Decode(reader);
    ByteReader::Require(reader.GetRemaining() == 0, "bytes after the end");
}

TypeId
WireHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
WireHeader::Print(std::ostream& os) const
{
    os << GetSerializedSize() << " bytes";
}

Bytes
WireHeader::ToBytes() const
{
    Bytes bytes;
    bytes.reserve(64);
    ByteWriter writer(bytes);
    Encode(writer);
    return bytes;
}

uint32_t
WireHeader::GetSerializedSize() const
{
    return ToBytes().size();
}

void
WireHeader::Serialize(Buffer::Iterator start) const
{
    const Bytes bytes = ToBytes();
    start.Write(bytes.data(), bytes.size());
}

uint32_t
WireHeader::Deserialize(Buffer::Iterator start)
{
    Bytes bytes(start.GetRemainingSize());
    start.Read(bytes.data(), bytes.size());
    ByteReader reader(bytes);
    try
    {
        Decode(reader);
    }
    catch (const MalformedError&)
    {
        return 0;
    }
    return bytes.size() - reader.GetRemaining();
}

} // namespace ns3::discovery
