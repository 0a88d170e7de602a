// SPDX-License-Identifier: GPL-2.0-only

#include "converged-index.h"

namespace ns3::discovery
{

ConvergedIndex::ConvergedIndex(const Overlay& overlay,
                               const PeerSet& peers,
                               const IndexLayout& layout)
    : m_overlay(overlay),
      m_rowSize(layout.GetNWords())
{
    HangTrees();
    auto& [own, external] = m_planes;
    own.below.resize(peers.GetN() * m_rowSize);
    external.below = own.below;
    for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
    {
        peers.VisitItems(peer, [this, &layout, peer](ItemId, const Item& item) {
            Add(m_planes[0].below, peer, layout.Summarize(item).GetWords().data());
        });
    }
    Bitmap gateway = layout.MakeBitmap();
    if (layout.GetExtras().gateway)
    {
        gateway.Set(IndexLayout::GATEWAY_BIT);
    }
    for (const OverlayLink& link : overlay.GetLinks())
    {
        if (link.external)
        {
            Add(own.below, link.a, gateway.GetWords().data());
            Add(own.below, link.b, gateway.GetWords().data());
        }
    }
    Spread(own);
    for (const OverlayLink& link : overlay.GetLinks())
    {
        if (link.external)
        {
            Add(external.below, link.a, GetVector(link.a, link.b, IndexPlane::Link));
            Add(external.below, link.b, GetVector(link.b, link.a, IndexPlane::Link));
        }
    }
    Spread(external);
}

void
ConvergedIndex::Add(Rows& rows, uint32_t row, const uint64_t* words) const
{
    for (std::size_t i = 0; i < m_rowSize; ++i)
    {
        rows[row * m_rowSize + i] |= words[i];
    }
}

void
ConvergedIndex::HangTrees()
{
    m_parents = m_overlay.FindParents();
    std::vector<uint32_t> children(m_parents.size());
    for (uint32_t peer = 0; peer < m_parents.size(); ++peer)
    {
        if (m_parents[peer] == peer)
        {
            m_roots.push_back(peer);
        }
        else
        {
            ++children[m_parents[peer]];
        }
    }
    for (uint32_t peer = 0; peer < m_parents.size(); ++peer)
    {
        if (children[peer] == 0)
        {
            m_leavesFirst.push_back(peer);
        }
    }
    for (std::size_t next = 0; next < m_leavesFirst.size(); ++next)
    {
        const uint32_t peer = m_leavesFirst[next];
        if (m_parents[peer] != peer && --children[m_parents[peer]] == 0)
        {
            m_leavesFirst.push_back(m_parents[peer]);
        }
    }
}

/** Starts with each peer's own part in `below`. */
void
ConvergedIndex::Spread(Plane& plane) const
{
    Rows twice(plane.below.size()); // bits that two or more of a peer and its subtrees have
    for (uint32_t peer : m_leavesFirst)
    {
        for (std::size_t i = 0; m_parents[peer] != peer && i < m_rowSize; ++i)
        {
            const std::size_t own = peer * m_rowSize + i;
            const std::size_t parent = m_parents[peer] * m_rowSize + i;
            twice[parent] |= plane.below[parent] & plane.below[own];
            plane.below[parent] |= plane.below[own];
        }
    }
    plane.above.resize(plane.below.size());
    for (auto peer = m_leavesFirst.rbegin(); peer != m_leavesFirst.rend(); ++peer)
    {
        for (std::size_t i = 0; m_parents[*peer] != *peer && i < m_rowSize; ++i)
        {
            const std::size_t own = *peer * m_rowSize + i;
            const std::size_t parent = m_parents[*peer] * m_rowSize + i;
            plane.above[own] =
                plane.above[parent] | (plane.below[parent] & (twice[parent] | ~plane.below[own]));
        }
    }
}

const uint64_t*
ConvergedIndex::GetVector(uint32_t peer, uint32_t neighbor, IndexPlane plane) const
{
    const auto& groups = m_overlay.GetGroups();
    if (groups[peer] != groups[neighbor])
    {
        return m_planes[0].below.data() + m_roots[groups[neighbor]] * m_rowSize;
    }
    const Plane& rows = m_planes[static_cast<std::size_t>(plane)];
    return m_parents[neighbor] == peer ? rows.below.data() + neighbor * m_rowSize
                                       : rows.above.data() + peer * m_rowSize;
}

} // namespace ns3::discovery
