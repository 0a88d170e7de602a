// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_DEMAND_H
#define DISCOVERY_JOB_DEMAND_H

#include "ns3/discovery-timeline.h"

namespace ns3::discovery
{

/** What a timeline's jobs ask of its machines as they are at the start, without any job. */
struct JobDemand
{
    /** Goes through some jobs, which need not be the timeline's yet. */
    JobDemand(const Timeline& timeline, const Spool<Timeline::Job>& jobs);

    uint64_t misfits{0};     ///< jobs that no machine could take, and that count no further
    std::string firstMisfit; ///< the needs of the first of them
    std::optional<AttributeId> scarcest; ///< the attribute of which they ask the greatest share
    double capacity{0};                  ///< the sum of its values
    double work{0}; ///< the sum of the jobs' amounts of it, times their seconds
};

/** @return for each job the number of machines that could take it, added up */
uint64_t CountFits(const Timeline& timeline);

/** Throws InputError if there are several processes. */
void RefuseJobsUnderMpi(uint32_t processes);

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_DEMAND_H
