// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-reply-header.h"

#include "ns3/discovery-codec.h"

#include <algorithm>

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
    os << "reply " << id << ' ' << ToString(status) << ", " << matches.size() << " matches";
}

void
ReplyHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    id.Encode(writer);
    writer.WriteVarint(uint64_t{earlyReplies} * 8 + (early ? 4 : 0) + static_cast<uint8_t>(status));
    EncodeMatches(writer, matches);
}

void
EncodeMatches(ByteWriter& writer, const std::vector<Match>& matches)
{
    writer.WriteVarint(matches.size());
    for (auto match = matches.begin(); match != matches.end();)
    {
        const PeerAddress& owner = match->owner;
        const auto runEnd = std::find_if(match, matches.end(), [&owner](const Match& other) {
            return other.owner != owner;
        });
        owner.Encode(writer);
        writer.WriteVarint(runEnd - match);
        for (; match != runEnd; ++match)
        {
            writer.WriteVarint(match->id);
            EncodeItem(writer, match->item);
        }
    }
}

void
ReplyHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a reply");
    id = OperationId::Decode(reader);
    const uint64_t tag = reader.ReadVarint(uint64_t{UINT32_MAX} * 8 + 7);
    status = static_cast<QueryStatus>(tag % 4);
    early = (tag & 4) != 0;
    earlyReplies = tag / 8;
    matches = DecodeMatches(reader);
}

std::vector<Match>
DecodeMatches(ByteReader& reader)
{
    const std::size_t count = reader.ReadCount();
    std::vector<Match> matches;
    while (matches.size() < count)
    {
        const PeerAddress owner = PeerAddress::Decode(reader);
        for (uint64_t run = reader.ReadVarint(count - matches.size()); run > 0; --run)
        {
            matches.push_back({owner, reader.ReadVarint32(), DecodeItem(reader)});
        }
    }
    return matches;
}

void
ReplyHeader::Check(const Schema& schema) const
{
    CheckMatches(matches, schema);
}

void
CheckMatches(const std::vector<Match>& matches, const Schema& schema)
{
    for (const Match& match : matches)
    {
        match.item.Check(schema);
    }
}

} // namespace ns3::discovery
