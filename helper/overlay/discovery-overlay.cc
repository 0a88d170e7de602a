// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-overlay.h"

#include "model/underlay/disjoint-sets.h"

#include <set>

namespace ns3::discovery
{

namespace
{

[[noreturn]] void
Reject(const std::vector<OverlayLink>& links, std::size_t i, const std::string& cause)
{
    throw OverlayError(i,
                       "the link from peer " + std::to_string(links[i].a) + " to " +
                           std::to_string(links[i].b) + " " + cause);
}

} // namespace

Overlay::Overlay(uint32_t peers, std::vector<OverlayLink> links)
    : m_links(std::move(links)),
      m_groups(peers)
{
    DisjointSets sets(peers);
    for (std::size_t i = 0; i < m_links.size(); ++i)
    {
        const auto [a, b, external] = m_links[i];
        if (std::max(a, b) >= peers)
        {
            Reject(m_links, i, "leaves the " + std::to_string(peers) + " peers, numbered from 0");
        }
        if (!external && !sets.Join(a, b))
        {
            Reject(m_links, i, "closes a cycle, which only external links may");
        }
    }

    std::vector<uint32_t> groupOfRoot(peers, UINT32_MAX);
    for (uint32_t peer = 0; peer < peers; ++peer)
    {
        uint32_t& group = groupOfRoot[sets.Find(peer)];
        group = group == UINT32_MAX ? m_nGroups++ : group;
        m_groups[peer] = group;
    }

    std::set<std::pair<uint32_t, uint32_t>> seen;
    for (std::size_t i = 0; i < m_links.size(); ++i)
    {
        const auto [a, b, external] = m_links[i];
        if (external && (m_groups[a] == m_groups[b] || !seen.insert(std::minmax(a, b)).second))
        {
            Reject(m_links, i, "is external, but lies inside a group or repeats another");
        }
        sets.Join(a, b);
    }
    for (uint32_t peer = 1; peer < peers; ++peer)
    {
        if (sets.Find(peer) != sets.Find(0))
        {
            throw InputError("no chain of links joins peer " + std::to_string(peer) + " to peer 0");
        }
    }
}

void
Overlay::SetRoot(uint32_t peer)
{
    if (m_nGroups != 1 || peer >= m_groups.size())
    {
        throw InputError("only a single tree can be given a root, among its peers");
    }
    m_root = peer;
}

std::vector<uint32_t>
Overlay::FindParents() const
{
    // Plucks leaves. The XOR of a peer's neighbours is its parent once the others are gone.
    std::vector<uint32_t> parents(m_groups.size());
    std::vector<uint32_t> degrees(m_groups.size());
    for (const auto& [a, b, external] : m_links)
    {
        if (!external)
        {
            ++degrees[a];
            ++degrees[b];
            parents[a] ^= b;
            parents[b] ^= a;
        }
    }
    std::vector<uint32_t> roots;
    for (uint32_t peer = m_root; peer < m_groups.size(); ++peer)
    {
        if (m_groups[peer] == roots.size())
        {
            roots.push_back(peer);
            degrees[peer] += 2; // so that it is never a leaf
        }
    }
    for (uint32_t peer = 0; peer < m_groups.size(); ++peer)
    {
        for (uint32_t leaf = peer; degrees[leaf] == 1; leaf = parents[leaf])
        {
            degrees[leaf] = 0;
            parents[parents[leaf]] ^= leaf;
            --degrees[parents[leaf]];
        }
    }
    for (uint32_t root : roots)
    {
        parents[root] = root;
    }
    return parents;
}

} // namespace ns3::discovery
