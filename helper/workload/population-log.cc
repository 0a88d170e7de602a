// SPDX-License-Identifier: GPL-2.0-only

// The part of Population that takes in a trace in long form.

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
IndexRows(const CsvFile& table, std::size_t column)
{
    std::map<std::string_view, uint32_t> rowOfName;
    for (std::string_view cell : GetColumn(table, column))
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

void
Population::AddChangeLog(const WorkloadSettings& settings, const std::string& path)
{
    std::vector<AttributeOutline> known;
    for (const ValueSource& source : sources)
    {
        AttributeOutline& outline = known.emplace_back(source.outline);
        if (!outline.type && !source.sample.empty())
        {
            outline.type =
                AttributeType::Real; // so that a word among a column's numbers is refused
        }
    }
    ChangeLog log = ReadChangeLog(path, known, settings.decimalMark);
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
        if (track.changes.empty() || (!position && !settings.schema.empty()))
        {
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
