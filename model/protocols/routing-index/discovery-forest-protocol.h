// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FOREST_PROTOCOL_H
#define DISCOVERY_FOREST_PROTOCOL_H

#include "discovery-routing-index-protocol.h"

namespace ns3::discovery
{

/**
 * The Forest of Trees: each group is a tree, and external links join the groups in any graph.
 * A query enters only groups whose bitmaps match, so its recall can be below 1; unless it is to
 * ReachAll, by the peers that have a match or an external link behind them.
 */
class ForestProtocol : public RoutingIndexProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    bool SupportsGroups() const override;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FOREST_PROTOCOL_H
