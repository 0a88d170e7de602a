// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FOREST_OVERLAY_HELPER_H
#define DISCOVERY_FOREST_OVERLAY_HELPER_H

#include "discovery-overlay-helper.h"

#include <optional>

namespace ns3::discovery
{

/** Puts consecutive peers into groups, makes a random tree of each, and links the groups. */
class ForestOverlayHelper : public OverlayHelper
{
  public:
    /**
     * @param graph how the groups are linked
     * @param groupSize the mean size, at least 1; sizes are uniform from 1/3 to 5/3 of it
     * @param groupDegree the mean number of external links a group, at least 2
     */
    explicit ForestOverlayHelper(GroupGraph graph = GroupGraph::ScaleFree,
                                 double groupSize = 20,
                                 double groupDegree = 4);

    /** For GroupGraph::Random, sets the probability that would otherwise follow from the degree. */
    void SetLinkProbability(double probability);

    /** Gives all groups the mean size, rounded, but for one with the peers that are left over. */
    void SetEqualGroups(bool equal);

    /** Makes one group of the peers at each site, as PeerApplication::GetSite() has it. */
    void SetGroupsBySite(bool bySite);

    Overlay Generate(uint32_t peers) override;
    std::optional<OverlayRules> GetRules() const override;

  private:
    using GroupPairs = std::vector<std::pair<uint32_t, uint32_t>>;

    void Survey(const PeerSet& peers) override;
    std::vector<uint32_t> DrawGroupStarts(uint32_t peers);
    GroupPairs LinkScaleFree(uint32_t groups);
    GroupPairs LinkUniform(uint32_t groups);
    static GroupPairs LinkChain(uint32_t groups);
    GroupPairs LinkPeerPairs(const std::vector<uint32_t>& starts, std::vector<OverlayLink>& links);

    GroupGraph m_graph;
    double m_groupSize;
    double m_groupDegree;
    std::optional<double> m_linkProbability;
    bool m_equalGroups{false};
    bool m_bySite{false};
    std::vector<uint32_t> m_order;      // by site: the peers, site after site
    std::vector<uint32_t> m_siteStarts; // in that order, and then its end
};

} // namespace ns3::discovery

#endif // DISCOVERY_FOREST_OVERLAY_HELPER_H
