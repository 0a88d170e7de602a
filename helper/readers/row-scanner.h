// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROW_SCANNER_H
#define DISCOVERY_ROW_SCANNER_H

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::discovery
{

/** The separators of cells other than white space, in the order of preference. */
constexpr std::string_view DELIMITERS = "\t;|,";

/** The most lines above a header. */
constexpr std::size_t MAX_TITLE_ROWS = 5;

/** A row of a text file. */
struct TextRow
{
    /** @return a cell; empty if the row is too short for it */
    std::string_view Get(std::size_t column) const
    {
        return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
    }

    /** @return the number of cells up to the last that is filled */
    std::size_t GetExtent() const;

    /** @return the number of filled cells */
    std::size_t CountFilled() const;

    /** @return the number of cells that are numbers or dates */
    std::size_t CountValues() const;

    /** @return whether it has some such cells, and all others are missing */
    bool HasOnlyValues() const;

    /** @return whether it has none, but for the time of day that sar prints before its headings */
    bool HasOnlyNames() const;

    /** @return whether it starts with `#`, other than that of a mark such as `#N/A` */
    bool IsComment() const;

    std::size_t line{0};            ///< where it starts
    std::vector<std::string> cells; ///< trimmed, without their quotes
};

/** Rows in the order of their file. */
using TextRows = std::vector<TextRow>;

/**
 * Cuts text into rows as RFC 4180 does, but at any delimiter. A space stands for any run of white
 * space. Empty rows are passed over, and so are rules such as `-----+-----`.
 */
class RowScanner
{
  public:
    /** What becomes of lines that start with `#`. */
    enum class Comments
    {
        Skip,
        Keep
    };

    /** The text must outlive the scanner. */
    RowScanner(std::string_view text, char delimiter, Comments comments = Comments::Skip);

    /** Reads the next row. @return false at the end */
    bool Next(TextRow& row);

    /** @return the next rows, at most so many */
    TextRows Scan(std::size_t limit = SIZE_MAX);

    /** @return the first line with a quoted cell that does not end where its quote does, or 0 */
    std::size_t GetBadQuoteLine() const
    {
        return m_badQuoteLine;
    }

  private:
    std::string ScanCell();
    std::size_t FindClosingQuote() const;
    void MoveTo(std::size_t position);

    std::string_view m_text;
    char m_delimiter;
    Comments m_comments;
    std::size_t m_position{0};
    std::size_t m_line{1};
    std::size_t m_badQuoteLine{0};
};

/** @return the cells of one line, up to the last that is filled */
TextRow CutLine(std::string_view line, std::size_t number, char delimiter);

/** @return how many rows have the commonest number of cells, and that number */
std::pair<std::size_t, std::size_t> FindCommonWidth(const TextRows& rows);

/** @return the first of those rows */
TextRows::const_iterator FindFirstUsual(const TextRows& rows);

/** @return the one of DELIMITERS that gives most rows one width above 1, or else a space */
char FindDelimiter(std::string_view text);

} // namespace ns3::discovery

#endif // DISCOVERY_ROW_SCANNER_H
