// SPDX-License-Identifier: GPL-2.0-only

#include "trace-table.h"

#include "cell-parser.h"
#include "date-parser.h"
#include "model/data/text.h"
#include "text-file.h"
#include "time-column.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return the step by which whole numbers rise down the first column, if it is always the same */
std::optional<double>
FindEvenStep(const TextTable& table)
{
    auto getNumber = [&table](std::size_t row) {
        const std::string& cell = table.rows[row].cells[0];
        return IsDigits(cell) ? ParseNumber(cell).value_or(-1) : -1;
    };
    const double step = table.rows.size() < 2 || getNumber(0) < 0 ? 0 : getNumber(1) - getNumber(0);
    for (std::size_t row = 1; row < table.rows.size(); ++row)
    {
        if (getNumber(row) - getNumber(row - 1) != step)
        {
            return std::nullopt;
        }
    }
    return step > 0 ? std::optional(step) : std::nullopt;
}

/** @return whether the first column rises through Unix times of this century */
bool
StartsWithUnixTimes(const TextTable& table)
{
    double before = 0;
    for (const TextRow& row : table.rows)
    {
        const double number = ParseNumber(row.cells[0]).value_or(0);
        if (!IsUnixTime(number) || number < before)
        {
            return false;
        }
        before = number;
    }
    return before > ParseNumber(table.rows.front().cells[0]);
}

} // namespace

TraceTable::TraceTable(const std::string& path, const ReadingOptions& options)
    : table(ParseTable(path, ReadTextFile(path), options, TextTable::Header::Optional))
{
    if (table.header.cells.size() == 1)
    {
        return;
    }
    FindTime();
    if (time)
    {
        table.DropSumsAndBlanks();
    }
    item = table.Find(Role::Item);
    // Without another column for the items, that of the names is theirs.
    if (table.Find(Role::Value) && time)
    {
        metric = table.Find(Role::Metric);
        if (metric && !item && FoldName(table.header.cells[*metric]) == "name")
        {
            item = std::exchange(metric, std::nullopt);
        }
    }
    if (metric)
    {
        table.taken[*metric] = true;
    }
    FindItem();
}

void
TraceTable::FindTime()
{
    time = TakeTimeColumn(table);
    if (table.header.cells[0] != NameByNumber(0) || table.taken[0])
    {
        return;
    }
    const auto step = FindEvenStep(table);
    const bool counts = step == 1.0 && ParseNumber(table.rows[0].cells[0]) <= 1.0;
    if (counts && (table.HasHeader() || table.rows.size() > 3))
    {
        table.taken[0] = true;
        table.Note("the first column numbers the rows, and is not read");
    }
    else if (!time && (StartsWithUnixTimes(table) || (step && table.rows.size() > 4)))
    {
        time = 0;
        table.taken[0] = true;
        table.Note(
            "the first column is taken for times in seconds; if it has samples, name it with "
            "`rename=column1=NAME`");
    }
}

bool
TraceTable::TimesRepeat() const
{
    std::set<std::pair<std::string_view, std::string_view>> times;
    const auto date = FindRole(table.header.cells, Role::Date);
    for (const TextRow& row : table.rows)
    {
        times.emplace(row.Get(date.value_or(SIZE_MAX)), row.Get(time.value_or(SIZE_MAX)));
    }
    // A few repeat in the series of one host too, as when summer time ends.
    return time && times.size() * 4 <= table.rows.size() * 3;
}

void
TraceTable::FindItem()
{
    const bool repeat = TimesRepeat();
    if (item && !metric && !repeat && table.IsNumeric(*item) && !table.renamed[*item] &&
        FoldName(table.header.cells[*item]) == "id")
    {
        item.reset(); // it numbers the rows, or is the idle time
    }
    for (std::size_t column = 0; !item && repeat && column < table.taken.size(); ++column)
    {
        if (!table.taken[column] && !table.IsNumeric(column) && !metric)
        {
            item = column;
            table.Note("column " + Quote(table.header.cells[column]) +
                       " is taken for the items; `rename` another as item if it has them");
        }
    }
    if (!item && (repeat || metric))
    {
        table.RejectMissing(GetRoleName(Role::Item));
    }
    if (item)
    {
        table.taken[*item] = true;
    }
}

bool
TraceTable::NamesItems() const
{
    return item &&
           (metric || std::any_of(table.rows.begin(), table.rows.end(), [this](const auto& row) {
                return row.cells[*item] != table.rows.front().cells[*item];
            }));
}

std::vector<std::size_t>
TraceTable::ListValueColumns(bool onlyNumbers) const
{
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < table.taken.size(); ++column)
    {
        // Without a header, a column that is passed over would shift the others.
        const bool positional =
            !table.HasHeader() &&
            (table.taken.size() == 1 || IsMissing(table.rows[0].cells[column], true));
        if (!table.taken[column] &&
            (!onlyNumbers || positional || table.taken.size() == 1 || table.IsNumeric(column)))
        {
            columns.push_back(column);
        }
    }
    return columns;
}

std::vector<TraceTable::Metric>
TraceTable::ChooseMetrics(const std::vector<std::string>& names, bool onlyNumbers)
{
    std::vector<Metric> metrics;
    if (names.empty())
    {
        for (const std::size_t column : ListValueColumns(onlyNumbers))
        {
            metrics.push_back({column, table.header.cells[column]});
        }
        if (!metrics.empty() && metrics[0].name == NameByNumber(metrics[0].column))
        {
            table.Note(
                "its attributes are called column1 and so on; `trace=NAME,NAME=PATH` names them");
        }
    }
    std::vector<std::string> unmatched;
    for (const std::string& name : names)
    {
        const auto column = FindName(table.header.cells, name);
        if (column && !table.taken[*column] && !name.empty())
        {
            table.taken[*column] = true;
            metrics.push_back({*column, name});
        }
        else
        {
            unmatched.push_back(name);
        }
    }
    std::vector<std::size_t> left = ListValueColumns(true);
    if (const auto value = table.Find(Role::Value); value && unmatched.size() == 1)
    {
        left = {*value};
    }
    for (std::size_t i = 0; i < unmatched.size(); ++i)
    {
        // Which of several named columns is meant is no guess to make.
        if (i >= left.size() || (table.HasHeader() && left.size() != unmatched.size()))
        {
            table.RejectMissing(unmatched[i].empty() ? unmatched.back() : unmatched[i]);
        }
        if (!unmatched[i].empty())
        {
            metrics.push_back({left[i], unmatched[i]});
        }
        if (!unmatched[i].empty() && left.size() > 1)
        {
            table.Note(
                "column " + Quote(table.header.cells[left[i]]) + " is read as " +
                Quote(unmatched[i]) +
                (left.size() > unmatched.size() ? "; `trace=NAME,NAME=PATH` reads more" : ""));
        }
    }
    if (metrics.empty())
    {
        table.RejectMissing(GetRoleName(Role::Value));
    }
    return metrics;
}

AttributeOutline
FindOutline(const std::vector<AttributeOutline>& known, const std::string& name)
{
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const AttributeOutline& outline : known)
    {
        names.push_back(outline.name);
    }
    const auto position = FindName(names, name);
    return position ? known[*position] : AttributeOutline{name};
}

} // namespace ns3::discovery
