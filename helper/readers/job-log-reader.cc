// SPDX-License-Identifier: GPL-2.0-only

#include "job-log-reader.h"

#include "cell-parser.h"
#include "column-reader.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "text-file.h"
#include "time-column.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace ns3::discovery
{

namespace
{

constexpr std::size_t SWF_FIELDS = 18;

/** @return the lines of a text that are no comments in the Standard Workload Format */
std::vector<TextLine>
ListSwfLines(std::string_view text)
{
    std::vector<TextLine> lines = GetContentLines(text);
    lines.erase(std::remove_if(lines.begin(),
                               lines.end(),
                               [](const TextLine& line) { return line.text.front() == ';'; }),
                lines.end());
    return lines;
}

std::optional<std::vector<double>>
ParseSwfLine(std::string_view line)
{
    std::vector<double> fields;
    for (const std::string_view word : SplitWords(line))
    {
        const auto number = ParseNumber(word);
        if (!number)
        {
            return std::nullopt;
        }
        fields.push_back(*number);
    }
    return fields.size() == SWF_FIELDS ? std::optional(fields) : std::nullopt;
}

/** Takes what a job requested, or else what it used. In that format -1 means that it is not known.
 */
TextTable
MakeSwfTable(const std::string& path, const std::vector<TextLine>& lines, ReadingOptions options)
{
    options.mark = DecimalMark::Point;
    TextTable table{path, options};
    table.SetHeader({lines.front().number, {"time (s)", "duration", "processors", "memory (KiB)"}});
    auto toCell = [](double number) { return number < 0 ? "" : FormatNumber(number); };
    for (const auto& [line, text] : lines)
    {
        const auto fields = ParseSwfLine(text);
        if (!fields)
        {
            throw InputError(path, line, "a job in the Standard Workload Format has 18 numbers");
        }
        auto get = [&numbers = *fields](std::size_t field, std::size_t other) {
            return numbers[numbers[field - 1] > 0 ? field - 1 : other - 1];
        };
        const double processors = get(8, 5);
        const double memory = get(10, 7) * std::max(processors, 1.0); // which is for each of them
        table.rows.push_back(
            {line, {toCell(get(2, 2)), toCell(get(4, 4)), toCell(processors), toCell(memory)}});
    }
    table.taken.back() = std::all_of(table.rows.begin(), table.rows.end(), [](const TextRow& row) {
        return row.cells.back().empty();
    });
    return table;
}

TextTable
ParseJobTable(const std::string& path, const ReadingOptions& options)
{
    const std::string text = ReadTextFile(path);
    const std::vector<TextLine> lines = ListSwfLines(text);
    return !lines.empty() && ParseSwfLine(lines.front().text) ? MakeSwfTable(path, lines, options)
                                                              : ParseTable(path, text, options);
}

/** Real logs have jobs that never started, or that still ran when the log was taken. */
void
DropJobsWithoutEnd(TextTable& table, std::size_t column)
{
    auto isOpen = [column](const TextRow& row) {
        return IsMissing(row.cells[column], true) || ToLower(row.cells[column]) == "unknown" ||
               row.cells[column] == "-1";
    };
    const auto first = std::find_if(table.rows.begin(), table.rows.end(), isOpen);
    if (first == table.rows.end())
    {
        return;
    }
    const std::size_t line = first->line;
    const auto end = std::remove_if(first, table.rows.end(), isOpen);
    table.Note(std::to_string(table.rows.end() - end) + " jobs have no " +
               Quote(table.header.cells[column]) + " and are left out, the first on line " +
               std::to_string(line));
    table.rows.erase(end, table.rows.end());
    if (table.rows.empty())
    {
        throw InputError(table.path + ": no job has a duration or an end");
    }
}

/** Batch systems write durations as [DAYS-][HOURS:]MINUTES:SECONDS. */
std::vector<int64_t>
ReadRunTimes(TextTable& table, std::size_t column)
{
    const Cells cells = table.GetColumn(column);
    const bool hasHours = std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
        return std::count(cell.begin(), cell.end(), ':') == 2;
    });
    if (!hasHours && cells.front().find(':') == std::string_view::npos)
    {
        return ReadDurations(table, column);
    }
    std::vector<int64_t> durations;
    for (const TextRow& row : table.rows)
    {
        const std::vector<std::string_view> halves = Split(row.cells[column], '-');
        const std::vector<std::string_view> parts = Split(halves.back(), ':');
        double seconds = 0;
        for (const std::string_view part : parts)
        {
            seconds = 60 * seconds + ParseNumber(part).value_or(NAN);
        }
        seconds += halves.size() == 2 ? 86400 * ParseNumber(halves[0]).value_or(NAN) : 0;
        if (!hasHours || halves.size() > 2 || parts.size() <= halves.size() || parts.size() > 3 ||
            !(seconds < 1e10))
        {
            throw InputError(table.path,
                             row.line,
                             Quote(row.cells[column]) + " is no clear duration; write it as "
                                                        "00:10:30, 2-12:00:00 or in seconds");
        }
        durations.push_back(std::llround(seconds * 1e6));
    }
    return durations;
}

