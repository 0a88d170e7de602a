// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-link-keeper.h"

#include "ns3/assert.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryLinkKeeper");

LinkKeeper::LinkKeeper(PeerContext& peer, LinkListener& listener, std::vector<Link> links)
    : m_peer(peer),
      m_listener(listener),
      m_links(std::move(links))
{
}

uint32_t
LinkKeeper::GetNumber(const Link& link) const
{
    NS_ASSERT(&link >= m_links.data() && &link < m_links.data() + m_links.size());
    return &link - m_links.data();
}

LinkKeeper::Link*
LinkKeeper::Find(const PeerAddress& neighbor)
{
    const auto found = std::find_if(m_links.begin(), m_links.end(), [&neighbor](const Link& link) {
        return link.address == neighbor && link.state != LinkState::Lost;
    });
    return found == m_links.end() ? nullptr : &*found;
}

LinkKeeper::Link*
LinkKeeper::Find(const PeerAddress& neighbor, uint32_t id)
{
    Link* link = Find(neighbor);
    return link && link->id == id ? link : nullptr;
}

LinkKeeper::Link*
LinkKeeper::FindParent()
{
    const auto found = std::find_if(m_links.begin(), m_links.end(), [](const Link& link) {
        return link.role == LinkRole::Parent && link.state != LinkState::Lost;
    });
    return found == m_links.end() ? nullptr : &*found;
}

std::vector<LinkKeeper::Link*>
LinkKeeper::List(LinkRole role)
{
    std::vector<Link*> links;
    for (Link& link : m_links)
    {
        if (link.role == role && link.state != LinkState::Lost)
        {
            links.push_back(&link);
        }
    }
    return links;
}

LinkKeeper::Link&
LinkKeeper::Add(const Link& link)
{
    // A new parent takes the place of a lost one, since the same peers lie behind both.
    auto place = std::find_if(m_links.begin(), m_links.end(), [&link](const Link& other) {
        return link.role == LinkRole::Parent && other.role == LinkRole::Parent;
    });
    NS_ASSERT_MSG(place == m_links.end() || place->state == LinkState::Lost, "a second parent");
    place = place == m_links.end() ? m_links.insert(place, link) : place;
    *place = link;
    m_listener.NotifyLinkMade(GetNumber(*place), link.address, link.role == LinkRole::External);
    return *place;
}

LinkKeeper::Link&
LinkKeeper::Offer(const PeerAddress& neighbor, LinkRole role, OverlayHeader offer)
{
    if (Link* old = Find(neighbor))
    {
        Break(*old);
    }
    Link& link = Add({neighbor, role, LinkState::Offered, m_peer.TakeToken()});
    link.offeredAt = Simulator::Now();
    NS_LOG_LOGIC(m_peer.GetAddress() << " offers a link to " << neighbor);
    Send(link, std::move(offer));
    return link;
}

LinkKeeper::Link&
LinkKeeper::Take(const PeerAddress& neighbor, LinkRole role, uint32_t id)
{
    if (Link* old = Find(neighbor))
    {
        Break(*old);
    }
    Link& link = Add({neighbor, role, LinkState::Offered, id});
    Confirm(link);
    return link;
}

void
LinkKeeper::Confirm(Link& link)
{
    NS_ASSERT(link.state != LinkState::Lost);
    if (std::exchange(link.state, LinkState::Live) == LinkState::Offered)
    {
        NS_LOG_INFO(m_peer.GetAddress() << " is linked to " << link.address);
        m_listener.NotifyLinkLive(GetNumber(link));
    }
}

void
LinkKeeper::Send(const Link& link, OverlayHeader message)
{
    message.link = link.id;
    Send(link.address, message);
}

void
LinkKeeper::Send(const PeerAddress& to, const OverlayHeader& message)
{
    if (to != PeerAddress() && to != m_peer.GetAddress())
    {
        m_peer.Send(to, message, Purpose::Maintenance, {});
    }
}

void
LinkKeeper::Refuse(const PeerAddress& to, uint32_t id, uint32_t comingBack)
{
    OverlayHeader message(OverlayHeader::Kind::Unlink);
    message.link = id;
    message.size = comingBack;
    Send(to, message);
}

void
LinkKeeper::Lose(Link& link, uint32_t rounds)
{
    NS_ASSERT(link.state != LinkState::Lost);
    if (link.address != PeerAddress())
    {
        NS_LOG_INFO(m_peer.GetAddress() << " loses its link to " << link.address);
    }
    link.address = {};
    link.state = LinkState::Lost;
    link.expiry = Simulator::Now() + m_peer.GetUpkeepInterval() * rounds;
    m_listener.NotifyLinkLost(GetNumber(link));
    RemoveExpired();
}

void
LinkKeeper::Break(Link& link, uint32_t comingBack)
{
    Refuse(link.address, link.id, comingBack);
    link.behind = {link.address};
    Lose(link, link.role == LinkRole::Parent ? ORPHAN_ROUNDS : 0);
}

void
LinkKeeper::NotifyPlaced(const PeerAddress& orphan)
{
    for (Link& link : m_links)
    {
        if (std::count(link.behind.begin(), link.behind.end(), orphan) >
            std::count(link.placed.begin(), link.placed.end(), orphan))
        {
            link.placed.push_back(orphan);
        }
    }
    RemoveExpired();
}

void
LinkKeeper::AwaitNetwork()
{
    Lose(Add({{}, LinkRole::Parent}), ORPHAN_ROUNDS);
}

void
LinkKeeper::Remove(uint32_t number)
{
    NS_ASSERT(m_links[number].state == LinkState::Lost);
    m_links.erase(m_links.begin() + number);
    m_listener.NotifyLinkRemoved(number);
}

void
LinkKeeper::ForgetLost(LinkRole role)
{
    for (uint32_t number = m_links.size(); number-- > 0;)
    {
        if (m_links[number].state == LinkState::Lost && m_links[number].role == role)
        {
            Remove(number);
        }
    }
}

void
LinkKeeper::RemoveExpired()
{
    Time next = Time::Max();
    for (uint32_t number = m_links.size(); number-- > 0;)
    {
        Link& link = m_links[number];
        if (!link.placed.empty() && link.placed.size() >= link.behind.size())
        {
            link.expiry = Min(link.expiry, Simulator::Now() + m_peer.GetUpkeepInterval());
        }
        if (link.state == LinkState::Lost && link.expiry <= Simulator::Now())
        {
            Remove(number);
        }
        else if (link.state == LinkState::Lost)
        {
            next = Min(next, link.expiry);
        }
    }
    m_alarm.Set<&LinkKeeper::RemoveExpired>(next, this);
}

void
LinkKeeper::SetGroup(const Link* link, uint32_t group)
{
    m_listener.NotifyGroup(link ? std::optional(GetNumber(*link)) : std::nullopt, group);
}

} // namespace ns3::discovery
