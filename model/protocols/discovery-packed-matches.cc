// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-packed-matches.h"

#include "ns3/discovery-codec.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** Of a match with one number. */
constexpr std::size_t USUAL_SIZE = 24;

} // namespace

void
PackedMatches::Decode(ByteReader& reader)
{
    const std::size_t size = reader.ReadCount();
    m_bytes.clear();
    detail::SpareBuffers::Reserve(m_bytes,
                                  size > 0 ? size + USUAL_SIZE : 0); // the receiver may add its own
    ByteWriter(m_bytes).WriteBytes(reader.ReadBytes(size), size);
}

void
PackedMatches::Append(const std::vector<Match>& matches)
{
    if (matches.empty())
    {
        return;
    }
    detail::SpareBuffers::Reserve(m_bytes, m_bytes.size() + matches.size() * USUAL_SIZE);
    ByteWriter writer(m_bytes);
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
PackedMatches::Append(PackedMatches other)
{
    if (m_bytes.empty())
    {
        m_bytes = std::move(other.m_bytes);
    }
    else
    {
        ByteWriter(m_bytes).WriteBytes(other.m_bytes.data(), other.m_bytes.size());
    }
}

std::vector<Match>
PackedMatches::Unpack(const Schema& schema) const
{
    std::vector<Match> matches;
    matches.reserve(m_bytes.size() / USUAL_SIZE * 5 / 4);
    for (ByteReader reader(m_bytes); reader.GetRemaining() > 0;)
    {
        const PeerAddress owner = PeerAddress::Decode(reader);
        for (std::size_t run = reader.ReadCount(); run > 0; --run)
        {
            matches.push_back({owner, reader.ReadVarint32(), DecodeItem(reader)});
            CheckReceived(matches.back().item, schema);
        }
    }
    return matches;
}

std::size_t
PackedMatches::Select(const Selection& selection, const Schema& schema)
{
    std::vector<Match> matches = Unpack(schema);
    SortMatches(matches);
    SelectMatches(matches, selection);
    *this = matches;
    return matches.size();
}

std::size_t
PackedMatches::Select(const Selection& selection, const Schema& schema, const OperationId& lookup)
{
    std::vector<Match> matches = Unpack(schema);
    SortMatches(matches);
    SelectMatches(matches, selection, lookup);
    *this = matches;
    return matches.size();
}

} // namespace ns3::discovery
