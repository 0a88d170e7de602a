// SPDX-License-Identifier: GPL-2.0-only

#include "gateway-maintenance.h"

#include "ns3/assert.h"
#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryGatewayMaintenance");

namespace
{

/** Leaders that an offer visits. */
constexpr uint32_t MAX_OFFER_HOPS = 8;

/** Leaders that an urgent offer visits before one takes it that has links enough. */
constexpr uint32_t URGENT_HOPS = 2;

/** Below this a group takes links even from those that have enough. */
constexpr std::size_t LEAST_DEGREE = 2;

constexpr uint32_t MAX_OFFERS = 4;

/** After so many rounds in vain, offers are made only every RARE_ROUNDS. */
constexpr uint32_t EAGER_ROUNDS = 6;
constexpr uint32_t RARE_ROUNDS = 12;

constexpr std::size_t MAX_SEVERED = 8;

/** Most silent gateways have crashed, so after ten calls they are called a tenth as often. */
constexpr uint32_t RECALL_ROUNDS = 6;

} // namespace

GatewayMaintenance::GatewayMaintenance(PeerContext& peer,
                                       LinkKeeper& links,
                                       GroupMaintenance& group)
    : m_peer(peer),
      m_links(links),
      m_group(group)
{
}

bool
GatewayMaintenance::IsBorder(const PeerAddress& leader) const
{
    NS_ASSERT(std::is_sorted(m_borders.begin(), m_borders.end()));
    return std::binary_search(m_borders.begin(), m_borders.end(), leader);
}

uint32_t
GatewayMaintenance::CountLacking() const
{
    std::size_t expected = m_borders.size() + m_promised.size();
    for (const auto& [leader, rounds] : m_restored)
    {
        expected += IsBorder(leader) || m_promised.count(leader) > 0 ? 0 : 1;
    }
    return m_group.GetDegree() - std::min<std::size_t>(m_group.GetDegree(), expected);
}

void
GatewayMaintenance::Review()
{
    if (m_links.FindParent())
    {
        m_borders.clear();
        return;
    }
    const std::vector<PeerAddress> before = std::exchange(m_borders, m_group.GetBorders());
    for (const PeerAddress& leader : m_borders)
    {
        m_lost.erase(leader);
        m_promised.erase(leader);
    }
    for (const PeerAddress& leader : before)
    {
        if (!IsBorder(leader))
        {
            NS_LOG_INFO("the group of " << m_peer.GetAddress() << " has lost that of " << leader);
            m_lost[leader] = 3;
        }
    }
    if (m_borders.size() < before.size())
    {
        m_roundsLacking = 0;
        MakeOffers();
    }
}

void
GatewayMaintenance::KeepUp()
{
    for (Leaders* leaders : {&m_lost, &m_promised, &m_restored})
    {
        for (auto leader = leaders->begin(); leader != leaders->end();)
        {
            leader = --leader->second == 0 ? leaders->erase(leader) : std::next(leader);
        }
    }
    m_roundsLacking = m_borders.size() < m_group.GetDegree() ? m_roundsLacking + 1 : 0;
    if (m_roundsLacking <= EAGER_ROUNDS || m_roundsLacking % RARE_ROUNDS == 0 || m_borders.empty())
    {
        MakeOffers();
    }
    RecallSevered();
}

void
GatewayMaintenance::NotifySevered(const PeerAddress& gateway)
{
    if (m_severed.size() == MAX_SEVERED)
    {
        m_severed.erase(m_severed.begin());
    }
    m_severed.emplace_back(gateway, 0);
    NS_ASSERT(m_severed.size() <= MAX_SEVERED);
}

void
GatewayMaintenance::RecallSevered()
{
    for (auto& [gateway, rounds] : m_severed)
    {
        ++rounds;
        if (rounds % (RECALL_ROUNDS * (rounds > 10 * RECALL_ROUNDS ? 10 : 1)) == 0 &&
            m_group.IsPlaced())
        {
            OverlayHeader recall(Kind::Recall);
            recall.leader = m_group.GetLeader();
            m_peer.SendOnce(gateway, recall);
        }
    }
}

