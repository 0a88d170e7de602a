// SPDX-License-Identifier: GPL-2.0-only

#ifndef JOB_FAULTS_H
#define JOB_FAULTS_H

#include "invariants.h"
#include "model/jobs/job-agent.h"

#include <deque>

namespace ns3::discovery::test
{

/** Jobs that hold `x` on the peers of a fault schedule, and what must be true of them. */
class JobFaults
{
  public:
    explicit JobFaults(LiveNetwork& live)
        : m_live(live),
          m_held(live.peers.size()),
          m_lastCrash(live.peers.size(), Seconds(-1))
    {
        const auto policy = CreateObject<JobPolicy>();
        policy->pick = static_cast<int>(live.Below(3));
        policy->ownFirst = live.Below(3) == 0;
        policy->patience = Seconds(live.Below(3) * 10);
        policy->claimTimeout = Seconds(1 + live.Below(8));
        for (uint32_t peer = 0; peer < live.peers.size(); ++peer)
        {
            m_contexts.push_back(
                {policy,
                 [this](std::size_t count) { return m_live.Below(count); },
                 [this](const JobAgent::Result& result) { NoteResult(result); },
                 [this, peer](const Item& amounts, int step) {
                     m_held[peer] += step * amounts.Find(0)->GetNumber();
                     Demand(m_held[peer] <= peer, "a machine holds too much");
                 },
                 [this, peer](std::size_t /* killed */) { m_lastCrash[peer] = Simulator::Now(); }});
            m_agents.emplace_back(live.peers[peer], m_contexts.back());
        }
    }

    /** Has some jobs arrive at once, so that they compete. */
    void Submit()
    {
        for (uint32_t left = 1 + m_live.Below(4); left > 0; --left)
        {
            const uint32_t origin = m_live.Below(m_agents.size());
            const double amount = 1 + m_live.Below(m_agents.size());
            JobRequest request{Where(*m_live.peers[origin]->GetSchema(), "x").AtLeast(amount),
                               {},
                               MilliSeconds(m_live.Below(60000))};
            request.amounts.Set(0, amount);
            JobRecord record;
            record.number = m_jobs.size();
            m_jobs.push_back({amount, Simulator::Now(), request.duration});
            m_agents[origin].Submit(request, record);
        }
    }

    /** Is for long after the last job. */
    void CheckAllFree() const
    {
        for (const Job& job : m_jobs)
        {
            Demand(job.decided, "a job is neither placed nor rejected");
        }
        for (uint32_t peer = 0; peer < m_live.peers.size(); ++peer)
        {
            Demand(*m_live.peers[peer]->GetRepository().Get(0).Find(0) == Value(peer),
                   "a machine is not free again");
        }
    }

  private:
    struct Job
    {
        double amount;
        Time submitted;
        Time duration;
        bool decided{false};
        std::optional<uint32_t> owner{};
    };

    /** Adds up, from what the origins were told alone, the jobs that surely run on a machine. */
    void NoteResult(const JobAgent::Result& result)
    {
        Job& own = m_jobs.at(result.record.number);
        Demand(!std::exchange(own.decided, true), "a job is decided twice");
        if (result.record.outcome != JobOutcome::Placed)
        {
            return;
        }
        const uint32_t owner = own.owner.emplace(m_live.Find(result.owner));
        double running = 0;
        for (const Job& job : m_jobs)
        {
            const bool runs = job.owner == owner && job.submitted > m_lastCrash[owner] &&
                              job.submitted + job.duration > Simulator::Now();
            running += runs ? job.amount : 0;
        }
        const double free = m_live.peers[owner]->GetRepository().Get(0).Find(0)->GetNumber();
        Demand(running + free <= owner, "jobs were granted more than their machine has");
    }

    LiveNetwork& m_live;
    std::vector<double> m_held; // by peer, which has as much as its number says
    std::vector<Time> m_lastCrash;
    std::vector<Job> m_jobs;
    std::deque<JobAgent::Context> m_contexts;
    std::deque<JobAgent> m_agents;
};

} // namespace ns3::discovery::test

#endif // JOB_FAULTS_H
