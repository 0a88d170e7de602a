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

std::optional<std::size_t>
FindQueryColumn(const std::vector<std::string>& header)
{
    return FindColumn(header, {"query", "queries"});
}

/** @return the position of the line with the names of the columns, and how many they are */
std::optional<std::pair<std::size_t, std::size_t>>
FindQueryHeader(const std::vector<TextLine>& lines)
{
    constexpr std::size_t MAX_LINES_ABOVE = 5;
    std::optional<std::pair<std::size_t, std::size_t>> found;
    for (std::size_t i = 0; i < std::min(lines.size(), MAX_LINES_ABOVE + 1); ++i)
    {
        for (const char delimiter : {',', ';', '\t', '|'})
        {
            const Cells cells = SplitFilledCells(lines[i].text, delimiter);
            // A title may be named like the column.
            if (FindQueryColumn({cells.begin(), cells.end()}) &&
                (!found || cells.size() >= found->second))
            {
                found = {i, cells.size()};
            }
        }
    }
    return found;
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
ReadQueryTable(CsvFile file,
               const Schema& schema,
               std::optional<DecimalMark> mark,
               std::optional<int64_t> start,
               std::vector<std::string>& notes)
{
    const std::string& path = file.path;
    DropSumsAndBlanks(file, notes);
    const auto text = FindQueryColumn(file.header.cells);
    if (!text)
    {
        throw InputError(path, file.header.line, "expected a column named 'query'");
    }
    const auto time = FindTimeColumn(file.header.cells);
    const auto origin = FindColumn(file.header.cells, {"origin", "peer"});
    const auto date = FindColumn(file.header.cells, {"date"});
    if (const std::string unread = DescribeUnread(file.header.cells, {text, time, date, origin});
        !unread.empty())
    {
        notes.push_back(path + ": " + unread);
    }
    const TimeColumn times = time ? ReadTimeColumn(file, *time, mark, start) : TimeColumn();
    std::vector<ListedQuery> queries;
    for (const auto& [line, cells] : file.rows)
    {
        ListedQuery listed = ParseListedQuery(path, line, cells[*text], schema);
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
              std::optional<DecimalMark> mark,
              std::optional<int64_t> start,
              std::vector<std::string>& notes)
{
    const std::string text = ReadTextFile(path);
    const std::vector<TextLine> lines = GetContentLines(text);
    const auto header = FindQueryHeader(lines);
    if (header && header->second > 1)
    {
        return ReadQueryTable(ParseCsv(path, text), schema, mark, start, notes);
    }
    std::vector<ListedQuery> queries;
    for (std::size_t i = header ? header->first + 1 : 0; i < lines.size(); ++i)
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
