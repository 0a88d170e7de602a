// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-flood-protocol.h"

#include "model/applied-attribute.h"

#include "ns3/assert.h"
#include "ns3/boolean.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-neighborhood.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryFloodProtocol");
NS_OBJECT_ENSURE_REGISTERED(FloodProtocol);

TypeId
FloodProtocol::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::FloodProtocol")
            .SetParent<OverlayProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<FloodProtocol>()
            .AddAttribute(
                "MergeReplies",
                "Whether a peer holds matches back until all its neighbours have answered, "
                "which saves messages, or passes them on at once, as Gnutella does.",
                BooleanValue(false),
                MakeApplyingAccessor<BooleanValue>(&FloodProtocol::m_mergeReplies,
                                                   &FloodProtocol::ApplyRelayOptions),
                MakeBooleanChecker())
            .AddAttribute("QueryCacheSize",
                          "How many of the latest query ids a peer keeps, to spot duplicates. "
                          "With more queries under way at once, some are passed on twice.",
                          UintegerValue(64),
                          MakeApplyingAccessor<UintegerValue>(&FloodProtocol::m_queryCacheSize,
                                                              &FloodProtocol::ApplyRelayOptions),
                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

void
FloodProtocol::Attach(PeerContext* peer)
{
    DiscoveryProtocol::Attach(peer);
    ApplyRelayOptions();
}

void
FloodProtocol::ApplyRelayOptions()
{
    if (HasPeer())
    {
        QueryRelay::Options options{};
        options.crossing = true;
        options.cacheSize = m_queryCacheSize;
        options.early = !m_mergeReplies;
        MakeRelay(options);
    }
}

void
FloodProtocol::AddNeighbor(const PeerAddress& neighbor)
{
    NS_LOG_FUNCTION(this << neighbor);
    if (FindLink(neighbor))
    {
        throw InputError("two peers cannot be linked twice");
    }
    m_neighbors.push_back(neighbor);
    SetParent(std::nullopt);
}

void
FloodProtocol::SetNeighbors(const Neighborhood& neighborhood)
{
    for (const Neighbor& neighbor : neighborhood.neighbors)
    {
        AddNeighbor(neighbor.address);
    }
    SetParent(std::nullopt);
    // A flood has no parents, so whatever it starts as, its repairs make a random graph.
    SetRules(neighborhood.rules && neighborhood.rules->maxSize == 1 ? neighborhood.rules : nullptr);
}

OverlayRules
FloodProtocol::GetDefaultRules() const
{
    return OverlayRules::ForGroups(GroupGraph::Uniform, 1, 4);
}

std::optional<uint32_t>
FloodProtocol::GetGroup() const
{
    return std::nullopt;
}

bool
FloodProtocol::IsExternal(uint32_t /* link */) const
{
    return true;
}

void
FloodProtocol::NotifyLinkMade(uint32_t link, const PeerAddress& neighbor, bool /* external */)
{
    NS_LOG_INFO("link " << link << " leads to " << neighbor);
    NS_ASSERT(link <= m_neighbors.size());
    m_neighbors.resize(std::max<std::size_t>(m_neighbors.size(), link + 1));
    m_neighbors[link] = neighbor;
}

void
FloodProtocol::NotifyLinkLost(uint32_t link)
{
    NS_ASSERT(link < m_neighbors.size());
    NS_LOG_INFO("link " << link << " to " << m_neighbors[link] << " is lost");
    m_neighbors[link] = {};
    OverlayProtocol::NotifyLinkLost(link);
}

void
FloodProtocol::NotifyLinkRemoved(uint32_t link)
{
    NS_ASSERT(link < m_neighbors.size());
    m_neighbors.erase(m_neighbors.begin() + link);
    OverlayProtocol::NotifyLinkRemoved(link);
}

std::optional<uint32_t>
FloodProtocol::FindLink(const PeerAddress& neighbor) const
{
    const auto found = std::find(m_neighbors.begin(), m_neighbors.end(), neighbor);
    return found == m_neighbors.end() ? std::nullopt
                                      : std::optional<uint32_t>(found - m_neighbors.begin());
}

uint32_t
FloodProtocol::GetNLinks() const
{
    return m_neighbors.size();
}

PeerAddress
FloodProtocol::GetNeighbor(uint32_t link) const
{
    return m_neighbors[link];
}

RelayLinks::Filter
FloodProtocol::MakeFilter(RelayQueryHeader& /* query */)
{
    return [](uint32_t) { return true; };
}

} // namespace ns3::discovery
