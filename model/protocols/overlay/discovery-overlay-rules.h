// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_RULES_H
#define DISCOVERY_OVERLAY_RULES_H

#include "ns3/simple-ref-count.h"

#include <cmath>
#include <cstdint>

namespace ns3::discovery
{

/** How the groups of a forest are linked. The result is always connected. */
enum class GroupGraph
{
    ScaleFree, ///< by preferential attachment (Barabasi and Albert)
    Uniform,   ///< at random, with nearly the same degree for all
    Random,    ///< each pair of peers in different groups with one probability
    Chain      ///< each to the next, as in the Report's analysis; upkeep does not preserve this
};

/**
 * The shape that peers keep their overlay in, as they come and go. A tree is one group without
 * bounds, and a flood has groups of one.
 */
struct OverlayRules : SimpleRefCount<OverlayRules>
{
    /** What the links go by, beside the sizes. */
    enum class Follows : uint8_t
    {
        Nothing,  ///< any peer may be anywhere
        Capacity, ///< in a tree, no parent is weaker than its child, or than any leaf
        Sites,    ///< a group is the peers of one site
        Radio     ///< with groups of one, a peer is linked to those whose broadcasts it hears
    };

    /** @return the rules of one tree with so many children a peer */
    static OverlayRules ForTree(uint32_t maxChildren)
    {
        OverlayRules rules;
        rules.maxChildren = maxChildren;
        return rules;
    }

    /** @return the rules of groups with this mean size and mean number of neighbouring groups */
    static OverlayRules ForGroups(GroupGraph graph, double size, double degree)
    {
        OverlayRules rules;
        rules.minSize = static_cast<uint32_t>(std::ceil(size / 3));
        rules.maxSize = static_cast<uint32_t>(std::floor(size * 5 / 3));
        rules.graph = graph;
        rules.degree = degree;
        return rules;
    }

    /** @return the rules of one group at each site, of whatever size */
    static OverlayRules ForSites(GroupGraph graph, double degree)
    {
        OverlayRules rules = ForGroups(graph, 1, degree);
        rules.maxSize = UINT32_MAX - 1;
        rules.follows = Follows::Sites;
        return rules;
    }

    /** @return whether all peers belong in one tree */
    bool IsOneTree() const
    {
        return maxSize == UINT32_MAX;
    }

    uint32_t maxChildren{5};               ///< beyond which a peer takes no more
    uint32_t minSize{UINT32_MAX};          ///< below which a group merges with another
    uint32_t maxSize{UINT32_MAX};          ///< above which it splits
    GroupGraph graph{GroupGraph::Uniform}; ///< whose distribution a new group draws its degree from
    double degree{0};                      ///< the mean of that
    Follows follows{Follows::Nothing};     ///< what else decides the links
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_RULES_H
