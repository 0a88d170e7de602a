// SPDX-License-Identifier: GPL-2.0-only

#include "kademlia-header.h"

namespace ns3::discovery
{

namespace
{

void
WriteId(ByteWriter& writer, RingKey id)
{
    writer.WriteFixed(static_cast<uint64_t>(id >> 64), 8);
    writer.WriteFixed(static_cast<uint64_t>(id), 8);
}

RingKey
ReadId(ByteReader& reader)
{
    const RingKey high = reader.ReadFixed(8);
    return high << 64 | reader.ReadFixed(8);
}

} // namespace

void
KademliaHeader::Print(std::ostream& os) const
{
    constexpr std::array NAMES{"find", "join", "contacts", "ping", "pong", "hand-over", "gone"};
    os << NAMES[static_cast<std::size_t>(kind)] << " from " << KeyToString(sender);
}

void
KademliaHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteByte(static_cast<uint8_t>(kind) * 4 + static_cast<uint8_t>(purpose));
    WriteId(writer, sender);
    if (kind <= Kind::Contacts)
    {
        writer.WriteVarint(token);
    }
    if (kind < Kind::Contacts)
    {
        WriteId(writer, key);
    }
    else if (kind == Kind::Contacts)
    {
        writer.WriteVarint(contacts.size());
        for (const KademliaContact& contact : contacts)
        {
            WriteId(writer, contact.id);
            contact.address.Encode(writer);
        }
    }
    else if (kind == Kind::HandOver)
    {
        writer.WriteSized(stored);
    }
}

void
KademliaHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a message of Kademlia");
    const uint32_t tag = reader.ReadVarint32(static_cast<uint8_t>(Kind::Gone) * 4 + 3);
    kind = static_cast<Kind>(tag / 4);
    purpose = static_cast<Purpose>(tag % 4);
    sender = ReadId(reader);
    token = kind <= Kind::Contacts ? reader.ReadVarint32() : 0;
    key = kind < Kind::Contacts ? ReadId(reader) : 0;
    contacts.resize(kind == Kind::Contacts ? reader.ReadCount() : 0);
    for (KademliaContact& contact : contacts)
    {
        contact = {ReadId(reader), PeerAddress::Decode(reader)};
    }
    stored = kind == Kind::HandOver ? reader.ReadSized() : Bytes();
}

} // namespace ns3::discovery
