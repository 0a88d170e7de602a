// SPDX-License-Identifier: GPL-2.0-only

#include "capacity-maintenance.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryCapacityMaintenance");

CapacityMaintenance::CapacityMaintenance(PeerContext& peer,
                                         LinkKeeper& links,
                                         GroupMaintenance& group,
                                         uint32_t maxChildren)
    : m_peer(peer),
      m_links(links),
      m_group(group),
      m_maxChildren(maxChildren)
{
}

void
CapacityMaintenance::Extremes::Add(const Extremes& other)
{
    if (other.strongestLeaf.capacity > strongestLeaf.capacity)
    {
        strongestLeaf = other.strongestLeaf;
    }
    if (const uint32_t weakest = other.weakestParent.capacity;
        weakest > 0 && (weakestParent.capacity == 0 || weakest < weakestParent.capacity))
    {
        weakestParent = other.weakestParent;
    }
}

std::vector<PeerAddress>
CapacityMaintenance::ListChildren() const
{
    std::vector<PeerAddress> children;
    for (const LinkKeeper::Link* link : m_links.List(LinkRole::Child))
    {
        children.push_back(link->address);
    }
    return children;
}

bool
CapacityMaintenance::HasOldChildren() const
{
    const std::vector<PeerAddress> children = ListChildren();
    return std::find_first_of(children.begin(),
                              children.end(),
                              m_oldChildren.begin(),
                              m_oldChildren.end()) != children.end();
}

PeerAddress
CapacityMaintenance::GetParent() const
{
    const LinkKeeper::Link* link = m_links.FindParent();
    return link ? link->address : PeerAddress();
}

/** @return the extremes below this peer */
CapacityMaintenance::Extremes
CapacityMaintenance::Survey() const
{
    Extremes extremes;
    for (const PeerAddress& child : ListChildren())
    {
        if (const auto report = m_reports.find(child); report != m_reports.end())
        {
            extremes.Add(report->second.subtree);
        }
    }
    return extremes;
}

void
CapacityMaintenance::Tell(OverlayHeader& up) const
{
    const auto [leaf, parent] = Survey();
    up.capacity = m_peer.GetCapacity();
    up.subject = leaf.address;
    up.leafCapacity = leaf.capacity;
    up.leader = parent.address;
    up.parentCapacity = parent.capacity;
}

void
CapacityMaintenance::Hear(const PeerAddress& child, const OverlayHeader& up)
{
    Extremes subtree{{up.subject, up.leafCapacity}, {up.leader, up.parentCapacity}};
    const Ranked own{child, up.capacity};
    subtree.Add(up.size > 1 ? Extremes{{}, own} : Extremes{own, {}});
    m_reports.insert_or_assign(child, Report{up.capacity, subtree});
}

void
CapacityMaintenance::KeepUp()
{
    for (auto report = m_reports.begin(); report != m_reports.end();)
    {
        report = m_links.Find(report->first) ? std::next(report) : m_reports.erase(report);
    }
    // The peer that waits must outlast both steps of its partner.
    const uint32_t patience = m_step == Step::Offering ? 1 : m_step == Step::Waiting ? 6 : 3;
    if (m_step != Step::None && ++m_rounds <= patience)
    {
        Act();
        return;
    }
    Enter(Step::None);
    if (const auto children = m_links.List(LinkRole::Child); children.size() > m_maxChildren)
    {
        LinkKeeper::Link& lightest =
            **std::min_element(children.begin(), children.end(), [](const auto* a, const auto* b) {
                return a->size < b->size;
            });
        m_links.Break(lightest, lightest.size);
        return;
    }
    ChooseSwap();
}

void
CapacityMaintenance::ChooseSwap()
{
    const uint32_t own = m_peer.GetCapacity();
    Ranked strongest{{}, own};
    for (const PeerAddress& child : ListChildren())
    {
        if (const auto report = m_reports.find(child);
            report != m_reports.end() && report->second.capacity > strongest.capacity)
        {
            strongest = {child, report->second.capacity};
        }
    }
    // A leaf has no children to move, so its swap disturbs half as many peers.
    const auto [leaf, parent] = Survey();
    if (strongest.capacity > own)
    {
        Offer(leaf.capacity >= strongest.capacity ? leaf.address : strongest.address);
    }
    else if (parent.capacity > 0 && leaf.capacity > parent.capacity)
    {
        OverlayHeader swap(Kind::Swap);
        swap.subject = leaf.address;
        m_links.Send(parent.address, swap);
    }
}

