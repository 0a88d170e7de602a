// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROUTING_INDEX_HEADERS_H
#define DISCOVERY_ROUTING_INDEX_HEADERS_H

#include "discovery-routing-index.h"

#include "ns3/discovery-traffic.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** A query on its way through a tree or forest. */
class IndexQueryHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = 2; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    OperationId id;              ///< names the query
    uint32_t hops{0};            ///< forwards before this one
    uint32_t timeLeftMs{0};      ///< after which the receiver answers with what it has
    Query query;                 ///< what is sought
    std::vector<GroupId> groups; ///< that have been sent the query, rising; empty in a tree
};

/** New values for the vectors that the receiver keeps for its link to the sender. */
class IndexUpdateHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = 3; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    IndexUpdate update; ///< the values
};

} // namespace ns3::discovery

#endif // DISCOVERY_ROUTING_INDEX_HEADERS_H
