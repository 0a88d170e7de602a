// SPDX-License-Identifier: GPL-2.0-only

#include "overlay-keeper.h"

#include "ns3/assert.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryOverlayKeeper");

namespace
{

/** Rounds in which peers that a helper has linked learn their places, and change nothing. */
constexpr uint32_t SETTLING_ROUNDS = 4;

/**
 * News of the landmark must cross the whole network, or peers would take it for divided and add
 * links. Each hop takes half a round and a transit, which short rounds do not make any shorter.
 */
Landmark
MakeLandmark(const PeerContext& peer, const OverlayRules& rules)
{
    const Time usual = Seconds(5);
    const Time interval = peer.GetUpkeepInterval();
    const Time patience = Max(interval, usual) * 3;
    const Time transit = MilliSeconds(100 * Landmark::TRANSIT);
    const double stretch = std::max(1.0,
                                    (1 + 2 * transit.GetDouble() / interval.GetDouble()) /
                                        (1 + 2 * transit.GetDouble() / usual.GetDouble()));
    const Time crossing = interval * std::llround((rules.maxSize == 1 ? 13 : 45) * stretch);
    return {peer.GetAddress(), patience + crossing, patience, Simulator::Now()};
}

/** @return whether a neighbour needs the new heartbeat before its next round */
bool
IsNews(const OverlayHeader& old, const OverlayHeader& now)
{
    auto getPosition = [](const OverlayHeader& beat) {
        return std::tie(beat.leader, beat.group, beat.depth, beat.landmark);
    };
    return getPosition(old) != getPosition(now) ||
           (now.subject != old.subject &&
            (now.kind == OverlayHeader::Kind::Up || now.subject != PeerAddress())) ||
           (now.kind == OverlayHeader::Kind::Up &&
            (old.size != now.size || old.peers != now.peers));
}

} // namespace

OverlayKeeper::OverlayKeeper(PeerContext& peer,
                             LinkListener& listener,
                             const OverlayRules& rules,
                             std::vector<LinkKeeper::Link> links,
                             std::optional<uint32_t> group,
                             bool detours)
    : m_peer(peer),
      m_rules(rules),
      m_links(peer, listener, std::move(links)),
      m_group(peer, m_links, m_rules, group),
      m_gateways(peer, m_links, m_group),
      m_landmark(MakeLandmark(peer, rules)),
      m_detours(detours && rules.IsOneTree())
{
    if (rules.follows == OverlayRules::Follows::Capacity)
    {
        m_capacity =
            std::make_unique<CapacityMaintenance>(peer, m_links, m_group, rules.maxChildren);
    }
    else if (rules.follows == OverlayRules::Follows::Radio)
    {
        m_radio = std::make_unique<RadioMaintenance>(peer, m_links);
    }
}

void
OverlayKeeper::Join(bool alone)
{
    NS_LOG_INFO(m_peer.GetAddress() << (alone ? " starts an overlay" : " looks for a place"));
    m_rounds = SETTLING_ROUNDS;
    if (m_radio)
    {
        return; // the beacons find its place
    }
    if (!alone)
    {
        m_links.AwaitNetwork();
    }
    m_group.Join();
    m_gateways.MakeOffers();
}

bool
OverlayKeeper::IsLeader()
{
    return !m_left && m_group.GetLeader() == m_peer.GetAddress() && !m_links.FindParent();
}

std::vector<PeerAddress>
OverlayKeeper::ListBelow() const
{
    std::vector<PeerAddress> below;
    for (const Link& link : m_links.GetAll())
    {
        if (link.role == LinkRole::Child && link.state == LinkState::Lost)
        {
            below.insert(below.end(), link.behind.begin(), link.behind.end());
        }
        else if (link.role == LinkRole::Child)
        {
            below.push_back(link.address);
        }
    }
    return below;
}

