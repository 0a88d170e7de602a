// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PACKED_MATCHES_H
#define DISCOVERY_PACKED_MATCHES_H

#include "discovery-result.h"

#include "ns3/discovery-bytes.h"

namespace ns3::discovery
{

/**
 * Matches in the one form in which all protocols send them. Peers on the way only join such lists
 * end to end; the origin alone looks inside.
 */
class PackedMatches
{
  public:
    PackedMatches() = default;
    PackedMatches(const PackedMatches&) = default;
    PackedMatches(PackedMatches&&) = default;
    PackedMatches& operator=(const PackedMatches&) = default;
    PackedMatches& operator=(PackedMatches&&) = default;

    ~PackedMatches()
    {
        detail::SpareBuffers::Give(m_bytes);
    }

    /** Packs the matches. Neighbours in the list share an owner's address. */
    PackedMatches(const std::vector<Match>& matches)
    {
        Append(matches);
    }

    /** Packs more matches behind the others. */
    void Append(const std::vector<Match>& matches);

    /** Puts another list behind this one. */
    void Append(PackedMatches other);

    /** Keeps those that the selection wants, each once; throws as Unpack(). @return how many */
    std::size_t Select(const Selection& selection, const Schema& schema);

    /** Does so, and breaks ties as SelectMatches() does for the lookup. @return how many */
    std::size_t Select(const Selection& selection, const Schema& schema, const OperationId& lookup);

    /** @return the bytes that the matches take; 0 if there are none */
    std::size_t GetNBytes() const
    {
        return m_bytes.size();
    }

    /** @return the matches; throws MalformedError unless they make sense and suit the schema */
    std::vector<Match> Unpack(const Schema& schema) const;

    /** Writes the list with its size. */
    void Encode(ByteWriter& writer) const
    {
        writer.WriteSized(m_bytes);
    }

    /** Reads what Encode() wrote. */
    void Decode(ByteReader& reader);

  private:
    Bytes m_bytes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PACKED_MATCHES_H
