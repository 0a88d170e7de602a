// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-neighbor-protocol.h"

#include "overlay-keeper.h"

#include "ns3/discovery-error.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(NeighborProtocol);

TypeId
NeighborProtocol::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::NeighborProtocol")
                            .SetParent<DiscoveryProtocol>()
                            .SetGroupName("ResourceDiscovery");
    return tid;
}

NeighborProtocol::NeighborProtocol() = default;

NeighborProtocol::~NeighborProtocol() = default;

void
NeighborProtocol::DoDispose()
{
    m_keeper.reset();
    DiscoveryProtocol::DoDispose();
}

void
NeighborProtocol::SetNeighbors(const Neighborhood& neighborhood)
{
    m_keeper.reset();
    m_firstLinks.clear();
    for (const Neighbor& neighbor : neighborhood.neighbors)
    {
        m_firstLinks.push_back({neighbor.address, neighbor.role});
    }
    m_firstGroup = neighborhood.group;
    m_rules = neighborhood.rules;
    if (!m_rules && !m_firstLinks.empty()) // as from a list of edges
    {
        m_rules = Create<OverlayRules>(neighborhood.nGroups == 1
                                           ? OverlayRules()
                                           : OverlayRules::ForGroups(GroupGraph::ScaleFree, 20, 4));
    }
}

void
NeighborProtocol::Inherit(const DiscoveryProtocol& crashed)
{
    m_rules = static_cast<const NeighborProtocol&>(crashed).m_rules;
}

OverlayKeeper&
NeighborProtocol::GetKeeper()
{
    if (!m_keeper)
    {
        const OverlayRules rules =
            m_rules ? *m_rules : OverlayRules::ForGroups(GroupGraph::Uniform, 1, 4);
        const bool numbered = !rules.IsOneTree() && rules.maxSize > 1;
        LinkListener& listener = *this;
        m_keeper =
            std::make_unique<OverlayKeeper>(GetPeer(),
                                            listener,
                                            rules,
                                            std::move(m_firstLinks),
                                            numbered ? std::optional(m_firstGroup) : std::nullopt,
                                            false);
    }
    return *m_keeper;
}

const std::vector<LinkKeeper::Link>&
NeighborProtocol::GetLinks() const
{
    return m_keeper ? m_keeper->GetLinks() : m_firstLinks;
}

void
NeighborProtocol::Join(const PeerAddress& contact)
{
    if (!GetLinks().empty())
    {
        throw InputError("the peer is in an overlay, or has not finished joining one");
    }
    m_keeper.reset();
    m_firstLinks.clear();
    GetKeeper().Join(contact == GetPeer().GetAddress());
}

void
NeighborProtocol::Leave()
{
    GetKeeper().Leave();
}

void
NeighborProtocol::KeepUp()
{
    GetKeeper().KeepUp();
}

void
NeighborProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() == OverlayHeader::TYPE)
    {
        GetKeeper().Receive(from, message);
    }
    else
    {
        HandleMessage(from, message, cause);
    }
}

void
NeighborProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    if (GetPeer().DetectsFailures())
    {
        GetKeeper().NotifyGone(peer, false);
    }
}

void
NeighborProtocol::NotifyRestarted(const PeerAddress& peer)
{
    GetKeeper().NotifyGone(peer, true);
}

bool
NeighborProtocol::SupportsNewAttributes() const
{
    return true;
}

std::vector<PeerAddress>
NeighborProtocol::GetNeighbors() const
{
    std::vector<PeerAddress> neighbors;
    for (const LinkKeeper::Link& link : GetLinks())
    {
        if (link.state == LinkState::Live)
        {
            neighbors.push_back(link.address);
        }
    }
    return neighbors;
}

bool
NeighborProtocol::IsRepairing() const
{
    return std::any_of(GetLinks().begin(), GetLinks().end(), [](const LinkKeeper::Link& link) {
        return link.state == LinkState::Lost;
    });
}

// Nothing is kept for a link here, beside what the keeper has.

void
NeighborProtocol::NotifyLinkMade(uint32_t /* link */,
                                 const PeerAddress& /* neighbor */,
                                 bool /* external */)
{
}

void
NeighborProtocol::NotifyLinkLost(uint32_t /* link */)
{
}

void
NeighborProtocol::NotifyLinkRemoved(uint32_t /* link */)
{
}

} // namespace ns3::discovery
