// SPDX-License-Identifier: GPL-2.0-only

#include "keyword-reader.h"

#include "cell-parser.h"
#include "csv-reader.h"
#include "model/data/text.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** @return the rows of a CSV file, or lines cut at their last space, but for any header */
std::vector<CsvRow>
ReadRows(const std::string& path)
{
    const std::string text = ReadTextFile(path);
    std::vector<CsvRow> spaced;
    std::size_t number = 0;
    std::size_t counted = 0;
    for (std::string_view line : Split(text, '\n'))
    {
        ++number;
        line = Trim(line);
        const std::size_t cut = line.find_last_of(" \t") + 1;
        if (!line.empty())
        {
            spaced.push_back(
                {number, {std::string(line.substr(0, cut)), std::string(line.substr(cut))}});
            const bool delimited =
                cut > 1 && (line[cut - 2] == ',' || line[cut - 2] == ';' || line[cut - 2] == '"');
            counted +=
                cut > 0 && !delimited && ParseCellNumber(line.substr(cut), DecimalMark::Point) ? 1
                                                                                               : 0;
        }
    }
    if (counted * 2 <= spaced.size())
    {
        CsvFile file = ReadCsv(path, false);
        spaced = std::move(file.rows);
    }
    if (const auto& cells = spaced.front().cells;
        cells.size() > 1 && std::none_of(cells[1].begin(), cells[1].end(), IsDigit))
    {
        spaced.erase(spaced.begin());
    }
    return spaced;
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
    for (const CsvRow& row : ReadRows(path))
    {
        const auto words = SplitWords(row.cells[0]);
        const auto count = row.cells.size() == 2 ? ParseCellNumber(row.cells[1], DecimalMark::Point)
                                                 : std::nullopt;
        if (words.empty() || !count || count->number < 0 || !count->unit.empty())
        {
            throw InputError(path, row.line, "expected a word or phrase, and then its count");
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
