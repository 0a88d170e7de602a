// SPDX-License-Identifier: GPL-2.0-only

#include "lookups.h"

#include "traces.h"

#include "ns3/assert.h"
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

void
PeerLookups::Lookup::Ring()
{
    owner->HandleAlarm(*this);
}

bool
PeerLookups::Lookup::HasEnough()
{
    const uint32_t limit = query.GetSelection().limit;
    if (limit == 0 || result.matches.size() < limit)
    {
        return false;
    }
    SortMatches(result.matches);
    return result.matches.size() >= limit;
}

bool
PeerLookups::Lookup::IsSatisfied()
{
    return !query.GetSelection().orderBy && HasEnough();
}

PeerLookups::PeerLookups(PeerApplication& peer)
    : m_peer(peer),
      m_node(peer.GetNode()->GetId())
{
}

void
PeerLookups::Open(const OperationId& id,
                  const Query& query,
                  PeerApplication::ResultCallback callback)
{
    NS_ASSERT_MSG(m_open.count(id) == 0, "the id of an open lookup is used again");
    NS_LOG_INFO(id << " asks " << query.ToString(*m_peer.m_schema));
    Lookup& lookup = m_open[id];
    lookup.query = query;
    lookup.callback = std::move(callback);
    lookup.deadline = Simulator::Now() + NanoSeconds(m_peer.m_settings->queryTimeout);
    lookup.result.id = id;
    lookup.result.issued = Simulator::Now();
    lookup.owner = this;
    lookup.warmUp = m_peer.m_observer && m_peer.m_observer->IsWarmingUp();
    lookup.alarm.Set<&Lookup::Ring>(lookup.deadline, &lookup);
    Simulator::ScheduleWithContext(
        m_node,
        Time(),
        [this, id, keepAlive = Ptr<PeerApplication>(&m_peer)] { Begin(id); });
    if (m_peer.m_observer)
    {
        m_peer.m_observer->NotifyQueryStart(m_peer.m_numberForObserver, id, query);
    }
    if (m_peer.m_traces)
    {
        m_peer.m_traces->queryStart(id, query);
    }
}

void
PeerLookups::BeginAll()
{
    for (const OperationId& id : GetIds())
    {
        Begin(id);
    }
}

void
PeerLookups::Begin(const OperationId& id)
{
    Lookup* lookup = Find(id);
    const bool started = m_peer.m_state == PeerApplication::State::Running;
    if (m_peer.m_state == PeerApplication::State::Stopped ||
        (started && (!m_peer.IsOnline() || m_peer.HasLeft())))
    {
        End(id, QueryStatus::Stopped);
    }
    else if (started && lookup != nullptr && !lookup->begun)
    {
        lookup->begun = true;
        if (lookup->query.GetSelection().limit > 0)
        {
            lookup->stages = m_peer.m_protocol->PlanStages(lookup->query);
            lookup->stages.resize(std::min(lookup->stages.size(), MAX_STAGES));
        }
        Attempt(*lookup);
    }
}

bool
PeerLookups::MayRetry(const Lookup& lookup) const
{
    return m_peer.IsRunning() && !m_peer.HasLeft() && m_peer.DetectsFailures() &&
           lookup.result.attempts <= m_peer.m_queryRetries &&
           Simulator::Now() + m_peer.m_upkeepInterval < lookup.deadline;
}

void
PeerLookups::Attempt(Lookup& lookup)
{
    NS_ASSERT(lookup.begun);
    NS_ASSERT_MSG(lookup.sendings < 1U << (32 - OperationId::SENDING_SHIFT), "a sending has no id");
    // Copies, because the protocol may end the lookup while it still reads them.
    const Stage stage =
        lookup.stage < lookup.stages.size() ? lookup.stages[lookup.stage] : Stage{lookup.query};
    const Time deadline = lookup.deadline;
    const OperationId id = lookup.result.id;
    // A query is lost without notice if a peer crashes while it holds it. So when half of the time
    // is gone, a second attempt starts beside this one.
    const Time halfway =
        Simulator::Now() + Max((deadline - Simulator::Now()) / 2, m_peer.m_upkeepInterval);
    lookup.alarm.Set<&Lookup::Ring>(MayRetry(lookup) ? halfway : deadline, &lookup);
    NS_LOG_LOGIC(id << " is sent out: stage " << lookup.stage << ", attempt "
                    << lookup.result.attempts);
    m_peer.m_protocol->StartStage(id.ForSending(lookup.sendings++),
                                  stage,
                                  deadline,
                                  {id, 0, lookup.warmUp});
}