std::vector<LoggedJob>
ReadJobTimes(TextTable& table)
{
    // A job arrives when it is submitted, also where the log tells when it started.
    std::optional<std::size_t> time = table.Find(Role::Time);
    const bool submitted = !time || FoldName(table.header.cells[*time]) == "starttime";
    time =
        submitted && table.Find(Role::Arrival) ? table.Take(Role::Arrival) : TakeTimeColumn(table);
    time = time ? time : table.Take(Role::JobStart);
    if (!time)
    {
        table.RejectMissing("time");
    }
    // A column that is named outright goes before one that only has the word in its name.
    auto rank = [&table](Role role) {
        const auto column = table.Find(role);
        return !column ? INT32_MAX
               : table.renamed[*column]
                   ? -1
                   : RankName(table.header.cells[*column], role).value_or(0) / LOOSE_RANK;
    };
    const bool byEnd = rank(Role::End) < rank(Role::RunTime);
    const std::size_t length = table.Need(byEnd ? Role::End : Role::RunTime);
    DropJobsWithoutEnd(table, length);
    const auto started = byEnd ? table.Take(Role::JobStart) : std::nullopt;
    if (started)
    {
        DropJobsWithoutEnd(table, *started);
    }
    const TimeColumn arrivals = ReadTimeColumn(table, *time);
    const TimeColumn starts = started ? ReadTimeColumn(table, *started, arrivals.start) : arrivals;
    const TimeColumn ends = byEnd ? ReadTimeColumn(table, length, arrivals.start)
                                  : TimeColumn{ReadRunTimes(table, length), arrivals.start};
    std::vector<LoggedJob> jobs;
    for (const TextRow& row : table.rows)
    {
        const std::size_t i = jobs.size();
        const int64_t arrival = arrivals.microseconds[i];
        const int64_t duration = ends.microseconds[i] - (byEnd ? starts.microseconds[i] : 0);
        if (duration < 0 || ends.start != arrivals.start || starts.start != arrivals.start)
        {
            throw InputError(
                table.path,
                row.line,
                "the job's end must be written as its time is, and not come before it");
        }
        jobs.push_back(
            {{MicroSeconds(arrival), 0, Query(), {}, MicroSeconds(duration)}, {}, row.line});
    }
    return jobs;
}

/** Reads the columns that name attributes. */
class NeedReader
{
  public:
    NeedReader(TextTable& table, const Schema& schema, std::vector<LoggedJob>& jobs)
        : m_table(table),
          m_schema(schema),
          m_jobs(jobs),
          m_needs(jobs.size())
    {
    }

    void Read()
    {
        std::map<AttributeId, std::size_t> columns;
        for (std::size_t column = 0; column < m_table.taken.size(); ++column)
        {
            const auto attribute =
                m_table.taken[column] ? std::nullopt : FindAttribute(m_table.header.cells[column]);
            if (attribute && !columns.emplace(*attribute, column).second)
            {
                throw InputError(m_table.path,
                                 m_table.GetHeaderLine(),
                                 "two columns are about " + Quote(m_schema.Get(*attribute).name));
            }
        }
        if (columns.empty())
        {
            RejectWithoutNeeds();
        }
        ColumnReader reader(m_table);
        for (const auto& [attribute, column] : columns)
        {
            const AttributeSpec& spec = m_schema.Get(attribute);
            AttributeOutline outline{spec.name,
                                     spec.IsNumeric() ? AttributeType::Real
                                                      : AttributeType::String};
            outline.unit = spec.unit;
            const Column read = reader.Read(column, outline);
            if (spec.unit.empty() && !read.outline.unit.empty())
            {
                m_table.Note(
                    "the needs of " + Quote(spec.name) + " are in " + read.outline.unit +
                    ", and the machines' values have no unit, so they are taken to be too");
            }
            spec.IsNumeric() ? AddAmounts(attribute, read) : AddChoices(attribute, read);
        }
        // A job that needs nothing still needs a query.
        const AttributeSpec& first = m_schema.Get(columns.begin()->first);
        const Query anything =
            Where(m_schema, first.name).AtLeast(first.IsNumeric() ? Value(0) : Value(""));
        for (std::size_t i = 0; i < m_jobs.size(); ++i)
        {
            m_jobs[i].job.needs = m_needs[i].empty()
                                      ? anything
                                      : Query::Combine(Query::Kind::And, std::move(m_needs[i]));
        }
    }

