// SPDX-License-Identifier: GPL-2.0-only

#include "hub-search.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::discovery::directory
{

HubSearch::HubSearch(PeerContext& peer,
                     Inquiries& inquiries,
                     const PeerAddress& asker,
                     SearchRequest request,
                     const Cause& cause)
    : m_peer(peer),
      m_inquiries(inquiries),
      m_asker(asker),
      m_request(std::move(request)),
      m_cause(cause),
      m_deadline(Simulator::Now() + MilliSeconds(m_request.timeLeftMs)),
      m_batch(std::size_t{m_request.query.GetSelection().limit} *
              (m_request.query.GetSelection().orderBy ? 8 : 1))
{
}

HubSearch::Yield
HubSearch::Search(const Copies& copies)
{
    const Query& query = m_request.query;
    const Selection& selection = query.GetSelection();
    Yield yield;
    uint32_t found = 0;
    for (const auto& [key, copy] : copies)
    {
        const auto& [owner, id] = key;
        const bool exact = copy.tolerances.IsExact();
        if (!(exact ? query.Matches(copy.values) : copy.MayMatch(query)) ||
            owner == m_request.id.origin)
        {
            continue;
        }
        if (exact)
        {
            m_matches.push_back({owner, id, copy.values});
            const bool sent = selection.limit == 0 || ++found <= selection.limit;
            yield.bytes += sent ? static_cast<double>(10 + 6 * copy.values.GetEntries().size()) : 0;
            continue;
        }
        Lead lead{owner, std::nullopt, copy.GetBestRank(selection)};
        if (yield.owners == 0 || m_leads.back().peer != owner)
        {
            m_leads.push_back(std::move(lead));
            ++yield.owners;
        }
        else if (ComesAfter(m_leads.back(), lead))
        {
            m_leads.back() = std::move(lead);
        }
    }
    m_searched += copies.size();
    return yield;
}

void
HubSearch::AddHub(const PeerAddress& hub, uint32_t slot)
{
    m_leads.push_back({hub, slot, std::nullopt});
}

/** Hubs are asked first, and then the owners that promise most. Lots decide among equals. */
bool
HubSearch::ComesAfter(const Lead& a, const Lead& b) const
{
    if (a.bestRank && b.bestRank && *a.bestRank != *b.bestRank)
    {
        return m_request.query.GetSelection().Prefers(&*b.bestRank, &*a.bestRank);
    }
    auto getPlace = [lot = m_request.id.Hash()](const Lead& lead) {
        return std::tuple(!lead.slot, lead.bestRank.has_value(), lead.peer.Hash() ^ lot);
    };
    return getPlace(a) > getPlace(b);
}

void
HubSearch::Start()
{
    m_peer.ChargeSearch([this] { return m_searched; });
    m_matches = m_peer.ReportSearch(m_request.id, m_request.query, std::move(m_matches));
    std::stable_sort(m_leads.begin(), m_leads.end(), [this](const Lead& a, const Lead& b) {
        return ComesAfter(a, b);
    });
    Continue();
}

void
HubSearch::DropNeedlessLeads()
{
    const Selection& selection = m_request.query.GetSelection();
    if (selection.limit == 0 || m_matches.size() < selection.limit)
    {
        return;
    }
    const Value* last = selection.GetRank(m_matches.back().item);
    auto isNeeded = [&](const Lead& lead) {
        return selection.orderBy && !(lead.bestRank && selection.Prefers(last, &*lead.bestRank));
    };
    m_leads.erase(m_leads.begin(), std::find_if(m_leads.begin(), m_leads.end(), isNeeded));
}

/** Matches go ahead while others are awaited, so that a long answer does not end in slow start. */
void
HubSearch::Add(std::vector<Match> matches)
{
    constexpr std::size_t FULL_DATAGRAM = 1100;
    std::move(matches.begin(), matches.end(), std::back_inserter(m_matches));
    if (m_awaited > 0 && !m_matches.empty() && m_request.query.GetSelection().limit == 0 &&
        m_matches.size() * PackedMatches(std::vector{m_matches.front()}).GetNBytes() >=
            FULL_DATAGRAM)
    {
        SearchReply reply;
        reply.token = m_request.token;
        reply.early = true;
        reply.matches = std::exchange(m_matches, {});
        ++m_earlyReplies;
        m_peer.Send(m_asker, reply, Purpose::Reply, m_cause);
    }
}

void
HubSearch::Continue()
{
    const Selection& selection = m_request.query.GetSelection();
    SortMatches(m_matches);
    SelectMatches(m_matches, selection, m_request.id);
    DropNeedlessLeads();
    if (m_leads.empty() || m_status != QueryStatus::Complete)
    {
        SearchReply reply;
        reply.token = m_request.token;
        reply.status = m_status;
        reply.matches = m_matches;
        reply.earlyReplies = m_earlyReplies;
        m_peer.Send(m_asker, reply, Purpose::Reply, m_cause);
        return;
    }
    auto take = [self = shared_from_this()](QueryStatus status, std::vector<Match> matches) {
        self->m_status = std::max(self->m_status, status);
        --self->m_awaited;
        self->Add(std::move(matches));
        if (self->m_awaited == 0)
        {
            self->Continue();
        }
    };
    // For the best few, all whose rank has no bound must be asked anyway.
    for (; !m_leads.empty() && (selection.limit == 0 || m_awaited < m_batch ||
                                (selection.orderBy && !m_leads.back().bestRank));
         m_leads.pop_back())
    {
        const Lead& lead = m_leads.back();
        SearchRequest request = m_request;
        request.scope = lead.slot ? SearchRequest::Scope::Slot : SearchRequest::Scope::Own;
        request.place = lead.slot.value_or(0);
        ++m_awaited;
        m_inquiries.Ask(lead.peer,
                        std::move(request),
                        m_deadline,
                        m_cause,
                        take,
                        [this](std::vector<Match> matches) { Add(std::move(matches)); });
    }
    Add({});
    // One batch tells how good the best are, so the next has all that may still be better.
    m_batch = selection.orderBy ? m_leads.size() : 4 * m_batch;
}

} // namespace ns3::discovery::directory
