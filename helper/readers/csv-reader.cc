// SPDX-License-Identifier: GPL-2.0-only

#include "csv-reader.h"

#include "cell-parser.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <map>

namespace ns3::discovery
{

namespace
{

std::size_t
CountFilled(const CsvRow& row)
{
    return row.cells.size() - std::count(row.cells.begin(), row.cells.end(), "");
}

/** @return the cells up to the last that is filled */
std::size_t
GetExtent(const CsvRow& row)
{
    return row.cells.rend() - std::find_if(row.cells.rbegin(),
                                           row.cells.rend(),
                                           [](const auto& cell) { return !cell.empty(); });
}

/** Cuts text into rows, as RFC 4180 does but with any delimiter. */
class RowScanner
{
  public:
    RowScanner(std::string_view text, char delimiter)
        : m_text(text),
          m_delimiter(delimiter)
    {
    }

    /** @return the next rows that are not empty, at most so many */
    std::vector<CsvRow> Scan(std::size_t limit)
    {
        std::vector<CsvRow> rows;
        while (m_position < m_text.size() && rows.size() < limit)
        {
            CsvRow row{m_line, {}};
            do
            {
                row.cells.push_back(ScanCell());
            } while (m_position < m_text.size() && Take() == m_delimiter);
            if (CountFilled(row) > 0)
            {
                rows.push_back(std::move(row));
            }
        }
        return rows;
    }

    /** @return the first line with a quoted cell that does not end where its quote does, or 0 */
    std::size_t GetBadQuoteLine() const
    {
        return m_badQuoteLine;
    }

  private:
    char Take()
    {
        m_line += m_text[m_position] == '\n' ? 1 : 0;
        return m_text[m_position++];
    }

    bool Skip(char c)
    {
        return m_position < m_text.size() && m_text[m_position] == c && Take() == c;
    }

    std::string ScanCell()
    {
        while (Skip(' '))
        {
        }
        const std::size_t line = m_line;
        const bool quoted = Skip('"');
        std::string cell;
        bool open = quoted;
        while (open && m_position < m_text.size())
        {
            const char c = Take();
            open = c != '"' || Skip('"');
            cell.append(open ? 1 : 0, c);
        }
        const std::size_t quotedSize = cell.size();
        while (m_position < m_text.size() && m_text[m_position] != m_delimiter &&
               m_text[m_position] != '\n')
        {
            cell += Take();
        }
        if (m_badQuoteLine == 0 && quoted && (open || !Trim(cell.substr(quotedSize)).empty()))
        {
            m_badQuoteLine = line;
        }
        return std::string(Trim(cell));
    }

    std::string_view m_text;
    char m_delimiter;
    std::size_t m_position{0};
    std::size_t m_line{1};
    std::size_t m_badQuoteLine{0};
};

/** @return how many rows have the commonest number of cells, and that number */
std::pair<std::size_t, std::size_t>
FindCommonWidth(const std::vector<CsvRow>& rows)
{
    std::map<std::size_t, std::size_t> rowsOfWidth;
    std::pair<std::size_t, std::size_t> best{0, 0};
    for (const CsvRow& row : rows)
    {
        best = std::max(best, {++rowsOfWidth[row.cells.size()], row.cells.size()});
    }
    return best;
}

/** @return the delimiter that gives the most rows one width; a comma is the last choice */
char
DetectDelimiter(std::string_view text)
{
    constexpr std::size_t SAMPLE_ROWS = 200;
    char delimiter = ',';
    std::pair<std::size_t, std::size_t> best{0, 0};
    for (char candidate : {'\t', ';', '|', ','})
    {
        const auto fit = FindCommonWidth(RowScanner(text, candidate).Scan(SAMPLE_ROWS));
        if (fit.second > 1 && fit > best)
        {
            best = fit;
            delimiter = candidate;
        }
    }
    return delimiter;
}

std::size_t
CountNumbers(const CsvRow& row)
{
    return std::count_if(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
        return ParseNumber(cell).has_value();
    });
}

void
FitToHeader(CsvRow& row, const CsvFile& file)
{
    const std::size_t width = file.header.cells.size();
    row.cells.resize(std::min(row.cells.size(), std::max(width, GetExtent(row))));
    if (row.cells.size() != width)
    {
        throw InputError(file.path,
                         row.line,
                         "the row has " + std::to_string(row.cells.size()) +
                             " cells, but the header on line " + std::to_string(file.header.line) +
                             " has " + std::to_string(width));
    }
}

/** @return where the quoted text ends that starts there, or else that same position */
std::size_t
SkipQuoted(std::string_view line, std::size_t position)
{
    // A doubled quote ends one piece and starts the next.
    while (position < line.size() && line[position] == '"')
    {
        const std::size_t closing = line.find('"', position + 1);
        if (closing == std::string_view::npos)
        {
            break;
        }
        position = closing + 1;
    }
    return position;
}

} // namespace

CsvFile
ReadCsv(const std::string& path)
{
    return ParseCsv(path, ReadTextFile(path));
}

