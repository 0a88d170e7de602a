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

/** @return the numbers of the first column, if each is above the one before; else none */
std::vector<double>
ListRising(const TextTable& table)
{
    std::vector<double> numbers;
    for (const TextRow& row : table.rows)
    {
        const double number = ParseNumber(row.cells[0]).value_or(-1);
        if (number < 0 ||
            (!numbers.empty() && number < numbers.back() + (IsUnixTime(number) ? 0 : 1)))
        {
            return {};
        }
        numbers.push_back(number);
    }
    return numbers;
}

bool
HasSeveralNames(const TextTable& table, std::size_t column)
{
    const std::string& first = table.rows.front().cells[column];
    return !table.IsNumeric(column) &&
           std::any_of(table.rows.begin(), table.rows.end(), [&](const TextRow& row) {
               return row.cells[column] != first && !IsMissing(row.cells[column], true);
           });
}

} // namespace

TraceTable::TraceTable(const std::string& path, const ReadingOptions& options, std::size_t names)
    : table(ParseTable(path, ReadTextFile(path), options, TextTable::Header::Optional))
{
    if (table.header.cells.size() == 1)
    {
        return;
    }
    FindTime(names);
    if (time)
    {
        table.DropSumsAndBlanks();
    }
    item = table.Find(Role::Item);
    FindMetric();
    FindItem();
}

void
TraceTable::FindMetric()
{
    const auto column = table.Find(Role::Metric);
    if (!column || column == item)
    {
        return;
    }
    if (time && table.Find(Role::Value))
    {
        metric = column;
        table.taken[*metric] = true;
    }
    else if (HasWord(table.header.cells[*column], "attribute metric variable") &&
             HasSeveralNames(table, *column))
    {
        // Any other layout would mix the values of several metrics.
        table.RejectMissing(GetRoleName(time ? Role::Value : Role::Time));
    }
}

void
TraceTable::FindTime(std::size_t names)
{
    time = TakeTimeColumn(table);
    const bool spare =
        table.header.cells[0] == NameByNumber(0) && !table.taken[0] && table.taken.size() > names;
    const std::vector<double> rising = spare ? ListRising(table) : std::vector<double>();
    if (rising.size() < 2)
    {
        return;
    }
    const bool counts =
        rising[0] <= 1 && rising.back() - rising[0] == static_cast<double>(rising.size() - 1);
    if (counts && (table.HasHeader() || rising.size() > 3))
    {
        table.taken[0] = true;
        table.Note("the first column numbers the rows, and is not read");
    }
    else if (!time && (IsUnixTime(rising[0]) || rising.size() > (rising[0] == 0 ? 2 : 7)))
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
    for (std::size_t column = 0; !item && !metric && column < table.taken.size(); ++column)
    {
        if (table.taken[column] || !HasSeveralNames(table, column))
        {
            continue;
        }
        const std::string name = Quote(table.header.cells[column]);
        if (!table.HasHeader() && !time)
        {
            throw InputError(table.path,
                             table.GetHeaderLine(),
                             name +
                                 " has names, and no header says what the columns are; say so as "
                                 "in `rename=column1=host,column2=time,column3=cpu`");
        }
        item = repeat ? std::optional(column) : std::nullopt;
        table.Note(repeat ? "column " + name +
                                " is taken for the items; `rename` another as item if it has them"
                          : "all rows are taken for one host; if " + name +
                                " names several, `rename` it as host");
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
        if (i >= left.size() || (table.HasSureHeader() && left.size() != unmatched.size()))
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
