// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_RUNNER_H
#define DISCOVERY_JOB_RUNNER_H

#include "model/jobs/job-agent.h"
#include "model/measure/recorder.h"

#include "ns3/discovery-random-source.h"
#include "ns3/event-id.h"

#include <deque>

namespace ns3::discovery
{

/** Gives the peers of a TimelinePlayer their jobs, and measures those. */
class JobRunner
{
  public:
    /**
     * Fills the machines with the timeline's running jobs. The first three must outlive the runner.
     * Throws InputError under MPI.
     */
    JobRunner(const Timeline& timeline, const PeerSet& peers, const std::vector<ItemId>& idOfItem);
    JobRunner(const JobRunner&) = delete;
    JobRunner& operator=(const JobRunner&) = delete;
    ~JobRunner();

    /** The timeline begins now, and this recorder measures it. */
    void Begin(const Recorder& recorder);

    /** The next job of the timeline arrives. */
    void Submit(const Timeline::Job& job);

    /** Plays an update of the timeline, which sets what a machine has in all. */
    void SetTotals(uint32_t item, const Item& totals);

    /** @return whether any job still looks for a machine */
    bool HasSearches() const
    {
        return m_searching > 0;
    }

    /** @return the records; throws InputError if a job still looks for a machine */
    JobRecords Finish();

    Ptr<JobPolicy> policy{CreateObject<JobPolicy>()}; ///< of all peers
    RandomSource random;                              ///< for their choices and waits

  private:
    Time GetTime() const;
    void AddResult(const JobAgent::Result& result);
    void AddHold(const Item& amounts, int step);
    void Integrate(const Time& until);
    void Freeze();

    const Timeline& m_timeline;
    const std::vector<ItemId>& m_idOfItem;
    const Recorder* m_recorder{nullptr};
    JobAgent::Context m_context;
    std::deque<JobAgent> m_agents;       // by peer
    std::vector<uint64_t> m_runningJobs; // their numbers at their hosts
    Time m_start;
    uint64_t m_submitted{0};
    uint64_t m_searching{0};
    JobRecords m_records;
    std::optional<AttributeId> m_resource;
    double m_capacity{0};
    double m_held{0};
    double m_heldSeconds{0}; // up to m_integrated
    Time m_integrated;
    EventId m_freezing;
};

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_RUNNER_H
