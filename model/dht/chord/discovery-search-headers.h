// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SEARCH_HEADERS_H
#define DISCOVERY_SEARCH_HEADERS_H

#include "ns3/discovery-credit.h"
#include "ns3/discovery-query.h"
#include "ns3/discovery-reply-header.h"
#include "ns3/discovery-ring-key.h"

namespace ns3::discovery
{

/** A query for a range of keys. It is routed to the first of them, which travels outside. */
class SearchHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::SEARCH; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** Throws InputError unless the query suits the schema. */
    void Check(const Schema& schema) const;

    /** How a node passes on the part of the range that is not its own. */
    enum class Spread : uint8_t
    {
        Walk,      ///< to its successor
        Carry,     ///< the same, with the matches so far; only the last node replies
        Broadcast, ///< in pieces, between the nodes that it knows
        Refine     ///< as the sub-clusters of a Hilbert curve
    };

    /** Asks the receiver to say who it is. */
    struct Probe
    {
        PeerAddress sender; ///< who wants to know
        uint32_t token;     ///< for the answer
    };

    OperationId id;                   ///< names the query, and its origin
    Credit credit;                    ///< the share of the query that this is
    Spread spread{Spread::Walk};      ///< how it goes on
    std::optional<AttributeId> index; ///< in which to look; as for RecordStore::Search()
    std::optional<Probe> probe;       ///< for Spread::Refine
    RingKey last{LAST_KEY};           ///< the end of the range
    Query query;                      ///< what is sought
    PackedMatches matches;            ///< for Spread::Carry
};

/** Matches on their way straight to the origin, with the share of the query that they answer. */
class SearchReplyHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::SEARCH_REPLY; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    OperationId id;        ///< names the query
    Credit credit;         ///< the share
    PackedMatches matches; ///< what was found
};

} // namespace ns3::discovery

#endif // DISCOVERY_SEARCH_HEADERS_H
