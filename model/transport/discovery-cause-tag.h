// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CAUSE_TAG_H
#define DISCOVERY_CAUSE_TAG_H

#include "discovery-traffic.h"

#include "ns3/tag.h"

namespace ns3::discovery
{

/** Carries a datagram's Purpose and Cause beside its bytes, for measurement. */
class CauseTag : public Tag
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& os) const override;

    Purpose purpose{Purpose::Ack}; ///< why the datagram is sent
    Cause cause;                   ///< what set it off
};

} // namespace ns3::discovery

#endif // DISCOVERY_CAUSE_TAG_H
