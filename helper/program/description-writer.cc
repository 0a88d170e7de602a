// SPDX-License-Identifier: GPL-2.0-only

#include "helper/readers/topology/delay-checks.h"
#include "helper/underlay/host-planner.h"
#include "helper/workload/drift-fit.h"
#include "helper/workload/job-demand.h"
#include "model/data/text.h"
#include "result-writers.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <set>
#include <sstream>

namespace ns3::discovery
{

namespace
{

using DescriptionRow = std::array<std::string, 7>;

void
DescribeGraph(std::ostream& os, const RouterGraph& graph)
{
    os << "topology: " << graph.GetRouters().size();
    if (graph.HasMatrix())
    {
        os << " sites, with a round trip between each two\n";
        return;
    }
    os << " routers, " << graph.GetLinks().size() << " links";
    const std::vector<Time> delays = GetSortedDelays(graph);
    if (!delays.empty())
    {
        os << ", with delays from " << FormatMilliseconds(delays.front()) << " to "
           << FormatMilliseconds(delays.back()) << " ms and a median of "
           << FormatMilliseconds(delays[(delays.size() - 1) / 2]);
    }
    os << '\n';
}

void
DescribeHosts(std::ostream& os, const Scenario& scenario)
{
    const HostPlanner planner(scenario.GetHosts(),
                              scenario.GetGraph(),
                              scenario.GetTimeline().peers);
    auto count = planner.GetCounts().begin();
    for (const HostClass& hosts : scenario.GetHosts())
    {
        os << "hosts: " << *count++ << " of " << hosts.source;
        for (const auto& [name, rate] : {std::pair("up", hosts.up), {"down", hosts.down}})
        {
            if (rate)
            {
                os << ", " << name << ' ' << FormatNumber(rate->GetBitRate() / 1e6) << " Mbps";
            }
        }
        for (const auto& [name, time] :
             {std::pair("delay", hosts.delay), {"service time", hosts.serviceTime}})
        {
            if (time)
            {
                os << ", " << name << ' ' << FormatNumber(ToMilliseconds(*time)) << " ms";
            }
        }
        if (hosts.loss)
        {
            os << ", loss " << *hosts.loss * 100 << '%';
        }
        os << (hosts.site.empty() ? "" : ", at " + hosts.site) << '\n';
    }
}

void
DescribeJobs(std::ostream& os, const Timeline& timeline)
{
    if (timeline.jobs.GetN() == 0)
    {
        return;
    }
    const JobDemand demand(timeline, timeline.jobs);
    os << "jobs: " << timeline.jobs.GetN() << " in " << FormatNumber(timeline.duration.GetSeconds())
       << " s; on empty machines their fits add up to " << CountFits(timeline) << ", and "
       << demand.misfits << " fit none";
    if (demand.scarcest && !timeline.duration.IsZero())
    {
        os << "; they ask for " << demand.work / demand.capacity / timeline.duration.GetSeconds()
           << " of all " << timeline.schema.Get(*demand.scarcest).name;
    }
    os << '\n';
}

DescriptionRow
DescribeAttribute(const Timeline& timeline, AttributeId id)
{
    const AttributeSpec& attribute = timeline.schema.Get(id);
    std::set<Value> distinct;
    std::size_t missing = 0;
    for (const Timeline::Placement& placement : timeline.items)
    {
        if (const Value* value = placement.item.Find(id))
        {
            distinct.insert(*value);
        }
        else
        {
            ++missing;
        }
    }
    const char* type = attribute.type == AttributeType::Integer ? "integer"
                       : attribute.IsNumeric()                  ? "real"
                                                                : "string";
    const std::string domain =
        attribute.IsNumeric() ? FormatNumber(attribute.min) + " to " + FormatNumber(attribute.max)
                              : "-";
    return {attribute.name,
            type,
            attribute.unit.empty() ? "-" : attribute.unit,
            domain,
            std::to_string(attribute.binning.count),
            std::to_string(distinct.size()),
            std::to_string(missing)};
}

/** Tells how synthetic updates could stand in for recorded ones. */
void
DescribeChanges(std::ostream& os, const Timeline& timeline)
{
    std::ostringstream lines;
    for (AttributeId id = 0; id < timeline.schema.GetN(); ++id)
    {
        const AttributeSpec& attribute = timeline.schema.Get(id);
        if (const DriftFit fit = attribute.IsNumeric() ? FitDrift(timeline, id) : DriftFit();
            fit.updates > 0)
        {
            lines << attribute.name << " changes bin " << fit.binChanges << " times, ";
            if (fit.drift > 1.01 * DriftFit::LEAST)
            {
                lines << "as in " << fit.updates << " synthetic updates with a drift of "
                      << std::setprecision(3) << fit.drift << '\n';
            }
            else
            {
                lines << "into bins with fewer items than any drift would reach\n";
            }
        }
    }
    os << (lines.str().empty() ? "" : "\n") << lines.str();
}

std::size_t
GetShownWidth(const std::string& text)
{
    return text.size() - std::count_if(text.begin(), text.end(), IsContinuationByte);
}

} // namespace

std::string
FormatNote(const std::string& note)
{
    return note.compare(0, WARNING.size(), WARNING) == 0 ? note : "note: " + note;
}

void
WriteDescription(std::ostream& os, const Scenario& scenario, const std::vector<std::string>& notes)
{
    const Timeline& timeline = scenario.GetTimeline();
    DescribeGraph(os, scenario.GetGraph());
    DescribeHosts(os, scenario);
    os << "workload: " << timeline.peers << " peers, " << timeline.items.size() << " items, "
       << timeline.updates.GetN() << " updates";
    if (timeline.lookups.GetN() > 0)
    {
        os << ", " << timeline.lookups.GetN() << " queries";
    }
    os << '\n';
    DescribeJobs(os, timeline);
    os << '\n';
    std::vector<DescriptionRow> rows = {
        {"attribute", "type", "unit", "domain", "bins", "distinct", "missing"}};
    for (AttributeId id = 0; id < timeline.schema.GetN(); ++id)
    {
        rows.push_back(DescribeAttribute(timeline, id));
    }
    std::array<std::size_t, std::tuple_size_v<DescriptionRow>> widths{};
    for (const DescriptionRow& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], GetShownWidth(row[i]));
        }
    }
    for (const DescriptionRow& row : rows)
    {
        for (std::size_t i = 0; i + 1 < row.size(); ++i)
        {
            os << row[i] << std::string(widths[i] - GetShownWidth(row[i]) + 2, ' ');
        }
        os << row.back() << '\n';
    }
    if (!scenario.GetSettings().workload.traces.empty())
    {
        DescribeChanges(os, timeline);
    }
    os << (notes.empty() ? "" : "\n");
    for (const std::string& note : notes)
    {
        os << FormatNote(note) << '\n';
    }
}

} // namespace ns3::discovery
