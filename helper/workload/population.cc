// SPDX-License-Identifier: GPL-2.0-only

#include "population.h"

#include "helper/readers/keyword-reader.h"
#include "helper/readers/table-reader.h"
#include "model/data/error-context.h"
#include "model/data/text.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-summary.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::discovery
{

Value
ValueSource::GetQuantile(double p) const
{
    if (!sample.empty())
    {
        const auto rank = static_cast<std::size_t>(p * static_cast<double>(sample.size()));
        return sample[std::min(rank, sample.size() - 1)];
    }
    if (zipf)
    {
        return zipf->GetQuantile(p);
    }
    const double min = outline.min.value();
    const double max = outline.max.value();
    if (const auto& distribution = outline.distribution)
    {
        // The distribution, cut off at the ends of the domain.
        const double bottom = distribution->GetCdf(min);
        const double wanted = bottom + p * (distribution->GetCdf(max) - bottom);
        double low = min;
        double high = max;
        for (int step = 0; step < 100; ++step)
        {
            const double middle = low + (high - low) / 2;
            (distribution->GetCdf(middle) < wanted ? low : high) = middle;
        }
        return outline.type == AttributeType::Integer ? std::round(high) : high;
    }
    if (outline.type == AttributeType::Integer)
    {
        return std::min(std::floor(max), std::ceil(min) + std::floor(p * (max - min + 1)));
    }
    return min + p * (max - min);
}

namespace
{

/** The domain and type of a Zipf distribution go without saying. */
void
SetUpZipf(ValueSource& source, const Zipf& zipf)
{
    AttributeOutline& outline = source.outline;
    const double first = std::max(1.0, std::ceil(outline.min.value_or(1)));
    const double last = std::min<double>(zipf.count, outline.max.value_or(zipf.count));
    if (first > last || (first == std::floor(last) && zipf.count > 1))
    {
        throw InputError("attribute " + Quote(outline.name) + " has the numbers from 1 to " +
                         std::to_string(zipf.count) +
                         ", and its min and max leave one or none of them");
    }
    outline.min = outline.min.value_or(1);
    outline.max = outline.max.value_or(zipf.count);
    outline.type = outline.type.value_or(AttributeType::Integer);
    source.zipf.emplace(zipf, static_cast<uint32_t>(first), static_cast<uint32_t>(last));
}

} // namespace

Population::Population(const WorkloadSettings& settings, RandomSource& random)
{
    if ((settings.items || !settings.keywords.empty()) &&
        (!settings.resources.empty() || settings.density != 1))
    {
        throw InputError("`items` and `keywords` cannot go with `resources` or `density`");
    }
    if (!settings.keywords.empty() && !settings.schema.empty())
    {
        throw InputError("`keywords` cannot go with `schema`");
    }
    std::vector<OpenTrace> traces = OpenTraces(settings);
    const auto logs =
        std::count_if(traces.begin(), traces.end(), std::mem_fn(&OpenTrace::namesItems));
    if (logs > 1 ||
        (logs > 0 && (settings.items || !settings.keywords.empty() || settings.density != 1)))
    {
        throw InputError("`trace`: a trace with a column of items names its own, so it cannot go "
                         "with another such, or with `items`, `density` or `keywords`");
    }
    const bool synthetic = settings.resources.empty() && settings.keywords.empty() && logs == 0;
    std::vector<AttributeOutline> outlines;
    if (!settings.schema.empty())
    {
        outlines = ReadSchemaFile(settings.schema);
    }
    if (!settings.keywords.empty())
    {
        DrawKeywords(settings, random);
    }
    else if (!settings.resources.empty())
    {
        ReadTable(settings, outlines);
    }
    for (uint32_t i = 0; synthetic && settings.schema.empty() && i < settings.attributes; ++i)
    {
        sources.push_back({{"a" + std::to_string(i), AttributeType::Real, 0, 1}, {}, {}});
    }
    // What no column supplies is synthetic, or waits for a trace.
    const std::size_t columns = synthetic ? 0 : sources.size();
    for (const AttributeOutline& outline : outlines)
    {
        if (synthetic || !FindSource(outline.name))
        {
            sources.push_back({outline, {}, {}});
        }
    }
    for (OpenTrace& trace : traces)
    {
        trace.namesItems ? AddChangeLog(settings, std::move(trace))
                         : AddSeries(settings, std::move(trace));
    }
    std::sort(series.begin(), series.end(), [](const SeriesSource& a, const SeriesSource& b) {
        return a.attributes.front() < b.attributes.front();
    });
    m_table = {};
    for (const ValueSource& source : sources)
    {
        const AttributeOutline& outline = source.outline;
        if (source.IsRecorded() && (outline.change || outline.changeRate))
        {
            throw InputError(settings.schema + ": attribute " + Quote(outline.name) +
                             R"( follows a trace, so it cannot have a "change" or a "changeRate")");
        }
        if (outline.zipf && (source.IsRecorded() || !source.sample.empty()))
        {
            throw InputError(settings.schema + ": attribute " + Quote(outline.name) +
                             R"( has its values from a file, so they cannot be drawn from "zipf")");
        }
    }
    for (std::size_t i = columns; i < sources.size(); ++i)
    {
        AttributeOutline& outline = sources[i].outline;
        if (sources[i].IsRecorded())
        {
            continue;
        }
        if (const std::optional<Zipf> zipf = outline.zipf)
        {
            WithErrorContext(settings.schema, [&] { SetUpZipf(sources[i], *zipf); });
        }
        if (!synthetic || !outline.min || !outline.max || outline.type == AttributeType::String)
        {
            throw InputError(settings.schema + ": attribute " + Quote(outline.name) +
                             (synthetic ? " needs numbers from min to max, to be drawn at random"
                              : settings.resources.empty()
                                  ? " is in no trace"
                                  : " is not a column of " + settings.resources));
        }
        outline.type = outline.type.value_or(AttributeType::Real);
    }
    MakeSchema(settings);
    TieAttributes(settings);
    if (synthetic)
    {
        DrawItems(settings, random);
    }
}

std::optional<std::size_t>
Population::FindSource(const std::string& name) const
{
    std::vector<std::string> names;
    names.reserve(sources.size());
    for (const ValueSource& source : sources)
    {
        names.push_back(source.outline.name);
    }
    return FindName(names, name);
}

void
Population::ReadTable(const WorkloadSettings& settings,
                      const std::vector<AttributeOutline>& outlines)
{
    if (settings.density != 1)
    {
        throw InputError("`density` is for synthetic items, and cannot go with `resources`");
    }
    ResourceTable table =
        ReadResourceTable(settings.resources, outlines, {settings.decimalMark, settings.rename});
    notes = std::move(table.notes);
    m_table = std::move(table.file);
    for (std::size_t row = 0; row < table.rows; ++row)
    {
        items.push_back({static_cast<uint32_t>(row % settings.peers), {}});
    }
    for (Column& column : table.columns)
    {
        ValueSource source{std::move(column.outline), {}, {}};
        for (std::size_t row = 0; row < table.rows; ++row)
        {
            if (const auto& value = column.values[row])
            {
                items[row].item.Set(sources.size(), *value);
                source.sample.push_back(*value);
            }
        }
        std::sort(source.sample.begin(), source.sample.end());
        source.share = static_cast<double>(source.sample.size()) / static_cast<double>(table.rows);
        sources.push_back(std::move(source));
    }
}

void
Population::DrawKeywords(const WorkloadSettings& settings, RandomSource& random)
{
    const KeywordList list =
        ReadKeywords(settings.keywords, {settings.decimalMark, settings.rename});
    notes = list.notes;
    const std::size_t draws = list.longest == 1 ? settings.attributes : 1;
    for (std::size_t i = 0; i < draws * list.longest; ++i)
    {
        sources.push_back({{"w" + std::to_string(i), AttributeType::String}, {}, {}});
    }
    // A key is a distinct combination of words, so a repeat is drawn again, within reason.
    constexpr int TRIES = 100;
    std::set<std::vector<uint32_t>> keys;
    for (uint32_t count = 0; count < settings.items.value_or(settings.peers); ++count)
    {
        std::vector<uint32_t> key(draws);
        int tries = 0;
        do
        {
            std::generate(key.begin(), key.end(), [&] { return list.Locate(random.Unit()); });
        } while (!keys.insert(key).second && ++tries < TRIES);

        Item item;
        for (uint32_t entry : key)
        {
            for (const std::string& word : list.entries[entry])
            {
                sources[item.GetEntries().size()].sample.emplace_back(word);
                item.Set(item.GetEntries().size(), word);
            }
        }
        items.push_back({count % settings.peers, std::move(item)});
    }
    for (ValueSource& source : sources)
    {
        std::sort(source.sample.begin(), source.sample.end());
        source.share = Divide(source.sample.size(), items.size()).value_or(0);
    }
    if (keys.size() < items.size())
    {
        notes.push_back(settings.keywords + ": the " + std::to_string(items.size()) +
                        " items have only " + std::to_string(keys.size()) + " distinct keys");
    }
}

void
Population::MakeSchema(const WorkloadSettings& settings)
{
    constexpr int GRID = 1 << 14; // stands in for a sample of a uniform distribution
    for (const ValueSource& source : sources)
    {
        AttributeOutline outline = source.outline;
        std::vector<Value> grid;
        const BinRule rule = outline.rule.value_or(settings.binning);
        if (source.sample.empty() && source.share > 0 &&
            (source.zipf || rule != BinRule::EqualWidth))
        {
            for (int i = 0; i < GRID; ++i)
            {
                grid.push_back(source.GetQuantile(static_cast<double>(i) / GRID));
            }
        }
        if (rule == BinRule::Logarithmic && !outline.rule && outline.min <= 0.0)
        {
            outline.min.reset();
        }
        WithErrorContext(settings.schema.empty() ? settings.resources : settings.schema, [&] {
            schema.Add(outline.Complete(grid.empty() ? source.sample : grid,
                                        settings.binning,
                                        settings.bits));
        });
    }
}

void
Population::TieAttributes(const WorkloadSettings& settings)
{
    copula = WithErrorContext(settings.schema, [this] { return Copula(ListOutlines()); });
    remembers = settings.drift.has_value();
    for (std::size_t attribute = 0; attribute < sources.size(); ++attribute)
    {
        const ValueSource& source = sources[attribute];
        if (source.IsRecorded() && copula.Ties(attribute))
        {
            throw InputError(settings.schema + ": attribute " + Quote(source.outline.name) +
                             R"( follows a trace, so it cannot be in a "correlation")");
        }
        remembers |= source.outline.change == ChangeRule::Drift || copula.Ties(attribute);
        for (const auto& [other, correlation] : source.outline.correlations)
        {
            if (std::abs(correlation) == 1 && settings.GetUpdates() > 0)
            {
                notes.push_back("the values of " + Quote(source.outline.name) + " and " +
                                Quote(other) + " fix each other, so no update can change them");
            }
        }
    }
}

void
Population::DrawItems(const WorkloadSettings& settings, RandomSource& random)
{
    std::vector<uint32_t> owners = random.Permutation(settings.peers);
    owners.resize(std::lround(settings.density * settings.peers));
    std::sort(owners.begin(), owners.end());
    if (settings.items)
    {
        owners.resize(*settings.items);
        std::generate(owners.begin(), owners.end(), [&, next = 0U]() mutable {
            return next++ % settings.peers;
        });
    }
    std::vector<double> own(sources.size());
    for (uint32_t owner : owners)
    {
        std::generate(own.begin(), own.end(), [&random] { return random.Unit(); });
        copula.Correlate(own.data());
        if (remembers)
        {
            quantiles.insert(quantiles.end(), own.begin(), own.end());
        }
        Item item;
        for (std::size_t attribute = 0; attribute < sources.size(); ++attribute)
        {
            item.Set(attribute, sources[attribute].GetQuantile(own[attribute]));
        }
        items.push_back({owner, std::move(item)});
    }
}

} // namespace ns3::discovery