CsvFile
ParseCsv(const std::string& path, std::string_view text, bool withHeader)
{
    const bool declared = text.size() > 5 && text.compare(0, 4, "sep=") == 0 && text[5] == '\n';
    CsvFile file{path, declared ? text[4] : DetectDelimiter(text), 0, {}, {}};
    text.remove_prefix(declared ? 5 : 0);

    RowScanner scanner(text, file.delimiter);
    std::vector<CsvRow> rows = scanner.Scan(SIZE_MAX);
    if (const std::size_t line = scanner.GetBadQuoteLine(); line > 0)
    {
        throw InputError(path, line, "a quoted cell is not closed where it ends");
    }
    if (rows.size() < (withHeader ? 2 : 1))
    {
        throw InputError(path + ": expected " + (withHeader ? "a header and " : "") +
                         "at least one row");
    }
    if (!withHeader)
    {
        file.rows = std::move(rows);
        return file;
    }

    // The header reaches as far right as the rows do, and fills most columns; a title does not.
    std::size_t width = 0;
    for (const CsvRow& row : rows)
    {
        width = std::max(width, GetExtent(row));
    }
    width = std::min(width, FindCommonWidth(rows).second);
    auto header = std::find_if(rows.begin(), rows.end() - 1, [width](const CsvRow& row) {
        return row.cells.size() >= width && CountFilled(row) * 2 > width;
    });
    if (header == rows.end() - 1 || (header != rows.begin() && CountNumbers(*header) > 0))
    {
        header = rows.begin();
    }
    if (CountNumbers(*header) * 2 >= CountFilled(*header) + 1)
    {
        throw InputError(path, header->line, "expected the names of the columns, not numbers");
    }
    file.titleRows = header - rows.begin();
    file.header = *header;
    file.header.cells.resize(GetExtent(file.header));
    for (auto row = header + 1; row != rows.end(); ++row)
    {
        FitToHeader(file.rows.emplace_back(std::move(*row)), file);
    }
    return file;
}

std::string_view
Unquote(std::string_view cell)
{
    cell = Trim(cell);
    const bool quoted = cell.size() > 1 && cell.front() == '"' && cell.back() == '"';
    return quoted ? Trim(cell.substr(1, cell.size() - 2)) : cell;
}

Cells
SplitCells(std::string_view line, char delimiter)
{
    const std::string_view ends = delimiter == ' ' ? " \t" : std::string_view(&delimiter, 1);
    Cells cells;
    for (std::size_t start = 0; start <= line.size();)
    {
        const std::size_t first = delimiter == ' ' ? start : line.find_first_not_of(' ', start);
        const std::size_t end =
            std::min(line.find_first_of(ends, SkipQuoted(line, first)), line.size());
        const std::string_view cell = Unquote(line.substr(start, end - start));
        if (!cell.empty() || delimiter != ' ')
        {
            cells.push_back(cell);
        }
        start = end + 1;
    }
    return cells;
}

Cells
SplitFilledCells(std::string_view line, char delimiter)
{
    Cells cells = SplitCells(line, delimiter);
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return cells;
}

std::optional<std::size_t>
FindColumn(const std::vector<std::string>& header, std::initializer_list<std::string_view> names)
{
    for (std::string_view name : names)
    {
        for (std::size_t column = 0; column < header.size(); ++column)
        {
            if (FoldName(Heading(header[column]).name) == name || FoldName(header[column]) == name)
            {
                return column;
            }
        }
    }
    return std::nullopt;
}

void
DropSumsAndBlanks(CsvFile& file, std::vector<std::string>& notes)
{
    auto& rows = file.rows;
    auto isBlank = [](const CsvRow& row) {
        return std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
            return cell == "-" || IsMissing(cell, false);
        });
    };
    rows.erase(std::remove_if(rows.begin(), rows.end(), isBlank), rows.end());
    if (rows.empty())
    {
        throw InputError(file.path + ": no row has a value");
    }
    // A spreadsheet's line of sums would pass for one very large resource.
    while (rows.size() > 1 && IsTotalLabel(rows.back().cells.front()))
    {
        notes.push_back(file.path + ": took line " + std::to_string(rows.back().line) +
                        " for a total, not an item");
        rows.pop_back();
    }
}

Cells
GetColumn(const CsvFile& file, std::size_t column)
{
    Cells cells;
    cells.reserve(file.rows.size());
    for (const CsvRow& row : file.rows)
    {
        cells.emplace_back(row.cells[column]);
    }
    return cells;
}

std::string
DescribeUnread(const std::vector<std::string>& header,
               const std::vector<std::optional<std::size_t>>& used)
{
    std::vector<std::string> names;
    for (std::size_t column = 0; column < header.size(); ++column)
    {
        if (!header[column].empty() && std::count(used.begin(), used.end(), column) == 0)
        {
            names.push_back(Quote(header[column]));
        }
    }
    return names.empty() ? "" : "columns not read: " + Join(names, ", ");
}

} // namespace ns3::discovery