  private:
    /** A column may have another unit than its attribute, and is then converted. */
    std::optional<AttributeId> FindAttribute(const std::string& name) const
    {
        const Heading heading(name);
        const auto same = m_schema.Find(name);
        return same || heading.unit.empty() ? same : m_schema.Find(Trim(heading.name));
    }

    [[noreturn]] void RejectWithoutNeeds() const
    {
        std::vector<std::string> names;
        for (AttributeId attribute = 0; attribute < m_schema.GetN(); ++attribute)
        {
            names.push_back(m_schema.Get(attribute).name);
        }
        const std::vector<std::string> columns = m_table.ListUntaken();
        throw InputError(m_table.path,
                         m_table.GetHeaderLine(),
                         "the jobs need nothing, as no column has the name of an attribute. The "
                         "machines have " +
                             ListNames(names) + ", and the jobs " +
                             (columns.empty() ? "no more columns" : ListNames(columns)) +
                             "; `rename=COLUMN=ATTRIBUTE` reads one as the other");
    }

    void AddAmounts(AttributeId attribute, const Column& column)
    {
        const AttributeSpec& spec = m_schema.Get(attribute);
        std::size_t rounded = 0;
        for (std::size_t i = 0; i < m_jobs.size(); ++i)
        {
            const double written = column.values[i].value_or(0).GetNumber();
            if (written < 0 || written > 1e15)
            {
                throw InputError(m_table.path,
                                 m_jobs[i].line,
                                 "a job's need of " + Quote(spec.name) + " is from 0 to 1e15");
            }
            const double amount =
                spec.type == AttributeType::Integer ? std::ceil(written) : written;
            rounded += amount != written ? 1 : 0;
            if (amount > 0)
            {
                m_needs[i].push_back(Where(m_schema, spec.name).AtLeast(amount));
                m_jobs[i].job.amounts.Set(attribute, amount);
            }
        }
        if (rounded > 0)
        {
            m_table.Note(
                std::to_string(rounded) + " needs of " + Quote(spec.name) +
                " are rounded up, as the machines have whole numbers; a `schema` can make it real");
        }
    }

    void AddChoices(AttributeId attribute, const Column& column)
    {
        const Where where(m_schema, m_schema.Get(attribute).name);
        for (std::size_t i = 0; i < m_jobs.size(); ++i)
        {
            const Value cell = column.values[i].value_or("");
            std::set<std::string_view> seen{""};
            std::vector<Query> choices;
            for (const std::string_view choice : Split(cell.GetText(), '|'))
            {
                if (seen.insert(Trim(choice)).second)
                {
                    choices.push_back(where.Equals(std::string(Trim(choice))));
                }
            }
            if (!choices.empty())
            {
                m_needs[i].push_back(Query::Combine(Query::Kind::Or, std::move(choices)));
            }
        }
    }

    TextTable& m_table;
    const Schema& m_schema;
    std::vector<LoggedJob>& m_jobs;
    std::vector<std::vector<Query>> m_needs; // by job
};

} // namespace

std::vector<LoggedJob>
ReadJobLog(const std::string& path,
           const Schema& schema,
           const ReadingOptions& options,
           std::vector<std::string>& notes)
{
    TextTable table = ParseJobTable(path, options);
    table.DropSumsAndBlanks();
    std::vector<LoggedJob> jobs = ReadJobTimes(table);
    if (const auto origin = table.Take(Role::Origin))
    {
        for (std::size_t i = 0; i < jobs.size(); ++i)
        {
            const std::string& cell = table.rows[i].cells[*origin];
            jobs[i].origin = ParsePeerNumber(cell);
            if (!jobs[i].origin && !IsMissing(cell, true))
            {
                throw InputError(path, jobs[i].line, Quote(cell) + " is not a peer's number");
            }
        }
    }
    NeedReader(table, schema, jobs).Read();
    const std::vector<std::string> own = table.Finish();
    notes.insert(notes.end(), own.begin(), own.end());
    return jobs;
}

} // namespace ns3::discovery
