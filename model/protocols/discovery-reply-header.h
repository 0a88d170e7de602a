// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_REPLY_HEADER_H
#define DISCOVERY_REPLY_HEADER_H

#include "discovery-result.h"

#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** The answer to a query, in the one form that all protocols use. */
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
    std::vector<Match> matches;                ///< neighbours with one owner share its address
};

} // namespace ns3::discovery

#endif // DISCOVERY_REPLY_HEADER_H
