// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-peer-set.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ranks.h"
#include "ns3/discovery-timeline.h"
#include "ns3/inet-socket-address.h"

#include <algorithm>
#include <numeric>

namespace ns3::discovery
{

PeerSet::PeerSet(const ApplicationContainer& peers)
{
    m_members.reserve(peers.GetN());
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        m_members.push_back({DynamicCast<PeerApplication>(peers.Get(i)), 0, i});
        if (!m_members.back().peer)
        {
            throw InputError("application " + std::to_string(i) + " is not a peer");
        }
    }
}

PeerSet::PeerSet(const ApplicationContainer& own, const std::vector<Ipv4Address>& hosts)
    : m_whole(Ranks::GetN() == 1 && own.GetN() == hosts.size())
{
    const PeerSet here(own);
    const Address first = own.GetN() > 0 ? here.GetAddress(0).ToSocketAddress() : Address();
    m_port = InetSocketAddress::IsMatchingType(first)
                 ? InetSocketAddress::ConvertFrom(first).GetPort()
                 : 0;
    m_members.reserve(hosts.size());
    uint32_t next = 0;
    for (uint32_t i = 0; i < hosts.size(); ++i)
    {
        m_members.push_back({nullptr, hosts[i].Get(), i});
        if (next < here.GetN() && here.GetAddress(next) == GetAddress(i))
        {
            m_members.back().peer = here.Find(next++);
        }
    }
    if (next < here.GetN())
    {
        throw InputError("the peers must have one port, and be in the order of their hosts");
    }
}

PeerAddress
PeerSet::GetAddress(uint32_t position) const
{
    const Member& member = m_members[position];
    return member.peer && member.host == 0 ? member.peer->GetAddress()
                                           : PeerAddress::FromIpv4(member.host, m_port);
}

ApplicationContainer
PeerSet::GetOwn() const
{
    ApplicationContainer own;
    for (const Member& member : m_members)
    {
        if (member.peer)
        {
            own.Add(member.peer);
        }
    }
    return own;
}

ApplicationContainer
PeerSet::GetAll() const
{
    if (!m_whole)
    {
        throw InputError("this set-up needs all peers in one process, and cannot run under MPI");
    }
    return GetOwn();
}

PeerSet
PeerSet::Select(const std::vector<uint32_t>& positions) const
{
    PeerSet chosen;
    chosen.m_items = m_items;
    chosen.m_port = m_port;
    chosen.m_whole = m_whole;
    chosen.m_members.reserve(positions.size());
    for (uint32_t position : positions)
    {
        chosen.m_members.push_back(m_members.at(position));
    }
    return chosen;
}

PeerSet
PeerSet::GetPresent() const
{
    PeerSet present = *this;
    auto isOffline = [this](const Member& member) {
        return m_items ? !m_items->timeline->IsOnlineAtStart(member.number)
                       : m_whole && !member.peer->IsOnline();
    };
    std::vector<Member>& members = present.m_members;
    members.erase(std::remove_if(members.begin(), members.end(), isOffline), members.end());
    return present;
}

void
PeerSet::SetTimeline(const Timeline& timeline)
{
    if (GetN() != timeline.peers)
    {
        throw InputError("the timeline is for " + std::to_string(timeline.peers) + " peers, not " +
                         std::to_string(GetN()));
    }
    Items items{&timeline,
                std::vector<uint32_t>(GetN() + 1),
                std::vector<uint32_t>(timeline.items.size())};
    for (const Timeline::Placement& placement : timeline.items)
    {
        if (placement.peer >= GetN())
        {
            throw InputError("an item of the timeline belongs to no peer");
        }
        ++items.starts[placement.peer];
    }
    std::partial_sum(items.starts.begin(), items.starts.end(), items.starts.begin());
    for (uint32_t item = timeline.items.size(); item-- > 0;)
    {
        items.byPeer[--items.starts[timeline.items[item].peer]] = item;
    }
    for (uint32_t i = 0; i < GetN(); ++i)
    {
        m_members[i].number = i;
    }
    m_items = std::make_shared<const Items>(std::move(items));
}

std::pair<const uint32_t*, const uint32_t*>
PeerSet::GetTimelineItems(uint32_t position) const
{
    if (!m_items)
    {
        throw InputError("the items of peers on other ranks are known only from a timeline");
    }
    const uint32_t number = m_members[position].number;
    return {m_items->byPeer.data() + m_items->starts[number],
            m_items->byPeer.data() + m_items->starts[number + 1]};
}

void
PeerSet::VisitItems(uint32_t position, const std::function<void(ItemId, const Item&)>& visit) const
{
    if (const PeerApplication* peer = Find(position))
    {
        for (const auto& [id, item] : peer->GetRepository().GetItems())
        {
            visit(id, item);
        }
        return;
    }
    const auto [first, end] = GetTimelineItems(position);
    for (const uint32_t* item = first; item != end; ++item)
    {
        visit(item - first, m_items->timeline->items[*item].item);
    }
}

} // namespace ns3::discovery
