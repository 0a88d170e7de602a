// SPDX-License-Identifier: GPL-2.0-only

// The half of PeerApplication that follows the peer's own lookups.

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
    const OperationId id{GetAddress(), ++m_lastSerial};
    NS_LOG_INFO(id << " asks " << query.ToString(*m_schema));
    OpenLookup& lookup = GetActivity().lookups[id];
    lookup.query = query;
    lookup.callback = std::move(callback);
    lookup.deadline = Simulator::Now() + m_queryTimeout;
    lookup.result.id = id;
    lookup.result.issued = Simulator::Now();
    lookup.peer = this;
    lookup.alarm.Set<&OpenLookup::Expire>(lookup.deadline, &lookup);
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
    if (m_state == State::Stopped)
    {
        FinishQuery(id, QueryStatus::Stopped);
    }
    else if (m_state == State::Running && lookup != nullptr && !lookup->begun)
    {
        lookup->begun = true;
        // Taken out, because the protocol may end the lookup while it still reads them.
        const Query query = std::move(lookup->query);
        const Time deadline = lookup->deadline;
        m_protocol->StartQuery(id, query, deadline, {id, 0});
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
    const auto found = m_activity->lookups.find(id);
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
    if (!FindLookup(id))
    {
        return;
    }
    auto node = m_activity->lookups.extract(id);
    QueryResult& result = node.mapped().result;
    result.status = status;
    result.ended = Simulator::Now();
    SortMatches(result.matches);
    m_protocol->NotifyQueryEnded(result.id);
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
        node.mapped().callback(result);
    }
}

} // namespace ns3::discovery