void
OverlayKeeper::Leave()
{
    NS_LOG_INFO(m_peer.GetAddress() << " breaks its links");
    m_left = true;
    const uint32_t below = m_group.GetSize() - 1;
    const OverlayHeader own = m_group.Describe(Kind::Down);
    m_heir = m_links.FindParent() || own.peers.empty() ? own.leader : own.peers.front();
    if (Link* parent = m_links.FindParent(); parent && m_detours && m_peer.DetectsFailures())
    {
        OverlayHeader farewell(Kind::Unlink);
        farewell.peers = ListBelow();
        farewell.size = farewell.peers.size();
        farewell.urgent = 1;
        m_links.Send(*parent, std::move(farewell));
        m_links.Lose(*parent, 0);
    }
    for (const LinkRole role : {LinkRole::Parent, LinkRole::External, LinkRole::Child})
    {
        for (auto links = m_links.List(role); !links.empty(); links = m_links.List(role))
        {
            m_links.Break(*links.back(), below);
        }
    }
    for (const LinkRole role : {LinkRole::Parent, LinkRole::Child})
    {
        m_links.ForgetLost(role);
    }
    NS_ASSERT(m_links.FindParent() == nullptr);
}

void
OverlayKeeper::KeepUp()
{
    NS_LOG_FUNCTION(this);
    if (m_left)
    {
        return;
    }
    if (m_radio)
    {
        m_radio->KeepUp();
        return;
    }
    const bool settled = ++m_rounds > SETTLING_ROUNDS;
    m_landmark.SetTimes(MakeLandmark(m_peer, m_rules)); // the interval may have changed
    m_landmark.Expire(Simulator::Now());
    m_group.KeepUp(settled);
    if (settled && !m_rules.IsOneTree())
    {
        BreakInnerLinks();
        m_gateways.Review();
        m_gateways.KeepUp();
    }
    if (settled && m_capacity)
    {
        m_capacity->KeepUp();
    }
    if (settled)
    {
        Probe();
    }
    SendHeartbeats(true);
}

/** A merger may have brought both ends of an external link into one group. */
void
OverlayKeeper::BreakInnerLinks()
{
    for (Link* link : m_links.List(LinkRole::External))
    {
        if (!link->leaders.empty() && link->leaders.front() == m_group.GetLeader())
        {
            NS_LOG_INFO("the external link to " << link->address << " lies within the group");
            m_links.Break(*link);
            BreakInnerLinks();
            return;
        }
    }
}

/** Asks the next contact whether it is in the same network. */
void
OverlayKeeper::Probe()
{
    OverlayHeader probe(Kind::Probe);
    probe.leader = m_group.GetLeader();
    probe.landmark = m_rules.IsOneTree() ? 0 : m_landmark.GetTrusted(Simulator::Now());
    const std::vector<PeerAddress> contacts = m_peer.GetContacts();
    const bool inNetwork = m_rules.IsOneTree() ? probe.leader != PeerAddress()
                                               : probe.landmark != 0 && m_group.IsPlaced();
    if (inNetwork && !contacts.empty())
    {
        m_peer.SendOnce(contacts[m_rounds % contacts.size()], probe);
    }
}

void
OverlayKeeper::HandleProbe(const PeerAddress& from, const OverlayHeader& message)
{
    m_peer.Remember(from);
    if (m_rules.IsOneTree())
    {
        m_group.Receive(from, message);
    }
    else if (const uint32_t own = m_landmark.GetTrusted(Simulator::Now());
             own != 0 && own != message.landmark)
    {
        NS_LOG_INFO(m_peer.GetAddress() << " finds that " << from << " is in another partition");
        m_gateways.Bridge(message.leader);
    }
}

OverlayHeader
OverlayKeeper::MakeHeartbeat(LinkRole role) const
{
    OverlayHeader beat = role == LinkRole::Child
                             ? m_group.Describe(Kind::Down)
                             : OverlayHeader(role == LinkRole::Parent ? Kind::Up : Kind::Across);
    if (role == LinkRole::Parent)
    {
        beat.size = m_group.GetSize();
        beat.peers = m_detours ? ListBelow() : m_group.GetBorders();
        if (m_capacity)
        {
            m_capacity->Tell(beat);
        }
    }
    else if (const auto& links = m_links.GetAll(); role == LinkRole::Child && m_detours)
    {
        const auto parent = std::find_if(links.begin(), links.end(), [](const Link& link) {
            return link.role == LinkRole::Parent;
        });
        beat.subject = parent == links.end() ? PeerAddress() : parent->address;
    }
    else if (role == LinkRole::External)
    {
        beat.leader = m_rules.maxSize > 1 ? m_group.GetLeader() : PeerAddress();
        beat.group = m_group.GetGroup();
    }
    if (!m_rules.IsOneTree())
    {
        m_landmark.Tell(beat, Simulator::Now());
    }
    return beat;
}

