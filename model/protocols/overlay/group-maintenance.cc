// SPDX-License-Identifier: GPL-2.0-only

#include "group-maintenance.h"

#include "ns3/assert.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryGroupMaintenance");

namespace
{

/** Leaders that a message may pass from one to the next. */
constexpr uint32_t MAX_HOPS = 16;

/** Levels by which a peer may lie below the last of a full tree. */
constexpr uint32_t DEPTH_SLACK = 2;

constexpr uint32_t MAX_DEGREE = 10000;

/** @return the depth of a full tree of so many peers */
uint32_t
GetLeastDepth(uint32_t peers, uint32_t children)
{
    if (children == 1)
    {
        return peers - 1;
    }
    uint32_t depth = 0;
    for (uint64_t level = 1, room = 1; room < peers; room += level)
    {
        level *= children;
        ++depth;
    }
    return depth;
}

bool
IsLighter(const LinkKeeper::Link* a, const LinkKeeper::Link* b)
{
    return a->size < b->size;
}

} // namespace

GroupMaintenance::GroupMaintenance(PeerContext& peer,
                                   LinkKeeper& links,
                                   const OverlayRules& rules,
                                   std::optional<uint32_t> group)
    : m_peer(peer),
      m_links(links),
      m_rules(rules),
      m_group(group.value_or(0)),
      m_numbered(group.has_value()),
      m_hadParent(links.FindParent() != nullptr)
{
    if (!m_hadParent)
    {
        Lead();
    }
}

uint32_t
GroupMaintenance::GetSize() const
{
    uint32_t size = 1;
    for (const Link& link : m_links.GetAll())
    {
        size += link.role == LinkRole::Child && link.state != LinkState::Lost ? link.size : 0;
    }
    return size;
}

std::vector<PeerAddress>
GroupMaintenance::GetBorders() const
{
    std::vector<PeerAddress> leaders;
    for (const Link& link : m_links.GetAll())
    {
        if (link.state != LinkState::Lost)
        {
            std::remove_copy(link.leaders.begin(),
                             link.leaders.end(),
                             std::back_inserter(leaders),
                             m_leader);
        }
    }
    std::sort(leaders.begin(), leaders.end());
    leaders.erase(std::unique(leaders.begin(), leaders.end()), leaders.end());
    return leaders;
}

bool
GroupMaintenance::WantsToMerge() const
{
    return m_orphanRounds > 0 || GetSize() < m_rules.minSize;
}

bool
GroupMaintenance::IsSettledLeader() const
{
    return !m_links.FindParent() && m_orphanRounds == 0 && m_token == 0;
}

bool
GroupMaintenance::IsPlaced() const
{
    return m_links.FindParent() || IsSettledLeader();
}

bool
GroupMaintenance::PassUp(const OverlayHeader& message)
{
    const Link* parent = m_links.FindParent();
    if (parent)
    {
        m_links.Send(parent->address, message);
    }
    return parent != nullptr;
}

OverlayHeader
GroupMaintenance::Describe(Kind kind) const
{
    OverlayHeader message(kind);
    message.leader = m_leader;
    message.group = m_group;
    message.degree = m_degree;
    message.depth = m_depth;
    message.size = m_groupSize;
    message.peers = m_deputies;
    if (m_leader == m_peer.GetAddress() && !m_links.FindParent())
    {
        std::vector<Link*> children = m_links.List(LinkRole::Child);
        std::stable_sort(children.rbegin(), children.rend(), IsLighter);
        children.resize(std::min<std::size_t>(children.size(), 2));
        message.size = GetSize();
        message.peers.clear();
        for (const Link* child : children)
        {
            message.peers.push_back(child->address);
        }
    }
    return message;
}

