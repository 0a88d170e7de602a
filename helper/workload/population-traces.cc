// SPDX-License-Identifier: GPL-2.0-only

// The part of Population that takes in recorded values.

#include "model/data/text.h"
#include "population.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace ns3::discovery
{

namespace
{

/** @return the row of each cell of the column; nothing unless they all differ */
std::map<std::string_view, uint32_t>
IndexRows(const TextTable& table, std::size_t column)
{
    std::map<std::string_view, uint32_t> rowOfName;
    for (std::string_view cell : table.GetColumn(column))
    {
        if (!rowOfName.emplace(cell, rowOfName.size()).second)
        {
            return {};
        }
    }
    return rowOfName;
}

} // namespace

/** @return the row of the table that each item of the trace is */
std::vector<uint32_t>
Population::FindRows(const ChangeLog& log, const std::string& path) const
{
    const std::size_t column = FindName(m_table.header.cells, log.itemColumn).value_or(0);
    const std::string place =
        "column " + Quote(m_table.header.cells[column]) + " of " + m_table.path;
    const std::string advice =
        "; the items are sought in the first column, or in one named " + Quote(log.itemColumn);
    const auto rowOfName = IndexRows(m_table, column);
    if (rowOfName.empty())
    {
        throw InputError(path + ": " + place + " does not tell the rows apart" + advice);
    }
    std::vector<uint32_t> rows;
    for (const auto& [name, line] : log.items)
    {
        const auto found = rowOfName.find(name);
        if (found == rowOfName.end())
        {
            throw InputError(path,
                             line,
                             Quote(name).append(" is not in ").append(place).append(advice));
        }
        rows.push_back(found->second);
    }
    return rows;
}

std::vector<Population::OpenTrace>
Population::OpenTraces(const WorkloadSettings& settings)
{
    std::vector<OpenTrace> traces;
    for (const auto& [attribute, path] : settings.traces)
    {
        const std::string file = ListTraceFiles(path).front();
        std::size_t named = 0;
        for (const TraceInput& other : settings.traces)
        {
            named += other.path == path && !other.attribute.empty()
                         ? Split(other.attribute, ',').size()
                         : 0;
        }
        TraceTable first(file, {settings.decimalMark, settings.rename}, named);
        const bool several = first.metric || first.ListValueColumns(false).size() > 1;
        std::vector<std::string> names;
        for (const std::string_view name : several ? Split(attribute, ',') : Cells{attribute})
        {
            names.insert(names.end(), attribute.empty() ? 0 : 1, std::string(name));
        }
        // Two attributes from one file of several columns would otherwise both get the first.
        const auto same =
            std::find_if(traces.begin(), traces.end(), [&path = path](const OpenTrace& other) {
                return other.path == path && !other.names.empty();
            });
        if (several && same != traces.end() && !names.empty() &&
            (first.NamesItems() || !first.table.HasHeader()))
        {
            same->names.insert(same->names.end(), names.begin(), names.end());
            continue;
        }
        const bool namesItems =
            file == path && (first.NamesItems() || (first.item && first.time && names.empty()));
        traces.push_back({path, std::move(names), std::move(first), namesItems});
    }
    return traces;
}

std::vector<AttributeOutline>
Population::ListOutlines() const
{
    std::vector<AttributeOutline> known;
    for (const ValueSource& source : sources)
    {
        AttributeOutline& outline = known.emplace_back(source.outline);
        // So that a word among a column's numbers is refused.
        if (!outline.type && !source.sample.empty())
        {
            outline.type = AttributeType::Real;
        }
    }
    return known;
}

void
Population::AddSeries(const WorkloadSettings& settings, OpenTrace trace)
{
    Recordings read = ReadSeries(trace.path, std::move(trace.first), trace.names, ListOutlines());
    notes.insert(notes.end(), read.notes.begin(), read.notes.end());
    SeriesSource& dealt = series.emplace_back(SeriesSource{{}, std::move(read.hosts)});
    for (const AttributeOutline& outline : read.attributes)
    {
        const std::size_t position = FindSource(outline.name).value_or(sources.size());
        ValueSource& source = position < sources.size()
                                  ? sources[position]
                                  : sources.emplace_back(ValueSource{{outline.name}, {}});
        if (source.IsRecorded())
        {
            throw InputError("`trace`: attribute " + Quote(outline.name) + " has two traces");
        }
        Series all;
        for (const Recording& host : dealt.hosts)
        {
            const Series& samples = host.series[dealt.attributes.size()];
            all.insert(all.end(), samples.begin(), samples.end());
        }
        std::sort(all.begin(), all.end());
        source.sample.assign(all.begin(), all.end());
        source.share = 1;
        source.inSeries = true;
        source.outline.unit = outline.unit;
        if (settings.schema.empty()) // a synthetic attribute's domain says nothing about a trace
        {
            source.outline.min = source.outline.max = std::nullopt;
        }
        dealt.attributes.push_back(position);
    }
    if (!dealt.hosts.front().microseconds.empty() &&
        settings.traceInterval != WorkloadSettings().traceInterval)
    {
        notes.push_back(trace.path + " has its own times, so `traceInterval` has no effect on it");
    }
}

void
Population::AddChangeLog(const WorkloadSettings& settings, OpenTrace trace)
{
    const std::string& path = trace.path;
    ChangeLog log = ReadChangeLog(std::move(trace.first), trace.names, ListOutlines());
    if (settings.traces.size() == 1 && settings.traceInterval != WorkloadSettings().traceInterval)
    {
        notes.push_back(path + " has its own times, so `traceInterval` has no effect on it");
    }
    notes.insert(notes.end(), log.notes.begin(), log.notes.end());
    start = log.start;
    std::vector<uint32_t> rows(log.items.size());
    std::iota(rows.begin(), rows.end(), 0);
    if (!settings.resources.empty())
    {
        rows = FindRows(log, path);
    }
    for (uint32_t item = 0; settings.resources.empty() && item < rows.size(); ++item)
    {
        items.push_back({item % settings.peers, {}});
    }
    for (ChangeLog::Track& track : log.tracks)
    {
        const auto position = FindSource(track.outline.name);
        if (track.changes.empty() || (!position && !settings.schema.empty() && trace.names.empty()))
        {
            notes.push_back(path + ": " + Quote(track.outline.name) + " is not read, as it " +
                            (track.changes.empty() ? "has no values" : "is not in the `schema`"));
            continue;
        }
        ValueSource& source = position ? sources[*position] : sources.emplace_back();
        const std::string subject = path + ": attribute " + Quote(track.outline.name);
        if (source.IsRecorded())
        {
            throw InputError(subject + " has two traces");
        }
        if (source.sample.empty())
        {
            source.outline = track.outline;
        }
        else if (source.outline.unit != track.outline.unit)
        {
            throw InputError(subject + " is in " + track.outline.unit + ", and has no unit in " +
                             settings.resources);
        }
        std::set<uint32_t> holders;
        for (ChangeLog::Change& change : track.changes)
        {
            change.item = rows[change.item];
            holders.insert(change.item);
            source.sample.push_back(change.value);
        }
        const double share =
            static_cast<double>(holders.size()) / static_cast<double>(items.size());
        source.share =
            source.sample.size() > track.changes.size() ? std::max(source.share, share) : share;
        std::sort(source.sample.begin(), source.sample.end());
        source.changes = std::move(track.changes);
    }
    if (sources.empty())
    {
        throw InputError(path + ": no row has a value");
    }
}

} // namespace ns3::discovery
