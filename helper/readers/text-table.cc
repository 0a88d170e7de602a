// SPDX-License-Identifier: GPL-2.0-only

#include "text-table.h"

#include "cell-parser.h"
#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <algorithm>

namespace ns3::discovery
{

std::string
NameByNumber(std::size_t column)
{
    return "column" + std::to_string(column + 1);
}

void
TextTable::SetHeader(TextRow written)
{
    header = std::move(written);
    taken.assign(header.cells.size(), false);
    renamed = taken;
    for (std::size_t column = 0; column < header.cells.size(); ++column)
    {
        std::string& name = header.cells[column];
        std::replace(name.begin(), name.end(), '\n', ' ');
        name = name.empty() ? NameByNumber(column) : name;
        renamed[column] = options.renames.Has(name);
        name = options.renames.Apply(name);
    }
}

std::size_t
TextTable::GetHeaderLine() const
{
    return HasHeader() || rows.empty() ? header.line : rows.front().line;
}

std::optional<std::size_t>
TextTable::Find(Role role) const
{
    // A column that the user has renamed for the role goes before any that has the role already.
    for (const bool onlyRenamed : {true, false})
    {
        std::vector<std::string> names = header.cells;
        for (std::size_t column = 0; column < names.size(); ++column)
        {
            if (taken[column] || (onlyRenamed && !renamed[column]))
            {
                names[column].clear();
            }
        }
        if (const auto column = FindRole(names, role))
        {
            return column;
        }
    }
    return std::nullopt;
}

std::optional<std::size_t>
TextTable::Take(Role role)
{
    const auto column = Find(role);
    if (column)
    {
        taken[*column] = true;
    }
    return column;
}

std::size_t
TextTable::Need(Role role)
{
    if (const auto column = Take(role))
    {
        return *column;
    }
    RejectMissing(GetRoleName(role));
}

void
TextTable::RejectMissing(const std::string& name) const
{
    throw InputError(path,
                     GetHeaderLine(),
                     "expected a column named " + Quote(name) + ", and found " +
                         ListNames(header.cells) + "; `rename=OLD=" + name +
                         "` reads one of them as that");
}

Cells
TextTable::GetColumn(std::size_t column) const
{
    Cells cells;
    cells.reserve(rows.size());
    for (const TextRow& row : rows)
    {
        cells.push_back(row.Get(column));
    }
    return cells;
}

bool
TextTable::IsNumeric(std::size_t column) const
{
    constexpr std::size_t SAMPLED_ROWS = 200;
    std::ptrdiff_t lead = 0;
    for (std::size_t row = 0; row < rows.size(); row += 1 + rows.size() / SAMPLED_ROWS)
    {
        const std::string_view cell = rows[row].Get(column);
        lead += IsMissing(cell, true) ? 0 : IsNumber(cell) ? 1 : -1;
    }
    return lead > 0;
}

TextTable
TextTable::MakeColumn(const std::string& name) const
{
    return {path, options, delimiter, {GetHeaderLine(), {name}}, {false}, {false}};
}

void
TextTable::DropSumsAndBlanks()
{
    auto isBlank = [](const TextRow& row) {
        return std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
            return cell == "-" || IsMissing(cell, false);
        });
    };
    rows.erase(std::remove_if(rows.begin(), rows.end(), isBlank), rows.end());
    if (rows.empty())
    {
        throw InputError(path + ": no row has a value");
    }
    // A spreadsheet's line of sums would pass for one very large resource.
    while (rows.size() > 1 && IsTotalLabel(rows.back().cells.front()))
    {
        Note("took line " + std::to_string(rows.back().line) + " for a total, not an item");
        rows.pop_back();
    }
}

void
TextTable::Note(const std::string& note)
{
    notes.push_back(path + ": " + note);
}

std::vector<std::string>
TextTable::ListUntaken() const
{
    std::vector<std::string> names;
    for (std::size_t column = 0; column < taken.size(); ++column)
    {
        if (!taken[column])
        {
            names.push_back(header.cells[column]);
        }
    }
    return names;
}

std::vector<std::string>
TextTable::Finish()
{
    if (const std::vector<std::string> unread = ListUntaken(); !unread.empty())
    {
        Note("columns not read: " + ListNames(unread));
    }
    return std::move(notes);
}

} // namespace ns3::discovery
