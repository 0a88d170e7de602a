// SPDX-License-Identifier: GPL-2.0-only

#include "spaced-columns.h"

#include "cell-parser.h"
#include "column-roles.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "text-file.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <tuple>

namespace ns3::discovery
{

namespace
{

/** The characters of a line from one position up to another. */
using Span = std::pair<std::size_t, std::size_t>;

/** @return a part of a line, trimmed; the positions count characters, not bytes */
std::string_view
GetSpan(std::string_view line, Span span)
{
    auto skip = [line](std::size_t at, std::size_t characters) {
        while (at < line.size() && (IsContinuationByte(line[at]) || characters-- > 0))
        {
            ++at;
        }
        return at;
    };
    const std::size_t start = skip(0, span.first);
    return Trim(line.substr(start, skip(start, span.second - span.first) - start));
}

/** @return the columns between the positions that are blank in the header and in all below it */
std::vector<Span>
FindSpans(const std::vector<TextLine>& lines, std::size_t header)
{
    std::vector<bool> inBody;
    std::vector<bool> inHeader;
    for (std::size_t i = header; i < lines.size(); ++i)
    {
        std::vector<bool>& filled = i == header ? inHeader : inBody;
        filled.resize(std::max(filled.size(), lines[i].text.size()));
        std::size_t position = 0;
        for (const char c : lines[i].text)
        {
            if (!IsContinuationByte(c) && (++position, c != ' '))
            {
                filled[position - 1] = true;
            }
        }
    }
    inHeader.resize(std::max(inHeader.size(), inBody.size()));
    inBody.resize(inHeader.size());
    std::vector<Span> spans;
    for (std::size_t start = 0, end = 0; start < inBody.size(); start = ++end)
    {
        bool named = false;
        bool used = false;
        for (; end < inBody.size() && (inHeader[end] || inBody[end]); ++end)
        {
            named |= inHeader[end];
            used |= inBody[end];
        }
        // One space before words without a heading, or without cells, parts a cell's own words.
        if (!spans.empty() && end > start &&
            (!named || (!used && start == spans.back().second + 1)))
        {
            spans.back().second = end;
        }
        else if (end > start)
        {
            spans.emplace_back(start, end);
        }
    }
    return spans;
}

TextRow
CutAt(const TextLine& line, const std::vector<Span>& spans)
{
    TextRow row{line.number, {}};
    for (const Span& span : spans)
    {
        row.cells.emplace_back(GetSpan(line.text, span));
    }
    return row;
}

TextRows
CutAligned(std::string_view text)
{
    std::vector<TextLine> lines;
    std::size_t number = 0;
    for (const std::string_view line : Split(text, '\n'))
    {
        if (++number; !RowScanner(line, '\n').Scan(1).empty())
        {
            lines.push_back({number, line});
        }
    }
    for (std::size_t header = 0; header <= MAX_TITLE_ROWS && header + 1 < lines.size(); ++header)
    {
        const std::vector<Span> spans = FindSpans(lines, header);
        const TextRow names = CutAt(lines[header], spans);
        if (spans.size() < 2 || names.CountValues() > 0 ||
            Trim(lines[header].text).find("  ") == std::string_view::npos)
        {
            continue;
        }
        TextRows rows;
        for (std::size_t i = 0; i < lines.size(); ++i)
        {
            rows.push_back(CutAt(lines[i], i < header ? std::vector{Span(0, SIZE_MAX)} : spans));
        }
        return rows;
    }
    return {};
}

/** The words of a text, and how evenly they fall into columns. */
class WordRows
{
  public:
    explicit WordRows(std::string_view text)
        : m_rows(RowScanner(text, ' ', RowScanner::Comments::Keep).Scan())
    {
        // Tools such as vmstat repeat their title on each page.
        if (m_rows.size() > 1 && m_rows[0].CountValues() == 0 &&
            m_rows[0].cells.size() != m_rows.back().cells.size())
        {
            m_rows.erase(std::remove_if(m_rows.begin() + 1,
                                        m_rows.end(),
                                        [title = m_rows[0].cells](const TextRow& row) {
                                            return row.cells == title;
                                        }),
                         m_rows.end());
        }
        std::remove_copy_if(m_rows.begin(),
                            m_rows.end(),
                            std::back_inserter(m_body),
                            std::mem_fn(&TextRow::IsComment));
        std::tie(m_usual, m_width) = FindCommonWidth(m_body);
        auto first = m_body.begin() + (FindFirstUsual(m_body) - m_body.cbegin());
        // R quotes its headings, and has none for the column of the rows' names.
        if (first != m_body.begin() && m_width > 2 && first[-1].cells.size() + 1 == m_width &&
            first[-1].CountValues() == 0 && !first->HasOnlyNames() && Trim(text).front() == '"')
        {
            --first;
            ++m_usual;
            m_unnamedAt = first->line;
            first->cells.emplace(first->cells.begin());
        }
        m_titles = first - m_body.begin();
        m_body.erase(m_body.begin(), first);
    }

