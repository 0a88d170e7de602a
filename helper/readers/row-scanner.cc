// SPDX-License-Identifier: GPL-2.0-only

#include "row-scanner.h"

#include "cell-parser.h"
#include "date-parser.h"
#include "model/data/text.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace ns3::discovery
{

namespace
{

bool
IsRule(std::string_view line)
{
    return line.find_first_not_of("-=+|: \t") == std::string_view::npos &&
           (line.find("---") != std::string_view::npos ||
            line.find("===") != std::string_view::npos);
}

bool
StartsComment(std::string_view line)
{
    return line.substr(0, 1) == "#" &&
           !IsMissing(line.substr(0, line.find_first_of(" \t;|,")), true);
}

} // namespace

std::size_t
TextRow::GetExtent() const
{
    return cells.rend() - std::find_if(cells.rbegin(), cells.rend(), [](const std::string& cell) {
               return !cell.empty();
           });
}

std::size_t
TextRow::CountFilled() const
{
    return cells.size() - std::count(cells.begin(), cells.end(), "");
}

std::size_t
TextRow::CountValues() const
{
    return std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
        return IsNumber(cell) || IsDate(cell);
    });
}

bool
TextRow::HasOnlyValues() const
{
    return CountValues() > 0 &&
           std::all_of(cells.begin(), cells.end(), [](const std::string& cell) {
               return IsNumber(cell) || IsDate(cell) || IsMissing(cell, true);
           });
}

bool
TextRow::HasOnlyNames() const
{
    const auto clock = ParseDate(Get(0), true);
    return CountValues() == (clock && !clock->dated && cells.size() > 2 ? 1 : 0);
}

bool
TextRow::IsComment() const
{
    return StartsComment(Get(0));
}

RowScanner::RowScanner(std::string_view text, char delimiter, Comments comments)
    : m_text(text),
      m_delimiter(delimiter),
      m_comments(comments)
{
}

void
RowScanner::MoveTo(std::size_t position)
{
    position = std::min(position, m_text.size());
    m_line += std::count(m_text.begin() + m_position, m_text.begin() + position, '\n');
    m_position = position;
}

bool
RowScanner::Next(TextRow& row)
{
    while (m_position < m_text.size())
    {
        const std::size_t end = std::min(m_text.find('\n', m_position), m_text.size());
        const std::string_view line = Trim(m_text.substr(m_position, end - m_position));
        if (IsRule(line) || (m_comments == Comments::Skip && StartsComment(line)))
        {
            MoveTo(end + 1);
            continue;
        }
        row.line = m_line;
        row.cells.clear();
        for (bool more = true; more; MoveTo(m_position + 1))
        {
            const std::size_t start = m_position;
            row.cells.push_back(ScanCell());
            if (m_delimiter == ' ' && Trim(m_text.substr(start, m_position - start)).empty())
            {
                row.cells.pop_back();
            }
            more = m_position < m_text.size() && m_text[m_position] != '\n';
        }
        if (row.CountFilled() > 0)
        {
            return true;
        }
    }
    return false;
}

TextRows
RowScanner::Scan(std::size_t limit)
{
    TextRows rows;
    for (TextRow row; rows.size() < limit && Next(row);)
    {
        rows.push_back(row);
    }
    return rows;
}

/** @return the end of the quote that opens here, past any doubled ones; npos if it has none */
std::size_t
RowScanner::FindClosingQuote() const
{
    // Between spaces a lone quote is more likely part of a word than the start of a long cell.
    const char* ends = m_delimiter == ' ' ? "\"\n" : "\"";
    std::size_t at = m_text.find_first_of(ends, m_position + 1);
    while (at != std::string_view::npos && m_text.substr(at, 2) == "\"\"")
    {
        at = m_text.find_first_of(ends, at + 2);
    }
    return at != std::string_view::npos && m_text[at] == '"' ? at : std::string_view::npos;
}

std::string
RowScanner::ScanCell()
{
    MoveTo(m_text.find_first_not_of(m_delimiter == '\t' ? " " : " \t", m_position));
    const std::size_t line = m_line;
    const bool opens = m_text.substr(m_position, 1) == "\"";
    const std::size_t closing = opens ? FindClosingQuote() : std::string_view::npos;
    std::string cell;
    if (closing != std::string_view::npos)
    {
        for (std::size_t i = m_position + 1; i < closing; i += m_text[i] == '"' ? 2 : 1)
        {
            cell += m_text[i];
        }
        MoveTo(closing + 1);
    }
    std::size_t end = m_position;
    while (end < m_text.size() && m_text[end] != m_delimiter && m_text[end] != '\n' &&
           (m_delimiter != ' ' || m_text[end] != '\t'))
    {
        ++end;
    }
    const std::string_view rest = m_text.substr(m_position, end - m_position);
    m_position = end;
    if (m_badQuoteLine == 0 && opens && m_delimiter != ' ' && !Trim(rest).empty())
    {
        m_badQuoteLine = line;
    }
    return std::string(Trim(cell.append(rest)));
}

TextRow
CutLine(std::string_view line, std::size_t number, char delimiter)
{
    TextRow row;
    RowScanner(line, delimiter, RowScanner::Comments::Keep).Next(row);
    row.line = number;
    row.cells.resize(row.GetExtent());
    return row;
}

std::pair<std::size_t, std::size_t>
FindCommonWidth(const TextRows& rows)
{
    std::map<std::size_t, std::size_t> rowsOfWidth;
    std::pair<std::size_t, std::size_t> best{0, 0};
    for (const TextRow& row : rows)
    {
        best = std::max(best, {++rowsOfWidth[row.cells.size()], row.cells.size()});
    }
    return best;
}

TextRows::const_iterator
FindFirstUsual(const TextRows& rows)
{
    const std::size_t width = FindCommonWidth(rows).second;
    return std::find_if(rows.begin(), rows.end(), [width](const TextRow& row) {
        return row.cells.size() == width;
    });
}

char
FindDelimiter(std::string_view text)
{
    constexpr std::size_t SAMPLE_ROWS = 200;
    char delimiter = ' ';
    std::tuple<std::size_t, bool, std::size_t> best{0, false, 0};
    for (const char candidate : DELIMITERS)
    {
        TextRows rows = RowScanner(text, candidate).Scan(SAMPLE_ROWS);
        if (rows.size() < 2) // the cells of a table's rows may start with # too
        {
            rows = RowScanner(text, candidate, RowScanner::Comments::Keep).Scan(SAMPLE_ROWS);
        }
        const auto [count, width] = FindCommonWidth(rows);
        if (width < 2)
        {
            continue;
        }
        // Decimal commas between semicolons, and a tab after each semicolon, part the rows as
        // evenly as the delimiter does, but leave it in the cells.
        const auto& cells = rows.back().cells;
        const bool clean = std::none_of(cells.begin(), cells.end(), [](const std::string& cell) {
            const std::size_t at = cell.find_first_of(DELIMITERS);
            return at != std::string::npos &&
                   (at + 1 == cell.size() || (cell[at] != ',' && IsNumber(cell.substr(0, at))));
        });
        if (const std::tuple fit(count, clean, width); fit > best)
        {
            best = fit;
            delimiter = candidate;
        }
    }
    return delimiter;
}

} // namespace ns3::discovery
