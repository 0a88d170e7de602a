// SPDX-License-Identifier: GPL-2.0-only

#include "directory-lookups.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <numeric>
#include <utility>

namespace ns3::discovery::directory
{

NS_LOG_COMPONENT_DEFINE("DiscoveryDirectoryLookups");

namespace
{

/** A failed hub is replaced well within so many rounds of upkeep. */
constexpr int64_t PATIENT_ROUNDS = 6;

} // namespace

Lookups::Lookups(PeerContext& peer,
                 Inquiries& inquiries,
                 const std::shared_ptr<const HubGrid>& grid,
                 Fallback fallback)
    : m_peer(peer),
      m_inquiries(inquiries),
      m_grid(grid),
      m_fallback(std::move(fallback))
{
}

void
Lookups::Lookup::Ring()
{
    owner->AskRows(*this);
}

void
Lookups::Start(const OperationId& id, const Query& query, const Time& deadline, const Cause& cause)
{
    std::vector<Match> own = m_peer.FindLocalMatches(id, query);
    const Selection& selection = query.GetSelection();
    const bool enough = selection.limit > 0 && !selection.orderBy && own.size() == selection.limit;
    m_peer.DeliverMatches(id, std::move(own));
    if (enough)
    {
        m_peer.FinishQuery(id, QueryStatus::Complete);
        return;
    }
    Lookup& lookup = m_open[id];
    lookup.owner = this;
    lookup.request.id = id;
    lookup.request.query = query;
    lookup.request.scope = SearchRequest::Scope::Row;
    lookup.began = Simulator::Now();
    lookup.deadline = deadline;
    lookup.cause = cause;
    AskRows(lookup);
}

void
Lookups::End(const OperationId& id)
{
    m_open.erase(id);
}

void
Lookups::AskRows(Lookup& lookup)
{
    SearchRequest& request = lookup.request;
    if (!m_grid || m_grid->rows == 0 ||
        Simulator::Now() - lookup.began > m_peer.GetUpkeepInterval() * PATIENT_ROUNDS)
    {
        NS_LOG_WARN(request.id << " finds no hubs in service, and goes along the tree");
        const auto node = m_open.extract(request.id);
        m_fallback(request.id, request.query, lookup.deadline, lookup.cause);
        return;
    }
    // In a grid of another shape, the rows have other members.
    if (std::exchange(request.rows, m_grid->rows) != m_grid->rows)
    {
        lookup.rowsLeft.resize(request.rows);
        std::iota(lookup.rowsLeft.begin(), lookup.rowsLeft.end(), 0);
    }
    const uint32_t columns = HubGrid::CountColumns(request.rows);
    const uint64_t turn = (m_peer.GetAddress().Hash() >> 32) + request.id.serial + lookup.tries++;
    for (const uint32_t row : std::exchange(lookup.rowsLeft, {}))
    {
        request.place = row;
        ++lookup.awaited;
        m_inquiries.Ask(
            m_grid->posts[std::size_t{row} * columns + turn % columns].address,
            request,
            lookup.deadline,
            lookup.cause,
            [this, id = request.id, row](QueryStatus status, std::vector<Match> found) {
                m_peer.DeliverMatches(id, std::move(found));
                HandleEnd(id, row, status);
            },
            [this, id = request.id](std::vector<Match> found) {
                m_peer.DeliverMatches(id, std::move(found));
            });
    }
}

void
Lookups::HandleEnd(const OperationId& id, uint32_t row, QueryStatus status)
{
    const auto found = m_open.find(id);
    if (found == m_open.end())
    {
        return;
    }
    Lookup& lookup = found->second;
    if (status == QueryStatus::Stopped ||
        (status == QueryStatus::Unreachable && m_peer.DetectsFailures()))
    {
        NS_LOG_INFO(id << " will ask row " << row << " again");
        lookup.rowsLeft.push_back(row);
    }
    else
    {
        lookup.status = std::max(lookup.status, status);
    }
    if (--lookup.awaited > 0)
    {
        return;
    }
    if (lookup.rowsLeft.empty())
    {
        m_peer.FinishQuery(id, m_open.extract(found).mapped().status);
        return;
    }
    const Time wait = MilliSeconds(125 << std::min(lookup.tries, 3U));
    lookup.alarm.Set<&Lookup::Ring>(Simulator::Now() + wait, &lookup);
}

} // namespace ns3::discovery::directory