    /** @return whether all rows have a word for each column; among numbers, whether most have */
    bool AreEven() const
    {
        const bool numeric =
            std::all_of(m_body.begin(), m_body.end(), std::mem_fn(&TextRow::HasOnlyValues));
        return IsTable(numeric) &&
               (m_usual == m_body.size() || (numeric && m_usual * 2 > m_body.size()) ||
                (m_usual + 1 == m_body.size() && IsTotalLabel(m_body.back().cells[0])));
    }

    /** @return whether most rows under a header have, so that the others are long or at fault */
    bool AreMostlyEven() const
    {
        return IsTable(false) && m_width > 2 && m_body[0].HasOnlyNames() &&
               m_usual * 2 > m_body.size();
    }

    /** @return the rows, where the words beyond a last column of text belong to that */
    TextRows Take()
    {
        const bool endsInText =
            std::none_of(m_body.begin(), m_body.end(), [this](const TextRow& row) {
                return IsNumber(row.Get(m_width - 1));
            });
        for (TextRow& row : m_rows)
        {
            row.cells.insert(row.cells.begin(), row.line == m_unnamedAt ? 1 : 0, "");
            const bool title = row.line < m_body[0].line && !row.HasOnlyValues();
            if (!row.IsComment() && (title || (endsInText && row.cells.size() > m_width)))
            {
                const auto rest = row.cells.begin() + (title ? 0 : m_width - 1);
                *rest = Join({rest, row.cells.end()}, " ");
                row.cells.erase(rest + 1, row.cells.end());
            }
        }
        return std::move(m_rows);
    }

  private:
    /** Names of several words are no columns; nor are the words under a heading with fewer. */
    bool IsTable(bool numeric) const
    {
        return m_width > 1 && m_titles <= MAX_TITLE_ROWS &&
               (numeric || m_titles == 0 || m_body[0].HasOnlyNames()) &&
               std::any_of(m_body.begin(), m_body.end(), std::mem_fn(&TextRow::CountValues));
    }

    TextRows m_rows;
    TextRows m_body; // without comments and titles
    std::size_t m_titles{0};
    std::size_t m_width{0};
    std::size_t m_usual{0};     // the rows of that width
    std::size_t m_unnamedAt{0}; // the line of a header that lacks its first name
};

/** Joins a column of units, or of AM and PM, to the column before it. */
void
JoinSuffixes(TextRows& rows)
{
    const std::size_t width = FindCommonWidth(rows).second;
    const auto header = FindFirstUsual(rows);
    for (std::size_t column = width; column-- > 1;)
    {
        auto hasSuffix = [&](const TextRow& row) {
            return row.cells.size() != header->cells.size() || row.IsComment() ||
                   row.cells == header->cells || row.cells[column] == "AM" ||
                   row.cells[column] == "PM" ||
                   (FindUnit(row.cells[column]) && IsNumber(row.cells[column - 1]));
        };
        if (header + 1 != rows.cend() && !RankName(header->cells[column], Role::Unit) &&
            std::all_of(header + 1, rows.cend(), hasSuffix))
        {
            const std::size_t before = header->cells.size();
            for (TextRow& row : rows)
            {
                if (row.cells.size() == before)
                {
                    row.cells[column - 1] += " " + row.cells[column];
                    row.cells.erase(row.cells.begin() + column);
                }
            }
        }
    }
}

} // namespace

TextRows
CutAtSpaces(std::string_view text)
{
    WordRows words(text);
    TextRows rows = words.AreEven() ? words.Take() : CutAligned(text);
    if (rows.empty() && words.AreMostlyEven())
    {
        rows = words.Take();
    }
    JoinSuffixes(rows);
    return rows;
}

} // namespace ns3::discovery
