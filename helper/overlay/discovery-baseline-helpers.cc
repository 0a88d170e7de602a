// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-baseline-helpers.h"

#include "ns3/discovery-central-protocol.h"
#include "ns3/discovery-flood-protocol.h"
#include "ns3/discovery-peer-helper.h"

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
FloodOverlayHelper::Install(const ApplicationContainer& peers)
{
    const auto all = PeerHelper::GetPeers(peers);
    const auto protocols = PeerHelper::GetProtocols<FloodProtocol>(all);
    std::vector<OverlayLink> links = m_graph.Generate(all.size()).GetLinks();
    for (const OverlayLink& link : links)
    {
        protocols[link.a]->AddNeighbor(all[link.b]->GetAddress());
        protocols[link.b]->AddNeighbor(all[link.a]->GetAddress());
    }
    return links;
}

void
CentralHelper::SetConverged(bool converged)
{
    m_converged = converged;
}

void
CentralHelper::Install(const ApplicationContainer& peers) const
{
    const auto all = PeerHelper::GetPeers(peers);
    const auto protocols = PeerHelper::GetProtocols<CentralProtocol>(all);
    for (const auto& protocol : protocols)
    {
        if (m_converged)
        {
            protocol->RegisterAt(*protocols.front());
        }
        protocol->SetServer(all.front()->GetAddress());
    }
}

} // namespace ns3::discovery
