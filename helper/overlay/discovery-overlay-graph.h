// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_GRAPH_H
#define DISCOVERY_OVERLAY_GRAPH_H

#include "ns3/application-container.h"
#include "ns3/discovery-peer-address.h"

#include <optional>
#include <ostream>
#include <vector>

namespace ns3::discovery
{

/** A file format for graphs. */
enum class GraphFormat
{
    Graphml, ///< for Gephi, yEd, igraph and NetworkX
    Dot      ///< for Graphviz
};

/** Who keeps whom as a neighbour, at one instant and under any protocol. */
struct OverlayGraph
{
    /** A peer that is online. */
    struct Peer
    {
        uint32_t number;                 ///< its position in the container
        PeerAddress address;             ///< where it is
        std::optional<uint32_t> group;   ///< in a forest
        std::vector<uint32_t> neighbors; ///< their numbers, rising
    };

    /** @return the overlay of these peers now; an application that is no peer throws InputError */
    static OverlayGraph Of(const ApplicationContainer& applications);

    /** @return whether some peer keeps one that does not keep it, as on a ring */
    bool IsDirected() const;

    /** Writes it, with each link once unless it is directed. */
    void Write(std::ostream& os, GraphFormat format) const;

    std::vector<Peer> peers; ///< by number
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_GRAPH_H
