// SPDX-License-Identifier: GPL-2.0-only

#include "availability-reader.h"

#include "cell-parser.h"
#include "csv-reader.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::discovery
{

namespace
{

using Periods = std::vector<Availability::Period>;

constexpr double MAX_SECONDS = 4e9;
constexpr int64_t TEN_YEARS = int64_t{3650} * 86400 * 1'000'000'000;

/** A line, cut at one kind of delimiter. */
struct Row
{
    char delimiter;
    Cells cells; // without their quotes, and without the empty ones that pad a short row
};

/** Takes the delimiter under which the count is right, or else the one that gives most numbers. */
Row
SplitLine(std::string_view line)
{
    Row best{' ', {}};
    std::ptrdiff_t most = -1;
    for (char delimiter : {' ', '\t', ';', ',', '|'})
    {
        Row row{delimiter, SplitFilledCells(line, delimiter)};
        const Cells& cells = row.cells;
        if (cells.empty() || (cells.size() > 1 &&
                              ParseNumber(cells[1]) == static_cast<double>(cells.size() - 2) / 2))
        {
            return row;
        }
        const std::ptrdiff_t numbers = std::count_if(cells.begin(), cells.end(), IsNumber);
        if (numbers > most)
        {
            most = numbers;
            best = std::move(row);
        }
    }
    return best;
}

/** Semicolons suggest a decimal comma, under which 13.929 is a thousand times as much. */
void
RejectAmbiguous(const Row& row)
{
    for (std::size_t i = 2; row.delimiter == ';' && i < row.cells.size(); ++i)
    {
        if (Classify(row.cells[i]) == CellKind::Ambiguous)
        {
            throw InputError(Quote(row.cells[i]) + " " + AMBIGUOUS_NUMBER);
        }
    }
}

/** A title may hold a number, but a host's line has one for its count or its first time. */
bool
IsHeading(const Cells& cells)
{
    return std::none_of(cells.begin() + 1,
                        cells.begin() + std::min<std::size_t>(cells.size(), 3),
                        IsNumber);
}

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
ReadPeriods(const Cells& cells, DecimalMark mark)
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

Periods
Merge(Periods periods)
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

} // namespace

Availability
ReadAvailability(const std::string& path, std::optional<DecimalMark> mark)
{
    const std::string text = ReadTextFile(path);
    Availability trace;
    std::map<std::string_view, Periods> byName; // so that the order of the lines does not matter
    std::size_t lines = 0;
    for (const auto& [number, line] : GetContentLines(text))
    {
        const Row row = SplitLine(line);
        const Cells& cells = row.cells;
        if (cells.empty() || IsTotalLabel(cells[0]) || (byName.empty() && IsHeading(cells)))
        {
            continue;
        }
        AtLine(path, number, [&] {
            if (!mark)
            {
                RejectAmbiguous(row);
            }
            for (const Availability::Period& period :
                 ReadPeriods(cells, mark.value_or(DecimalMark::Point)))
            {
                byName[cells[0]].push_back(period);
                trace.end = std::max(trace.end, period.end);
            }
        });
        byName.try_emplace(cells[0]); // a host that was never online counts too
        ++lines;
    }
    int64_t first = INT64_MAX;
    for (auto& [name, periods] : byName)
    {
        const Periods& merged = trace.hosts.emplace_back(Merge(std::move(periods)));
        first = merged.empty() ? first : std::min(first, merged.front().start);
    }
    if (first == INT64_MAX)
    {
        throw InputError(path +
                         ": no host is ever online; expected lines of ID COUNT START END ...");
    }
    if (lines > byName.size())
    {
        trace.notes.push_back(path + ": lines with the same name are taken as one host");
    }
    if (first > TEN_YEARS)
    {
        RemoveEpoch(trace, first, path);
    }
    return trace;
}

} // namespace ns3::discovery
