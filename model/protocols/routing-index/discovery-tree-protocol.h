// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TREE_PROTOCOL_H
#define DISCOVERY_TREE_PROTOCOL_H

#include "discovery-routing-index-protocol.h"

namespace ns3::discovery
{

/** Tree Vector: all peers form one tree, and each link has a bitmap of what lies behind it. */
class TreeProtocol : public RoutingIndexProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    bool SupportsGroups() const override;
};

} // namespace ns3::discovery

#endif // DISCOVERY_TREE_PROTOCOL_H
