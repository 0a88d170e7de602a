// SPDX-License-Identifier: GPL-2.0-only

#include "job-workload.h"

#include "helper/readers/job-log-reader.h"
#include "job-demand.h"
#include "model/data/text.h"
#include "model/jobs/job-messages.h"

#include "ns3/discovery-error.h"

#include <cmath>
#include <set>

namespace ns3::discovery
{

namespace
{

constexpr double USUAL_LOAD = 0.8;
constexpr double MEAN_SYNTHETIC_SECONDS = 60;
constexpr double MOST_YEARS = 100; // of a run or a job, which must add up within ns-3's 292
constexpr uint64_t MOST_JOBS = 10'000'000;

std::string
ToRoundText(double number)
{
    return FormatNumber(std::round(number * 1000) / 1000);
}

Time
ToJobTime(double seconds)
{
    if (!(seconds <= MOST_YEARS * 365 * 86400))
    {
        throw InputError("`jobs`: the run, or a job, would last over 100 years");
    }
    return MicroSeconds(std::llround(seconds * 1e6));
}

} // namespace

JobWorkload::JobWorkload(const WorkloadSettings& settings,
                         RandomSource& random,
                         std::vector<std::string>& notes)
    : m_settings(settings),
      m_random(random),
      m_notes(notes)
{
}

uint32_t
JobWorkload::DrawOrigin(std::optional<uint32_t> logged)
{
    const uint32_t drawn = m_random.Below(m_settings.peers);
    return m_settings.origin.value_or(logged.value_or(drawn));
}

void
JobWorkload::ReadJobs(const Schema& schema)
{
    const std::string& path = m_settings.jobs;
    for (auto& [job, origin, line] :
         ReadJobLog(path, schema, {m_settings.decimalMark, m_settings.rename}, m_notes))
    {
        if (origin >= m_settings.peers)
        {
            throw InputError(path,
                             line,
                             "the peers are numbered from 0 to " +
                                 std::to_string(m_settings.peers - 1));
        }
        job.origin = DrawOrigin(origin);
        m_jobs.push_back(std::move(job));
    }
}

/** Poisson arrivals in a period of a million seconds, which is scaled later, and exponential
 * durations. */
void
JobWorkload::DrawJobs(const Timeline& timeline, uint32_t count)
{
    const Schema& schema = timeline.schema;
    std::vector<AttributeId> attributes;
    std::vector<std::string> names;
    for (AttributeId id = 0; id < schema.GetN() && names.size() < m_settings.attributes; ++id)
    {
        if (schema.Get(id).IsNumeric())
        {
            attributes.push_back(id);
            names.push_back(schema.Get(id).name);
        }
    }
    auto getSize = [](const Item& machine, AttributeId attribute) {
        const Value* value = machine.Find(attribute);
        return value ? value->GetNumber() : 0;
    };
    std::vector<const Item*> models;
    for (const Timeline::Placement& machine : timeline.items)
    {
        if (std::any_of(attributes.begin(), attributes.end(), [&](AttributeId attribute) {
                return getSize(machine.item, attribute) > 0;
            }))
        {
            models.push_back(&machine.item);
        }
    }
    if (attributes.size() < m_settings.attributes || models.empty())
    {
        throw InputError("synthetic `jobs` need items with as many numeric attributes as "
                         "`attributes` says, and values above 0");
    }
    m_notes.push_back("each job needs up to half of what a random machine has of " +
                      Join(names, ", "));
    while (m_jobs.size() < count)
    {
        const Item& model = *m_random.Pick(models);
        Timeline::Job job{NanoSeconds(std::llround(m_random.Unit() * 1e15)),
                          DrawOrigin({}),
                          Query(),
                          {},
                          ToJobTime(-MEAN_SYNTHETIC_SECONDS * std::log(m_random.Unit()))};
        std::vector<Query> needs;
        for (const AttributeId attribute : attributes)
        {
            const AttributeSpec& spec = schema.Get(attribute);
            const double part = getSize(model, attribute) * m_random.Unit() / 2;
            if (const double amount = spec.type == AttributeType::Integer ? std::ceil(part) : part;
                amount > 0)
            {
                needs.push_back(Where(schema, spec.name).AtLeast(amount));
                job.amounts.Set(attribute, amount);
            }
        }
        job.needs = Query::Combine(Query::Kind::And, std::move(needs));
        m_jobs.push_back(std::move(job));
    }
}

/** Stretches the arrivals, or for synthetic jobs in a given duration the jobs themselves. */
void
JobWorkload::ScaleToLoad(const Timeline& timeline, double load, bool synthetic)
{
    Spool<Timeline::Job> all;
    for (const Timeline::Job& job : m_jobs)
    {
        all.Add(job);
    }
    const JobDemand demand(timeline, all);
    const Time first = m_jobs.front().time;
    const double span = (m_jobs.back().time - first).GetSeconds();
    if (!demand.scarcest || (!synthetic && span == 0))
    {
        throw InputError("`jobLoad` needs jobs that fit a machine, hold something for some time, "
                         "and do not all arrive at once");
    }
    const double needed = demand.work / demand.capacity / load; // seconds
    const bool fixed = synthetic && !m_settings.JobsSetDuration();
    const double period = fixed ? m_settings.duration.GetSeconds() : needed;
    // If a log were repeated, a mean gap would part its last job from its first.
    const double gap = synthetic ? 0 : span / static_cast<double>(m_jobs.size() - 1);
    for (Timeline::Job& job : m_jobs)
    {
        const double share = synthetic ? job.time.GetSeconds() / 1e6
                                       : ((job.time - first).GetSeconds() + gap / 2) / (span + gap);
        job.time = ToJobTime(share * period);
        job.duration =
            fixed ? ToJobTime(job.duration.GetSeconds() * period / needed) : job.duration;
    }
    m_period = Max(ToJobTime(period), MicroSeconds(1));
    m_notes.push_back("the jobs arrive over " + ToRoundText(period) + " s, and so offer " +
                      FormatNumber(load) + " of all " +
                      Quote(timeline.schema.Get(*demand.scarcest).name));
}

std::set<AttributeId>
JobWorkload::ListHeld() const
{
    std::set<AttributeId> held;
    for (const Timeline::Job& job : m_jobs)
    {
        for (const auto& [attribute, amount] : job.amounts.GetEntries())
        {
            held.insert(attribute);
        }
    }
    return held;
}

void
JobWorkload::WidenDomains(const Population& population, Timeline& timeline) const
{
    const std::set<AttributeId> held = ListHeld();
    Schema schema;
    for (AttributeId id = 0; id < timeline.schema.GetN(); ++id)
    {
        AttributeSpec spec = timeline.schema.Get(id);
        const AttributeOutline& outline = population.sources[id].outline;
        if (held.count(id) > 0 && population.sources[id].IsRecorded() &&
            (m_settings.jobLoad || IsDigits(m_settings.jobs)))
        {
            throw InputError(
                "a load of `jobs` is a share of what the machines have, so they cannot hold " +
                Quote(spec.name) + ", which follows a `trace`; give a log without `jobLoad`");
        }
        if (held.count(id) > 0 && !outline.min && spec.binning.kind != Binning::Kind::Logarithmic)
        {
            spec.min = std::min(spec.min, 0.0);
        }
        schema.Add(std::move(spec));
    }
    timeline.schema = std::move(schema);
}

void
JobWorkload::AddJobs(const Population& population, Timeline& timeline)
{
    const bool synthetic = IsDigits(m_settings.jobs);
    if (m_settings.lastAttributeAt)
    {
        throw InputError("`jobs` cannot go with `lastAttributeAt`");
    }
    if (const double load = m_settings.jobLoad.value_or(1); !(load > 0 && load <= 100))
    {
        throw InputError("`jobLoad` must be above 0, and at most 100");
    }
    if (const double count = ParseNumber(m_settings.jobs).value_or(0); !synthetic)
    {
        ReadJobs(timeline.schema);
    }
    else if (count >= 1 && count <= MOST_JOBS)
    {
        DrawJobs(timeline, static_cast<uint32_t>(count));
    }
    else
    {
        throw InputError("`jobs` is a file, or a number from 1 to 10 million");
    }
    std::stable_sort(m_jobs.begin(), m_jobs.end(), [](const auto& a, const auto& b) {
        return a.time < b.time;
    });
    WidenDomains(population, timeline);
    if (synthetic || m_settings.jobLoad)
    {
        ScaleToLoad(timeline, m_settings.jobLoad.value_or(USUAL_LOAD), synthetic);
    }
    Time end;
    for (const Timeline::Job& job : m_jobs)
    {
        end = Max(end, ToJobTime(job.time.GetSeconds() + job.duration.GetSeconds()));
    }
    timeline.duration = m_settings.JobsSetDuration() ? m_period.value_or(end) : m_settings.duration;
    for (const Timeline::Job& job : m_jobs)
    {
        if (job.time <= timeline.duration)
        {
            timeline.jobs.Add(job);
        }
    }
    if (const uint64_t late = m_jobs.size() - timeline.jobs.GetN(); late == m_jobs.size())
    {
        throw InputError("all `jobs` arrive after the `duration`; leave that out, and they set it");
    }
    else if (late > 0)
    {
        m_notes.push_back(std::to_string(late) + " of the " + std::to_string(m_jobs.size()) +
                          " jobs arrive after the `duration`, and are left out");
    }
    if (m_period && *m_period + Seconds(1) < timeline.duration)
    {
        m_notes.emplace_back(
            "the `duration` goes on after the last job, so the mean load is lower");
    }
}

/** Hashes and bins that follow the values must follow what is free, or they would bunch it up. */
void
JobWorkload::FitSchema(const Population& population,
                       const std::vector<Item>& machines,
                       Timeline& timeline) const
{
    const std::set<AttributeId> held = ListHeld();
    Schema schema;
    for (AttributeId id = 0; id < timeline.schema.GetN(); ++id)
    {
        const AttributeSpec& spec = timeline.schema.Get(id);
        AttributeOutline outline = population.sources[id].outline;
        std::vector<Value> sample;
        for (const Item& machine : machines)
        {
            if (const Value* value = held.count(id) > 0 ? machine.Find(id) : nullptr)
            {
                sample.push_back(*value);
            }
        }
        std::sort(sample.begin(), sample.end());
        outline.type = spec.type;
        outline.min = spec.min;
        outline.max = spec.max;
        outline.distribution.reset(); // which is that of the empty machines
        schema.Add(sample.empty() ? spec
                                  : outline.Complete(sample, m_settings.binning, m_settings.bits));
    }
    timeline.schema = std::move(schema);
}

std::optional<uint32_t>
JobWorkload::FindRoom(const Timeline::Job& job, const std::vector<Item>& machines)
{
    // Each machine that fits is as likely as any other. Mostly a few draws find one.
    constexpr int DRAWS = 32;
    for (int i = 0; i < DRAWS; ++i)
    {
        if (const uint32_t drawn = m_random.Below(machines.size());
            job.needs.Matches(machines[drawn]))
        {
            return drawn;
        }
    }
    std::vector<uint32_t> fitting;
    for (uint32_t machine = 0; machine < machines.size(); ++machine)
    {
        fitting.insert(fitting.end(), job.needs.Matches(machines[machine]) ? 1 : 0, machine);
    }
    return fitting.empty() ? std::nullopt : std::optional(m_random.Pick(fitting));
}

/** Imagines that the same jobs had arrived in every earlier period, and keeps those that still run.
 */
void
JobWorkload::Fill(const Population& population, Timeline& timeline)
{
    if (m_jobs.empty())
    {
        return;
    }
    if (const JobDemand demand(timeline, timeline.jobs); demand.misfits > 0)
    {
        m_notes.push_back(
            std::to_string(demand.misfits) +
            " of the jobs would fit no machine even if it were empty; the first needs " +
            demand.firstMisfit);
    }
    if (!m_period)
    {
        return;
    }
    const Time period = *m_period;
    std::vector<std::pair<Time, const Timeline::Job*>> earlier; // by their times of arrival
    for (const Timeline::Job& job : m_jobs)
    {
        for (Time arrival = job.time - period; (arrival + job.duration).IsStrictlyPositive();
             arrival -= period)
        {
            earlier.emplace_back(arrival, &job);
            if (earlier.size() > MOST_JOBS)
            {
                throw InputError("`jobLoad` would need over 10 million jobs to run at once");
            }
        }
    }
    std::sort(earlier.begin(), earlier.end());
    std::vector<Item> machines;
    machines.reserve(timeline.items.size());
    for (const auto& [peer, item] : timeline.items)
    {
        machines.push_back(timeline.IsOnlineAtStart(peer) ? item : Item());
    }
    for (const auto& [arrival, job] : earlier)
    {
        if (const auto machine = FindRoom(*job, machines))
        {
            Item& free = machines[*machine];
            for (const auto& [attribute, amount] : job->amounts.GetEntries())
            {
                free.Set(attribute,
                         RoundFree(free.Find(attribute)->GetNumber() - amount.GetNumber()));
            }
            timeline.runningJobs.push_back({*machine, job->amounts, arrival + job->duration});
        }
    }
    FitSchema(population, machines, timeline);
    const std::size_t placed = timeline.runningJobs.size();
    m_notes.push_back("the machines start with " + std::to_string(placed) +
                      " running jobs, as after a long time at that load" +
                      (placed < earlier.size()
                           ? "; " + std::to_string(earlier.size() - placed) + " more found no room"
                           : ""));
}

} // namespace ns3::discovery
