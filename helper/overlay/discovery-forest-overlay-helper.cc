// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-forest-overlay-helper.h"

#include "model/underlay/disjoint-sets.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace ns3::discovery
{

namespace
{

/** Beyond this a run would exhaust the memory of most machines before it said anything. */
constexpr double MAX_EXTERNAL_LINKS = 2e7;

void
CheckLinkCount(double expected)
{
    if (expected > MAX_EXTERNAL_LINKS)
    {
        throw InputError("the forest would have over 20 million external links; lower the group "
                         "degree or the link probability");
    }
}

} // namespace

ForestOverlayHelper::ForestOverlayHelper(GroupGraph graph, double groupSize, double groupDegree)
    : m_graph(graph),
      m_groupSize(groupSize),
      m_groupDegree(groupDegree)
{
    if (!(groupSize >= 1 && groupSize <= 1e9 && groupDegree >= 2 && groupDegree <= 1e9))
    {
        throw InputError("a forest needs a group size of 1 or more, and a degree of 2 or more");
    }
}

void
ForestOverlayHelper::SetLinkProbability(double probability)
{
    if (m_graph != GroupGraph::Random || !(probability >= 0 && probability <= 1))
    {
        throw InputError("a link probability is from 0 to 1, and for the random group graph only");
    }
    m_linkProbability = probability;
}

void
ForestOverlayHelper::SetEqualGroups(bool equal)
{
    m_equalGroups = equal;
}

std::optional<OverlayRules>
ForestOverlayHelper::GetRules() const
{
    return m_bySite ? OverlayRules::ForSites(m_graph, m_groupDegree)
                    : OverlayRules::ForGroups(m_graph, m_groupSize, m_groupDegree);
}

void
ForestOverlayHelper::SetGroupsBySite(bool bySite)
{
    m_bySite = bySite;
}

void
ForestOverlayHelper::Survey(const PeerSet& peers)
{
    if (!m_bySite)
    {
        return;
    }
    // Sites come in the order of their first peers, so that no router's number makes it a hub.
    const std::vector<uint32_t> sites = AskPeers(peers, &PeerApplication::GetSite);
    std::map<uint32_t, std::size_t> groupOfSite;
    std::vector<std::vector<uint32_t>> groups;
    for (uint32_t peer = 0; peer < sites.size(); ++peer)
    {
        const std::size_t group = groupOfSite.try_emplace(sites[peer], groups.size()).first->second;
        groups.resize(groupOfSite.size());
        groups[group].push_back(peer);
    }
    m_order.clear();
    m_siteStarts = {0};
    for (const std::vector<uint32_t>& group : groups)
    {
        m_order.insert(m_order.end(), group.begin(), group.end());
        m_siteStarts.push_back(m_order.size());
    }
}

Overlay
ForestOverlayHelper::Generate(uint32_t peers)
{
    if (m_bySite && (m_siteStarts.empty() || m_order.size() != peers))
    {
        throw InputError("a forest by site needs its peers; use Install()");
    }
    const std::vector<uint32_t> starts = m_bySite ? m_siteStarts : DrawGroupStarts(peers);
    const uint32_t groups = starts.size() - 1;
    std::vector<OverlayLink> links;
    for (uint32_t group = 0; group < groups; ++group)
    {
        for (uint32_t peer = starts[group] + 1; peer < starts[group + 1]; ++peer)
        {
            links.push_back({starts[group] + m_random.Below(peer - starts[group]), peer});
        }
    }
    if (groups > 1)
    {
        CheckLinkCount(groups * std::min<double>(m_groupDegree, groups) / 2);
        auto drawMember = [&](uint32_t group) {
            return starts[group] + m_random.Below(starts[group + 1] - starts[group]);
        };
        const GroupPairs pairs = m_graph == GroupGraph::ScaleFree ? LinkScaleFree(groups)
                                 : m_graph == GroupGraph::Uniform ? LinkUniform(groups)
                                 : m_graph == GroupGraph::Chain   ? LinkChain(groups)
                                                                  : LinkPeerPairs(starts, links);
        for (const auto& [a, b] : pairs)
        {
            links.push_back({drawMember(a), drawMember(b), true});
        }
    }
    for (std::size_t i = 0; m_bySite && i < links.size(); ++i)
    {
        links[i] = {m_order[links[i].a], m_order[links[i].b], links[i].external};
    }
    return {peers, std::move(links)};
}

/** @return the first peer of each group, and then the number of peers */
std::vector<uint32_t>
ForestOverlayHelper::DrawGroupStarts(uint32_t peers)
{
    const OverlayRules rules = OverlayRules::ForGroups(m_graph, m_groupSize, m_groupDegree);
    const uint32_t least = m_equalGroups ? std::lround(m_groupSize) : rules.minSize;
    const uint32_t most = m_equalGroups ? least : rules.maxSize;
    std::vector<uint32_t> starts{0};
    for (uint32_t left = peers; left > 0; left = peers - starts.back())
    {
        uint32_t size = least + m_random.Below(most - least + 1);
        if (size + least > left) // the rest would be too few for a group
        {
            size = left <= most ? left : left - least;
        }
        starts.push_back(starts.back() + size);
    }
    return starts;
}

ForestOverlayHelper::GroupPairs
ForestOverlayHelper::LinkScaleFree(uint32_t groups)
{
    GroupPairs pairs;
    std::vector<uint32_t> ends{0}; // a group stands here once for each of its links
    for (uint32_t group = 1; group < groups; ++group)
    {
        const uint32_t wanted = std::min(m_random.Round(m_groupDegree / 2), group);
        std::set<uint32_t> targets;
        while (targets.size() < wanted)
        {
            targets.insert(m_random.Pick(ends));
        }
        ends.resize(2 * pairs.size()); // drops the stand-in that group 0 began with
        for (uint32_t target : targets)
        {
            pairs.emplace_back(target, group);
            ends.insert(ends.end(), {target, group});
        }
    }
    return pairs;
}

ForestOverlayHelper::GroupPairs
ForestOverlayHelper::LinkUniform(uint32_t groups)
{
    // A ring in random order connects all; the remaining link ends are paired at random.
    std::set<std::pair<uint32_t, uint32_t>> pairs;
    const std::vector<uint32_t> ring = m_random.Permutation(groups);
    std::vector<uint32_t> ends;
    for (uint32_t i = 0; i < groups; ++i)
    {
        pairs.insert(std::minmax(ring[i], ring[(i + 1) % groups]));
        const uint32_t degree = std::min(m_random.Round(m_groupDegree), groups - 1);
        ends.insert(ends.end(), std::max(degree, 2U) - 2, i);
    }
    constexpr int ROUNDS = 50; // the last few ends may have no partner that they lack
    for (int round = 0; round < ROUNDS && ends.size() > 1; ++round)
    {
        m_random.Shuffle(ends);
        std::vector<uint32_t> unpaired(ends.size() % 2, ends.back());
        for (std::size_t i = 0; i + 1 < ends.size(); i += 2)
        {
            if (ends[i] == ends[i + 1] || !pairs.insert(std::minmax(ends[i], ends[i + 1])).second)
            {
                unpaired.insert(unpaired.end(), {ends[i], ends[i + 1]});
            }
        }
        ends = std::move(unpaired);
    }
    return {pairs.begin(), pairs.end()};
}

ForestOverlayHelper::GroupPairs
ForestOverlayHelper::LinkChain(uint32_t groups)
{
    GroupPairs pairs;
    for (uint32_t group = 1; group < groups; ++group)
    {
        pairs.emplace_back(group - 1, group);
    }
    return pairs;
}

/** Adds the links that chance gives. @return the groups that must be linked besides */
ForestOverlayHelper::GroupPairs
ForestOverlayHelper::LinkPeerPairs(const std::vector<uint32_t>& starts,
                                   std::vector<OverlayLink>& links)
{
    const uint32_t groups = starts.size() - 1;
    const uint32_t peers = starts.back();
    double candidates = 0;
    for (uint32_t group = 0; group < groups; ++group)
    {
        candidates += static_cast<double>(starts[group + 1] - starts[group]) * starts[group];
    }
    const double probability =
        m_linkProbability.value_or(std::min(1.0, groups * m_groupDegree / 2 / candidates));
    CheckLinkCount(probability * candidates);

    // The gaps between successes are geometric, so no draw is spent on a pair without a link.
    auto drawGap = [&] {
        return probability > 0 ? std::floor(std::log(m_random.Unit()) / std::log1p(-probability))
                               : static_cast<double>(peers);
    };
    DisjointSets components(groups);
    for (uint32_t group = 1; group < groups; ++group)
    {
        for (uint32_t peer = starts[group]; peer < starts[group + 1]; ++peer)
        {
            double other = drawGap();
            while (other < starts[group])
            {
                links.push_back({static_cast<uint32_t>(other), peer, true});
                const auto next = std::upper_bound(starts.begin(), starts.end(), links.back().a);
                components.Join(next - starts.begin() - 1, group);
                other += 1 + drawGap();
            }
        }
    }

    GroupPairs bridges;
    const std::vector<uint32_t> order = m_random.Permutation(groups);
    for (uint32_t i = 1; i < groups; ++i)
    {
        const uint32_t earlier = order[m_random.Below(i)];
        if (components.Join(earlier, order[i]))
        {
            bridges.emplace_back(earlier, order[i]);
        }
    }
    return bridges;
}

} // namespace ns3::discovery
