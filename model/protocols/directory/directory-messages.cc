// SPDX-License-Identifier: GPL-2.0-only

#include "directory-messages.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery::directory
{

namespace
{

bool
NamesPeers(ControlMessage::Kind kind)
{
    using Kind = ControlMessage::Kind;
    return kind == Kind::Confirm || kind == Kind::Suspect || kind == Kind::Trial;
}

} // namespace

void
ControlMessage::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteByte(static_cast<uint8_t>(kind));
    writer.WriteVarint(number);
    writer.WriteVarint(value);
    if (kind == Kind::Announce)
    {
        grid.Encode(writer);
    }
    else if (kind == Kind::Advice)
    {
        tolerances.Encode(writer);
    }
    else if (NamesPeers(kind))
    {
        writer.WriteVarint(peers.size());
        for (const Candidate& peer : peers)
        {
            peer.address.Encode(writer);
            writer.WriteByte(peer.strength);
        }
    }
}

void
ControlMessage::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not about the directory");
    kind = static_cast<Kind>(reader.ReadVarint(static_cast<uint8_t>(Kind::Probe)));
    number = reader.ReadVarint32();
    value = reader.ReadVarint32();
    grid = kind == Kind::Announce ? HubGrid::Decode(reader) : HubGrid();
    tolerances = kind == Kind::Advice ? Tolerances::Decode(reader) : Tolerances();
    peers.clear();
    for (std::size_t left = NamesPeers(kind) ? reader.ReadCount() : 0; left > 0; --left)
    {
        peers.push_back({PeerAddress::Decode(reader), reader.ReadByte()});
    }
}

void
FeedMessage::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(changes.size() * 8 + (mirror ? 4 : 0) + static_cast<uint8_t>(kind));
    writer.WriteVarint(step);
    if (kind != Kind::Changes)
    {
        writer.WriteVarint(incarnation);
        writer.WriteVarint(term);
    }
    for (const Change& change : changes)
    {
        if (mirror)
        {
            change.owner.Encode(writer);
        }
        change.Encode(writer);
    }
}

void
FeedMessage::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a feed");
    const uint64_t tag = reader.ReadVarint();
    ByteReader::Require(tag % 4 <= static_cast<uint8_t>(Kind::End), "no kind of feed");
    kind = static_cast<Kind>(tag % 4);
    mirror = (tag & 4) != 0;
    step = reader.ReadVarint32();
    incarnation = kind == Kind::Changes ? 0 : reader.ReadVarint32();
    term = kind == Kind::Changes ? 0 : reader.ReadVarint32();
    changes.clear();
    while (changes.size() < tag / 8)
    {
        const PeerAddress owner = mirror ? PeerAddress::Decode(reader) : PeerAddress();
        changes.push_back(Change::Decode(reader, owner));
    }
}

void
FeedMessage::Check(const Schema& schema) const
{
    for (const Change& change : changes)
    {
        change.copy.values.Check(schema);
    }
}

} // namespace ns3::discovery::directory