void
PeerLookups::HandleAlarm(Lookup& lookup)
{
    if (lookup.IsSatisfied() || Simulator::Now() >= lookup.deadline)
    {
        End(lookup.result.id, lookup.IsSatisfied() ? QueryStatus::Complete : QueryStatus::Timeout);
        return;
    }
    lookup.result.attempts += lookup.sendings > lookup.firstOfStage ? 1 : 0;
    Attempt(lookup);
}

void
PeerLookups::StopAll()
{
    for (const OperationId& id : GetIds())
    {
        End(id, QueryStatus::Stopped);
    }
}

void
PeerLookups::Clear()
{
    m_open.clear();
}

std::vector<OperationId>
PeerLookups::GetIds() const
{
    std::vector<OperationId> ids;
    ids.reserve(m_open.size());
    for (const auto& [id, lookup] : m_open)
    {
        ids.push_back(id);
    }
    return ids;
}

PeerLookups::Lookup*
PeerLookups::Find(const OperationId& id)
{
    const auto found = m_open.find(id.GetFirst());
    return found == m_open.end() ? nullptr : &found->second;
}

void
PeerLookups::AddMatches(const OperationId& id, std::vector<Match> matches)
{
    Lookup* lookup = Find(id);
    if (lookup != nullptr && !matches.empty())
    {
        QueryResult& result = lookup->result;
        result.firstResult = result.firstResult.value_or(Simulator::Now());
        std::move(matches.begin(), matches.end(), std::back_inserter(result.matches));
        if (lookup->IsSatisfied())
        {
            lookup->alarm.Set<&Lookup::Ring>(Simulator::Now(), lookup);
        }
    }
}

void
PeerLookups::NotifyCutShort(const OperationId& id)
{
    if (Lookup* lookup = Find(id))
    {
        lookup->cutShort = true;
    }
}

void
PeerLookups::FinishSending(const OperationId& id, QueryStatus status)
{
    Lookup* lookup = Find(id);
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
        End(id, QueryStatus::Complete);
    }
    else if (outdated)
    {
        m_peer.m_protocol->NotifyQueryEnded(id);
    }
    else if (unreachable && MayRetry(*lookup))
    {
        NS_LOG_INFO(id << " met a failure, and will be retried");
        lookup->alarm.Set<&Lookup::Ring>(Simulator::Now() + m_peer.m_upkeepInterval, lookup);
        m_peer.m_protocol->NotifyQueryEnded(id);
    }
    else if (status == QueryStatus::Complete && mayWiden && !lookup->HasEnough())
    {
        SortMatches(lookup->result.matches);
        lookup->stage =
            ChooseNextStage(lookup->stages, lookup->stage, lookup->result.matches.size());
        NS_LOG_LOGIC(id << " has too few matches, and widens to stage " << lookup->stage);
        lookup->firstOfStage = lookup->sendings;
        lookup->cutShort = false;
        lookup->alarm.Set<&Lookup::Ring>(Simulator::Now(), lookup);
        m_peer.m_protocol->NotifyQueryEnded(id);
    }
    else
    {
        End(id, status);
    }
}

void
PeerLookups::End(const OperationId& id, QueryStatus status)
{
    if (!Find(id))
    {
        return;
    }
    auto node = m_open.extract(id.GetFirst());
    QueryResult& result = node.mapped().result;
    result.status = status;
    result.ended = Simulator::Now();
    SortMatches(result.matches);
    SelectMatches(result.matches, node.mapped().query.GetSelection(), id);
    for (uint32_t sending = 0; sending < node.mapped().sendings; ++sending)
    {
        m_peer.m_protocol->NotifyQueryEnded(result.id.ForSending(sending));
    }
    NS_LOG_INFO(result.id << " ends " << ToString(status) << " with " << result.matches.size());
    if (m_peer.m_observer) // first, since a sink or the callback may change items
    {
        m_peer.m_observer->NotifyQueryEnd(result);
    }
    if (m_peer.m_traces)
    {
        m_peer.m_traces->queryEnd(result);
    }
    if (!node.mapped().callback.IsNull())
    {
        const bool nested = std::exchange(m_inCallback, true);
        node.mapped().callback(result);
        m_inCallback = nested;
    }
}

} // namespace ns3::discovery
