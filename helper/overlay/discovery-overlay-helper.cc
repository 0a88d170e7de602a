// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-overlay-helper.h"

#include "converged-index.h"
#include "helper/readers/overlay-reader.h"
#include "proximity-tree.h"
#include "round-trip-survey.h"

#include "ns3/discovery-neighborhood.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/discovery-ranks.h"
#include "ns3/discovery-routing-index-protocol.h"

#include <algorithm>
#include <numeric>

namespace ns3::discovery
{

namespace
{

/** The neighbours of all peers in one list, each peer's in the order of the overlay's links. */
struct Adjacency
{
    explicit Adjacency(const Overlay& overlay)
        : starts(overlay.GetGroups().size() + 1)
    {
        for (const OverlayLink& link : overlay.GetLinks())
        {
            ++starts[link.a];
            ++starts[link.b];
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        neighbors.resize(starts.back());
        for (auto link = overlay.GetLinks().rbegin(); link != overlay.GetLinks().rend(); ++link)
        {
            neighbors[--starts[link->a]] = link->b;
            neighbors[--starts[link->b]] = link->a;
        }
    }

    std::vector<std::size_t> starts; // for each peer, and the end
    std::vector<uint32_t> neighbors;
};

/** @return one of the protocols, if they have routing indexes; throws if they would misread each
 * other's */
const RoutingIndexProtocol*
FindRoutingIndex(const std::vector<DiscoveryProtocol*>& protocols)
{
    std::optional<const RoutingIndexProtocol*> first;
    for (const DiscoveryProtocol* protocol : protocols)
    {
        if (!protocol)
        {
            continue;
        }
        const auto* own = dynamic_cast<const RoutingIndexProtocol*>(protocol);
        first = first.value_or(own);
        if ((own == nullptr) != (*first == nullptr) ||
            (own && !(own->GetIndex().GetLayout().GetExtras() ==
                      (*first)->GetIndex().GetLayout().GetExtras())))
        {
            throw InputError("the peers of an overlay must agree on JointIndex, JointAxes, "
                             "JointCells and ReachAll, or have no routing index at all");
        }
    }
    return first.value_or(nullptr);
}

} // namespace

void
OverlayHelper::SetConverged(bool converged)
{
    m_converged = converged;
}

int64_t
OverlayHelper::AssignStreams(int64_t stream)
{
    return m_random.AssignStreams(stream);
}

std::optional<OverlayRules>
OverlayHelper::GetRules() const
{
    return std::nullopt;
}

void
OverlayHelper::Survey(const PeerSet& /* peers */)
{
}

std::vector<uint32_t>
OverlayHelper::AskPeers(const PeerSet& peers, uint32_t (PeerApplication::*ask)() const)
{
    std::vector<uint32_t> answers(peers.GetN());
    for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
    {
        answers[peer] = peers.Find(peer) ? (peers.Find(peer)->*ask)() : 0;
    }
    Ranks::KeepMax(answers);
    return answers;
}

Overlay
OverlayHelper::Install(const PeerSet& all)
{
    const auto allProtocols = PeerHelper::GetProtocols<DiscoveryProtocol>(all);
    const RoutingIndexProtocol* indexed = FindRoutingIndex(allProtocols);
    Neighborhood place;
    place.rules = GetRules() ? Create<OverlayRules>(*GetRules()) : nullptr;
    for (DiscoveryProtocol* protocol : allProtocols)
    {
        if (protocol)
        {
            protocol->SetNeighbors(place);
        }
    }

    const PeerSet peers = all.GetPresent();
    Survey(peers); // in which upkeep may run, and so after the rules
    Overlay overlay = Generate(peers.GetN());
    const auto protocols = PeerHelper::GetProtocols<DiscoveryProtocol>(peers);
    std::vector<PeerAddress> addresses(peers.GetN());
    for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
    {
        addresses[peer] = peers.GetAddress(peer);
    }
    std::optional<ConvergedIndex> converged;
    if (indexed && m_converged && peers.KnowsItems() && peers.GetN() > 0)
    {
        converged.emplace(overlay, peers, indexed->GetIndex().GetLayout());
    }

    const Adjacency adjacency(overlay);
    const auto& groups = overlay.GetGroups();
    const std::vector<uint32_t> parents = overlay.FindParents();
    place.nGroups = overlay.GetNGroups();
    for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
    {
        if (!protocols[peer])
        {
            continue;
        }
        const uint32_t* neighbors = adjacency.neighbors.data() + adjacency.starts[peer];
        const std::size_t count = adjacency.starts[peer + 1] - adjacency.starts[peer];
        place.group = groups[peer];
        place.neighbors.clear();
        for (std::size_t link = 0; link < count; ++link)
        {
            const uint32_t other = neighbors[link];
            place.neighbors.push_back({addresses[other],
                                       groups[other] != groups[peer] ? LinkRole::External
                                       : other == parents[peer]      ? LinkRole::Parent
                                                                     : LinkRole::Child,
                                       groups[other]});
        }
        protocols[peer]->SetNeighbors(place);
        if (auto* protocol = dynamic_cast<RoutingIndexProtocol*>(protocols[peer]))
        {
            for (uint32_t link = 0; converged && link < count; ++link)
            {
                for (IndexPlane plane : {IndexPlane::Link, IndexPlane::External})
                {
                    protocol->GetIndex().Preset(link,
                                                plane,
                                                converged->GetVector(peer, neighbors[link], plane),
                                                converged->GetVector(neighbors[link], peer, plane));
                }
            }
            protocol->Announce();
        }
    }
    return overlay;
}

TreeOverlayHelper::TreeOverlayHelper(TreeShape shape, uint32_t degree)
    : m_shape(shape),
      m_degree(degree)
{
    if (degree == 0)
    {
        throw InputError("a tree needs at least one child a peer");
    }
}

void
TreeOverlayHelper::Survey(const PeerSet& peers)
{
    if (m_shape == TreeShape::Proximity)
    {
        m_placement = PlaceByProximity(MeasureRoundTrips(peers), m_degree);
    }
    else if (m_shape == TreeShape::Capacity)
    {
        const std::vector<uint32_t> capacities = AskPeers(peers, &PeerApplication::GetCapacity);
        m_placement.resize(peers.GetN());
        std::iota(m_placement.begin(), m_placement.end(), 0);
        std::stable_sort(m_placement.begin(), m_placement.end(), [&](uint32_t a, uint32_t b) {
            return capacities[a] > capacities[b];
        });
    }
}

Overlay
TreeOverlayHelper::Generate(uint32_t peers)
{
    const bool placed = m_shape == TreeShape::Proximity || m_shape == TreeShape::Capacity;
    if (placed && m_placement.size() != peers)
    {
        throw InputError("a tree by proximity or capacity needs its peers; use Install()");
    }
    std::vector<OverlayLink> links;
    for (uint32_t peer = 1; peer < peers; ++peer)
    {
        const uint32_t parent =
            m_shape == TreeShape::Random ? m_random.Below(peer) : (peer - 1) / m_degree;
        links.push_back(placed ? OverlayLink{m_placement[parent], m_placement[peer]}
                               : OverlayLink{parent, peer});
    }
    Overlay overlay(peers, std::move(links));
    if (placed && peers > 0)
    {
        overlay.SetRoot(m_placement.front());
    }
    return overlay;
}

std::optional<OverlayRules>
TreeOverlayHelper::GetRules() const
{
    OverlayRules rules = OverlayRules::ForTree(m_degree);
    rules.follows =
        m_shape == TreeShape::Capacity ? OverlayRules::Follows::Capacity : rules.follows;
    return rules;
}

EdgeListOverlayHelper::EdgeListOverlayHelper(std::vector<OverlayLink> links)
    : m_links(std::move(links))
{
}

void
EdgeListOverlayHelper::Load(const std::string& path)
{
    LoadRenamed(path, {});
}

std::vector<std::string>
EdgeListOverlayHelper::LoadRenamed(const std::string& path, const Renames& renames)
{
    OverlayList list = ReadOverlayList(path, {std::nullopt, renames});
    m_links = std::move(list.links);
    m_lines = std::move(list.lines);
    m_path = path;
    return std::move(list.notes);
}

Overlay
EdgeListOverlayHelper::Generate(uint32_t peers)
{
    if (m_path.empty())
    {
        return {peers, m_links};
    }
    try
    {
        return {peers, m_links};
    }
    catch (const OverlayError& error)
    {
        throw InputError(m_path, m_lines[error.link], error.what());
    }
    catch (const InputError& error)
    {
        throw InputError(m_path + ": " + error.what());
    }
}

} // namespace ns3::discovery
