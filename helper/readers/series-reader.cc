// SPDX-License-Identifier: GPL-2.0-only

#include "series-reader.h"

#include "cell-parser.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "time-column.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <numeric>
#include <set>

namespace ns3::discovery
{

namespace
{

/** @return whether the columns' names differ only in their digits, as `node01` and `node02` do */
bool
AreNamedLikeHosts(const TextTable& table, const std::vector<std::size_t>& columns)
{
    std::set<std::string> stems;
    for (const std::size_t column : columns)
    {
        std::string stem = table.header.cells[column];
        stem.erase(std::remove_if(stem.begin(), stem.end(), IsDigit), stem.end());
        stems.insert(stem);
    }
    return table.HasHeader() && columns.size() > 1 && stems.size() == 1 &&
           !HasWord(*stems.begin(), "load loadavg ldavg");
}

class SeriesReader
{
  public:
    SeriesReader(std::string path,
                 const std::vector<std::string>& names,
                 const std::vector<AttributeOutline>& known)
        : m_path(std::move(path)),
          m_names(names),
          m_known(known)
    {
    }

    void Add(TraceTable trace)
    {
        TextTable& table = trace.table;
        if (trace.NamesItems())
        {
            throw InputError(table.path +
                             ": a folder has a file for each host, but this one has several or is "
                             "in long form; join such files into one");
        }
        const std::vector<std::size_t> rows = OrderRows(trace);
        if (!table.options.mark && table.taken.size() == 1)
        {
            table.options.mark = DecimalMark::Point; // the files of a folder must not differ in it
        }
        ColumnReader reader(table);
        for (const std::vector<TraceTable::Metric>& metrics : ChooseHosts(trace))
        {
            Recording& host = m_all.hosts.emplace_back(Recording{rows.size(), m_times});
            for (const auto& [column, name] : metrics)
            {
                const std::size_t attribute = TakeAttribute(name, table, column);
                const Column read = reader.Read(column, m_all.attributes[attribute]);
                m_all.attributes[attribute].unit = read.outline.unit;
                host.series.resize(std::max(host.series.size(), attribute + 1));
                host.series[attribute] = FillGaps(read, rows);
            }
        }
        for (const std::string& note : table.Finish())
        {
            const std::string text = note.substr(table.path.size());
            if (m_noted.insert(text).second && m_noted.size() <= MAX_NOTES)
            {
                m_all.notes.push_back(note);
            }
        }
    }

    Recordings Finish()
    {
        for (std::size_t attribute = 0; attribute < m_all.attributes.size(); ++attribute)
        {
            bool sampled = false;
            for (Recording& host : m_all.hosts)
            {
                host.series.resize(m_all.attributes.size());
                sampled |= !host.series[attribute].empty();
            }
            if (!sampled)
            {
                throw InputError(m_path + ": there are no samples of " +
                                 Quote(m_all.attributes[attribute].name));
            }
        }
        for (const auto& [count, what] :
             {std::pair(m_missing, "missing samples, which change nothing"),
              {m_repeated, "rows left out, as a later one has the same time"},
              {m_noted.size() - std::min(m_noted.size(), MAX_NOTES), "more notes on its files"}})
        {
            if (count > 0)
            {
                m_all.notes.push_back(m_path + ": " + what + ": " + std::to_string(count));
            }
        }
        return std::move(m_all);
    }

  private:
    static constexpr std::size_t MAX_NOTES = 20;

    /** @return the columns of each host in the table */
    std::vector<std::vector<TraceTable::Metric>> ChooseHosts(TraceTable& trace) const
    {
        const std::vector<std::size_t> columns = trace.ListValueColumns(true);
        std::vector<std::vector<TraceTable::Metric>> hosts;
        if (m_names.size() == 1 && !FindName(trace.table.header.cells, m_names[0]) &&
            AreNamedLikeHosts(trace.table, columns))
        {
            trace.table.Note("each of its " + std::to_string(columns.size()) +
                             " columns of numbers is taken for a host");
            for (const std::size_t column : columns)
            {
                hosts.push_back({{column, m_names[0]}});
            }
        }
        else
        {
            hosts.push_back(trace.ChooseMetrics(m_names, true));
        }
        if (trace.item)
        {
            trace.table.taken[*trace.item] = false; // the recording goes to any item
        }
        return hosts;
    }

