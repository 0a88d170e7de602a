// SPDX-License-Identifier: GPL-2.0-only

#include "table-reader.h"

#include "model/data/text.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::discovery
{

namespace
{

void
RequireDistinctNames(const TextTable& file)
{
    std::set<std::string> seen;
    for (const std::string& name : file.header.cells)
    {
        if (!seen.insert(name).second)
        {
            throw InputError(file.path,
                             file.GetHeaderLine(),
                             "two columns are named " + Quote(name));
        }
    }
}

/** @return whether the last row has numbers alone, and each is the sum of several above it */
bool
EndsInSums(const ResourceTable& table)
{
    bool summed = false;
    for (const Column& column : table.columns)
    {
        const std::optional<Value>& last = column.values.back();
        if (!last)
        {
            continue;
        }
        if (column.outline.type == AttributeType::String)
        {
            return false;
        }
        double sum = 0;
        std::size_t terms = 0;
        for (std::size_t row = 0; row + 1 < table.rows; ++row)
        {
            const double term = column.values[row].value_or(0).GetNumber();
            sum += term;
            terms += term != 0 ? 1 : 0;
        }
        constexpr double ROUNDING = 1e-3; // a spreadsheet adds what it does not show
        if (std::abs(last->GetNumber() - sum) > ROUNDING * std::abs(sum))
        {
            return false;
        }
        summed |= terms > 2;
    }
    return summed;
}

/** Sums without a label leave the columns of text empty; a full row may be chance. */
void
HandleUnlabelledSums(ResourceTable& table)
{
    if (!EndsInSums(table))
    {
        return;
    }
    const auto& [line, cells] = table.file.rows.back();
    const bool full = std::count(cells.begin(), cells.end(), "") == 0;
    table.notes.push_back(table.file.path + ": took line " + std::to_string(line) +
                          (full ? " for an item, though it has the sums of those above"
                                : " for a total, not an item"));
    if (!full)
    {
        for (Column& column : table.columns)
        {
            column.values.pop_back();
        }
        table.file.rows.pop_back();
        --table.rows;
    }
}

} // namespace

ResourceTable
ReadResourceTable(const std::string& path,
                  const std::vector<AttributeOutline>& outlines,
                  const ReadingOptions& options)
{
    ResourceTable table{0, {}, {}, ParseTable(path, ReadTextFile(path), options)};
    TextTable& file = table.file;
    file.DropSumsAndBlanks();
    RequireDistinctNames(file);
    const std::vector<std::string>& names = file.header.cells;
    ColumnReader reader(file);
    for (std::size_t column = 0; outlines.empty() && column < names.size(); ++column)
    {
        table.columns.push_back(reader.Read(column, {names[column]}));
    }
    for (const AttributeOutline& outline : outlines)
    {
        if (const auto column = FindName(names, outline.name))
        {
            table.columns.push_back(reader.Read(*column, outline));
        }
    }
    table.rows = file.rows.size();
    table.notes = file.Finish();
    HandleUnlabelledSums(table);
    return table;
}

} // namespace ns3::discovery
