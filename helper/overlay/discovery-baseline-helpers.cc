// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-baseline-helpers.h"

#include "first-records.h"

#include "ns3/discovery-central-protocol.h"
#include "ns3/discovery-flood-protocol.h"
#include "ns3/discovery-peer-helper.h"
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
FloodOverlayHelper::Install(const PeerSet& all)
{
    const auto rules = Create<OverlayRules>(m_graph.GetRules().value());
    for (FloodProtocol* protocol : PeerHelper::GetProtocols<FloodProtocol>(all))
    {
        if (protocol)
        {
            protocol->SetRules(rules);
        }
    }
    const PeerSet peers = all.GetPresent();

    const auto protocols = PeerHelper::GetProtocols<FloodProtocol>(peers);
    std::vector<OverlayLink> links = m_graph.Generate(peers.GetN()).GetLinks();
    for (const OverlayLink& link : links)
    {
        for (const auto& [own, other] : {std::pair(link.a, link.b), {link.b, link.a}})
        {
            if (protocols[own])
            {
                protocols[own]->AddNeighbor(peers.GetAddress(other));
            }
        }
    }
    return links;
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

} // namespace ns3::discovery
