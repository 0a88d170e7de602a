// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LINK_OPTIONS_H
#define DISCOVERY_LINK_OPTIONS_H

#include "discovery-protocol-registry.h"

namespace ns3::discovery
{

/** The attributes that all linkings share whose peers keep an index. */
struct IndexedLinks : Object
{
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @return the option for its attribute */
    static ProtocolOption GetOption();

    bool converged{true}; ///< the attribute Converged
};

/** The attributes of a tree or a forest. */
struct OverlayLinks : IndexedLinks
{
    /** @return the object TypeId */
    static TypeId GetTypeId();

    std::string file; ///< the attribute File
};

/** The attributes of LinkInTree(). */
struct TreeLinks : OverlayLinks
{
    /** @return the object TypeId */
    static TypeId GetTypeId();

    int shape{0};       ///< a TreeShape
    uint32_t degree{0}; ///< the attribute Degree
};

/** The attributes of LinkInForest(). */
struct ForestLinks : OverlayLinks
{
    /** @return the object TypeId */
    static TypeId GetTypeId();

    int graph{0};                ///< a GroupGraph
    int bySite{0};               ///< the attribute GroupBy: 1 for site
    double groupSize{0};         ///< the attribute GroupSize
    bool equalGroups{false};     ///< the attribute EqualGroups
    double groupDegree{0};       ///< the attribute GroupDegree
    std::string linkProbability; ///< a number, or nothing
};

/** The attributes of LinkInRandomGraph(). */
struct RandomGraphLinks : Object
{
    /** @return the object TypeId */
    static TypeId GetTypeId();

    double degree{0}; ///< the attribute Degree
};

/**
 * @return the seconds that a small message takes at a host of each class that the row's settings
 * have, at its processor or on its link; the first is that of peer 0
 */
std::vector<double> ListMessageTimes(const ProtocolRow& row);

} // namespace ns3::discovery

#endif // DISCOVERY_LINK_OPTIONS_H