/**
 * Both ends of a cut link get a Recall, and the one with the lower address makes the link again.
 * A peer that has restarted has forgotten the link, and ignores it.
 */
void
GatewayMaintenance::HandleRecall(const PeerAddress& from, const OverlayHeader& message)
{
    const auto severed = std::find_if(m_severed.begin(),
                                      m_severed.end(),
                                      [&from](const auto& entry) { return entry.first == from; });
    if (severed == m_severed.end() || !m_group.IsPlaced())
    {
        return;
    }
    NS_LOG_INFO(m_peer.GetAddress() << " hears from the lost gateway " << from << " again");
    m_severed.erase(severed);
    OverlayHeader answer(Kind::Recall);
    answer.leader = m_group.GetLeader();
    m_peer.SendOnce(from, answer);
    if (message.leader != m_group.GetLeader() && !m_links.Find(from))
    {
        if (m_peer.GetAddress() < from)
        {
            Bridge(message.leader);
        }
        OverlayHeader shed(Kind::Shed);
        shed.leader = message.leader;
        HandleShed(shed);
    }
}

void
GatewayMaintenance::HandleShed(OverlayHeader message)
{
    if (message.subject == PeerAddress())
    {
        if (m_group.PassUp(message) || !m_group.IsSettledLeader())
        {
            return;
        }
        // Those that have just come back stay.
        m_restored[message.leader] = 2 * RECALL_ROUNDS;
        std::vector<PeerAddress> others;
        std::copy_if(m_borders.begin(),
                     m_borders.end(),
                     std::back_inserter(others),
                     [this](const PeerAddress& leader) { return m_restored.count(leader) == 0; });
        if (others.empty() ||
            m_borders.size() + (IsBorder(message.leader) ? 0 : 1) <= m_group.GetDegree())
        {
            return;
        }
        message.subject = others[m_peer.DrawBelow(others.size())];
    }
    for (const LinkRole role : {LinkRole::External, LinkRole::Child})
    {
        for (LinkKeeper::Link* link : m_links.List(role))
        {
            if (std::count(link->leaders.begin(), link->leaders.end(), message.subject) > 0)
            {
                return role == LinkRole::External ? m_links.Break(*link)
                                                  : m_links.Send(*link, message);
            }
        }
    }
}

void
GatewayMaintenance::MakeOffers()
{
    if (!m_group.IsSettledLeader() || CountLacking() == 0)
    {
        return;
    }
    NS_LOG_LOGIC("the group of " << m_peer.GetAddress() << " lacks " << CountLacking() << " links");
    OverlayHeader offer(Kind::Offer);
    offer.subject = m_peer.GetAddress();
    const std::vector<PeerAddress> contacts = m_peer.GetContacts();
    if (m_borders.empty())
    {
        offer.urgent = 1;
        for (const PeerAddress& contact : contacts)
        {
            if (m_peer.DetectsFailures() && contacts.size() > 1)
            {
                m_peer.SendOnce(contact, offer);
            }
            else
            {
                m_links.Send(contact, offer);
            }
        }
    }
    else if (m_lost.empty())
    {
        offer.urgent = m_borders.size() < LEAST_DEGREE ? 1 : 0;
        for (uint32_t left = std::min(CountLacking(), MAX_OFFERS); left > 0; --left)
        {
            if (contacts.empty() || m_peer.Draw() < 0.5)
            {
                m_links.Send(m_borders[m_peer.DrawBelow(m_borders.size())], offer);
            }
            else
            {
                m_peer.SendOnce(contacts[m_peer.DrawBelow(contacts.size())], offer);
            }
        }
    }
    offer.hops = MAX_OFFER_HOPS;
    for (const auto& [leader, rounds] : m_lost)
    {
        m_peer.SendOnce(leader, offer);
    }
}

