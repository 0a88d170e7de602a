// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-flood-protocol.h"

#include "ns3/boolean.h"
#include "ns3/discovery-error.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(FloodProtocol);

TypeId
FloodProtocol::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::FloodProtocol")
            .SetParent<DiscoveryProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<FloodProtocol>()
            .AddAttribute("Ttl",
                          "Most hops that a flooded query takes; 0 for no limit.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&FloodProtocol::m_ttl),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute(
                "MergeReplies",
                "Whether a peer holds matches back until all its neighbours have answered, "
                "which saves messages, or passes them on at once, as Gnutella does.",
                BooleanValue(false),
                MakeBooleanAccessor(&FloodProtocol::m_mergeReplies),
                MakeBooleanChecker())
            .AddAttribute("QueryCacheSize",
                          "How many of the latest query ids a peer keeps, to spot duplicates.",
                          UintegerValue(64),
                          MakeUintegerAccessor(&FloodProtocol::m_queryCacheSize),
                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

void
FloodProtocol::Attach(PeerContext* peer)
{
    DiscoveryProtocol::Attach(peer);
    const RelayLinks& links = *this;
    m_relay.emplace(*peer,
                    links,
                    QueryRelay::Options{false, true, m_queryCacheSize, !m_mergeReplies});
}

void
FloodProtocol::DoDispose()
{
    m_relay.reset();
    DiscoveryProtocol::DoDispose();
}

void
FloodProtocol::AddNeighbor(const PeerAddress& neighbor)
{
    if (FindLink(neighbor))
    {
        throw InputError("two peers cannot be linked twice");
    }
    m_neighbors.push_back(neighbor);
}

void
FloodProtocol::Stop()
{
    m_relay->Clear();
}

void
FloodProtocol::StartQuery(const OperationId& id,
                          const Query& query,
                          const Time& deadline,
                          const Cause& cause)
{
    m_relay->Originate(id, query, deadline, cause);
}

void
FloodProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    const auto link = FindLink(from);
    ByteReader::Require(link.has_value(), "not from a neighbour");
    m_relay->Receive(*link, message, cause);
}

void
FloodProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    if (const auto link = FindLink(peer))
    {
        m_relay->HandleUnreachable(*link);
    }
}

std::optional<uint32_t>
FloodProtocol::FindLink(const PeerAddress& neighbor) const
{
    const auto found = std::find(m_neighbors.begin(), m_neighbors.end(), neighbor);
    return found == m_neighbors.end() ? std::nullopt
                                      : std::optional<uint32_t>(found - m_neighbors.begin());
}

uint32_t
FloodProtocol::GetNNeighbors() const
{
    return GetNLinks();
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
FloodProtocol::MakeFilter(RelayQueryHeader& query) const
{
    return [alive = m_ttl == 0 || query.hops < m_ttl](uint32_t) { return alive; };
}

} // namespace ns3::discovery
