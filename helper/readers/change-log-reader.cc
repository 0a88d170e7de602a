// SPDX-License-Identifier: GPL-2.0-only

#include "change-log-reader.h"

#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "time-column.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <map>

namespace ns3::discovery
{

namespace
{

class ChangeLogReader
{
  public:
    ChangeLogReader(const std::string& path, std::optional<DecimalMark> mark)
        : m_file(ReadCsv(path))
    {
        DropSumsAndBlanks(m_file, m_log.notes);
        const auto& header = m_file.header.cells;
        const std::size_t time = Need(FindTimeColumn(header), "time");
        m_item = Need(FindColumn(header,
                                 {"item",
                                  "itemid",
                                  "resource",
                                  "resourceid",
                                  "host",
                                  "hostid",
                                  "hostname",
                                  "node",
                                  "nodeid",
                                  "machine",
                                  "machineid",
                                  "instance",
                                  "id"}),
                      "item");
        m_attribute = Need(FindColumn(header,
                                      {"attribute",
                                       "attributename",
                                       "metric",
                                       "metricname",
                                       "variable",
                                       "key",
                                       "field",
                                       "name"}),
                           "attribute");
        m_value = Need(FindColumn(header, {"value"}), "value");
        m_unit = FindColumn(header, {"unit", "units"});
        m_mark = mark ? mark : FindTellingMark(GetColumn(m_file, m_value));
        m_mark = m_mark ? m_mark : FindTellingMark(GetColumn(m_file, time));
        const std::string unread = DescribeUnread(
            header,
            {time, FindColumn(header, {"date"}), m_item, m_attribute, m_value, m_unit});
        if (!unread.empty())
        {
            m_log.notes.push_back(path + ": " + unread);
        }
        TimeColumn times = ReadTimeColumn(m_file, time, m_mark);
        m_times = std::move(times.microseconds);
        m_log.start = times.start;
        m_log.itemColumn = header[m_item];
    }

    ChangeLog Read(const std::vector<AttributeOutline>& known)
    {
        std::map<std::string, std::vector<std::size_t>> rowsOfAttribute;
        std::map<std::string, std::size_t> lineOfItem;
        for (std::size_t row = 0; row < m_file.rows.size(); ++row)
        {
            const auto& [line, cells] = m_file.rows[row];
            if (cells[m_item].empty() || cells[m_attribute].empty())
            {
                throw InputError(m_file.path, line, "the row needs an item and an attribute");
            }
            rowsOfAttribute[FoldName(cells[m_attribute])].push_back(row);
            lineOfItem.emplace(cells[m_item], line);
        }
        for (const auto& [name, line] : lineOfItem)
        {
            m_numberOfItem[name] = m_log.items.size();
            m_log.items.push_back({name, line});
        }
        std::vector<std::string> names;
        names.reserve(known.size());
        for (const AttributeOutline& outline : known)
        {
            names.push_back(outline.name);
        }
        for (const auto& [folded, rows] : rowsOfAttribute)
        {
            const std::string& name = m_file.rows[rows[0]].cells[m_attribute];
            const auto position = FindName(names, name);
            AddTrack(position ? known[*position] : AttributeOutline{name}, name, rows);
        }
        if (m_missing > 0)
        {
            m_log.notes.push_back(m_file.path + ": rows without a value, which change nothing: " +
                                  std::to_string(m_missing));
        }
        return std::move(m_log);
    }

  private:
    std::size_t Need(std::optional<std::size_t> column, const std::string& name) const
    {
        if (!column)
        {
            throw InputError(
                m_file.path,
                m_file.header.line,
                "a trace in long form has the columns time, item, attribute and value, "
                "and this has no " +
                    name + "; one of samples goes as `trace=NAME=PATH`");
        }
        return *column;
    }

    Column ReadValues(const AttributeOutline& outline,
                      const std::string& name,
                      const std::vector<std::size_t>& rows)
    {
        const std::string unit{Heading(m_file.header.cells[m_value]).unit};
        const bool inHeader = !unit.empty() && Heading(name).unit.empty();
        const std::string heading = inHeader ? name + " (" + unit + ")" : name;
        CsvFile alone{m_file.path, m_file.delimiter, 0, {m_file.header.line, {heading}}, {}};
        for (std::size_t row : rows)
        {
            const auto& [line, cells] = m_file.rows[row];
            // An unknown unit does no harm if it never changes.
            if (m_unit && cells[*m_unit] != m_file.rows[rows[0]].cells[*m_unit] &&
                !IsMissing(cells[m_value], true))
            {
                for (const std::string& written :
                     {cells[*m_unit], m_file.rows[rows[0]].cells[*m_unit]})
                {
                    if (!written.empty() && !FindUnit(written))
                    {
                        throw InputError(m_file.path,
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
        return ReadColumn(std::move(alone), outline, m_mark, m_log.notes);
    }

    void AddTrack(const AttributeOutline& outline,
                  const std::string& name,
                  const std::vector<std::size_t>& rows)
    {
        const Column column = ReadValues(outline, name, rows);
        std::map<std::pair<uint32_t, int64_t>, Value> values;
        for (std::size_t i = 0; i < rows.size(); ++i)
        {
            const auto& [line, cells] = m_file.rows[rows[i]];
            const std::optional<Value>& value = column.values[i];
            if (!value)
            {
                ++m_missing;
            }
            else if (const std::pair key(m_numberOfItem[cells[m_item]], m_times[rows[i]]);
                     values.emplace(key, *value).first->second != *value)
            {
                throw InputError(m_file.path,
                                 line,
                                 "an earlier row gives " + Quote(cells[m_item]) + " another " +
                                     Quote(name) + " at this time");
            }
        }
        ChangeLog::Track& track = m_log.tracks.emplace_back(ChangeLog::Track{column.outline, {}});
        for (const auto& [key, value] : values)
        {
            track.changes.push_back({key.second, key.first, value});
        }
    }

    CsvFile m_file;
    ChangeLog m_log;
    std::size_t m_item;
    std::size_t m_attribute;
    std::size_t m_value;
    std::optional<std::size_t> m_unit;
    std::optional<DecimalMark> m_mark;
    std::vector<int64_t> m_times;
    std::map<std::string, uint32_t> m_numberOfItem;
    std::size_t m_missing{0};
};

} // namespace

ChangeLog
ReadChangeLog(const std::string& path,
              const std::vector<AttributeOutline>& known,
              std::optional<DecimalMark> mark)
{
    return ChangeLogReader(path, mark).Read(known);
}

} // namespace ns3::discovery
