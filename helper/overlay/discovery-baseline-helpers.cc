// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-baseline-helpers.h"

#include "first-records.h"

#include "ns3/discovery-central-protocol.h"
#include "ns3/discovery-flood-protocol.h"
#include "ns3/discovery-neighbor-protocol.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/ipv4.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

FloodOverlayHelper::FloodOverlayHelper(double degree)
    : m_graph(GroupGraph::Uniform, 1, degree) // the graph of a forest whose groups are single peers
{
}

int64_t
FloodOverlayHelper::AssignStreams(int64_t stream)
{
    return m_graph.AssignStreams(stream);
}

std::vector<OverlayLink>
FloodOverlayHelper::Install(const PeerSet& peers)
{
    return m_graph.Install(peers).GetLinks();
}

void
CentralHelper::SetConverged(bool converged)
{
    m_converged = converged;
}

void
CentralHelper::Install(const PeerSet& all) const
{
    const auto allProtocols = PeerHelper::GetProtocols<CentralProtocol>(all);
    const PeerSet peers = all.GetPresent();
    const auto protocols = PeerHelper::GetProtocols<CentralProtocol>(peers);
    for (uint32_t i = 0; m_converged && peers.KnowsItems() && i < peers.GetN(); ++i)
    {
        for (Record& record : protocols[i] ? protocols[i]->TakeUnsent()
                                           : MakeFirstRecords(peers, i, CentralProtocol::File))
        {
            if (CentralProtocol* server = protocols.front())
            {
                server->GetStore().Apply(std::move(record), Simulator::Now());
            }
        }
    }
    for (CentralProtocol* protocol : allProtocols)
    {
        if (protocol)
        {
            protocol->SetServer((peers.GetN() > 0 ? peers : all).GetAddress(0));
        }
    }
}

void
RadioOverlayHelper::Install(const PeerSet& peers)
{
    const auto own = PeerHelper::GetPeers(peers.GetAll());
    for (DiscoveryProtocol* protocol : PeerHelper::GetProtocols<DiscoveryProtocol>(peers))
    {
        if (!dynamic_cast<FloodProtocol*>(protocol) && !dynamic_cast<NeighborProtocol*>(protocol))
        {
            throw InputError(
                "radio links form cycles, so they need the flood or a NeighborProtocol");
        }
    }
    for (const auto& peer : own)
    {
        if (!peer->GetNode()->GetObject<Ipv4>() || peer->GetAddress().IsIpv6())
        {
            throw InputError("beacons need ns-3's IPv4 stack on each node");
        }
    }
    const auto rules = Create<OverlayRules>(OverlayRules::ForGroups(GroupGraph::Uniform, 1, 2));
    rules->follows = OverlayRules::Follows::Radio;
    for (const auto& peer : own)
    {
        peer->GetProtocol()->SetNeighbors({{}, 0, 1, rules});
        peer->SetUpkeep(true);
    }
}

} // namespace ns3::discovery