void
GroupMaintenance::HearParent(const OverlayHeader& message)
{
    // Depths count from the leader, whose heartbeat may take many rounds to come down a deep tree.
    if (m_leader == PeerAddress())
    {
        m_firstDepth = message.depth + 1;
    }
    m_leader = message.leader;
    m_deputies = message.peers;
    m_groupSize = message.size;
    m_degree = std::min(message.degree, MAX_DEGREE);
    m_depth = message.depth + 1;
    m_group = message.group;
    m_links.SetGroup(nullptr, m_group);
}

void
GroupMaintenance::Lead()
{
    m_leader = m_peer.GetAddress();
    m_depth = 0;
}

void
GroupMaintenance::Rename()
{
    Lead();
    m_deputies.clear();
    m_roundsLeading = 1;
    if (m_numbered)
    {
        m_group = m_peer.DrawBelow(UINT32_MAX);
        m_links.SetGroup(nullptr, m_group);
    }
    NS_LOG_INFO(m_peer.GetAddress() << " leads a new group");
}

uint32_t
GroupMaintenance::DrawDegree()
{
    if (m_rules.IsOneTree())
    {
        return 0;
    }
    auto round = [this](double number) { return std::floor(number + m_peer.Draw()); };
    double degree = 0;
    if (m_rules.graph == GroupGraph::Uniform)
    {
        degree = round(m_rules.degree);
    }
    else if (m_rules.graph == GroupGraph::ScaleFree)
    {
        // Preferential attachment with m links a node gives P(degree >= d) = m (m + 1) / (d (d +
        // 1)).
        const double m = round(m_rules.degree / 2);
        degree = std::floor((std::sqrt(1 + 4 * m * (m + 1) / m_peer.Draw()) - 1) / 2);
    }
    else
    {
        // Poisson: the arrivals at rate 1 within the mean.
        double time = -std::log(m_peer.Draw());
        for (; time < m_rules.degree && degree < MAX_DEGREE; ++degree)
        {
            time -= std::log(m_peer.Draw());
        }
    }
    return static_cast<uint32_t>(std::clamp<double>(degree, 1, MAX_DEGREE));
}

void
GroupMaintenance::Join()
{
    Rename();
    m_degree = DrawDegree();
    if (m_rules.maxSize > 1)
    {
        m_orphanRounds = LinkKeeper::ORPHAN_ROUNDS;
        Seek(true);
    }
}

void
GroupMaintenance::Review()
{
    const bool hasParent = m_links.FindParent() != nullptr;
    if (std::exchange(m_hadParent, hasParent) && !hasParent)
    {
        NS_LOG_INFO(m_peer.GetAddress() << " has lost its parent");
        m_orphanRounds = LinkKeeper::ORPHAN_ROUNDS;
        // Where round trips take seconds, a repeated request can undo each new link for ever.
        constexpr uint32_t MOST_BRIEF_PARENTS = 8;
        const bool brief = Simulator::Now() - m_askedAt < Minutes(1) && m_peer.DetectsFailures();
        m_briefParents = brief ? m_briefParents + 1 : 0;
        if (m_briefParents <= MOST_BRIEF_PARENTS)
        {
            Seek(m_rules.IsOneTree() && m_depth <= 1);
        }
    }
}

void
GroupMaintenance::KeepUp(bool settled)
{
    m_briefParents = 0;
    if (!settled)
    {
        m_firstDepth = m_depth;
        if (IsSettledLeader() && !m_rules.IsOneTree())
        {
            const uint32_t borders = GetBorders().size();
            m_degree = borders > 0 ? borders : DrawDegree();
        }
    }
    if (IsBySite())
    {
        SeekOwnSite();
    }
    if (m_directed && Simulator::Now() - m_askedAt >= m_peer.GetUpkeepInterval() / 2)
    {
        m_token = 0; // while it waits, it holds up the requests of others
    }
    if (m_token != 0 && Simulator::Now() - m_askedAt >= m_peer.GetUpkeepInterval() * m_patience)
    {
        NS_LOG_WARN(m_peer.GetAddress() << " got no parent from " << m_asked);
        m_token = 0;
        m_patience = std::min(m_patience + 1, 12U);
    }
    if (m_links.FindParent())
    {
        if (settled && !m_pinned)
        {
            MoveIfTooDeep();
        }
        return;
    }
    if (m_orphanRounds > 0 && --m_orphanRounds == 0)
    {
        Rename();
    }
    if (m_orphanRounds > 0 || (settled && WantsToMerge()))
    {
        // An orphan of the forest looks for the rest of its own group first.
        Seek(m_rules.IsOneTree() || m_orphanRounds == 0 || m_deputies.empty());
    }
    else if (settled && m_token == 0 && GetSize() > m_rules.maxSize)
    {
        OverlayHeader message(Kind::Split);
        message.size = GetSize();
        Split(message);
    }
}

