// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INDEX_UPDATE_HEADER_H
#define DISCOVERY_INDEX_UPDATE_HEADER_H

#include "discovery-routing-index.h"

#include "ns3/discovery-traffic.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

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

#endif // DISCOVERY_INDEX_UPDATE_HEADER_H
