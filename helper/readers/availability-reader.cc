// SPDX-License-Identifier: GPL-2.0-only

#include "availability-reader.h"

#include "cell-parser.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "period-table.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

using Periods = std::vector<Availability::Period>;

constexpr double MAX_SECONDS = 4e9;
constexpr int64_t TEN_YEARS = int64_t{3650} * 86400 * 1'000'000'000;

/** A line, cut at one kind of delimiter. */
struct HostLine
{
    /** Takes the delimiter under which the count is right, or else the one that gives most numbers.
     */
    explicit HostLine(const TextLine& line)
    {
        for (const char candidate : ' ' + std::string(DELIMITERS))
        {
            TextRow cut = CutLine(line.text, line.number, candidate);
            counted = cut.cells.size() > 1 &&
                      ParseNumber(cut.cells[1]) == static_cast<double>(cut.cells.size() - 2) / 2;
            if (candidate == ' ' || counted || cut.cells.empty() ||
                std::pair(cut.CountValues(), cut.cells.size()) >
                    std::pair(row.CountValues(), row.cells.size()))
            {
                row = std::move(cut);
                delimiter = candidate;
            }
            if (counted || row.cells.empty())
            {
                return;
            }
        }
    }

    /** A title may hold a number, but a host's line has one for its count or its first time. */
    bool IsHeading() const
    {
        return !IsNumber(row.Get(1)) && !IsNumber(row.Get(2));
    }

    /** Semicolons suggest a decimal comma, under which 13.929 is a thousand times as much. */
    void RejectAmbiguous() const
    {
        for (std::size_t i = 2; delimiter == ';' && i < row.cells.size(); ++i)
        {
            if (Classify(row.cells[i]) == CellKind::Ambiguous)
            {
                throw InputError(Quote(row.cells[i]) + " " + AMBIGUOUS_NUMBER);
            }
        }
    }

    TextRow row;
    char delimiter{' '};
    bool counted{false}; // whether it has as many times as its count says
};

int64_t
ReadTime(std::string_view cell, DecimalMark mark)
{
    auto time = ParseCellNumber(cell, mark);
    if (const auto unit = time ? FindUnit(time->unit) : std::nullopt)
    {
        time = unit->base == "s" ? std::optional(CellNumber{time->number * unit->factor, {}})
                                 : std::nullopt;
    }
    if (!time || time->number < 0 || time->number > MAX_SECONDS)
    {
        throw InputError("expected a time from 0 to 4e9 seconds, with a decimal " +
                         std::string(mark == DecimalMark::Point ? "point" : "comma") +
                         " (`decimalMark`), not " + Quote(cell));
    }
    return std::llround(time->number * 1e9);
}

Periods
ReadCountedPeriods(const std::vector<std::string>& cells, DecimalMark mark)
{
    const auto count = cells.size() > 1 ? ParseNumber(cells[1]) : std::nullopt;
    if (cells[0].empty() || !count || *count < 0 || std::trunc(*count) != *count)
    {
        throw InputError("expected a host's name, the number of its online periods, and the start "
                         "and end of each");
    }
    if (*count * 2 != static_cast<double>(cells.size() - 2))
    {
        throw InputError("a count of " + FormatNumber(*count) + " needs " +
                         FormatNumber(*count * 2) + " times, and the line has " +
                         std::to_string(cells.size() - 2));
    }
    Periods periods;
    for (std::size_t i = 2; i < cells.size(); i += 2)
    {
        periods.push_back({ReadTime(cells[i], mark), ReadTime(cells[i + 1], mark)});
        if (periods.back().end < periods.back().start)
        {
            throw InputError("the period from " + Quote(cells[i]) + " ends earlier, at " +
                             Quote(cells[i + 1]));
        }
    }
    return periods;
}