void
CapacityMaintenance::Offer(const PeerAddress& strong)
{
    if (m_step == Step::None && m_group.IsPlaced() && !m_group.IsMoving() &&
        !ListChildren().empty())
    {
        m_partner = strong;
        Enter(Step::Offering);
        OverlayHeader yield(Kind::Yield);
        yield.capacity = m_peer.GetCapacity();
        yield.leader = GetParent();
        m_links.Send(strong, yield);
    }
}

void
CapacityMaintenance::HandleYield(const PeerAddress& from, const OverlayHeader& message)
{
    const PeerAddress parent = GetParent();
    if (m_step != Step::None || m_group.IsMoving() || parent == PeerAddress() ||
        message.capacity >= m_peer.GetCapacity() || (parent != from && !ListChildren().empty()))
    {
        return;
    }
    NS_LOG_INFO(m_peer.GetAddress() << " changes places with " << from);
    m_partner = from;
    m_oldParent = parent == from ? m_peer.GetAddress() : parent;
    m_oldChildren = ListChildren();
    m_newParent = message.leader;
    if (m_newParent == PeerAddress())
    {
        m_group.StepOut();
    }
    Enter(Step::Climbing);
}

void
CapacityMaintenance::Enter(Step step)
{
    m_step = step;
    m_rounds = 0;
    m_group.SetPinned(step != Step::None);
    Act();
}

/** Does what the step needs. It is done again in each round, as a request may be dropped. */
void
CapacityMaintenance::Act()
{
    if (m_step == Step::Climbing || m_step == Step::Descending)
    {
        m_group.MoveUnder(m_newParent);
    }
    else if (m_step == Step::Emptying || m_step == Step::Handing)
    {
        OverlayHeader follow(Kind::Follow);
        follow.subject = m_partner;
        for (const PeerAddress& child : m_oldChildren)
        {
            if (const auto* link = m_links.Find(child); link && link->role == LinkRole::Child)
            {
                m_links.Send(*link, follow);
            }
        }
    }
}

void
CapacityMaintenance::SendTaken(const PeerAddress& vacated)
{
    OverlayHeader taken(Kind::Taken);
    taken.leader = vacated;
    m_links.Send(m_partner, taken);
}

void
CapacityMaintenance::Review()
{
    if (m_step == Step::Climbing && GetParent() == m_newParent)
    {
        SendTaken(m_oldParent);
        Enter(Step::Waiting);
    }
    if (m_step == Step::Emptying && !HasOldChildren())
    {
        Enter(Step::Descending);
    }
    if (m_step == Step::Descending && GetParent() == m_newParent)
    {
        SendTaken({});
        Enter(Step::None);
    }
    if (m_step == Step::Handing && !HasOldChildren())
    {
        Enter(Step::None);
    }
}

void
CapacityMaintenance::Receive(const PeerAddress& from, const OverlayHeader& message)
{
    if (message.kind == Kind::Swap)
    {
        Offer(message.subject);
    }
    else if (message.kind == Kind::Yield)
    {
        HandleYield(from, message);
    }
    else if (message.kind == Kind::Follow)
    {
        if (from == GetParent())
        {
            m_group.MoveUnder(message.subject);
        }
    }
    else if (from == m_partner && m_step == Step::Offering && message.leader != PeerAddress())
    {
        m_newParent = message.leader;
        m_oldChildren = ListChildren();
        m_oldChildren.erase(std::remove(m_oldChildren.begin(), m_oldChildren.end(), from),
                            m_oldChildren.end());
        Enter(Step::Emptying);
    }
    else if (from == m_partner && m_step == Step::Waiting)
    {
        if (m_newParent == PeerAddress() && m_group.IsSettledLeader())
        {
            m_links.ForgetLost(LinkRole::Parent); // all of the tree hangs under this peer now
        }
        Enter(Step::Handing);
    }
}

} // namespace ns3::discovery
