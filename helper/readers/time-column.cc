// SPDX-License-Identifier: GPL-2.0-only

#include "time-column.h"

#include "cell-parser.h"
#include "column-reader.h"
#include "date-parser.h"
#include "model/data/error-context.h"
#include "model/data/heading.h"
#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

constexpr double YEAR_SECONDS = 365.25 * 86400;

[[noreturn]] void
RejectTime(const TextTable& table, std::size_t row, std::size_t column, const std::string& cause)
{
    throw InputError(table.path,
                     table.rows[row].line,
                     Quote(table.rows[row].cells[column]) + " " + cause);
}

/** @return the times of the rows before the first that is none */
std::vector<WrittenTime>
ParseDates(const std::vector<std::string_view>& cells, bool dayFirst)
{
    std::vector<WrittenTime> times;
    for (std::string_view cell : cells)
    {
        const auto time = ParseDate(cell, dayFirst);
        if (!time)
        {
            break;
        }
        times.push_back(*time);
    }
    return times;
}

std::vector<int64_t>
ReadDates(const TextTable& table, std::size_t column, std::optional<int64_t> start)
{
    const std::vector<std::string_view> cells = table.GetColumn(column);
    const std::vector<WrittenTime> dayFirst = ParseDates(cells, true);
    const std::vector<WrittenTime> monthFirst = ParseDates(cells, false);
    const auto& times = dayFirst.size() >= monthFirst.size() ? dayFirst : monthFirst;
    if (times.size() < cells.size())
    {
        RejectTime(table, times.size(), column, "is not a date or time like those before it");
    }
    std::vector<int64_t> moments;
    for (std::size_t row = 0; row < times.size(); ++row)
    {
        if (times[row].dated != times[0].dated || times[row].zoned != times[0].zoned)
        {
            RejectTime(table, row, column, "must have a date and a zone just if the first row has");
        }
        moments.push_back(times[row].microseconds);
    }
    if (dayFirst.size() == monthFirst.size())
    {
        // The order of day and month matters only where it moves a row against time 0.
        auto getShift = [&](std::size_t row) {
            return dayFirst[row].microseconds - monthFirst[row].microseconds;
        };
        for (std::size_t row = 0; row < times.size(); ++row)
        {
            if (getShift(row) != (start ? 0 : getShift(0)))
            {
                RejectTime(table,
                           getShift(row) != 0 ? row : 0,
                           column,
                           "may have its day or its month first; write dates as 2011-03-04");
            }
        }
    }
    return moments;
}

/** @return whether the cell is like 20110304, perhaps with hours, minutes and seconds */
bool
IsCompactDate(std::string_view cell)
{
    const std::string text(cell);
    return IsDigits(text) && text.size() >= 8 && text.size() % 2 == 0 && text >= "1990" &&
           text < "2100" &&
           ParseDate(text.substr(0, 4) + "-" + text.substr(4, 2) + "-" + text.substr(6, 2), true);
}

/** @return whether the cell could be a spreadsheet's count of days, for a date from 1990 to 2099 */
bool
IsSerialDate(std::string_view cell)
{
    for (DecimalMark mark : {DecimalMark::Point, DecimalMark::Comma})
    {
        const auto days = ParseCellNumber(cell, mark);
        if (days && days->unit.empty() && days->number >= 32874 && days->number < 73051)
        {
            return true;
        }
    }
    return false;
}

std::string
GetTimeUnit(const TextTable& table, std::size_t column)
{
    return AtLine(table.path, table.GetHeaderLine(), [&] {
        return GetUnitOfHeading(table.header.cells[column], "s");
    });
}

std::vector<int64_t>
ReadNumbers(TextTable& table, std::size_t column, const std::string& unit)
{
    const std::string& heading = table.header.cells[column];
    TextTable alone = table.MakeColumn(
        Heading(heading).unit == unit ? heading : "time (" + (unit.empty() ? "s" : unit) + ")");
    for (const TextRow& row : table.rows)
    {
        alone.rows.push_back({row.line, {row.cells[column]}});
    }
    AttributeOutline outline{heading, AttributeType::Real};
    outline.unit = "s";
    std::vector<int64_t> times;
    for (const auto& value : ReadOnlyColumn(std::move(alone), outline, table).values)
    {
        if (!value || value->GetNumber() < 0 || value->GetNumber() > 200 * YEAR_SECONDS)
        {
            RejectTime(table,
                       times.size(),
                       column,
                       "is not a time from 0 to 200 years in seconds; another unit goes in the "
                       "column's name, as in 'time (ms)', which `rename` can give it");
        }
        times.push_back(std::llround(value->GetNumber() * 1e6));
    }
    return times;
}

