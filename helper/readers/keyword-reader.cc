// SPDX-License-Identifier: GPL-2.0-only

#include "keyword-reader.h"

#include "cell-parser.h"
#include "model/data/text.h"
#include "text-file.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-schema.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** @return the lines cut at their last space, unless most do not end in a count that way */
TextRows
CutAtLastSpace(const std::string& text, DecimalMark mark)
{
    TextRows rows;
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
            counted += cut > 0 && !delimited && ParseCellNumber(rows.back().cells[1], mark) ? 1 : 0;
        }
    }
    return counted * 2 > rows.size() ? rows : TextRows();
}

/** Phrases have spaces, and any word may start with # or a quote, so a plain list is no table. */
TextTable
ReadWordTable(const std::string& path, const ReadingOptions& options)
{
    const std::string text = ReadTextFile(path);
    TextTable table{path, options, ' '};
    table.rows = CutAtLastSpace(text, options.mark.value_or(DecimalMark::Point));
    if (table.rows.empty())
    {
        table.delimiter = FindDelimiter(text);
        table.rows = RowScanner(text, table.delimiter, RowScanner::Comments::Keep).Scan();
        if (table.rows.empty() || !IsNumber(table.rows[0].Get(1)) || table.rows[0].GetExtent() > 2)
        {
            const bool named = table.rows.empty() || table.rows[0].CountValues() == 0;
            return ParseTable(path,
                              text,
                              options,
                              named ? TextTable::Header::Required : TextTable::Header::Optional);
        }
    }
    table.SetHeader({0, {"word", "count"}});
    if (!IsNumber(table.rows[0].cells[1]))
    {
        table.rows.erase(table.rows.begin());
    }
    return table;
}

/** Counts are whole, so 1,200 has thousands unless another cell says otherwise; 1.200 may not. */
DecimalMark
ChooseCountMark(const TextTable& table, std::size_t column)
{
    const Cells cells = table.GetColumn(column);
    if (const auto mark = table.options.mark ? table.options.mark : FindTellingMark(cells))
    {
        return *mark;
    }
    if (const auto row = FindAmbiguous(cells);
        row && table.delimiter != ',' && cells[*row].find('.') != std::string_view::npos)
    {
        throw InputError(table.path,
                         table.rows[*row].line,
                         Quote(cells[*row]) + " " + AMBIGUOUS_NUMBER);
    }
    return DecimalMark::Point;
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
ReadKeywords(const std::string& path, const ReadingOptions& options)
{
    TextTable table = ReadWordTable(path, options);
    std::vector<std::size_t> texts;
    std::vector<std::size_t> numbers;
    for (std::size_t column = 0; column < table.taken.size(); ++column)
    {
        (table.IsNumeric(column) ? numbers : texts).push_back(column);
    }
    const std::size_t counts =
        numbers.size() == 1 && !table.Find(Role::Count) ? numbers[0] : table.Need(Role::Count);
    const std::size_t words =
        FindName(table.header.cells, "word").value_or(texts.empty() ? counts : texts[0]);
    if (words == counts)
    {
        table.RejectMissing("word");
    }
    table.taken[words] = table.taken[counts] = true;
    const DecimalMark mark = ChooseCountMark(table, counts);

    KeywordList list;
    double total = 0;
    for (const TextRow& row : table.rows)
    {
        const auto phrase = SplitWords(row.Get(words));
        const auto count = ParseCellNumber(row.Get(counts), mark);
        if (phrase.empty() || !count || count->number < 0 || !count->unit.empty() ||
            row.GetExtent() > table.taken.size())
        {
            throw InputError(path, row.line, "expected a word or phrase, and then its count");
        }
        // "total" is also a word, so the label alone does not mark a spreadsheet's line of sums.
        if (&row == &table.rows.back() && total > 0 && count->number >= total &&
            IsTotalLabel(Trim(row.Get(words))))
        {
            table.Note("took line " + std::to_string(row.line) + " for a total, not a word");
            break;
        }
        list.entries.emplace_back(phrase.begin(), phrase.end());
        list.runningCounts.push_back(total += count->number);
        list.longest = std::max(list.longest, phrase.size());
    }
    if (total == 0)
    {
        throw InputError(path + ": no word has a count above 0");
    }
    list.notes = table.Finish();
    return list;
}

} // namespace ns3::discovery
