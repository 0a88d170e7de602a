// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_BASELINE_HELPERS_H
#define DISCOVERY_BASELINE_HELPERS_H

#include "discovery-forest-overlay-helper.h"

namespace ns3::discovery
{

/** Links peers in a connected random graph of nearly even degree, as the flood has it. */
class FloodOverlayHelper
{
  public:
    /** Takes the mean number of links a peer, at least 2. */
    explicit FloodOverlayHelper(double degree = 4);

    /** Fixes the random stream, before Install(). @return how many streams it took */
    int64_t AssignStreams(int64_t stream);

    /** Links the peers, whose nodes must have their addresses. @return the links */
    std::vector<OverlayLink> Install(const PeerSet& peers);

  private:
    ForestOverlayHelper m_graph;
};

/** Makes the first of some peers that run CentralProtocol, and are online, the server of all. */
class CentralHelper
{
  public:
    /**
     * Chooses whether Install() gives the server the items that the peers have by then (the
     * default), or leaves the peers to send them. The result is the same.
     */
    void SetConverged(bool converged);

    /** Links the peers, whose nodes must have their addresses. */
    void Install(const PeerSet& peers) const;

  private:
    bool m_converged{true};
};

/**
 * Has peers on a wireless network link themselves to those within radio range, by beacons, and
 * follow them as they move. It is for the flood, and for any NeighborProtocol.
 */
class RadioOverlayHelper
{
  public:
    /**
     * Turns upkeep on, in whose rounds the beacons are sent. Peers of another protocol, and any
     * without ns-3's IPv4 stack, throw InputError.
     */
    static void Install(const PeerSet& peers);
};

} // namespace ns3::discovery

#endif // DISCOVERY_BASELINE_HELPERS_H
