// SPDX-License-Identifier: GPL-2.0-only

// How GroupMaintenance finds a group to merge with.

#include "group-maintenance.h"

#include "ns3/assert.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** Full groups that a seeker is passed on by, before the next takes it and splits. */
constexpr uint32_t MAX_FULL_GROUPS = 3;

/** Leaders that the search for a site passes one after another, at most. */
constexpr uint32_t MAX_SITE_HOPS = 64;

} // namespace

void
GroupMaintenance::Seek(bool throughContacts)
{
    NS_ASSERT_MSG(m_links.FindParent() == nullptr, "only the root of a subtree seeks a group");
    OverlayHeader message(Kind::Seek);
    message.subject = m_peer.GetAddress();
    message.size = GetSize();
    message.group = m_group;
    message.site = IsBySite() ? m_peer.GetSite() : 0;
    message.token = IsBySite() ? m_peer.TakeToken() : 0;
    if (m_orphanRounds > 0)
    {
        m_links.Send(m_leader, message);
        for (const PeerAddress& deputy : m_deputies)
        {
            m_peer.SendOnce(deputy, message);
        }
    }
    if (!throughContacts)
    {
        return;
    }
    if (const auto borders = GetBorders(); IsBySite())
    {
        for (const PeerAddress& leader : borders)
        {
            m_links.Send(leader, message);
        }
    }
    else if (!borders.empty())
    {
        m_links.Send(borders[m_peer.DrawBelow(borders.size())], message);
    }
    const std::vector<PeerAddress> contacts = m_peer.GetContacts();
    for (const PeerAddress& contact : contacts)
    {
        // Contacts are often offline, and the next round asks again; without upkeep there is none.
        if (m_peer.DetectsFailures() && contacts.size() > 1)
        {
            m_peer.SendOnce(contact, message);
        }
        else
        {
            m_links.Send(contact, message);
        }
    }
}

void
GroupMaintenance::HandleSeek(OverlayHeader message)
{
    if (message.subject == m_peer.GetAddress() || PassUp(message))
    {
        return;
    }
    if (IsBySite())
    {
        SpreadSeek(std::move(message));
        return;
    }
    const bool own = message.group == m_group;
    std::vector<PeerAddress> borders = GetBorders();
    borders.erase(std::remove(borders.begin(), borders.end(), message.subject), borders.end());
    if (!own && uint64_t{GetSize()} + message.size > m_rules.maxSize &&
        message.hops < MAX_FULL_GROUPS && !borders.empty())
    {
        ++message.hops;
        m_links.Send(borders[m_peer.DrawBelow(borders.size())], message);
        return;
    }
    Invite(message.subject, own || WantsToMerge());
}

void
GroupMaintenance::Invite(const PeerAddress& leader, bool urgent)
{
    OverlayHeader message(Kind::Invite);
    message.size = GetSize();
    message.group = m_group;
    message.urgent = urgent ? 1 : 0;
    message.site = IsBySite() ? m_peer.GetSite() : 0;
    m_links.Send(leader, message);
}

void
GroupMaintenance::HandleInvite(const PeerAddress& from, const OverlayHeader& message)
{
    if (m_links.FindParent())
    {
        if (m_rules.IsOneTree() && from != m_leader)
        {
            OverlayHeader seek(Kind::Seek);
            seek.subject = from;
            PassUp(seek);
        }
        return;
    }
    if (m_pinned || (IsBySite() ? message.site != m_peer.GetSite()
                                : !WantsToMerge() && message.group != m_group))
    {
        return;
    }
    // If both would move, the smaller does.
    if (message.urgent != 0 &&
        std::pair(message.size, from) < std::pair(GetSize(), m_peer.GetAddress()))
    {
        Invite(from, true);
    }
    else if (m_token == 0 || Simulator::Now() - m_askedAt > m_peer.GetUpkeepInterval() / 2)
    {
        Request(from);
    }
}

/** Passes the search for another site to all neighbouring groups, once. */
void
GroupMaintenance::SpreadSeek(OverlayHeader message)
{
    const std::pair seek(message.subject, message.token);
    if (m_seeksSeen[1].count(seek) > 0 || !m_seeksSeen[0].insert(seek).second)
    {
        return;
    }
    if (message.site == m_peer.GetSite())
    {
        Invite(message.subject, true);
    }
    else if (++message.hops <= MAX_SITE_HOPS)
    {
        for (const PeerAddress& leader : GetBorders())
        {
            m_links.Send(leader == message.subject ? PeerAddress() : leader, message);
        }
    }
}

/** A new leader looks for another of its site ever less often, as a partition may have hidden it.
 */
void
GroupMaintenance::SeekOwnSite()
{
    m_seeksSeen[1] = std::exchange(m_seeksSeen[0], {});
    if (m_roundsLeading > 0 && IsSettledLeader())
    {
        ++m_roundsLeading;
        if ((m_roundsLeading & (m_roundsLeading - 1)) == 0)
        {
            Seek(true);
        }
    }
}

} // namespace ns3::discovery
