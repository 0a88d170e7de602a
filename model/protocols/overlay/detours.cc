// SPDX-License-Identifier: GPL-2.0-only

#include "detours.h"

#include "ns3/log.h"

#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryDetours");

struct Detours::Search
{
    SearchRequest request; // as it is passed on
    Time deadline;
    Cause cause;
    Inquiries::Callback callback;
    std::vector<Match> matches{};
    QueryStatus status{QueryStatus::Complete};
    uint32_t holds{1}; // its open branches, and the call that is adding more
};

Detours::Detours(PeerContext& peer,
                 Inquiries& inquiries,
                 const std::vector<Link>& links,
                 RelayLinks& filters)
    : m_peer(peer),
      m_inquiries(inquiries),
      m_links(links),
      m_filters(filters)
{
}

void
Detours::Release(const Branch& search)
{
    if (--search->holds == 0)
    {
        SortMatches(search->matches);
        SelectMatches(search->matches, search->request.query.GetSelection(), search->request.id);
        search->callback(search->status, std::move(search->matches));
    }
}

void
Detours::Start(uint32_t link,
               SearchRequest request,
               const Time& deadline,
               const Cause& cause,
               Inquiries::Callback callback)
{
    const auto search =
        std::make_shared<Search>(Search{std::move(request), deadline, cause, std::move(callback)});
    GoRound(search, m_links[link]);
    Release(search);
}

void
Detours::Follow(const Branch& search, const Link& link)
{
    if (link.state == LinkState::Live)
    {
        Ask(search, link);
    }
    else if (link.state == LinkState::Lost)
    {
        GoRound(search, link);
    }
}

/** A link without a size stands for a peer of which nothing else is known. */
void
Detours::Ask(const Branch& search, const Link& link)
{
    SearchRequest request = search->request;
    request.scope =
        link.role == LinkRole::Parent ? SearchRequest::Scope::Around : SearchRequest::Scope::Below;
    ++search->holds;
    auto take = [this, search, link](QueryStatus status, std::vector<Match> matches) {
        std::move(matches.begin(), matches.end(), std::back_inserter(search->matches));
        const bool lost = std::none_of(m_links.begin(), m_links.end(), [&link](const Link& other) {
            return other.address == link.address;
        });
        if (link.size > 0 &&
            (status == QueryStatus::Stopped || (status == QueryStatus::Unreachable && lost)))
        {
            GoRound(search, link);
            Review();
        }
        else
        {
            search->status = std::max(search->status, std::min(status, QueryStatus::Unreachable));
        }
        Release(search);
    };
    m_inquiries.Ask(link.address, std::move(request), search->deadline, search->cause, take);
}

void
Detours::GoRound(const Branch& search, const Link& link)
{
    NS_LOG_INFO(m_peer.GetAddress() << " takes " << search->request.id << " round a lost link");
    // The tree is changing, so the detour may lead back here.
    std::vector<PeerAddress>& covered = search->request.covered;
    covered.insert(covered.end(),
                   1 - std::count(covered.begin(), covered.end(), m_peer.GetAddress()),
                   m_peer.GetAddress());
    if (link.role == LinkRole::Parent)
    {
        ++search->holds;
        m_waiting.push_back(search);
        return;
    }
    for (const PeerAddress& peer : link.behind)
    {
        Ask(search, {peer, LinkRole::Child, LinkState::Live, 0, 0});
    }
}

void
Detours::Review()
{
    if (m_waiting.empty())
    {
        return;
    }
    const auto parent = std::find_if(m_links.begin(), m_links.end(), [](const Link& link) {
        return link.role == LinkRole::Parent;
    });
    if (parent != m_links.end() && parent->state != LinkState::Live && !m_formerChildren)
    {
        return;
    }
    const std::vector<Link> next = parent == m_links.end() ? m_links : std::vector{*parent};
    for (const Branch& search : std::exchange(m_waiting, {}))
    {
        // Under a new root, the rest of the tree has gathered below this peer meanwhile.
        for (std::size_t link = 0; !m_formerChildren && link < next.size(); ++link)
        {
            Follow(search, next[link]);
        }
        search->status = m_formerChildren ? QueryStatus::Stopped : search->status;
        Release(search);
    }
}

void
Detours::Leave(std::vector<PeerAddress> children)
{
    m_formerChildren = std::move(children);
    Review();
}

void
Detours::Serve(const PeerAddress& from, SearchRequest request, const Cause& cause)
{
    auto reply = [this, from, cause, token = request.token](QueryStatus status,
                                                            const std::vector<Match>& matches) {
        SearchReply message;
        message.token = token;
        message.status = status;
        message.matches = matches;
        m_peer.Send(from, message, Purpose::Reply, cause);
    };
    const bool around = request.scope == SearchRequest::Scope::Around;
    if (std::count(request.covered.begin(), request.covered.end(), m_peer.GetAddress()) > 0 ||
        (m_formerChildren && around))
    {
        reply(m_formerChildren && around ? QueryStatus::Stopped : QueryStatus::Complete, {});
        return;
    }
    const bool goesOn = request.place != 1;
    request.place -= request.place > 1 ? 1 : 0;
    RelayQueryHeader query;
    query.query = request.query;
    const Time deadline = Simulator::Now() + MilliSeconds(request.timeLeftMs);
    const auto search =
        std::make_shared<Search>(Search{std::move(request), deadline, cause, reply});
    if (m_formerChildren && goesOn)
    {
        Link children{{}, LinkRole::Child};
        children.behind = *m_formerChildren;
        GoRound(search, children);
    }
    else if (!m_formerChildren)
    {
        search->matches = m_peer.FindLocalMatches(search->request.id, query.query);
        const RelayLinks::Filter admit = m_filters.MakeFilter(query);
        for (uint32_t link = 0; goesOn && link < m_links.size(); ++link)
        {
            const Link& next = m_links[link];
            if ((around ? next.address != from : next.role == LinkRole::Child) && admit(link))
            {
                Follow(search, next);
            }
        }
    }
    Release(search);
}

} // namespace ns3::discovery
