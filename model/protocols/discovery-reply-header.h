// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_REPLY_HEADER_H
#define DISCOVERY_REPLY_HEADER_H

#include "discovery-credit.h"
#include "discovery-packed-matches.h"

#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** The answer to a query, for the peer that asked. */
class ReplyHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::REPLY; ///< the first byte of the message

    /** The first byte of one that is cut short or has credit. */
    static constexpr uint8_t LONG_TYPE = MessageType::LONG_REPLY;

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    OperationId id;                            ///< the query
    QueryStatus status{QueryStatus::Complete}; ///< of the part of the search that this covers
    bool early{false};            ///< whether it only passes on matches, ahead of the last reply
    uint32_t earlyReplies{0};     ///< that the sender sent before this last one
    PackedMatches matches;        ///< what was found
    bool cutShort{false};         ///< whether the query's `maxHops` kept it from some peer
    std::optional<Credit> credit; ///< if it goes straight to the origin
};

} // namespace ns3::discovery

#endif // DISCOVERY_REPLY_HEADER_H
