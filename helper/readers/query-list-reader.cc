// SPDX-License-Identifier: GPL-2.0-only

#include "query-list-reader.h"

#include "cell-parser.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "text-file.h"
#include "time-column.h"

#include "ns3/discovery-query-parser.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

constexpr std::size_t MAX_QUOTED_BYTES = 1 << 14;

/** @return the position of the first query, which may have titles and a heading above it */
std::size_t
SkipHeading(const std::vector<TextLine>& lines, const Renames& renames)
{
    constexpr std::size_t MAX_LINES_ABOVE = 5;
    for (std::size_t i = std::min(lines.size(), MAX_LINES_ABOVE + 1); i-- > 0;)
    {
        const std::string_view line = lines[i].text;
        const TextRow row = CutLine(line.substr(0, line.find_last_not_of(DELIMITERS) + 1), 0, '\n');
        if (row.cells.size() == 1 && RankName(renames.Apply(row.cells[0]), Role::Query))
        {
            return i + 1;
        }
    }
    return 0;
}

/** @return the line without what a spreadsheet puts round a cell */
std::string
UnwrapQuery(std::string_view line)
{
    line = Trim(line.substr(0, line.find_last_not_of(",; \t") + 1));
    if (line.size() < 2 || line.front() != '"' || line.back() != '"')
    {
        return std::string(line);
    }
    std::string inside;
    for (std::size_t i = 1; i + 1 < line.size(); ++i)
    {
        if (line[i] == '"' && line[++i] != '"')
        {
            return std::string(line); // it merely starts and ends with a string
        }
        inside += line[i];
    }
    return inside;
}

ListedQuery
ParseListedQuery(const std::string& path,
                 std::size_t line,
                 const std::string& text,
                 const Schema& schema)
{
    return {AtLine(path, line, [&] { return ParseQuery(text, schema); }),
            line,
            std::nullopt,
            std::nullopt};
}

std::vector<ListedQuery>
ReadQueryTable(TextTable& table, const Schema& schema, std::optional<int64_t> start)
{
    const std::string& path = table.path;
    table.DropSumsAndBlanks();
    const std::size_t text = table.Need(Role::Query);
    const auto origin = table.Take(Role::Origin);
    const auto time = TakeTimeColumn(table);
    const TimeColumn times = time ? ReadTimeColumn(table, *time, start) : TimeColumn();
    std::vector<ListedQuery> queries;
    for (const auto& [line, cells] : table.rows)
    {
        ListedQuery listed = ParseListedQuery(path, line, cells[text], schema);
        if (time)
        {
            listed.microseconds = times.microseconds[queries.size()];
        }
        if (origin && !IsMissing(cells[*origin], true))
        {
            listed.origin = ParsePeerNumber(cells[*origin]);
            if (!listed.origin)
            {
                throw InputError(path, line, Quote(cells[*origin]) + " is not a peer's number");
            }
        }
        queries.push_back(std::move(listed));
    }
    return queries;
}

} // namespace

std::vector<ListedQuery>
ReadQueryList(const std::string& path,
              const Schema& schema,
              const ReadingOptions& options,
              std::optional<int64_t> start,
              std::vector<std::string>& notes)
{
    const std::string text = ReadTextFile(path);
    // A query has an operator, and the names of columns have none.
    auto isHeader = [](const TextTable& table) {
        const std::string names = Join(table.header.cells, "");
        return table.delimiter != ' ' && names.find_first_of("<=>") == std::string::npos &&
               (table.Find(Role::Query) || table.Find(Role::Time) || table.Find(Role::Origin));
    };
    std::vector<ListedQuery> queries;
    if (auto table = FindTable(path, text, options, isHeader))
    {
        queries = ReadQueryTable(*table, schema, start);
        const std::vector<std::string> own = table->Finish();
        notes.insert(notes.end(), own.begin(), own.end());
        return queries;
    }
    const std::vector<TextLine> lines = GetContentLines(text);
    for (std::size_t i = SkipHeading(lines, options.renames); i < lines.size(); ++i)
    {
        // A quoted cell may go on over several lines.
        const std::size_t line = lines[i].number;
        std::string cell(lines[i].text);
        while (cell[0] == '"' && std::count(cell.begin(), cell.end(), '"') % 2 == 1 &&
               i + 1 < lines.size() && cell.size() < MAX_QUOTED_BYTES)
        {
            cell.append("\n").append(lines[++i].text);
        }
        if (const std::string query = UnwrapQuery(cell); !query.empty())
        {
            queries.push_back(ParseListedQuery(path, line, query, schema));
        }
    }
    if (queries.empty())
    {
        throw InputError(path + ": the file has no queries");
    }
    return queries;
}

} // namespace ns3::discovery
