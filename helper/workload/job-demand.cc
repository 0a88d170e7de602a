// SPDX-License-Identifier: GPL-2.0-only

#include "job-demand.h"

#include "ns3/discovery-error.h"

#include <algorithm>

namespace ns3::discovery
{

JobDemand::JobDemand(const Timeline& timeline, const Spool<Timeline::Job>& jobs)
{
    std::vector<double> capacities(timeline.schema.GetN());
    for (const Timeline::Placement& machine : timeline.items)
    {
        for (const auto& [attribute, value] : machine.item.GetEntries())
        {
            capacities.at(attribute) += value.IsNumber() ? std::max(0.0, value.GetNumber()) : 0;
        }
    }
    std::vector<double> works(capacities.size());
    for (const Timeline::Job& job : jobs)
    {
        if (std::none_of(timeline.items.begin(), timeline.items.end(), [&job](const auto& machine) {
                return job.needs.Matches(machine.item);
            }))
        {
            firstMisfit = misfits++ == 0 ? job.needs.ToString(timeline.schema) : firstMisfit;
            continue;
        }
        for (const auto& [attribute, amount] : job.amounts.GetEntries())
        {
            works.at(attribute) += amount.GetNumber() * job.duration.GetSeconds();
        }
    }
    for (std::size_t attribute = 0; attribute < works.size(); ++attribute)
    {
        if (works[attribute] > 0 && capacities[attribute] > 0 &&
            (!scarcest || works[attribute] / capacities[attribute] > work / capacity))
        {
            scarcest = attribute;
            capacity = capacities[attribute];
            work = works[attribute];
        }
    }
}

uint64_t
CountFits(const Timeline& timeline)
{
    uint64_t fits = 0;
    for (const Timeline::Job& job : timeline.jobs)
    {
        fits +=
            std::count_if(timeline.items.begin(),
                          timeline.items.end(),
                          [&job](const auto& machine) { return job.needs.Matches(machine.item); });
    }
    return fits;
}

void
RefuseJobsUnderMpi(uint32_t processes)
{
    if (processes > 1)
    {
        throw InputError("`jobs` needs a single process: jobs change the items as they are placed, "
                         "and other MPI ranks could not know the truth to judge answers by");
    }
}

} // namespace ns3::discovery
