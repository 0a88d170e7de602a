// SPDX-License-Identifier: GPL-2.0-only

// Finds how a text parts its cells, and where its header is.

#include "cell-parser.h"
#include "date-parser.h"
#include "model/data/text.h"
#include "spaced-columns.h"
#include "text-table.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <functional>

namespace ns3::discovery
{

namespace
{

constexpr auto KEEP = RowScanner::Comments::Keep;
constexpr char WHOLE_LINES = '\n';  // as a delimiter
constexpr std::size_t SAMPLE = 200; // rows

/** @return the delimiter of a first line such as `sep=;`, which is taken off the text */
std::optional<char>
TakeDeclaredDelimiter(std::string_view& text)
{
    if (text.size() <= 5 || text.compare(0, 4, "sep=") != 0 || text[5] != '\n')
    {
        return std::nullopt;
    }
    const char delimiter = text[4];
    text.remove_prefix(5);
    return delimiter;
}

/** @return whether each line under the titles is one number, as `2.4 GHz` or `1,5` is */
bool
IsOneColumn(const TextTable& table, std::string_view text, char delimiter, bool mayBeBare)
{
    const TextRows lines = RowScanner(text, WHOLE_LINES).Scan(SAMPLE);
    auto cut = [delimiter](const TextRow& line) {
        return CutLine(line.cells[0], line.line, delimiter);
    };
    auto isValue = [](const TextRow& line) {
        return IsNumber(line.cells[0]) || IsMissing(line.cells[0], true);
    };
    const auto first = std::find_if(lines.begin(), lines.end(), [&](const TextRow& line) {
        return isValue(line) || cut(line).HasOnlyValues();
    });
    if (first == lines.end() || !std::all_of(first, lines.end(), isValue))
    {
        return false;
    }
    const std::size_t width = cut(first == lines.begin() ? *first : first[-1]).cells.size();
    const auto parted = std::count_if(first, lines.end(), [&](const TextRow& line) {
        return width > 1 && cut(line).cells.size() == width && cut(line).HasOnlyValues();
    });
    if (first != lines.begin() || parted < lines.end() - first)
    {
        return parted == 0 || first == lines.begin();
    }
    const auto mark = table.options.mark;
    const auto misfit = std::find_if(lines.begin(), lines.end(), [mark](const TextRow& line) {
        return !ParseCellNumber(line.cells[0], mark.value_or(DecimalMark::Point));
    });
    if (misfit != lines.end() && !mark && delimiter == ',' && mayBeBare &&
        !cut(*first).cells[0].empty())
    {
        throw InputError(table.path,
                         misfit->line,
                         Quote(misfit->cells[0]) +
                             " may be one number or two; say `decimalMark=comma` or point");
    }
    return misfit == lines.end();
}

/** The cells of columns that spaces part may hold commas, which their header then lacks. */
bool
HasCommasInHeader(std::string_view text)
{
    const TextRows rows = RowScanner(text, ',').Scan(SAMPLE);
    const auto first = FindFirstUsual(rows);
    return first == rows.begin() ||
           std::none_of(first->cells.begin(), first->cells.end(), [](const std::string& cell) {
               const TextRow words = CutLine(cell, 0, ' ');
               return cell.find("  ") != std::string::npos ||
                      (words.cells.size() > 1 && words.CountValues() > 0);
           });
}

TextRows
Cut(const TextTable& table, std::string_view text, char delimiter)
{
    RowScanner scanner(text, delimiter, KEEP);
    TextRows rows = scanner.Scan();
    if (const std::size_t line = scanner.GetBadQuoteLine(); line > 0)
    {
        // A comment may hold any quotes.
        RowScanner plain(text, delimiter);
        rows = plain.Scan();
        if (plain.GetBadQuoteLine() > 0)
        {
            throw InputError(table.path, line, "a quoted cell is not closed where it ends");
        }
    }
    return rows;
}

/** Chooses the table's delimiter. @return its rows, with the comments */
TextRows
CutAnyhow(TextTable& table, std::string_view text, bool mayBeBare)
{
    if (const auto declared = TakeDeclaredDelimiter(text))
    {
        return Cut(table, text, table.delimiter = *declared);
    }
    const char found = FindDelimiter(text);
    if (IsOneColumn(table, text, found, mayBeBare))
    {
        return Cut(table, text, WHOLE_LINES);
    }
    if (found == ' ' || (found == ',' && !HasCommasInHeader(text)))
    {
        if (TextRows rows = CutAtSpaces(text); !rows.empty())
        {
            table.delimiter = ' ';
            return rows;
        }
    }
    return Cut(table, text, table.delimiter = found == ' ' ? ',' : found);
}

/** Makes a header of the comment right above the first values, if it has a name for each. */
void
TakeCommentedHeader(TextRows& rows, TextTable& table, TextTable::Header header)
{
    const auto first = std::find_if_not(rows.begin(), rows.end(), std::mem_fn(&TextRow::IsComment));
    if (first == rows.begin() || first == rows.end())
    {
        return;
    }
    TextRow names = first[-1];
    // Where a header is a must, # may be part of its first name.
    const bool required = header == TextTable::Header::Required;
    if (!required || table.delimiter == ' ')
    {
        names.cells[0] = Trim(std::string_view(names.cells[0]).substr(1));
        names.cells.erase(names.cells.begin(),
                          names.cells.begin() + (table.delimiter == ' ' && names.cells[0].empty()));
    }
    const bool allText =
        required && std::none_of(first, rows.end(), std::mem_fn(&TextRow::CountValues));
    if (names.cells.size() == first->cells.size() && names.CountValues() == 0 &&
        (first->CountValues() > 0 || (allText && names.cells.size() > 1)) &&
        (required || names.cells.size() > 1))
    {
        first[-1] = names;
        table.commentedHeader = names.line;
    }
}

/** In a table that must have a header, a line such as `#1,x` with all its cells is no comment. */
void
DropComments(TextRows& rows, TextTable& table, TextTable::Header header)
{
    TakeCommentedHeader(rows, table, header);
    const bool mayBeRows = header == TextTable::Header::Required && table.delimiter != ' ';
    const std::size_t width = FindCommonWidth(rows).second;
    auto isComment = [&](const TextRow& row) {
        return row.IsComment() && row.line != table.commentedHeader &&
               (!mayBeRows || row.cells.size() != width || row.cells[0].compare(0, 2, "# ") == 0);
    };
    rows.erase(std::remove_if(rows.begin(), rows.end(), isComment), rows.end());
}

std::size_t
CountPlainNumbers(const TextRow& row)
{
    return std::count_if(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
        return ParseNumber(cell).has_value();
    });
}

/** The header reaches as far right as the rows do, and fills most columns; a title does not. */
TextRows::iterator
FindHeader(TextRows& rows)
{
    std::size_t width = 0;
    for (const TextRow& row : rows)
    {
        width = std::max(width, row.GetExtent());
    }
    width = std::min(width, FindCommonWidth(rows).second);
    const auto header = std::find_if(rows.begin(), rows.end() - 1, [width](const TextRow& row) {
        return row.cells.size() >= width && row.CountFilled() * 2 > width;
    });
    const bool doubtful = header != rows.begin() && CountPlainNumbers(*header) > 0;
    return header == rows.end() - 1 || doubtful ? rows.begin() : header;
}

/** @return the first row of values, and whether the one before it is their header */
std::pair<TextRows::iterator, bool>
FindValues(TextRows& rows)
{
    const std::size_t width = FindCommonWidth(rows).second;
    auto isValues = [width, &rows](const TextRow& row) {
        const std::string& first = row.cells[0];
        // The names after that of the times, or after the empty one of an index, may be numbers.
        const bool names =
            width > 1 && (RankName(first, Role::Time) || (first.empty() && row.Get(1) == "0") ||
                          (row.HasOnlyNames() && !rows.back().HasOnlyNames() &&
                           row.CountFilled() == width && !IsMissing(row.cells.back(), true)));
        return !names && (row.cells.size() >= width || row.CountValues() == row.CountFilled()) &&
               (row.CountValues() > 0 ||
                (width == 1 && (IsMissing(first, true) || IsDigit(first[0]))));
    };
    const auto first = std::find_if(rows.begin(), rows.end(), isValues);
    if (first == rows.end() || first == rows.begin())
    {
        return {rows.begin() + (first == rows.end() && rows.size() > 1),
                first == rows.end() && rows.size() > 1};
    }
    // Rows without any number may come first, as where all values are missing.
    const auto header = width == 1 ? std::prev(first) : FindHeader(rows);
    const bool named = header < first && header->cells.size() >= width;
    return {named ? header + 1 : first, named};
}

void
FitToHeader(TextRow& row, const TextTable& table)
{
    const std::size_t width = table.header.cells.size();
    row.cells.resize(std::min(row.cells.size(), std::max(width, row.GetExtent())));
    if (row.cells.size() != width)
    {
        throw InputError(table.path,
                         row.line,
                         "the row has " + std::to_string(row.cells.size()) +
                             (row.cells.size() == 1 ? " cell, but " : " cells, but ") +
                             (table.HasHeader() ? "the header on line " +
                                                      std::to_string(table.header.line) + " has "
                                                : "the others have ") +
                             std::to_string(width));
    }
}

/** Takes the rows from `first` on, and with `named` the one before them as the header. */
void
Fill(TextTable& table, TextRows rows, std::size_t first, bool named)
{
    TextRow header = named ? rows[first - 1] : TextRow();
    if (first > (named ? 1 : 0))
    {
        table.Note("took line " + std::to_string(named ? header.line : rows[first].line) +
                   (named ? " for the header" : " for the first row") +
                   ", and what is above it for a title");
    }
    rows.erase(rows.begin(), rows.begin() + first);
    std::size_t width = header.GetExtent();
    for (std::size_t row = 0; !named && row < rows.size(); ++row)
    {
        width = std::max(width, rows[row].GetExtent());
    }
    header.cells.resize(named ? width : std::min(width, FindCommonWidth(rows).second));
    // Files that were joined, and the pages of a tool's output, repeat the header.
    rows.erase(std::remove_if(rows.begin(),
                              rows.end(),
                              [&](const TextRow& row) {
                                  return named && width > 1 && row.cells == header.cells;
                              }),
               rows.end());
    if (rows.empty())
    {
        throw InputError(table.path + ": expected a header and at least one row");
    }
    table.SetHeader(std::move(header));
    table.rows = std::move(rows);
    for (TextRow& row : table.rows)
    {
        FitToHeader(row, table);
    }
}

bool
RenamesByNumber(const TextTable& table, std::size_t width)
{
    for (std::size_t column = 0; column < width; ++column)
    {
        if (table.options.renames.Has(NameByNumber(column)))
        {
            return true;
        }
    }
    return false;
}

} // namespace

