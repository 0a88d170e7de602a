// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NEIGHBORHOOD_H
#define DISCOVERY_NEIGHBORHOOD_H

#include "discovery-link-keeper.h"
#include "discovery-overlay-rules.h"

namespace ns3::discovery
{

/** The peer at the other end of a link that a helper has made. */
struct Neighbor
{
    PeerAddress address; ///< where it is
    LinkRole role;       ///< in a random graph, every link is external
    uint32_t group;      ///< its group; in a random graph, each peer is one
};

/** A peer's place in an overlay, as a helper gives it to DiscoveryProtocol::SetNeighbors(). */
struct Neighborhood
{
    std::vector<Neighbor> neighbors; ///< each of which has this peer among its own
    uint32_t group{0};               ///< the peer's own
    uint32_t nGroups{1};             ///< in the whole overlay
    Ptr<const OverlayRules> rules;   ///< the shape to keep as peers come and go; may be null
};

} // namespace ns3::discovery

#endif // DISCOVERY_NEIGHBORHOOD_H
