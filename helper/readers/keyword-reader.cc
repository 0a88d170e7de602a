// SPDX-License-Identifier: GPL-2.0-only

#include "keyword-reader.h"

#include "cell-parser.h"
#include "csv-reader.h"
#include "model/data/text.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <functional>

namespace ns3::discovery
{

namespace
{

bool
IsCount(const std::string& cell)
{
    return ParseCellNumber(cell, DecimalMark::Point).has_value();
}

/** @return the lines cut at their last space, unless most do not end in a count that way */
std::vector<CsvRow>
CutLines(const std::string& text)
{
    std::vector<CsvRow> rows;
    std::size_t number = 0;
    std::size_t counted = 0;
    for (std::string_view line : Split(text, '\n'))
    {
        ++number;
        line = Trim(line);
        const std::size_t cut = line.find_last_of(" \t") + 1;
        if (!line.empty())
        {
            const std::string words(line.substr(0, cut));
            rows.push_back({number, {words, std::string(line.substr(cut))}});
            const bool delimited = cut > 1 && (words.find_first_of(",;\"", cut - 2) < cut ||
                                               words.find('\t') < cut - 1);
            counted += cut > 0 && !delimited && IsCount(rows.back().cells[1]) ? 1 : 0;
        }
    }
    return counted * 2 > rows.size() ? rows : std::vector<CsvRow>();
}

/** @return the words and the count of each row of a table with a header */
std::vector<CsvRow>
PickColumns(CsvFile file)
{
    std::vector<std::size_t> words;
    std::vector<std::size_t> counts;
    for (std::size_t column = 0; column < file.header.cells.size(); ++column)
    {
        const std::size_t numbers =
            std::count_if(file.rows.begin(), file.rows.end(), [column](const CsvRow& row) {
                return IsCount(row.cells[column]);
            });
        (numbers * 2 > file.rows.size() ? counts : words).push_back(column);
    }
    const auto named = std::find_if(counts.begin(), counts.end(), [&file](std::size_t column) {
        const std::string name = ToLower(file.header.cells[column]);
        return name == "count" || name == "freq" || name == "frequency";
    });
    if (words.empty() || (counts.size() != 1 && named == counts.end()))
    {
        throw InputError(file.path,
                         file.header.line,
                         "expected a column of words, and one of numbers or one named count");
    }
    for (CsvRow& row : file.rows)
    {
        row.cells = {row.cells[words.front()],
                     row.cells[named == counts.end() ? counts.front() : *named]};
    }
    return std::move(file.rows);
}

std::vector<CsvRow>
ReadRows(const std::string& path)
{
    const std::string text = ReadTextFile(path);
    std::vector<CsvRow> rows = CutLines(text);
    const bool table = rows.empty();
    if (table)
    {
        rows = ParseCsv(path, text, false).rows;
    }
    const std::vector<std::string>& first = rows.front().cells;
    if (std::any_of(first.begin(), first.end(), IsCount))
    {
        return rows;
    }
    return table ? PickColumns(ParseCsv(path, text)) : std::vector(rows.begin() + 1, rows.end());
}

} // namespace

uint32_t
KeywordList::Locate(double share) const
{
    return std::upper_bound(runningCounts.begin(),
                            runningCounts.end() - 1,
                            share * runningCounts.back()) -
           runningCounts.begin();
}

KeywordList
ReadKeywords(const std::string& path)
{
    KeywordList list;
    double total = 0;
    const std::vector<CsvRow> rows = ReadRows(path);
    for (const CsvRow& row : rows)
    {
        const auto words = SplitWords(row.cells[0]);
        const auto count = row.cells.size() > 1 && std::all_of(row.cells.begin() + 2,
                                                               row.cells.end(),
                                                               std::mem_fn(&std::string::empty))
                               ? ParseCellNumber(row.cells[1], DecimalMark::Point)
                               : std::nullopt;
        if (words.empty() || !count || count->number < 0 || !count->unit.empty())
        {
            throw InputError(path, row.line, "expected a word or phrase, and then its count");
        }
        // "total" is also a word, so the label alone does not mark a spreadsheet's line of sums.
        if (&row == &rows.back() && total > 0 && count->number >= total &&
            IsTotalLabel(Trim(row.cells[0])))
        {
            break;
        }
        list.entries.emplace_back(words.begin(), words.end());
        list.runningCounts.push_back(total += count->number);
        list.longest = std::max(list.longest, words.size());
    }
    if (total == 0)
    {
        throw InputError(path + ": no word has a count above 0");
    }
    return list;
}

} // namespace ns3::discovery
