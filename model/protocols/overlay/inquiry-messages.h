// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INQUIRY_MESSAGES_H
#define DISCOVERY_INQUIRY_MESSAGES_H

#include "ns3/discovery-packed-matches.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** A query for any peer, which answers the sender and needs no link to it. */
class SearchRequest : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::INQUIRY; ///< its first byte

    /** Whose items are sought. */
    enum class Scope : uint8_t
    {
        Own,   ///< the receiver's
        Slot,  ///< those of the members of the hub at `place`
        Row,   ///< those of the members of all hubs in the row `place`
        Below, ///< those of the receiver's subtree
        Around ///< those of the whole tree, but for the subtree of the sender
    };

    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** Throws InputError unless the query suits the schema. */
    void Check(const Schema& schema) const
    {
        query.Check(schema);
    }

    uint32_t token{0};       ///< for the reply
    OperationId id;          ///< of the lookup
    Query query;             ///< what is sought
    uint32_t timeLeftMs{0};  ///< after which the receiver answers with what it has
    Scope scope{Scope::Own}; ///< whose items
    uint32_t rows{0};        ///< of the sender's grid of hubs, with Slot or Row
    uint32_t place{0};       ///< see Scope; in a tree, 1 more than the hops left, or 0 for any
    std::vector<PeerAddress> covered; ///< in a tree: peers on the way that have made a detour
};

/** The answer to a SearchRequest. */
class SearchReply : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::INQUIRY_REPLY; ///< its first byte

    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    uint32_t token{0};                         ///< of the request
    QueryStatus status{QueryStatus::Complete}; ///< Stopped if the sender is not in service
    PackedMatches matches;                     ///< what was found
    bool early{false};        ///< whether it only passes on matches, ahead of the last reply
    uint32_t earlyReplies{0}; ///< that were sent before this last one
};

} // namespace ns3::discovery

#endif // DISCOVERY_INQUIRY_MESSAGES_H