void
OverlayKeeper::SendHeartbeats(bool all, const PeerAddress& newNeighbor)
{
    for (const LinkRole role : {LinkRole::Parent, LinkRole::Child, LinkRole::External})
    {
        const std::vector<Link*> links = m_links.List(role);
        if (links.empty())
        {
            continue;
        }
        OverlayHeader beat = MakeHeartbeat(role);
        OverlayHeader& told = m_told[static_cast<std::size_t>(role)];
        const bool news = IsNews(told, beat);
        for (const Link* link : links)
        {
            // One on a link that is only offered could overtake the offer, and have it turned down.
            if (link->state == LinkState::Live
                    ? all || news || link->address == newNeighbor
                    : all && link->offeredAt + m_peer.GetUpkeepInterval() < Simulator::Now())
            {
                m_links.Send(*link, beat);
            }
        }
        told = std::move(beat);
    }
}

void
OverlayKeeper::Review(const PeerAddress& newNeighbor)
{
    if (m_radio)
    {
        return;
    }
    m_group.Review();
    if (m_capacity)
    {
        m_capacity->Review();
    }
    if (!m_rules.IsOneTree())
    {
        m_gateways.Review();
    }
    if (m_rules.maxSize == 1)
    {
        const auto& links = m_links.GetAll();
        const bool linked = std::any_of(links.begin(), links.end(), [](const Link& link) {
            return link.state == LinkState::Live;
        });
        if (linked)
        {
            m_links.ForgetLost(LinkRole::Parent);
        }
        else if (m_linked)
        {
            m_links.AwaitNetwork();
        }
        m_linked = linked;
    }
    SendHeartbeats(false, newNeighbor);
}

void
OverlayKeeper::HandleHeartbeat(const PeerAddress& from, const OverlayHeader& message)
{
    const LinkRole role = message.kind == Kind::Up     ? LinkRole::Child
                          : message.kind == Kind::Down ? LinkRole::Parent
                                                       : LinkRole::External;
    Link* link = m_links.Find(from, message.link);
    if (!link || link->role != role)
    {
        NS_LOG_LOGIC(m_peer.GetAddress() << " refuses a heartbeat from " << from);
        m_links.Refuse(from, message.link);
        return;
    }
    m_landmark.Hear(message, Simulator::Now());
    if (role == LinkRole::Parent)
    {
        m_group.HearParent(message);
        m_grandparent = message.subject;
    }
    else if (role == LinkRole::Child)
    {
        link->size = message.size;
        (m_detours ? link->behind : link->leaders) = message.peers;
        link->placed.clear();
        if (m_capacity)
        {
            m_capacity->Hear(from, message);
        }
    }
    else
    {
        const PeerAddress leader = m_rules.maxSize == 1 ? from : message.leader;
        link->leaders.assign(leader == PeerAddress() ? 0 : 1, leader);
        m_links.SetGroup(link, message.group);
    }
    m_links.Confirm(*link);
}

void
OverlayKeeper::HandleUnlink(const PeerAddress& from, const OverlayHeader& message)
{
    if (Link* link = m_links.Find(from, message.link))
    {
        link->behind = message.urgent != 0 ? message.peers : std::vector{from};
        const uint32_t rounds = message.urgent != 0 ? LinkKeeper::ORPHAN_ROUNDS : 1;
        m_links.Lose(*link,
                     link->role == LinkRole::Parent                      ? LinkKeeper::ORPHAN_ROUNDS
                     : link->role == LinkRole::Child && message.size > 0 ? rounds
                                                                         : 0);
    }
}

