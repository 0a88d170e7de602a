// SPDX-License-Identifier: GPL-2.0-only

#include "overlay-reader.h"

#include "cell-parser.h"
#include "model/data/text.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** @return the rows of a file without a header, each of which may be parted in its own way */
TextTable
CutList(const std::string& path, std::string text)
{
    std::replace_if(
        text.begin(),
        text.end(),
        [](char c) { return DELIMITERS.find(c) != std::string_view::npos; },
        ' ');
    TextTable table{path, {}, ' '};
    table.SetHeader({0, {"source", "target", "external"}});
    table.rows = RowScanner(text, ' ').Scan();
    return table;
}

/** @return whether the cell says that a link is external; nothing if it makes no sense */
std::optional<bool>
ParseExternal(std::string_view cell, bool underHeading)
{
    const std::string word = ToLower(cell);
    if (word == "external" || (underHeading && (word == "1" || word == "true" || word == "yes")))
    {
        return true;
    }
    const bool no =
        word == "0" || word == "false" || word == "no" || word == "internal" || word == "local";
    return word.empty() || word == "{}" || (underHeading && no) ? std::optional(false)
                                                                : std::nullopt;
}

} // namespace

OverlayList
ReadOverlayList(const std::string& path, const ReadingOptions& options)
{
    const std::string text = ReadTextFile(path);
    auto found = FindTable(path, text, options, [](const TextTable& table) {
        return table.HasSureHeader() || (table.Find(Role::Source) && table.Find(Role::Target));
    });
    TextTable table = found ? std::move(*found) : CutList(path, text);
    const bool named = table.Find(Role::Source) && table.Find(Role::Target);
    const std::size_t from = named ? table.Need(Role::Source) : 0;
    const std::size_t to = named ? table.Need(Role::Target) : 1;
    table.taken[from] = table.taken[to] = true;
    std::optional<std::size_t> kind = table.Take(Role::External);
    for (std::size_t column = 0; !kind && column < table.taken.size(); ++column)
    {
        const Cells cells = table.GetColumn(column);
        if (std::any_of(cells.begin(), cells.end(), [](auto cell) {
                return ToLower(cell) == "external";
            }))
        {
            kind = column;
            table.taken[column] = true;
        }
    }
    OverlayList list;
    for (const TextRow& row : table.rows)
    {
        const auto a = ParsePeerNumber(row.Get(from));
        const auto b = ParsePeerNumber(row.Get(to));
        const auto external = ParseExternal(row.Get(kind.value_or(SIZE_MAX)), table.HasHeader());
        if (!a || !b || !external || row.cells.size() > table.taken.size())
        {
            throw InputError(path,
                             row.line,
                             "expected two peer numbers and perhaps 'external', not " +
                                 Quote(Join(row.cells, " ")));
        }
        list.links.push_back({*a, *b, *external});
        list.lines.push_back(row.line);
    }
    list.notes = table.Finish();
    return list;
}

} // namespace ns3::discovery
