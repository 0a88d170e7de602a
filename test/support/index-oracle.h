// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INDEX_ORACLE_H
#define DISCOVERY_INDEX_ORACLE_H

#include "ns3/discovery-overlay.h"
#include "ns3/discovery-routing-index-protocol.h"
#include "ns3/peer-application.h"

#include <set>

namespace ns3::discovery::test
{

/** Works out the papers' equations by walking over an overlay. */
class IndexOracle
{
  public:
    /** @return the first link vector that is not what a walk over the overlay gives, or "" */
    std::string FindWrongVector(bool withExternalIndex) const;

    /** @return the union of the bitmaps of all items in a group */
    Bitmap SummarizeGroup(uint32_t group) const;

    /** @return the groups joined to the origin's by a chain of groups whose bitmaps match */
    std::set<uint32_t> FindReachableGroups(uint32_t origin, const std::string& query) const;

    const std::vector<Ptr<PeerApplication>>& peers; ///< of the tree or forest
    const Overlay& overlay;                         ///< their links

  private:
    const RoutingIndex& GetIndex(uint32_t peer) const;
    std::set<uint32_t> WalkBehind(uint32_t from, uint32_t to) const;
    Bitmap Summarize(const std::set<uint32_t>& owners) const;
    std::set<uint32_t> GetMembers(uint32_t group) const;
    std::set<uint32_t> FindBordering(const std::set<uint32_t>& inside) const;
};

} // namespace ns3::discovery::test

#endif // DISCOVERY_INDEX_ORACLE_H
