// SPDX-License-Identifier: GPL-2.0-only

// The part of PeerApplication that follows the peer's own lookups.

#include "peer-application-parts.h"

#include "ns3/discovery-query-parser.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("PeerApplicationLookups");

OperationId
PeerApplication::Lookup(std::string_view text, ResultCallback callback)
{
    return Lookup(ParseQuery(text, *GetSchema()), std::move(callback));
}

OperationId
PeerApplication::Lookup(const Query& query, ResultCallback callback)
{
    query.Check(*GetSchema());
    const OperationId id = StartOperation();
    NS_LOG_INFO(id << " asks " << query.ToString(*m_schema));
    OpenLookup& lookup = GetActivity().lookups[id];
    lookup.query = query;
    lookup.callback = std::move(callback);
    lookup.deadline = Simulator::Now() + m_queryTimeout;
    lookup.result.id = id;
    lookup.result.issued = Simulator::Now();
    lookup.peer = this;
    lookup.alarm.Set<&OpenLookup::Ring>(lookup.deadline, &lookup);
    Simulator::ScheduleWithContext(GetNode()->GetId(),
                                   Time(),
                                   &PeerApplication::BeginLookup,
                                   Ptr<PeerApplication>(this),
                                   id);
    if (m_traces)
    {
        m_traces->queryStart(id, query);
    }
    return id;
}

void
PeerApplication::BeginLookup(OperationId id)
{
    OpenLookup* lookup = FindLookup(id);
    if (m_state == State::Stopped || (m_state == State::Running && (!m_online || m_left)))
    {
        FinishQuery(id, QueryStatus::Stopped);
    }
    else if (m_state == State::Running && lookup != nullptr && !lookup->begun)
    {
        lookup->begun = true;
        Attempt(*lookup);
    }
}

bool
PeerApplication::MayRetry(const OpenLookup& lookup) const
{
    return IsRunning() && !m_left && IsRepairing() && lookup.result.attempts <= m_queryRetries &&
           Simulator::Now() + m_upkeepInterval < lookup.deadline;
}

void
PeerApplication::Attempt(OpenLookup& lookup)
{
    // Copies, because the protocol may end the lookup while it still reads them.
    const Query query = lookup.query;
    const Time deadline = lookup.deadline;
    const OperationId id = lookup.result.id;
    // A peer that crashes with a query in its hands tells nobody. The next attempt runs beside
    // this.
    const Time halfway =
        Simulator::Now() + Max((deadline - Simulator::Now()) / 2, m_upkeepInterval);
    lookup.alarm.Set<&OpenLookup::Ring>(MayRetry(lookup) ? halfway : deadline, &lookup);
    m_protocol->StartQuery(id.ForRetry(lookup.result.attempts - 1), query, deadline, {id, 0});
}

void
PeerApplication::HandleLookupAlarm(OpenLookup& lookup)
{
    if (Simulator::Now() >= lookup.deadline)
    {
        FinishQuery(lookup.result.id, QueryStatus::Timeout);
        return;
    }
    ++lookup.result.attempts;
    Attempt(lookup);
}

void
PeerApplication::StopLookups()
{
    for (const OperationId& id : GetOpenLookups())
    {
        FinishQuery(id, QueryStatus::Stopped);
    }
}

std::vector<OperationId>
PeerApplication::GetOpenLookups() const
{
    std::vector<OperationId> ids;
    if (m_activity)
    {
        ids.reserve(m_activity->lookups.size());
        for (const auto& [id, lookup] : m_activity->lookups)
        {
            ids.push_back(id);
        }
    }
    return ids;
}

PeerApplication::Activity&
PeerApplication::GetActivity()
{
    if (!m_activity)
    {
        m_activity = std::make_unique<Activity>();
    }
    return *m_activity;
}

PeerApplication::OpenLookup*
PeerApplication::FindLookup(const OperationId& id) const
{
    if (!m_activity)
    {
        return nullptr;
    }
    const auto found = m_activity->lookups.find(id.ForRetry(0));
    return found == m_activity->lookups.end() ? nullptr : &found->second;
}

void
PeerApplication::DeliverMatches(const OperationId& id, std::vector<Match> matches)
{
    OpenLookup* lookup = FindLookup(id);
    if (lookup != nullptr && !matches.empty())
    {
        QueryResult& result = lookup->result;
        result.firstResult = result.firstResult.value_or(Simulator::Now());
        std::move(matches.begin(), matches.end(), std::back_inserter(result.matches));
    }
}

void
PeerApplication::FinishQuery(const OperationId& id, QueryStatus status)
{
    OpenLookup* lookup = FindLookup(id);
    if (!lookup)
    {
        return;
    }
    const bool latest = id == id.ForRetry(lookup->result.attempts - 1);
    if (status == QueryStatus::Unreachable && (!latest || MayRetry(*lookup)))
    {
        if (latest)
        {
            lookup->alarm.Set<&OpenLookup::Ring>(Simulator::Now() + m_upkeepInterval, lookup);
        }
        m_protocol->NotifyQueryEnded(id);
        return;
    }
    auto node = m_activity->lookups.extract(id.ForRetry(0));
    QueryResult& result = node.mapped().result;
    result.status = status;
    result.ended = Simulator::Now();
    SortMatches(result.matches);
    for (uint32_t retry = 0; retry < result.attempts; ++retry)
    {
        m_protocol->NotifyQueryEnded(result.id.ForRetry(retry));
    }
    NS_LOG_INFO(result.id << " ends " << ToString(status) << " with " << result.matches.size());
    if (m_traces)
    {
        m_traces->queryEnd(result);
    }
    if (m_observer)
    {
        m_observer->NotifyQueryEnd(result);
    }
    if (!node.mapped().callback.IsNull())
    {
        const bool nested = std::exchange(m_activity->inCallback, true);
        node.mapped().callback(result);
        m_activity->inCallback = nested;
    }
}

} // namespace ns3::discovery
