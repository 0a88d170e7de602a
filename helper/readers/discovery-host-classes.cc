// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-host-classes.h"

#include "cell-parser.h"
#include "column-reader.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "text-file.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

/** A kind of column. */
struct HostColumn
{
    Role role;
    std::string_view unit; // in which it is wanted; none for a count, % for a share
    double least;
    double most;
    const char* expected;
};

/** Gives each cell of a column of rates or times a unit that ColumnReader knows. */
void
SpellOutUnits(TextTable& table, std::size_t column, std::string_view base)
{
    const std::string& name = table.header.cells[column];
    const std::string ofHeading =
        AtLine(table.path, table.GetHeaderLine(), [&] { return GetUnitOfHeading(name, base); });
    for (TextRow& row : table.rows)
    {
        std::string& cell = row.cells[column];
        const auto [number, own] = SplitQuantity(cell);
        if (IsMissing(cell, true) || !IsNumber(number))
        {
            continue;
        }
        std::string unit = own.empty() ? ofHeading : base == "s" ? ToLower(own) : ToRateUnit(own);
        if (unit.empty() && number.find_first_not_of("0.,") != std::string_view::npos)
        {
            throw InputError(table.path,
                             row.line,
                             Quote(cell) + " in column " + Quote(name) + " needs a unit, such as " +
                                 (base == "s" ? "ms" : "Mbps") + ", in the cell or in the heading");
        }
        cell = std::string(number).append(" ").append(unit.empty() ? base : unit);
    }
}

/** Gives headings such as `loss %` or `share_pct` the form in which a unit is recognised. */
void
SpellOutPercent(TextTable& table)
{
    for (std::string& heading : table.header.cells)
    {
        bool percent = heading.find('%') != std::string::npos;
        std::string name;
        for (const std::string& word : SplitName(heading))
        {
            const bool unit = word == "percent" || word == "percentage" || word == "pct";
            percent |= unit;
            name += unit || word == "in" || word == "of" ? "" : word;
        }
        if (percent && RankName(name, Role::Loss))
        {
            heading = "loss (%)";
        }
        else if (percent &&
                 (name.empty() || RankName(name, Role::Share) || RankName(name, Role::Hosts)))
        {
            heading = "share (%)";
        }
    }
}

/** @return the numbers of a column by row; all are missing if the table has no such column */
std::vector<std::optional<double>>
ReadHostColumn(TextTable& table, const HostColumn& kind)
{
    std::vector<std::optional<double>> numbers(table.rows.size());
    const auto column = table.Take(kind.role);
    if (!column)
    {
        return numbers;
    }
    const std::string name = table.header.cells[*column];
    const Cells views = table.GetColumn(*column);
    const std::vector<std::string> written(views.begin(), views.end());
    AttributeOutline outline{name, AttributeType::Real};
    if (kind.unit == "s" || kind.unit == "bps")
    {
        SpellOutUnits(table, *column, kind.unit);
        outline.unit = kind.unit;
    }
    const Column read = ColumnReader(table).Read(*column, outline);
    const std::string& unit = read.outline.unit;
    for (std::size_t row = 0; row < numbers.size(); ++row)
    {
        if (const auto& value = read.values[row])
        {
            const double number = value->GetNumber() / (unit == "%" ? 100 : 1);
            if (!(number >= kind.least && number <= kind.most) ||
                (!unit.empty() && unit != kind.unit) || (kind.unit.empty() && !value->IsInteger()))
            {
                throw InputError(table.path,
                                 table.rows[row].line,
                                 Quote(written[row]) + " in column " + Quote(name) + " is not " +
                                     kind.expected);
            }
            numbers[row] = number;
        }
    }
    return numbers;
}

std::optional<DataRate>
ToHostRate(std::optional<double> bps)
{
    return bps ? std::optional(DataRate(std::llround(*bps))) : std::nullopt;
}

std::optional<Time>
ToHostTime(std::optional<double> seconds)
{
    return seconds ? std::optional(NanoSeconds(std::llround(*seconds * 1e9))) : std::nullopt;
}

} // namespace

std::vector<HostClass>
ReadHostClasses(const std::string& path,
                std::vector<std::string>& notes,
                std::optional<DecimalMark> mark,
                const Renames& renames)
{
    TextTable table = ParseTable(path, ReadTextFile(path), {mark, renames});
    table.DropSumsAndBlanks();
    SpellOutPercent(table);
    if (!table.Find(Role::Hosts) && !table.Find(Role::Share))
    {
        table.RejectMissing("count");
    }
    constexpr const char* RATE = "a rate of at least 1 bit a second";
    constexpr const char* TIME = "a time from 0 to an hour";
    const auto count = ReadHostColumn(table, {Role::Hosts, "", 0, UINT32_MAX, "a number of hosts"});
    const auto share = ReadHostColumn(table, {Role::Share, "%", 0, 100, "a share of the hosts"});
    const auto loss =
        ReadHostColumn(table, {Role::Loss, "%", 0, 1, "a chance from 0 to 1, or up to 100%"});
    const auto up = ReadHostColumn(table, {Role::Up, "bps", 1, 1e18, RATE});
    const auto down = ReadHostColumn(table, {Role::Down, "bps", 1, 1e18, RATE});
    const auto both = ReadHostColumn(table, {Role::Rate, "bps", 1, 1e18, RATE});
    const auto service = ReadHostColumn(table, {Role::ServiceTime, "s", 0, 3600, TIME});
    const auto delay = ReadHostColumn(table, {Role::Delay, "s", 0, 3600, TIME});
    const auto site = table.Take(Role::Site);
    table.Take(Role::Class); // which is for the file's readers

    std::vector<HostClass> classes;
    for (const TextRow& row : table.rows)
    {
        const std::size_t i = classes.size();
        HostClass& hosts = classes.emplace_back();
        if (const std::optional<double>& number = count[i])
        {
            hosts.count = static_cast<uint32_t>(*number);
        }
        hosts.share = share[i];
        hosts.up = ToHostRate(up[i] ? up[i] : both[i]);
        hosts.down = ToHostRate(down[i] ? down[i] : both[i]);
        hosts.delay = ToHostTime(delay[i]);
        hosts.loss = loss[i];
        hosts.serviceTime = ToHostTime(service[i]);
        hosts.site = site && !IsMissing(row.cells[*site], false) ? row.cells[*site] : "";
        hosts.source = path + ":" + std::to_string(row.line);
    }
    const std::vector<std::string> own = table.Finish();
    notes.insert(notes.end(), own.begin(), own.end());
    return classes;
}

} // namespace ns3::discovery
