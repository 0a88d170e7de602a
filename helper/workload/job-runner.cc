// SPDX-License-Identifier: GPL-2.0-only

#include "job-runner.h"

#include "job-demand.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ranks.h"
#include "ns3/discovery-summary.h"

namespace ns3::discovery
{

JobRunner::JobRunner(const Timeline& timeline,
                     const PeerSet& peers,
                     const std::vector<ItemId>& idOfItem)
    : m_timeline(timeline),
      m_idOfItem(idOfItem),
      m_context{policy,
                [this](std::size_t count) { return random.Below(count); },
                [this](const JobAgent::Result& result) { AddResult(result); },
                [this](const Item& amounts, int step) { AddHold(amounts, step); },
                [this](std::size_t count) {
                    m_records.killed += GetTime() >= m_timeline.warmUp ? count : 0;
                },
                [this] { return m_recorder->GetNextNumber(); }},
      m_integrated(timeline.warmUp)
{
    RefuseJobsUnderMpi(Ranks::GetN());
    const JobDemand demand(timeline, timeline.jobs);
    m_resource = demand.scarcest;
    m_capacity = demand.capacity;
    m_records.resource = m_resource ? timeline.schema.Get(*m_resource).name : "";
    for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
    {
        m_agents.emplace_back(peers.Find(peer), m_context);
    }
    for (const auto& [item, amounts, end] : timeline.runningJobs)
    {
        if (item >= timeline.items.size() || end.IsStrictlyNegative())
        {
            throw InputError("a running job needs an item of the timeline, and an end from 0 on");
        }
        JobRequest{Query(), amounts, end}.CheckAmounts(timeline.schema);
        m_runningJobs.push_back(
            m_agents[timeline.items[item].peer].GetHost().Occupy(idOfItem[item], amounts));
    }
}

JobRunner::~JobRunner()
{
    m_freezing.Cancel();
}

Time
JobRunner::GetTime() const
{
    return m_recorder ? Simulator::Now() - m_start : Time();
}

void
JobRunner::Begin(const Recorder& recorder)
{
    m_recorder = &recorder;
    m_start = Simulator::Now();
    auto number = m_runningJobs.begin();
    for (const auto& [item, amounts, end] : m_timeline.runningJobs)
    {
        m_agents[m_timeline.items[item].peer].GetHost().SetEnd(*number++, m_start + end);
    }
    if (!m_timeline.runningJobs.empty())
    {
        m_freezing =
            Simulator::Schedule(m_timeline.duration + policy->patience, &JobRunner::Freeze, this);
    }
}

/** A run that starts full ends full, or else it would count more ends of jobs than starts. */
void
JobRunner::Freeze()
{
    for (JobAgent& agent : m_agents)
    {
        agent.GetHost().Freeze();
    }
}

void
JobRunner::Submit(const Timeline::Job& job)
{
    JobRecord record;
    record.number = m_submitted++;
    record.origin = job.origin;
    record.arrival = job.time;
    ++m_searching;
    m_agents[job.origin].Submit({job.needs, job.amounts, job.duration}, record);
}

void
JobRunner::SetTotals(uint32_t item, const Item& totals)
{
    m_agents[m_timeline.items[item].peer].GetHost().SetTotals(m_idOfItem[item], totals);
}

void
JobRunner::AddResult(const JobAgent::Result& result)
{
    --m_searching;
    if (JobRecord record = result.record; record.arrival >= m_timeline.warmUp)
    {
        record.owner = m_recorder->GetDirectory().FindPeer(result.owner).value_or(0);
        m_records.submitted.Add(record);
    }
}

void
JobRunner::Integrate(const Time& until)
{
    if (const Time end = Min(until, m_timeline.duration); end > m_integrated)
    {
        m_heldSeconds += m_held * (end - m_integrated).GetSeconds();
        m_integrated = end;
    }
}

void
JobRunner::AddHold(const Item& amounts, int step)
{
    if (const Value* amount = m_resource ? amounts.Find(*m_resource) : nullptr)
    {
        Integrate(GetTime());
        m_held += step * amount->GetNumber();
    }
}

JobRecords
JobRunner::Finish()
{
    if (HasSearches())
    {
        throw InputError("the simulation stopped before all jobs were placed or rejected");
    }
    Integrate(m_timeline.duration);
    m_records.utilisation =
        Divide(m_heldSeconds, m_capacity * (m_timeline.duration - m_timeline.warmUp).GetSeconds());
    return m_records;
}

} // namespace ns3::discovery
