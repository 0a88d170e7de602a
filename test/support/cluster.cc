// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"

#include "ns3/simulator.h"

namespace ns3::discovery::test
{

Cluster::Cluster(const PeerHelper& helper, uint32_t size)
    : applications(network.Install(helper, size)),
      peers(PeerHelper::GetPeers(applications))
{
    for (const auto& peer : peers)
    {
        m_positions.emplace(peer->GetAddress(), m_positions.size());
        peer->TraceConnectWithoutContext("MessageRx", MakeCallback(&Cluster::NoteMessage, this));
    }
}

void
Cluster::Link(OverlayHelper& helper)
{
    overlay = helper.Install(applications);
}

void
Cluster::Link(std::vector<OverlayLink> links)
{
    EdgeListOverlayHelper helper(std::move(links));
    Link(helper);
}

void
Cluster::NoteMessage(const Transfer& message)
{
    if (message.purpose == Purpose::Query)
    {
        m_outcome.reached.insert(m_positions.at(message.to));
    }
}

void
Cluster::NoteResult(const QueryResult& result)
{
    m_outcome.result = result;
    for (const Match& match : result.matches)
    {
        m_outcome.items.emplace(m_positions.at(match.owner), match.id);
    }
}

Outcome
Cluster::Lookup(uint32_t origin, const std::string& query)
{
    m_outcome = {};
    m_outcome.result.status = QueryStatus::Stopped;
    peers.at(origin)->Lookup(query, MakeCallback(&Cluster::NoteResult, this));
    Simulator::Run();
    return m_outcome;
}

RoutingIndexProtocol&
Cluster::GetProtocol(uint32_t peer) const
{
    return *DynamicCast<RoutingIndexProtocol>(peers.at(peer)->GetProtocol());
}

TrafficCounters
Cluster::GetTraffic() const
{
    TrafficCounters total;
    for (const auto& peer : peers)
    {
        total += peer->GetTransport()->GetCounters();
    }
    return total;
}

IndexOracle
Cluster::GetOracle() const
{
    return {peers, overlay.value()};
}

} // namespace ns3::discovery::test
