// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ADAPTIVE_PROTOCOL_H
#define DISCOVERY_ADAPTIVE_PROTOCOL_H

#include "discovery-routing-index-protocol.h"

namespace ns3::discovery
{

/**
 * The tree with a joint index, direct replies, and links that tune themselves to the queries and
 * updates that they see. Its index may claim too much, but never too little.
 */
class AdaptiveProtocol : public RoutingIndexProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    bool SupportsGroups() const override;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ADAPTIVE_PROTOCOL_H