void
GroupMaintenance::MoveUnder(const PeerAddress& parent)
{
    const Link* own = m_links.FindParent();
    if (m_token == 0 && parent != PeerAddress() && parent != m_peer.GetAddress() &&
        (!own || own->address != parent))
    {
        Request(parent, true);
    }
}

void
GroupMaintenance::StepOut()
{
    if (Link* parent = m_links.FindParent())
    {
        m_links.Break(*parent, GetSize());
    }
    m_hadParent = false;
    m_token = m_orphanRounds = 0;
    Lead();
}

void
GroupMaintenance::Request(const PeerAddress& leader, bool directed)
{
    m_directed = directed;
    m_token = m_token != 0 ? m_token : m_peer.TakeToken();
    m_asked = leader;
    m_askedAt = Simulator::Now();
    NS_LOG_LOGIC(m_peer.GetAddress() << " asks " << leader << " for a parent");
    OverlayHeader message(Kind::Request);
    message.subject = m_peer.GetAddress();
    message.token = m_token;
    message.size = GetSize();
    message.urgent = directed ? 1 : 0;
    m_links.Send(leader, message);
}

void
GroupMaintenance::NotifyUnreachable(const PeerAddress& peer)
{
    m_token = peer == m_asked ? 0 : m_token;
}

void
GroupMaintenance::MoveIfTooDeep()
{
    const uint32_t limit =
        std::max(m_firstDepth, GetLeastDepth(m_groupSize, m_rules.maxChildren) + DEPTH_SLACK);
    m_roundsTooDeep = m_depth > limit ? m_roundsTooDeep + 1 : 0;
    // The deeper wait longer, since they may be carried up by an ancestor.
    if (m_token == 0 && m_depth > limit && m_roundsTooDeep > 2 * std::min(m_depth - limit, 4U))
    {
        NS_LOG_INFO(m_peer.GetAddress() << " moves up from depth " << m_depth);
        Request(m_leader);
    }
}

void
GroupMaintenance::HandleRequest(OverlayHeader message)
{
    if (message.urgent != 0)
    {
        message.peers.push_back(m_peer.GetAddress());
    }
    if (message.subject == m_peer.GetAddress())
    {
        m_token = message.token == m_token ? 0 : m_token; // it has asked one that waits for it
    }
    else if (PassUp(message))
    {
        return;
    }
    else if (m_token == 0)
    {
        Lead();
        message.kind = Kind::Place;
        Place(std::move(message));
    }
    else if (message.urgent == 0 && ++message.hops <= MAX_HOPS)
    {
        m_links.Send(m_asked, message);
    }
}

void
GroupMaintenance::Place(OverlayHeader message)
{
    const Link* existing = m_links.Find(message.subject);
    if (m_token != 0 || message.subject == m_peer.GetAddress() ||
        (existing && existing->role == LinkRole::Parent))
    {
        return;
    }
    if (message.urgent != 0)
    {
        PlaceAlongPath(std::move(message));
        return;
    }
    const std::vector<Link*> children = m_links.List(LinkRole::Child);
    if (children.size() < m_rules.maxChildren || (existing && existing->role == LinkRole::Child))
    {
        Adopt(message);
        return;
    }
    NS_ASSERT(!children.empty());
    // Each step down divides the peers below by their number, so a place is at most log N deep.
    Link& lightest = **std::min_element(children.begin(), children.end(), IsLighter);
    lightest.size += message.size;
    m_links.Send(lightest, std::move(message));
}

