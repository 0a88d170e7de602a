// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-index-update-header.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(IndexUpdateHeader);

TypeId
IndexUpdateHeader::GetTypeId()
{
    static TypeId tid = Register<IndexUpdateHeader>("ns3::discovery::IndexUpdateHeader");
    return tid;
}

TypeId
IndexUpdateHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
IndexUpdateHeader::Print(std::ostream& os) const
{
    os << "update " << update.version << ", " << update.entries.size() << " entries";
}

void
IndexUpdateHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(update.version);
    writer.WriteVarint(update.entries.size());
    for (const auto& [plane, attribute, bins] : update.entries)
    {
        writer.WriteVarint(attribute * 2U + static_cast<uint8_t>(plane));
        EncodeBitmap(writer, bins);
    }
}

void
IndexUpdateHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not an update");
    update.version = reader.ReadVarint32();
    update.entries.clear();
    for (uint32_t count = reader.ReadVarint32(Schema::MAX_ATTRIBUTES * 2); count > 0; --count)
    {
        const uint32_t tag = reader.ReadVarint32(Schema::MAX_ATTRIBUTES * 2 - 1);
        update.entries.push_back({static_cast<IndexPlane>(tag % 2),
                                  static_cast<AttributeId>(tag / 2),
                                  DecodeBitmap(reader)});
    }
}

} // namespace ns3::discovery
