// SPDX-License-Identifier: GPL-2.0-only

#include "change-log-reader.h"

#include "cell-parser.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "time-column.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace ns3::discovery
{

namespace
{

class ChangeLogReader
{
  public:
    ChangeLogReader(TraceTable& trace, const std::vector<AttributeOutline>& known)
        : m_table(trace.table),
          m_known(known),
          m_item(trace.item.value())
    {
        if (!trace.time)
        {
            m_table.RejectMissing(GetRoleName(Role::Time));
        }
        // The values of one attribute may not tell the mark, where others do.
        auto& mark = m_table.options.mark;
        for (const auto column :
             {trace.metric ? m_table.Find(Role::Value) : std::nullopt, trace.time})
        {
            mark = mark || !column || !trace.metric ? mark
                                                    : FindTellingMark(m_table.GetColumn(*column));
        }
        TimeColumn times = ReadTimeColumn(m_table, *trace.time);
        m_times = std::move(times.microseconds);
        m_log.start = times.start;
        m_log.itemColumn = m_table.header.cells[m_item];
        NumberItems();
    }

    /** Reads a column for each attribute. */
    void ReadWide(const std::vector<TraceTable::Metric>& metrics)
    {
        std::vector<std::size_t> rows(m_table.rows.size());
        std::iota(rows.begin(), rows.end(), 0);
        ColumnReader reader(m_table);
        for (const auto& [column, name] : metrics)
        {
            AttributeOutline outline = FindOutline(m_known, name);
            outline.unit = outline.unit.empty() ? Heading(name).unit : outline.unit;
            AddTrack(reader.Read(column, outline), rows);
        }
    }

    /** Reads a row for each value, of the named attributes or of all. */
    void ReadLong(std::size_t metric, const std::vector<std::string>& names)
    {
        m_value = m_table.Need(Role::Value);
        m_unit = m_table.Take(Role::Unit);
        std::map<std::string, std::pair<std::string, std::vector<std::size_t>>> byName;
        for (std::size_t row = 0; row < m_table.rows.size(); ++row)
        {
            const auto& [line, cells] = m_table.rows[row];
            if (cells[metric].empty())
            {
                throw InputError(m_table.path, line, "the row needs an attribute");
            }
            const std::string name = m_table.options.renames.Apply(cells[metric]);
            auto& [written, rows] = byName[FoldName(name)];
            written = rows.empty() ? name : written;
            rows.push_back(row);
        }
        std::vector<std::string> unread;
        for (const auto& [folded, entry] : byName)
        {
            const auto& [written, rows] = entry;
            const auto named =
                std::find_if(names.begin(), names.end(), [&entry = entry](const auto& name) {
                    return FindName({entry.first}, name).has_value();
                });
            const bool alone = names.size() == 1 && byName.size() == 1;
            if (names.empty() || alone || named != names.end())
            {
                AddTrack(
                    ReadValues(FindOutline(m_known, alone ? names[0] : written), written, rows),
                    rows);
            }
            else
            {
                unread.push_back(written);
            }
        }
        if (m_log.tracks.size() < names.size())
        {
            throw InputError(m_table.path + ": not all of " + ListNames(names) +
                             " are among its attributes; `rename=OLD=NEW` reads one of the others "
                             "under another name: " +
                             ListNames(unread));
        }
        if (!unread.empty())
        {
            m_table.Note("attributes not read: " + ListNames(unread));
        }
    }

    ChangeLog Finish()
    {
        if (m_missing > 0)
        {
            m_table.Note("rows without a value, which change nothing: " +
                         std::to_string(m_missing));
        }
        m_log.notes = m_table.Finish();
        return std::move(m_log);
    }

  private:
    void NumberItems()
    {
        std::map<std::string_view, std::size_t> lineOfItem;
        for (const auto& [line, cells] : m_table.rows)
        {
            if (cells[m_item].empty())
            {
                throw InputError(m_table.path, line, "the row needs an item");
            }
            lineOfItem.emplace(cells[m_item], line);
        }
        for (const auto& [name, line] : lineOfItem)
        {
            m_numberOfItem[name] = m_log.items.size();
            m_log.items.push_back({std::string(name), line});
        }
    }

    Column ReadValues(const AttributeOutline& outline,
                      const std::string& name,
                      const std::vector<std::size_t>& rows)
    {
        const std::string unit{Heading(m_table.header.cells[m_value]).unit};
        const bool inHeader = !unit.empty() && Heading(name).unit.empty();
        TextTable alone = m_table.MakeColumn(inHeader ? name + " (" + unit + ")" : name);
        for (std::size_t row : rows)
        {
            const auto& [line, cells] = m_table.rows[row];
            // An unknown unit does no harm if it never changes.
            if (m_unit && cells[*m_unit] != m_table.rows[rows[0]].cells[*m_unit] &&
                !IsMissing(cells[m_value], true))
            {
                for (const std::string& written :
                     {cells[*m_unit], m_table.rows[rows[0]].cells[*m_unit]})
                {
                    if (!written.empty() && !FindUnit(written))
                    {
                        throw InputError(m_table.path,
                                         line,
                                         "the unit of " + Quote(name) + " changes, and " +
                                             Quote(written) + " is not a known one");
                    }
                }
            }
            const bool apart =
                m_unit && FindUnit(cells[*m_unit]) && !IsMissing(cells[m_value], true);
            alone.rows.push_back({line, {cells[m_value] + (apart ? " " + cells[*m_unit] : "")}});
        }
        return ReadOnlyColumn(std::move(alone), outline, m_table);
    }

    void AddTrack(const Column& column, const std::vector<std::size_t>& rows)
    {
        std::map<std::pair<uint32_t, int64_t>, Value> values;
        for (std::size_t i = 0; i < rows.size(); ++i)
        {
            const auto& [line, cells] = m_table.rows[rows[i]];
            const std::optional<Value>& value = column.values[i];
            if (!value)
            {
                ++m_missing;
            }
            else if (const std::pair key(m_numberOfItem[cells[m_item]], m_times[rows[i]]);
                     values.emplace(key, *value).first->second != *value)
            {
                throw InputError(m_table.path,
                                 line,
                                 "an earlier row gives " + Quote(cells[m_item]) + " another " +
                                     Quote(column.outline.name) + " at this time");
            }
        }
        ChangeLog::Track& track = m_log.tracks.emplace_back(ChangeLog::Track{column.outline, {}});
        for (const auto& [key, value] : values)
        {
            track.changes.push_back({key.second, key.first, value});
        }
    }

    TextTable& m_table;
    const std::vector<AttributeOutline>& m_known;
    ChangeLog m_log;
    std::size_t m_item;
    std::size_t m_value{0};
    std::optional<std::size_t> m_unit;
    std::vector<int64_t> m_times;
    std::map<std::string_view, uint32_t> m_numberOfItem;
    std::size_t m_missing{0};
};

} // namespace

ChangeLog
ReadChangeLog(TraceTable trace,
              const std::vector<std::string>& names,
              const std::vector<AttributeOutline>& known)
{
    ChangeLogReader reader(trace, known);
    if (trace.metric)
    {
        reader.ReadLong(*trace.metric, names);
    }
    else
    {
        reader.ReadWide(trace.ChooseMetrics(names, false));
    }
    return reader.Finish();
}

} // namespace ns3::discovery
