// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RELAY_QUERY_HEADER_H
#define DISCOVERY_RELAY_QUERY_HEADER_H

#include "discovery-credit.h"

#include "ns3/discovery-query.h"
#include "ns3/discovery-traffic.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** A query on its way from neighbour to neighbour, or to a server. */
class RelayQueryHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::RELAY_QUERY; ///< the first byte of the message

    /** The first byte of one with `maxHops` or credit. */
    static constexpr uint8_t LONG_TYPE = MessageType::LONG_RELAY_QUERY;

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** Throws InputError unless the query suits the schema. */
    void Check(const Schema& schema) const
    {
        query.Check(schema);
    }

    OperationId id;               ///< names the query
    uint32_t hops{0};             ///< forwards before this one
    uint32_t timeLeftMs{0};       ///< after which the receiver answers with what it has
    Query query;                  ///< what is sought
    std::vector<uint32_t> groups; ///< of a forest, that have been sent the query; rising
    uint32_t maxHops{0};          ///< the most forwards; 0 for any
    std::optional<Credit> credit; ///< if replies go straight to the origin
};

} // namespace ns3::discovery

#endif // DISCOVERY_RELAY_QUERY_HEADER_H