TextTable
ParseTable(const std::string& path,
           std::string_view text,
           const ReadingOptions& options,
           TextTable::Header header)
{
    TextTable table{path, options};
    TextRows rows =
        CutAnyhow(table, text, header == TextTable::Header::Optional && !RenamesByNumber(table, 2));
    DropComments(rows, table, header);
    const bool optional = header == TextTable::Header::Optional ||
                          (!rows.empty() && RenamesByNumber(table, rows.back().cells.size()));
    if (rows.size() < (optional ? 1 : 2))
    {
        throw InputError(path + ": expected " + (optional ? "" : "a header and ") +
                         "at least one row");
    }
    const auto [first, named] = optional ? FindValues(rows) : std::pair(FindHeader(rows) + 1, true);
    if (!optional && CountPlainNumbers(first[-1]) * 2 > first[-1].CountFilled())
    {
        throw InputError(path,
                         first[-1].line,
                         "expected the names of the columns, not numbers; "
                         "`rename=column1=NAME,column2=NAME` names those of a file without any");
    }
    const std::size_t position = first - rows.begin();
    Fill(table, std::move(rows), position, named);
    return table;
}

std::optional<TextTable>
FindTable(const std::string& path,
          std::string_view text,
          const ReadingOptions& options,
          const std::function<bool(const TextTable&)>& isHeader)
{
    TakeDeclaredDelimiter(text);
    std::optional<TextTable> found;
    for (const char delimiter : std::string(DELIMITERS) + ' ')
    {
        TextRows rows = RowScanner(text, delimiter, KEEP).Scan(SAMPLE);
        TextTable blank{path, options, delimiter};
        DropComments(rows, blank, TextTable::Header::Optional);
        for (std::size_t i = 0; i < std::min(rows.size(), MAX_TITLE_ROWS + 1); ++i)
        {
            TextTable table = blank;
            rows[i].cells.resize(rows[i].GetExtent());
            table.SetHeader(rows[i]);
            // A title may have the words of a header.
            const bool wider =
                !found || (delimiter != ' ' && rows[i].cells.size() > found->header.cells.size());
            if (rows[i].cells.size() > 1 && rows[i].CountValues() == 0 && wider &&
                isHeader(table) && i + 1 < rows.size() && rows[i + 1].cells.size() > 1)
            {
                found = std::move(table);
            }
        }
    }
    if (found)
    {
        TextRows rows = found->delimiter == ' ' ? CutAtSpaces(text) : TextRows();
        rows = rows.empty() ? Cut(*found, text, found->delimiter) : rows;
        DropComments(rows, *found, TextTable::Header::Optional);
        const auto first = std::find_if(rows.begin(), rows.end(), [&found](const TextRow& row) {
            return row.line > found->header.line;
        });
        const std::size_t position = first - rows.begin();
        if (position == 0 || first == rows.end())
        {
            return std::nullopt;
        }
        Fill(*found, std::move(rows), position, true);
    }
    return found;
}

} // namespace ns3::discovery
