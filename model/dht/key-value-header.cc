// SPDX-License-Identifier: GPL-2.0-only

#include "key-value-header.h"

#include "ns3/discovery-record.h"

namespace ns3::discovery
{

void
KeyValueHeader::Print(std::ostream& os) const
{
    os << std::array{"put", "call", "answer", "moved"}[static_cast<std::size_t>(kind)] << ' '
       << token << ", " << payload.size() << " bytes";
}

void
KeyValueHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteByte(static_cast<uint8_t>(kind) + static_cast<uint8_t>(purpose) * 4 +
                     (first ? 16 : 0) + (guessed ? 32 : 0));
    writer.WriteVarint(token);
    if (kind != Kind::Answer)
    {
        EncodeKey(writer, key);
    }
    writer.WriteSized(payload);
}

void
KeyValueHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not about a key");
    const uint32_t tag = reader.ReadVarint32(63);
    kind = static_cast<Kind>(tag % 4);
    purpose = static_cast<Purpose>(tag / 4 % 4);
    first = (tag & 16) != 0;
    guessed = (tag & 32) != 0;
    token = reader.ReadVarint32();
    key = kind == Kind::Answer ? 0 : DecodeKey(reader);
    payload = reader.ReadSized();
}

} // namespace ns3::discovery
