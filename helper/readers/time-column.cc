// SPDX-License-Identifier: GPL-2.0-only

#include "time-column.h"

#include "date-parser.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "table-reader.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

constexpr double YEAR_SECONDS = 365.25 * 86400;

[[noreturn]] void
RejectTime(const CsvFile& file, std::size_t row, std::size_t column, const std::string& cause)
{
    throw InputError(file.path,
                     file.rows[row].line,
                     Quote(file.rows[row].cells[column]) + " " + cause);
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
ReadDates(const CsvFile& file, std::size_t column, std::optional<int64_t> start)
{
    const std::vector<std::string_view> cells = GetColumn(file, column);
    const std::vector<WrittenTime> dayFirst = ParseDates(cells, true);
    const std::vector<WrittenTime> monthFirst = ParseDates(cells, false);
    const auto& times = dayFirst.size() >= monthFirst.size() ? dayFirst : monthFirst;
    if (times.size() < cells.size())
    {
        RejectTime(file, times.size(), column, "is not a date or time like those before it");
    }
    std::vector<int64_t> moments;
    for (std::size_t row = 0; row < times.size(); ++row)
    {
        if (times[row].dated != times[0].dated || times[row].zoned != times[0].zoned)
        {
            RejectTime(file, row, column, "must have a date and a zone just if the first row has");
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
                RejectTime(file,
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

std::vector<int64_t>
ReadDurations(const CsvFile& file, std::size_t column, std::optional<DecimalMark> mark)
{
    const std::string& heading = file.header.cells[column];
    const std::string unit =
        AtLine(file.path, file.header.line, [&] { return GetUnitOfHeading(heading, "s"); });
    const std::vector<std::string_view> cells = GetColumn(file, column);
    const std::string folded = FoldName(heading);
    const bool saysUnit = !unit.empty() || folded.find("seconds") != std::string::npos;
    if (!saysUnit && (folded == "date" || std::all_of(cells.begin(), cells.end(), IsCompactDate) ||
                      std::all_of(cells.begin(), cells.end(), IsSerialDate)))
    {
        RejectTime(file,
                   0,
                   column,
                   "may be a date or seconds; write it as 2011-03-04 10:00, or name the column "
                   "'time (s)'");
    }
    const std::string name = unit.empty() ? heading : "time (" + unit + ")";
    CsvFile alone{file.path, file.delimiter, 0, {file.header.line, {name}}, {}};
    for (const CsvRow& row : file.rows)
    {
        alone.rows.push_back({row.line, {row.cells[column]}});
    }
    AttributeOutline outline{alone.header.cells[0], AttributeType::Real};
    outline.unit = "s";
    std::vector<std::string> unused;
    std::vector<int64_t> times;
    for (const auto& value : ReadColumn(std::move(alone), outline, mark, unused).values)
    {
        if (!value || value->GetNumber() < 0 || value->GetNumber() > 200 * YEAR_SECONDS)
        {
            RejectTime(file,
                       times.size(),
                       column,
                       "is not a time from 0 to 200 years in seconds; another unit goes in the "
                       "column's name, as in 'time (ms)'");
        }
        times.push_back(std::llround(value->GetNumber() * 1e6));
    }
    return times;
}

} // namespace

std::optional<std::size_t>
FindTimeColumn(const std::vector<std::string>& header)
{
    return FindColumn(
        header,
        {"timestamp", "datetime", "time", "date", "seconds", "issuedseconds", "t", "ts", "when"});
}

TimeColumn
ReadTimeColumn(const CsvFile& file,
               std::size_t column,
               std::optional<DecimalMark> mark,
               std::optional<int64_t> start)
{
    const std::string& first = file.rows.front().cells[column];
    const auto date = ParseDate(first, true) ? ParseDate(first, true) : ParseDate(first, false);
    TimeColumn times;
    const auto day = FindColumn(file.header.cells, {"date"});
    if (!date && day && *day != column && FoldName(file.header.cells[column]) == "time")
    {
        RejectTime(file, 0, column, "stands beside a date, and so must be a time of day");
    }
    if (date && !date->dated && day && *day != column)
    {
        CsvFile joined{file.path, file.delimiter, 0, file.header, {}};
        for (const CsvRow& row : file.rows)
        {
            joined.rows.push_back({row.line, {row.cells[*day] + " " + row.cells[column]}});
        }
        joined.header.cells = {"time"};
        return ReadTimeColumn(joined, 0, mark, start);
    }
    auto& all = times.microseconds;
    all = date ? ReadDates(file, column, start) : ReadDurations(file, column, mark);
    const auto earliest = std::min_element(all.begin(), all.end());
    if (date ? date->dated : static_cast<double>(*earliest) > 10 * YEAR_SECONDS * 1e6)
    {
        times.start = start.value_or(*earliest);
        if (*earliest < *times.start)
        {
            RejectTime(file, earliest - all.begin(), column, "comes before the trace begins");
        }
        for (int64_t& time : all)
        {
            time -= *times.start;
        }
    }
    return times;
}

} // namespace ns3::discovery