void
OverlayKeeper::NotifyGone(const PeerAddress& peer, bool restarted)
{
    Link* link = m_links.Find(peer);
    if (m_left || (restarted && (!link || link->state == LinkState::Offered)))
    {
        return; // what was sent may have been meant for the new incarnation, and is sent again
    }
    NS_LOG_INFO(m_peer.GetAddress()
                << " finds that " << peer << (restarted ? " has restarted" : " is silent"));
    m_group.NotifyUnreachable(peer);
    if (link)
    {
        m_peer.Remember(peer); // it may only be cut off
        if (link->role == LinkRole::External && link->state == LinkState::Live && !restarted)
        {
            m_gateways.NotifySevered(peer);
        }
        // The orphans notice up to a round later, and then need a moment.
        const uint32_t rounds = m_detours && !link->behind.empty() ? 1 + LinkKeeper::ORPHAN_ROUNDS
                                : link->size > 1                   ? 2
                                                                   : 0;
        m_links.Lose(*link,
                     link->role == LinkRole::Parent  ? LinkKeeper::ORPHAN_ROUNDS
                     : link->role == LinkRole::Child ? rounds
                                                     : 0);
    }
    Review();
}

void
OverlayKeeper::HandleConnect(const PeerAddress& from, const OverlayHeader& message)
{
    // A child that has split off may say so in either order.
    if (const Link* link = m_links.Find(from);
        m_rules.IsOneTree() || (link && link->role != LinkRole::Child))
    {
        m_links.Refuse(from, message.link);
        return;
    }
    m_links.Take(from, LinkRole::External, message.link);
    HandleHeartbeat(from, message);
}

bool
OverlayKeeper::Welcome(const PeerAddress& from)
{
    if (!m_radio || m_left)
    {
        return false;
    }
    m_radio->Hear(from);
    return true;
}

void
OverlayKeeper::Receive(const PeerAddress& from, ByteReader bytes)
{
    OverlayHeader message;
    message.DecodeWhole(bytes);
    const Kind kind = message.kind;
    auto isOneOf = [kind](std::initializer_list<Kind> kinds) {
        return std::find(kinds.begin(), kinds.end(), kind) != kinds.end();
    };
    const bool linking = isOneOf({Kind::Up, Kind::Down, Kind::Across, Kind::Accept, Kind::Connect});
    const bool aboutSubject = isOneOf({Kind::Seek,
                                       Kind::Request,
                                       Kind::Place,
                                       Kind::Offer,
                                       Kind::Choose,
                                       Kind::Gateway,
                                       Kind::Link,
                                       Kind::Swap,
                                       Kind::Follow});
    ByteReader::Require(!aboutSubject || message.subject != PeerAddress(), "about nobody");
    if (m_left)
    {
        if (linking)
        {
            m_links.Refuse(from, message.link);
        }
        else if (kind == Kind::Seek && ++message.hops < 3)
        {
            m_links.Send(m_heir, message);
        }
        return;
    }
    const uint32_t linkId = message.link;
    const Link* link = m_links.Find(from, linkId);
    const bool wasLive = link && link->state == LinkState::Live;
    switch (kind)
    {
    case Kind::Up:
    case Kind::Down:
    case Kind::Across:
        HandleHeartbeat(from, message);
        break;
    case Kind::Unlink:
        HandleUnlink(from, message);
        break;
    case Kind::Connect:
        HandleConnect(from, message);
        break;
    case Kind::Probe:
        HandleProbe(from, message);
        break;
    case Kind::Seek:
    case Kind::Invite:
    case Kind::Request:
    case Kind::Place:
    case Kind::Accept:
    case Kind::Split:
        m_group.Receive(from, std::move(message));
        break;
    case Kind::Offer:
    case Kind::Choose:
    case Kind::Gateway:
    case Kind::Link:
    case Kind::Recall:
    case Kind::Shed:
        m_gateways.Receive(from, std::move(message));
        break;
    case Kind::Placed:
        m_links.NotifyPlaced(from);
        break;
    case Kind::Swap:
    case Kind::Yield:
    case Kind::Taken:
    case Kind::Follow:
        ByteReader::Require(m_capacity != nullptr, "the tree does not go by capacity");
        m_capacity->Receive(from, message);
        break;
    case Kind::Beacon:
        ByteReader::Require(Welcome(from), "the overlay does not follow the radio");
        break;
    }
    if (kind == Kind::Accept && !wasLive && m_links.Find(from, linkId))
    {
        m_links.Send(std::exchange(m_grandparent, {}), OverlayHeader(Kind::Placed));
    }
    // The first heartbeat confirms a link, and makes up for what was not told while it was offered.
    Review(linking && !wasLive ? from : PeerAddress());
}

} // namespace ns3::discovery
