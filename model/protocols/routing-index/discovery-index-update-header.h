// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INDEX_UPDATE_HEADER_H
#define DISCOVERY_INDEX_UPDATE_HEADER_H

#include "discovery-link-counts.h"
#include "discovery-routing-index.h"

#include "ns3/discovery-traffic.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** New values for the vectors that the receiver keeps for its link to the sender. */
class IndexUpdateHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::INDEX_UPDATE; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    IndexUpdate update; ///< the values
};

/** Asks a neighbour to claim all of some fields, and send no more news of them for now. */
class IndexMuteHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::INDEX_MUTE; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    std::vector<uint32_t> fields; ///< rising
};

/** New values for the counts that the receiver keeps for its link to the sender. */
class CountUpdateHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::COUNT_UPDATE; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    CountUpdate update; ///< the values
};

} // namespace ns3::discovery

#endif // DISCOVERY_INDEX_UPDATE_HEADER_H
