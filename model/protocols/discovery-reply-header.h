// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_REPLY_HEADER_H
#define DISCOVERY_REPLY_HEADER_H

#include "discovery-result.h"

#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** Writes matches in the one form that all protocols use; neighbours share an owner's address. */
void EncodeMatches(ByteWriter& writer, const std::vector<Match>& matches);

/** @return what EncodeMatches() wrote; throws MalformedError */
std::vector<Match> DecodeMatches(ByteReader& reader);

/** Throws InputError unless all values suit the schema. */
void CheckMatches(const std::vector<Match>& matches, const Schema& schema);

/** The answer to a query, for the peer that asked. */
class ReplyHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = 1; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** Throws InputError unless all values suit the schema. */
    void Check(const Schema& schema) const;

    OperationId id;                            ///< the query
    QueryStatus status{QueryStatus::Complete}; ///< of the part of the search that this covers
    bool early{false};          ///< whether it only passes on matches, ahead of the last reply
    uint32_t earlyReplies{0};   ///< that the sender sent before this last one
    std::vector<Match> matches; ///< what was found
};

} // namespace ns3::discovery

#endif // DISCOVERY_REPLY_HEADER_H
