// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_WORKLOAD_H
#define DISCOVERY_JOB_WORKLOAD_H

#include "population.h"

#include <set>

namespace ns3::discovery
{

/** Makes the jobs of a workload. Each step throws InputError. */
class JobWorkload
{
  public:
    /** All must outlive this object. */
    JobWorkload(const WorkloadSettings& settings,
                RandomSource& random,
                std::vector<std::string>& notes);

    /**
     * Gives a timeline, which has its items, the jobs and perhaps its duration. The domain of an
     * attribute that they hold is widened down to 0, where its values may now go.
     */
    void AddJobs(const Population& population, Timeline& timeline);

    /** Under a set load, fills the machines that are online at the start, as a long run would have.
     */
    void Fill(const Population& population, Timeline& timeline);

  private:
    void ReadJobs(const Schema& schema);
    void DrawJobs(const Timeline& timeline, uint32_t count);
    void ScaleToLoad(const Timeline& timeline, double load, bool synthetic);
    std::set<AttributeId> ListHeld() const;
    void WidenDomains(const Population& population, Timeline& timeline) const;
    void FitSchema(const Population& population,
                   const std::vector<Item>& machines,
                   Timeline& timeline) const;
    uint32_t DrawOrigin(std::optional<uint32_t> logged);
    std::optional<uint32_t> FindRoom(const Timeline::Job& job, const std::vector<Item>& machines);

    const WorkloadSettings& m_settings;
    RandomSource& m_random;
    std::vector<std::string>& m_notes;
    std::vector<Timeline::Job> m_jobs; // in order of time
    std::optional<Time> m_period;      // under a set load, the time over which they all arrive
};

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_WORKLOAD_H