/** A request for a named parent comes down the way that it went up. */
void
GroupMaintenance::PlaceAlongPath(OverlayHeader message)
{
    if (message.peers.empty() || message.peers.back() != m_peer.GetAddress())
    {
        return;
    }
    message.peers.pop_back();
    if (message.peers.empty())
    {
        Adopt(message);
    }
    else if (const Link* next = m_links.Find(message.peers.back());
             next && next->role == LinkRole::Child)
    {
        m_links.Send(*next, std::move(message));
    }
}

void
GroupMaintenance::Adopt(const OverlayHeader& request)
{
    OverlayHeader accept = Describe(Kind::Accept);
    accept.token = request.token;
    m_links.Offer(request.subject, LinkRole::Child, std::move(accept)).size = request.size;
}

void
GroupMaintenance::HandleAccept(const PeerAddress& from, const OverlayHeader& message)
{
    if (m_token == 0 || message.token != m_token)
    {
        m_links.Refuse(from, message.link);
        return;
    }
    if (Link* parent = m_links.FindParent())
    {
        m_links.Break(*parent, GetSize());
    }
    NS_LOG_INFO(m_peer.GetAddress() << " takes " << from << " as its parent");
    m_links.Take(from, LinkRole::Parent, message.link);
    HearParent(message);
    m_token = m_orphanRounds = m_roundsTooDeep = m_firstDepth = 0;
    m_patience = 2;
    m_hadParent = true;
}

void
GroupMaintenance::Split(const OverlayHeader& message)
{
    auto getMiss = [&message](uint32_t size) { return std::abs(2 * int64_t{size} - message.size); };
    const std::vector<Link*> children = m_links.List(LinkRole::Child);
    const auto heaviest = std::max_element(children.begin(), children.end(), IsLighter);
    Link* parent = m_links.FindParent();
    if (heaviest != children.end() && (!parent || getMiss((*heaviest)->size) <= getMiss(GetSize())))
    {
        m_links.Send(**heaviest, message);
    }
    else if (parent)
    {
        NS_LOG_INFO(m_peer.GetAddress() << " splits off with " << GetSize() << " peers");
        // The link stays, as an external one, so that the new group is never cut off.
        const PeerAddress neighbor = parent->address;
        m_links.Break(*parent);
        m_links.ForgetLost(LinkRole::Parent);
        m_hadParent = false;
        m_token = 0;
        Rename();
        m_degree = DrawDegree();
        OverlayHeader connect(Kind::Connect);
        connect.leader = m_leader;
        connect.group = m_group;
        m_links.Offer(neighbor, LinkRole::External, std::move(connect));
    }
}

void
GroupMaintenance::Receive(const PeerAddress& from, OverlayHeader message)
{
    const Link* link = m_links.Find(from, message.link);
    const bool fromParent = link && link->role == LinkRole::Parent;
    switch (message.kind)
    {
    case Kind::Probe:
        if (message.leader != m_leader)
        {
            OverlayHeader seek(Kind::Seek);
            seek.subject = message.leader;
            HandleSeek(std::move(seek));
        }
        return;
    case Kind::Seek:
        return HandleSeek(std::move(message));
    case Kind::Invite:
        return HandleInvite(from, message);
    case Kind::Request:
        return HandleRequest(std::move(message));
    case Kind::Accept:
        return HandleAccept(from, message);
    case Kind::Place:
        return fromParent ? Place(std::move(message)) : void();
    default:
        return fromParent ? Split(message) : void();
    }
}

} // namespace ns3::discovery
