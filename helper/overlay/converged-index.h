// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CONVERGED_INDEX_H
#define DISCOVERY_CONVERGED_INDEX_H

#include "discovery-overlay.h"

#include "ns3/discovery-peer-set.h"
#include "ns3/discovery-routing-index.h"

namespace ns3::discovery
{

/** What the peers of a tree or forest would have told each other, worked out without them. */
class ConvergedIndex
{
  public:
    /** The peers' items must be known. The overlay must outlive this object. */
    ConvergedIndex(const Overlay& overlay, const PeerSet& peers, const IndexLayout& layout);

    /** @return the words of the vector that a peer keeps for its link to a neighbour */
    const uint64_t* GetVector(uint32_t peer, uint32_t neighbor, IndexPlane plane) const;

  private:
    /** A row of words for each peer. */
    using Rows = std::vector<uint64_t>;

    struct Plane
    {
        Rows below; // of the peer and all under it
        Rows above; // of the rest of its group
    };

    void HangTrees();
    void Spread(Plane& plane) const;
    void Add(Rows& rows, uint32_t row, const uint64_t* words) const;

    const Overlay& m_overlay;
    std::size_t m_rowSize;
    std::vector<uint32_t> m_parents; // a root is its own
    std::vector<uint32_t> m_leavesFirst;
    std::vector<uint32_t> m_roots; // by group
    std::array<Plane, 2> m_planes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CONVERGED_INDEX_H
