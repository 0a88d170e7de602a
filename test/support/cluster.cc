// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"

#include "ns3/discovery-query-parser.h"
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

/** @return the peers that internal links join to `to` without passing `from` */
std::set<uint32_t>
Cluster::WalkBehind(uint32_t from, uint32_t to) const
{
    std::set<uint32_t> behind{to};
    for (std::size_t known = 0; known != behind.size();)
    {
        known = behind.size();
        for (const auto& [a, b, external] : overlay->GetLinks())
        {
            if (!external && a != from && b != from && behind.count(a) + behind.count(b) > 0)
            {
                behind.insert({a, b});
            }
        }
    }
    return behind;
}

std::set<uint32_t>
Cluster::GetMembers(uint32_t group) const
{
    std::set<uint32_t> members;
    for (uint32_t peer = 0; peer < peers.size(); ++peer)
    {
        if (overlay->GetGroups()[peer] == group)
        {
            members.insert(peer);
        }
    }
    return members;
}

/** @return the members of all groups to which these peers have an external link */
std::set<uint32_t>
Cluster::FindBordering(const std::set<uint32_t>& inside) const
{
    std::set<uint32_t> bordering;
    for (const auto& [a, b, external] : overlay->GetLinks())
    {
        if (external && inside.count(a) + inside.count(b) > 0)
        {
            bordering.merge(GetMembers(overlay->GetGroups()[inside.count(a) > 0 ? b : a]));
        }
    }
    return bordering;
}

Bitmap
Cluster::Summarize(const std::set<uint32_t>& owners) const
{
    const IndexLayout& layout = GetProtocol(0).GetIndex().GetLayout();
    Bitmap bitmap = layout.MakeBitmap();
    for (uint32_t owner : owners)
    {
        for (const auto& [id, item] : peers[owner]->GetRepository().GetItems())
        {
            for (const auto& [attribute, value] : item.GetEntries())
            {
                bitmap.Set(layout.Locate(attribute, value));
            }
        }
    }
    return bitmap;
}

Bitmap
Cluster::SummarizeGroup(uint32_t group) const
{
    return Summarize(GetMembers(group));
}

std::string
Cluster::FindWrongVector(bool withExternalIndex) const
{
    for (const auto& [a, b, external] : overlay->GetLinks())
    {
        for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)})
        {
            const RoutingIndex& index = GetProtocol(from).GetIndex();
            const uint32_t link = index.FindLink(peers[to]->GetAddress()).value();
            const std::set<uint32_t> behind = WalkBehind(from, to);
            const std::string name = std::to_string(from) + " to " + std::to_string(to);
            if (!(index.GetVector(link, IndexPlane::Link) == Summarize(behind)))
            {
                return "link vector from " + name;
            }
            if (withExternalIndex && !(index.GetVector(link, IndexPlane::External) ==
                                       Summarize(external ? behind : FindBordering(behind))))
            {
                return "external vector from " + name;
            }
        }
    }
    return "";
}

std::set<uint32_t>
Cluster::FindReachableGroups(uint32_t origin, const std::string& query) const
{
    const QueryMask mask(ParseQuery(query, *peers[0]->GetSchema()),
                         GetProtocol(0).GetIndex().GetLayout());
    std::vector<bool> matches(overlay->GetNGroups());
    for (uint32_t group = 0; group < overlay->GetNGroups(); ++group)
    {
        matches[group] = mask.MayMatch(SummarizeGroup(group));
    }
    const auto& groups = overlay->GetGroups();
    std::set<uint32_t> reached{groups[origin]};
    for (std::size_t known = 0; known != reached.size();)
    {
        known = reached.size();
        for (const auto& [a, b, external] : overlay->GetLinks())
        {
            for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)})
            {
                if (reached.count(groups[from]) > 0 && matches[groups[to]])
                {
                    reached.insert(groups[to]);
                }
            }
        }
    }
    return reached;
}

} // namespace ns3::discovery::test