    /** Sets m_times. @return the rows in the order of their times */
    std::vector<std::size_t> OrderRows(TraceTable& trace)
    {
        std::vector<std::size_t> rows(trace.table.rows.size());
        std::iota(rows.begin(), rows.end(), 0);
        m_times.clear();
        if (!trace.time)
        {
            return rows;
        }
        auto [times, start] = ReadTimeColumn(trace.table, *trace.time);
        // The times of day of one host go on past midnight.
        constexpr int64_t DAY = 86'400'000'000;
        const bool clock = !start && !IsNumber(trace.table.rows[0].cells[*trace.time]);
        for (std::size_t row = 1; clock && row < times.size(); ++row)
        {
            times[row] += std::max<int64_t>(0, (times[row - 1] - times[row] + DAY / 2) / DAY) * DAY;
        }
        std::map<int64_t, std::size_t> rowOfTime;
        for (const std::size_t row : rows)
        {
            rowOfTime[times[row]] = row;
        }
        m_repeated += rows.size() - rowOfTime.size();
        rows.clear();
        for (const auto& [time, row] : rowOfTime)
        {
            m_times.push_back(time - rowOfTime.begin()->first);
            rows.push_back(row);
        }
        return rows;
    }

    std::size_t TakeAttribute(const std::string& name, const TextTable& table, std::size_t column)
    {
        AttributeOutline outline = FindOutline(m_known, name);
        auto& attributes = m_all.attributes;
        const auto found =
            std::find_if(attributes.begin(), attributes.end(), [&](const auto& other) {
                return other.name == outline.name;
            });
        if (found != attributes.end())
        {
            return found - attributes.begin();
        }
        if (outline.type == AttributeType::String)
        {
            throw InputError("`trace`: attribute " + Quote(name) + " holds strings");
        }
        outline.type = outline.type.value_or(AttributeType::Real);
        // Bare samples after one with a unit have that unit too.
        const auto first = ParseCellNumber(table.rows[0].cells[column],
                                           table.options.mark.value_or(DecimalMark::Point));
        for (const std::string_view unit : {Heading(name).unit,
                                            Heading(table.header.cells[column]).unit,
                                            first ? first->unit : ""})
        {
            outline.unit = outline.unit.empty() ? unit : outline.unit;
        }
        attributes.push_back(std::move(outline));
        return attributes.size() - 1;
    }

    /** A series wraps round, so its first samples may repeat its last. */
    Series FillGaps(const Column& column, const std::vector<std::size_t>& rows)
    {
        std::optional<Value> latest;
        for (const std::size_t row : rows)
        {
            latest = column.values[row] ? column.values[row] : latest;
            m_missing += column.values[row] ? 0 : 1;
        }
        Series series;
        for (std::size_t i = 0; latest && i < rows.size(); ++i)
        {
            latest = column.values[rows[i]].value_or(*latest);
            series.push_back(latest->GetNumber());
        }
        return series;
    }

    std::string m_path;
    const std::vector<std::string>& m_names;
    const std::vector<AttributeOutline>& m_known;
    Recordings m_all;
    std::vector<int64_t> m_times; // of the latest file
    std::set<std::string> m_noted;
    std::size_t m_missing{0};
    std::size_t m_repeated{0};
};

} // namespace

std::vector<std::string>
ListTraceFiles(const std::string& path)
{
    namespace fs = std::filesystem;
    std::error_code error;
    if (!fs::is_directory(path, error))
    {
        return {path};
    }
    std::vector<std::string> files;
    for (fs::directory_iterator entry(path, error); entry != fs::directory_iterator();
         entry.increment(error))
    {
        // File managers leave these behind.
        const std::string name = ToLower(entry->path().filename().string());
        if (name[0] != '.' && name != "thumbs.db" && name != "desktop.ini" && name != "__macosx")
        {
            files.push_back(entry->path().string());
        }
    }
    if (error || files.empty())
    {
        throw InputError(path + ": " + (error ? error.message() : "the folder has no files"));
    }
    std::sort(files.begin(), files.end());
    return files;
}

Recordings
ReadSeries(const std::string& path,
           TraceTable first,
           const std::vector<std::string>& names,
           const std::vector<AttributeOutline>& known)
{
    SeriesReader reader(path, names, known);
    const ReadingOptions options = first.table.options;
    reader.Add(std::move(first));
    const std::vector<std::string> files = ListTraceFiles(path);
    for (std::size_t i = 1; i < files.size(); ++i)
    {
        reader.Add({files[i], options, names.size()});
    }
    return reader.Finish();
}

} // namespace ns3::discovery
