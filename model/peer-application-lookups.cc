// SPDX-License-Identifier: GPL-2.0-only

// The part of PeerApplication that follows the peer's own lookups.

#include "peer-application-parts.h"

#include "ns3/discovery-query-parser.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryPeerApplicationLookups");

namespace
{

constexpr std::size_t MAX_STAGES = 16;
static_assert(MAX_STAGES + OperationId::MAX_RETRIES < 1U << (32 - OperationId::SENDING_SHIFT),
              "each sending of a lookup needs an id of its own");

} // namespace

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
    lookup.warmUp = m_observer && m_observer->IsWarmingUp();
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

std::optional<CountEstimate>
PeerApplication::EstimateCount(std::string_view text) const
{
    return EstimateCount(ParseQuery(text, *GetSchema()));
}

std::optional<CountEstimate>
PeerApplication::EstimateCount(const Query& query) const
{
    query.Check(*GetSchema());
    return IsRunning() ? m_protocol->EstimateCount(query) : std::nullopt;
}

void
PeerApplication::BeginLookup(OperationId id)
{
    OpenLookup* lookup = FindLookup(id);
    if (m_state == State::Stopped || (m_state == State::Running && (!m_online || m_left)))
    {
        EndLookup(id, QueryStatus::Stopped);
    }
    else if (m_state == State::Running && lookup != nullptr && !lookup->begun)
    {
        lookup->begun = true;
        if (lookup->query.GetSelection().limit > 0)
        {
            lookup->stages = m_protocol->PlanStages(lookup->query);
            lookup->stages.resize(std::min(lookup->stages.size(), MAX_STAGES));
        }
        Attempt(*lookup);
    }
}

bool
PeerApplication::MayRetry(const OpenLookup& lookup) const
{
    return IsRunning() && !m_left && DetectsFailures() &&
           lookup.result.attempts <= m_queryRetries &&
           Simulator::Now() + m_upkeepInterval < lookup.deadline;
}

void
PeerApplication::Attempt(OpenLookup& lookup)
{
    // Copies, because the protocol may end the lookup while it still reads them.
    const Stage stage =
        lookup.stage < lookup.stages.size() ? lookup.stages[lookup.stage] : Stage{lookup.query};
    const Time deadline = lookup.deadline;
    const OperationId id = lookup.result.id;
    // A peer that crashes with a query in its hands tells nobody. The next attempt runs beside
    // this.
    const Time halfway =
        Simulator::Now() + Max((deadline - Simulator::Now()) / 2, m_upkeepInterval);
    lookup.alarm.Set<&OpenLookup::Ring>(MayRetry(lookup) ? halfway : deadline, &lookup);
    m_protocol->StartStage(id.ForSending(lookup.sendings++),
                           stage,
                           deadline,
                           {id, 0, lookup.warmUp});
}

void
PeerApplication::HandleLookupAlarm(OpenLookup& lookup)
{
    if (lookup.IsSatisfied() || Simulator::Now() >= lookup.deadline)
    {
        EndLookup(lookup.result.id,
                  lookup.IsSatisfied() ? QueryStatus::Complete : QueryStatus::Timeout);
        return;
    }
    lookup.result.attempts += lookup.sendings > lookup.firstOfStage ? 1 : 0;
    Attempt(lookup);
}

void
PeerApplication::StopLookups()
{
    for (const OperationId& id : GetOpenLookups())
    {
        EndLookup(id, QueryStatus::Stopped);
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
    const auto found = m_activity->lookups.find(id.GetFirst());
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
        if (lookup->IsSatisfied())
        {
            lookup->alarm.Set<&OpenLookup::Ring>(Simulator::Now(), lookup);
        }
    }
}

void
PeerApplication::NotifyCutShort(const OperationId& id)
{
    if (OpenLookup* lookup = FindLookup(id))
    {
        lookup->cutShort = true;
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
    const bool unreachable = status == QueryStatus::Unreachable;
    // It belongs to an earlier stage, or has failed while a later attempt is under way.
    const bool outdated = id.GetSending() < lookup->firstOfStage ||
                          (unreachable && id.GetSending() + 1 != lookup->sendings);
    // A stage whose hops kept it from no peer has seen all that there is.
    const bool mayWiden = lookup->stage < lookup->stages.size() &&
                          (lookup->stages[lookup->stage].maxHops == 0 || lookup->cutShort);
    if (lookup->IsSatisfied())
    {
        EndLookup(id, QueryStatus::Complete);
    }
    else if (outdated)
    {
        m_protocol->NotifyQueryEnded(id);
    }
    else if (unreachable && MayRetry(*lookup))
    {
        lookup->alarm.Set<&OpenLookup::Ring>(Simulator::Now() + m_upkeepInterval, lookup);
        m_protocol->NotifyQueryEnded(id);
    }
    else if (status == QueryStatus::Complete && mayWiden && !lookup->HasEnough())
    {
        SortMatches(lookup->result.matches);
        lookup->stage =
            ChooseNextStage(lookup->stages, lookup->stage, lookup->result.matches.size());
        lookup->firstOfStage = lookup->sendings;
        lookup->cutShort = false;
        lookup->alarm.Set<&OpenLookup::Ring>(Simulator::Now(), lookup);
        m_protocol->NotifyQueryEnded(id);
    }
    else
    {
        EndLookup(id, status);
    }
}

void
PeerApplication::EndLookup(const OperationId& id, QueryStatus status)
{
    if (!FindLookup(id))
    {
        return;
    }
    auto node = m_activity->lookups.extract(id.GetFirst());
    QueryResult& result = node.mapped().result;
    result.status = status;
    result.ended = Simulator::Now();
    SortMatches(result.matches);
    SelectMatches(result.matches, node.mapped().query.GetSelection(), id);
    for (uint32_t sending = 0; sending < node.mapped().sendings; ++sending)
    {
        m_protocol->NotifyQueryEnded(result.id.ForSending(sending));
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