/** Reads numbers that stand for moments, and so may be dates in disguise. */
std::vector<int64_t>
ReadMoments(TextTable& table, std::size_t column)
{
    std::string unit = GetTimeUnit(table, column);
    const Cells cells = table.GetColumn(column);
    auto all = [&cells](auto test) { return std::all_of(cells.begin(), cells.end(), test); };
    const std::string folded = FoldName(table.header.cells[column]);
    const bool saysUnit = !unit.empty() || folded.find("seconds") != std::string::npos;
    if (!saysUnit && (folded == "date" || all(IsCompactDate) || all(IsSerialDate)))
    {
        RejectTime(table,
                   0,
                   column,
                   "may be a date or seconds; write it as 2011-03-04 10:00, or `rename` the column "
                   "'time (s)'");
    }
    // The Bitbrains traces are known to label their Unix times so.
    if (unit == "ms" && !table.renamed[column] &&
        all([](std::string_view cell) { return IsUnixTime(ParseNumber(cell).value_or(0)); }))
    {
        unit = "s";
        table.Note("column " + Quote(table.header.cells[column]) +
                   " is read as Unix times in seconds; if it has ms, `rename` it 'time (ms)'");
    }
    return ReadNumbers(table, column, unit);
}

} // namespace

std::optional<std::size_t>
TakeTimeColumn(TextTable& table)
{
    std::optional<std::size_t> time = table.Take(Role::Time);
    for (std::size_t column = 0; !time && column < table.taken.size(); ++column)
    {
        const std::string& first = table.rows.front().cells[column];
        if (!table.taken[column] && IsDate(first) &&
            first.find_first_of(":-/T") != std::string::npos)
        {
            time = column;
            table.taken[column] = true;
        }
    }
    if (const auto first = time ? ParseDate(table.rows.front().cells[*time], true) : std::nullopt;
        first && !first->dated)
    {
        table.Take(Role::Date);
    }
    else if (first && !table.HasHeader() &&
             table.rows.front().Get(*time + 1).find(':') != std::string_view::npos)
    {
        // Spaces part a date from its time of day, as they part all cells.
        table.header.cells[*time] = GetRoleName(Role::Date);
        table.taken[++*time] = true;
    }
    return time;
}

TimeColumn
ReadTimeColumn(TextTable& table, std::size_t column, std::optional<int64_t> start)
{
    const std::string& first = table.rows.front().cells[column];
    const auto date = ParseDate(first, true) ? ParseDate(first, true) : ParseDate(first, false);
    TimeColumn times;
    const auto day = FindRole(table.header.cells, Role::Date);
    if (!date && day && *day != column && FoldName(table.header.cells[column]) == "time")
    {
        RejectTime(table, 0, column, "stands beside a date, and so must be a time of day");
    }
    if (date && !date->dated && day && *day != column)
    {
        TextTable joined = table.MakeColumn("time");
        for (const TextRow& row : table.rows)
        {
            joined.rows.push_back({row.line, {row.cells[*day] + " " + row.cells[column]}});
        }
        return ReadTimeColumn(joined, 0, start);
    }
    auto& all = times.microseconds;
    all = date ? ReadDates(table, column, start) : ReadMoments(table, column);
    const auto earliest = std::min_element(all.begin(), all.end());
    if (date ? date->dated : static_cast<double>(*earliest) > 10 * YEAR_SECONDS * 1e6)
    {
        times.start = start.value_or(*earliest);
        if (*earliest < *times.start)
        {
            RejectTime(table, earliest - all.begin(), column, "comes before the trace begins");
        }
        for (int64_t& time : all)
        {
            time -= *times.start;
        }
    }
    return times;
}

std::vector<int64_t>
ReadDurations(TextTable& table, std::size_t column)
{
    const auto clock = ParseDate(table.rows.front().cells[column], true);
    return clock && !clock->dated ? ReadDates(table, column, std::nullopt)
                                  : ReadNumbers(table, column, GetTimeUnit(table, column));
}

} // namespace ns3::discovery
