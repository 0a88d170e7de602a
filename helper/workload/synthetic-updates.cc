// SPDX-License-Identifier: GPL-2.0-only

#include "synthetic-updates.h"

#include "event-times.h"
#include "model/data/text.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::discovery
{

namespace
{

/** The values that updates may change, and how likely each is to. */
class UpdateTargets
{
  public:
    using Target = std::pair<uint32_t, AttributeId>;

    UpdateTargets(const Population& population, const Timeline& timeline)
    {
        const auto& sources = population.sources;
        const bool weighted =
            std::any_of(sources.begin(), sources.end(), [](const ValueSource& source) {
                return source.outline.changeRate.has_value();
            });
        for (uint32_t item = 0; item < timeline.items.size(); ++item)
        {
            for (const auto& [attribute, value] : timeline.items[item].item.GetEntries())
            {
                const ValueSource& source = sources[attribute];
                const double rate = source.outline.changeRate.value_or(1);
                if (!source.IsRecorded() && source.outline.change != ChangeRule::Never && rate > 0)
                {
                    m_targets.emplace_back(item, attribute);
                    attributes.insert(attribute);
                    m_sums.insert(m_sums.end(),
                                  weighted ? 1 : 0,
                                  rate + (m_sums.empty() ? 0 : m_sums.back()));
                }
            }
        }
    }

    Target Draw(RandomSource& random) const
    {
        return m_sums.empty() ? random.Pick(m_targets)
                              : m_targets[std::upper_bound(m_sums.begin(),
                                                           m_sums.end() - 1,
                                                           random.Unit() * m_sums.back()) -
                                          m_sums.begin()];
    }

    std::set<AttributeId> attributes;

  private:
    std::vector<Target> m_targets;
    std::vector<double> m_sums; // of the rates so far; empty if all are the same
};

/** @return the deviation of an attribute's steps, if it drifts */
std::optional<double>
FindDrift(const WorkloadSettings& settings, const Population& population, AttributeId attribute)
{
    const AttributeOutline& outline = population.sources[attribute].outline;
    if (outline.change)
    {
        return outline.change == ChangeRule::Drift ? std::optional(outline.drift) : std::nullopt;
    }
    return population.schema.Get(attribute).IsNumeric() ? settings.drift : std::nullopt;
}

/** @return the quantiles of a table's values; equal values share their range at random */
std::vector<double>
RankValues(const Population& population, const Timeline& timeline, RandomSource& random)
{
    const std::size_t width = population.sources.size();
    std::vector<double> quantiles(timeline.items.size() * width, NAN);
    for (std::size_t item = 0; item < timeline.items.size(); ++item)
    {
        for (const auto& [attribute, value] : timeline.items[item].item.GetEntries())
        {
            const std::vector<Value>& sample = population.sources[attribute].sample;
            const auto [first, last] = std::equal_range(sample.begin(), sample.end(), value);
            quantiles[item * width + attribute] =
                (static_cast<double>(first - sample.begin()) +
                 random.Unit() * static_cast<double>(last - first)) /
                static_cast<double>(std::max<std::size_t>(sample.size(), 1));
        }
    }
    return quantiles;
}

/** @return the number mirrored at 0 and 1 until it lies between them */
double
Reflect(double number)
{
    const double folded = std::fmod(std::abs(number), 2);
    return folded > 1 ? 2 - folded : folded;
}

/**
 * Turns updates whose values are uniform draws into those that follow from the items' values. A
 * reflected step leaves a uniform quantile uniform, and it is taken among the items with the same
 * other values. So the distributions and their correlations stay as they are.
 */
void
FollowValues(const WorkloadSettings& settings,
             const Population& population,
             const Spool<Timeline::Update>& draws,
             RandomSource& random,
             Timeline& timeline)
{
    std::vector<double> quantiles = population.quantiles.empty()
                                        ? RankValues(population, timeline, random)
                                        : population.quantiles;
    const Copula& copula = population.copula;
    for (const auto& [time, item, attribute, draw] : draws)
    {
        double* own = &quantiles[item * population.sources.size()];
        double next = draw.GetNumber();
        if (const auto step = FindDrift(settings, population, attribute))
        {
            next = Reflect(copula.ToConditional(own, attribute) + *step * GetNormalQuantile(next));
        }
        own[attribute] = copula.FromConditional(own, attribute, next);
        timeline.updates.Add(
            {time, item, attribute, population.sources[attribute].GetQuantile(own[attribute])});
    }
}

void
NoteSurprises(const WorkloadSettings& settings,
              const Population& population,
              const std::set<AttributeId>& changing,
              std::vector<std::string>& notes)
{
    std::vector<std::string> unasked; // that change although no schema says so
    std::vector<std::string> exempt;
    for (const AttributeId attribute : changing)
    {
        const AttributeOutline& outline = population.sources[attribute].outline;
        if (!outline.change && !outline.changeRate && !population.copula.Ties(attribute) &&
            !settings.resources.empty())
        {
            unasked.push_back(outline.name);
        }
        if (settings.drift && (outline.change || !FindDrift(settings, population, attribute)))
        {
            exempt.push_back(outline.name);
        }
    }
    if (!unasked.empty())
    {
        notes.push_back(
            "`updates` will change the columns " + Join(unasked, ", ") + " of " +
            settings.resources +
            R"(, each by itself, so items will arise that are in no row; "change": "never" in a `schema` keeps a column as it is)");
    }
    if (!exempt.empty())
    {
        notes.push_back(
            R"(`drift` is not for strings, or for attributes with a "change" of their own: )" +
            Join(exempt, ", "));
    }
}

} // namespace

void
AddSyntheticUpdates(const WorkloadSettings& settings,
                    const Population& population,
                    RandomSource& random,
                    Timeline& timeline,
                    std::vector<std::string>& notes)
{
    const uint32_t count = settings.GetUpdates();
    if (count == 0)
    {
        const auto& sources = population.sources;
        if (!settings.updates &&
            std::any_of(sources.begin(), sources.end(), [](const ValueSource& source) {
                return source.outline.change == ChangeRule::Drift ||
                       source.outline.changeRate > 0.0;
            }))
        {
            notes.push_back(settings.schema + " says how values change, but values from files get "
                                              "no `updates` unless that is given");
        }
        return;
    }
    const UpdateTargets targets(population, timeline);
    if (targets.attributes.empty())
    {
        notes.emplace_back("no item has a value that `updates` could change");
        return;
    }
    NoteSurprises(settings, population, targets.attributes, notes);
    EventTimes times({settings.updatesFrom, settings.updatesUntil.value_or(timeline.duration)},
                     timeline.warmUp,
                     count);
    Spool<Timeline::Update> draws; // which puts them in order of time
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto [item, attribute] = targets.Draw(random);
        const Time time = times.Draw(random);
        const double draw = random.Unit();
        population.remembers
            ? draws.Add({time, item, attribute, draw})
            : timeline.updates.Add(
                  {time, item, attribute, population.sources[attribute].GetQuantile(draw)});
    }
    if (population.remembers)
    {
        FollowValues(settings, population, draws, random, timeline);
    }
}

} // namespace ns3::discovery