void
GatewayMaintenance::HandleOffer(const PeerAddress& from, OverlayHeader message)
{
    if (m_group.PassUp(message) || !m_group.IsSettledLeader())
    {
        return;
    }
    std::vector<PeerAddress> onward;
    std::copy_if(
        m_borders.begin(),
        m_borders.end(),
        std::back_inserter(onward),
        [&](const PeerAddress& leader) { return leader != from && leader != message.subject; });
    const bool fresh = message.subject != m_peer.GetAddress() && !IsBorder(message.subject) &&
                       m_promised.count(message.subject) == 0;
    if (fresh && (CountLacking() > 0 ||
                  (message.urgent != 0 && (message.hops >= URGENT_HOPS || onward.empty()))))
    {
        OverlayHeader choose(Kind::Choose);
        choose.degree = CountLacking();
        m_promised[message.subject] = 2;
        choose.subject = message.subject;
        DrawGateway(choose);
    }
    else if (message.hops < MAX_OFFER_HOPS && !onward.empty())
    {
        ++message.hops;
        m_links.Send(onward[m_peer.DrawBelow(onward.size())], message);
    }
}

void
GatewayMaintenance::Bridge(const PeerAddress& leader)
{
    OverlayHeader message(Kind::Gateway);
    message.subject = m_peer.GetAddress();
    message.leader = m_group.GetLeader();
    message.urgent = 1;
    m_links.Send(leader, message);
}

void
GatewayMaintenance::HandleGateway(OverlayHeader message)
{
    // Where two leaders have taken each other's offers, one of them goes on.
    const bool wanted =
        m_promised.count(message.leader) > 0
            ? m_peer.GetAddress() < message.leader
            : message.urgent != 0 ||
                  (CountLacking() > 0 &&
                   (message.degree > 0 || m_borders.size() + m_promised.size() < LEAST_DEGREE));
    if (wanted && m_group.IsSettledLeader() && !IsBorder(message.leader) &&
        message.leader != m_peer.GetAddress())
    {
        m_promised[message.leader] = 2;
        message.kind = Kind::Link;
        DrawGateway(message);
    }
}

/** Each peer of the subtree has the same chance. */
void
GatewayMaintenance::DrawGateway(const OverlayHeader& message)
{
    std::size_t drawn = m_peer.DrawBelow(std::max(m_group.GetSize(), 1U));
    for (const LinkKeeper::Link* child : m_links.List(LinkRole::Child))
    {
        if (drawn < child->size)
        {
            m_links.Send(*child, message);
            return;
        }
        drawn -= child->size;
    }

    OverlayHeader next(message.kind == Kind::Choose ? Kind::Gateway : Kind::Connect);
    next.leader = m_group.GetLeader();
    if (message.kind == Kind::Choose)
    {
        next.subject = m_peer.GetAddress();
        next.degree = message.degree;
        m_links.Send(message.subject, next);
    }
    else if (!m_links.Find(message.subject) && message.subject != m_peer.GetAddress())
    {
        NS_LOG_INFO(m_peer.GetAddress() << " becomes a gateway to " << message.subject);
        next.group = m_group.GetGroup();
        m_links.Offer(message.subject, LinkRole::External, std::move(next));
    }
}

void
GatewayMaintenance::Receive(const PeerAddress& from, OverlayHeader message)
{
    if (message.kind == Kind::Offer)
    {
        HandleOffer(from, std::move(message));
    }
    else if (message.kind == Kind::Gateway)
    {
        HandleGateway(std::move(message));
    }
    else if (message.kind == Kind::Recall)
    {
        HandleRecall(from, message);
    }
    else if (message.kind == Kind::Shed)
    {
        HandleShed(std::move(message));
    }
    else if (const LinkKeeper::Link* link = m_links.Find(from, message.link);
             link && link->role == LinkRole::Parent)
    {
        DrawGateway(message);
    }
}

} // namespace ns3::discovery