/** No offset reaches a date, so a trace of Unix times begins with its first period. */
void
RemoveEpoch(Availability& trace, int64_t first, const std::string& path)
{
    for (Periods& periods : trace.hosts)
    {
        for (Availability::Period& period : periods)
        {
            period = {period.start - first, period.end - first};
        }
    }
    trace.end -= first;
    trace.notes.push_back(path + ": its times look like dates, and count from the first, " +
                          std::to_string(first / 1'000'000'000));
}

/** @return the table of a file with a row for each period or event, and not a line for each host */
std::optional<TextTable>
FindPeriodTable(const std::string& path,
                std::string_view text,
                const std::vector<HostLine>& lines,
                const ReadingOptions& options)
{
    const auto first =
        std::find_if_not(lines.begin(), lines.end(), std::mem_fn(&HostLine::IsHeading));
    if (lines.empty() ||
        (first != lines.end() && std::all_of(first, lines.end(), std::mem_fn(&HostLine::counted))))
    {
        return std::nullopt;
    }
    auto table = FindTable(path, text, options, [](const TextTable& header) {
        return !header.Find(Role::Count) &&
               (header.Find(Role::Start) || header.Find(Role::End) || header.Find(Role::Time));
    });
    // A line for each host has an even number of cells, and mostly not the same in all.
    const std::size_t width = lines.back().row.cells.size();
    const bool even = std::all_of(lines.begin(), lines.end(), [width](const HostLine& line) {
        return line.row.cells.size() == width;
    });
    if (!table &&
        ((even && (width == 3 || first != lines.begin())) || options.renames.Has(NameByNumber(1))))
    {
        table = ParseTable(path, text, options, TextTable::Header::Optional);
    }
    return table;
}

PeriodsByHost
ReadHostLines(const std::string& path,
              const std::vector<HostLine>& lines,
              std::optional<DecimalMark> mark,
              Availability& trace)
{
    PeriodsByHost hosts;
    std::size_t read = 0;
    for (const HostLine& line : lines)
    {
        if (hosts.empty() && line.IsHeading())
        {
            continue;
        }
        Periods& periods = hosts[line.row.cells[0]]; // a host that was never online counts too
        AtLine(path, line.row.line, [&] {
            if (!mark)
            {
                line.RejectAmbiguous();
            }
            for (const Availability::Period& period :
                 ReadCountedPeriods(line.row.cells, mark.value_or(DecimalMark::Point)))
            {
                periods.push_back(period);
                trace.end = std::max(trace.end, period.end);
            }
        });
        ++read;
    }
    if (read > hosts.size())
    {
        trace.notes.push_back(path + ": lines with the same name are taken as one host");
    }
    return hosts;
}

} // namespace

std::vector<Availability::Period>
MergePeriods(std::vector<Availability::Period> periods)
{
    std::sort(periods.begin(), periods.end(), [](const auto& a, const auto& b) {
        return a.start < b.start;
    });
    Periods merged;
    for (const Availability::Period& period : periods)
    {
        if (!merged.empty() && period.start <= merged.back().end)
        {
            merged.back().end = std::max(merged.back().end, period.end);
        }
        else if (period.start < period.end)
        {
            merged.push_back(period);
        }
    }
    return merged;
}

Availability
ReadAvailability(const std::string& path, const ReadingOptions& options)
{
    const std::string text = ReadTextFile(path);
    std::vector<HostLine> lines;
    for (const TextLine& written : GetContentLines(text))
    {
        if (HostLine line(written); !line.row.cells.empty() && !IsTotalLabel(line.row.cells[0]))
        {
            lines.push_back(std::move(line));
        }
    }
    std::optional<TextTable> table = FindPeriodTable(path, text, lines, options);
    Availability trace;
    int64_t first = INT64_MAX;
    for (auto& [name, periods] : table ? ReadPeriodTable(std::move(*table), trace)
                                       : ReadHostLines(path, lines, options.mark, trace))
    {
        const Periods& merged = trace.hosts.emplace_back(MergePeriods(std::move(periods)));
        first = merged.empty() ? first : std::min(first, merged.front().start);
    }
    if (first == INT64_MAX)
    {
        throw InputError(path +
                         ": no host is ever online; expected lines of ID COUNT START END ..., "
                         "or the columns host, start and end, or time, host and event");
    }
    if (first > TEN_YEARS)
    {
        RemoveEpoch(trace, first, path);
    }
    return trace;
}

} // namespace ns3::discovery
