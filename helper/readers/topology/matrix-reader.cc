// SPDX-License-Identifier: GPL-2.0-only

// A table of round trips from each site to each, whose rows and columns may have labels.

#include "helper/readers/cell-parser.h"
#include "helper/readers/row-scanner.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "round-trips.h"
#include "topology-formats.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace ns3::discovery
{

namespace
{

/** @return the round trip in ms, or 0 for a hole; nothing if the cell is neither */
std::optional<double>
ParseRoundTrip(std::string_view cell, DecimalMark mark, std::string_view bareUnit = "ms")
{
    if (IsMissing(cell, true))
    {
        return 0;
    }
    const auto parsed = ParseCellNumber(cell, mark);
    if (!parsed)
    {
        return std::nullopt;
    }
    const std::string_view unit = parsed->unit.empty() ? bareUnit : parsed->unit;
    const auto ms = unit == "ms" ? parsed->number
                                 : ParseQuantity(FormatNumber(parsed->number).append(unit), "ms");
    return ms ? std::optional(std::max(*ms, 0.0)) : std::nullopt;
}

/** @return the same under either mark, which will do to tell the shape */
std::optional<double>
GuessRoundTrip(std::string_view cell)
{
    const auto point = ParseRoundTrip(cell, DecimalMark::Point);
    return point ? point : ParseRoundTrip(cell, DecimalMark::Comma);
}

/** Where the values of a matrix stand in its file, and to which sites they belong. */
class MatrixShape
{
  public:
    static constexpr std::size_t NO_SITE = SIZE_MAX; // of a column of totals or remarks

    explicit MatrixShape(std::string_view text)
        : m_text(text),
          m_delimiter(FindDelimiter(text))
    {
        // A large matrix is too much to keep as cells, so only its edges are.
        constexpr std::size_t HEAD = 24;
        RowScanner scanner(text, m_delimiter);
        for (TextRow row; m_heads.size() <= RoundTrips::MAX_SITES + HEAD && scanner.Next(row);)
        {
            if (IsTotalLabel(row.cells[0]) && m_heads.size() > 2)
            {
                remarks.push_back("line " + std::to_string(row.line) +
                                  " and those after it are taken for totals, and not read");
                break;
            }
            m_last = row;
            row.cells.resize(
                std::min(row.cells.size(), m_heads.size() < HEAD ? SIZE_MAX : MAX_LABELS));
            m_heads.push_back(row);
        }
        for (m_top = 0; m_top <= MAX_TITLES && m_top + 2 <= m_heads.size(); ++m_top)
        {
            if (TakeLabels() || TakeSquare())
            {
                return;
            }
            if (GuessRoundTrip(m_heads[m_top].cells[0]) ||
                m_heads[m_top].CountFilled() >= m_last.cells.size())
            {
                break; // it is no title
            }
        }
        names.clear();
    }

    /** @return the unit of time in a title or in the corner, as in `RTT (us)`, if any */
    std::string FindUnitAbove() const
    {
        std::string unit;
        for (std::size_t row = 0; row < m_firstRow; ++row)
        {
            const auto& cells = m_heads[row].cells;
            const std::string title = m_delimiter == ' ' ? Join(cells, " ") : cells[0];
            const std::string written = ToLower(Heading(title).suffix);
            unit = FindUnit(written).value_or(Unit{}).base == "s" ? written : unit;
        }
        return unit;
    }

    /** Shows each row's site and line, and its values, until the visitor returns false. */
    template <typename Visitor>
    void Visit(const std::string& path, Visitor visit) const
    {
        RowScanner scanner(m_text, m_delimiter);
        scanner.Scan(m_firstRow);
        const std::size_t width = m_firstColumn + siteOfColumn.size();
        TextRow row;
        for (auto site = m_siteOfRow.begin(); site != m_siteOfRow.end() && scanner.Next(row);
             ++site)
        {
            if (row.cells.size() < width || row.GetExtent() > width)
            {
                throw InputError(path,
                                 row.line,
                                 "a matrix of " + std::to_string(m_siteOfRow.size()) +
                                     " rows needs " + std::to_string(siteOfColumn.size()) +
                                     " values in each, not " +
                                     std::to_string(row.cells.size() -
                                                    std::min(row.cells.size(), m_firstColumn)));
            }
            if (!visit(*site,
                       row.line,
                       {row.cells.begin() + m_firstColumn, row.cells.begin() + width}))
            {
                return;
            }
        }
    }

    /** @return the line of a site's row, or else that of the labels */
    std::size_t GetLine(std::size_t site) const
    {
        return m_heads[site < m_siteOfRow.size() ? m_firstRow + site : m_top].line;
    }

    std::vector<std::string> names; // of the sites, those with a row first; none if it is no matrix
    std::vector<std::size_t> siteOfColumn;
    std::vector<std::string> remarks;

    char GetDelimiter() const
    {
        return m_delimiter;
    }

  private:
    static constexpr std::size_t MAX_TITLES = 3;
    static constexpr std::size_t MAX_LABELS = 3; // before a row's values

    /** Finds a header whose labels are mostly those of a column. @return whether there is one */
    bool TakeLabels()
    {
        const TextRow& header = m_heads[m_top];
        m_firstRow = m_top + 1;
        for (m_firstColumn = 1; m_firstColumn <= MAX_LABELS; ++m_firstColumn)
        {
            // The corner may be empty, or be left out.
            const std::size_t extent = header.GetExtent();
            const std::size_t width = m_last.cells.size() == extent + m_firstColumn &&
                                              m_last.GetExtent() > extent - 1 &&
                                              header.cells.size() == extent
                                          ? extent + m_firstColumn
                                          : extent;
            if (width < m_firstColumn + 2)
            {
                continue;
            }
            const auto end = header.cells.begin() + extent;
            const std::vector<std::string> columns(end - (width - m_firstColumn), end);
            std::vector<std::string> rows;
            for (std::size_t row = m_firstRow; row < m_heads.size(); ++row)
            {
                rows.emplace_back(m_heads[row].Get(m_firstColumn - 1));
            }
            const std::set<std::string> known(rows.begin(), rows.end());
            const std::size_t shared =
                std::count_if(columns.begin(), columns.end(), [&known](const std::string& label) {
                    return !label.empty() && known.count(label) > 0;
                });
            if (shared >= 2 && shared * 2 > std::min(rows.size(), columns.size()) &&
                AreLabels(columns, width > extent))
            {
                MatchLabels(rows, columns);
                return true;
            }
        }
        return false;
    }

    /** Numbers as labels look like the first row of a symmetric matrix, but for the corner. */
    bool AreLabels(const std::vector<std::string>& labels, bool cornerless) const
    {
        const std::string& corner = m_heads[m_top].cells[cornerless ? 0 : m_firstColumn - 1];
        if (cornerless || !GuessRoundTrip(labels.front()) || !GuessRoundTrip(corner))
        {
            return true;
        }
        const double first = ParseNumber(labels.front()).value_or(-1);
        const bool counting =
            (first == 0 || first == 1) && ParseNumber(labels.back()) == first + labels.size() - 1;
        return corner.empty() && m_firstColumn == 1 &&
               (counting || !m_last.Get(m_firstColumn + labels.size() - 1).empty());
    }

    void MatchLabels(const std::vector<std::string>& rows, const std::vector<std::string>& columns)
    {
        std::map<std::string, std::size_t> siteOfLabel;
        for (std::size_t row = 0; row < rows.size(); ++row)
        {
            siteOfLabel.emplace(rows[row], row);
        }
        // A label may be spelt in two ways, if the others are in place and its own cell is empty.
        bool inPlace = rows.size() == columns.size();
        RowScanner scanner(m_text, m_delimiter);
        scanner.Scan(m_firstRow);
        TextRow row;
        for (std::size_t i = 0; inPlace && rows != columns && scanner.Next(row); ++i)
        {
            inPlace = i < rows.size() &&
                      (rows[i] == columns[i] || (siteOfLabel.count(columns[i]) == 0 &&
                                                 GuessRoundTrip(row.Get(m_firstColumn + i)) == 0));
        }
        Number(rows);
        std::vector<std::string> rowless;
        std::set<std::string> columnless(rows.begin(), rows.end());
        siteOfColumn.resize(inPlace ? rows.size() : 0);
        for (std::size_t column = 0; !inPlace && column < columns.size(); ++column)
        {
            if (siteOfLabel.count(columns[column]) == 0 &&
                (IsTotalLabel(columns[column]) ||
                 !GuessRoundTrip(m_heads[m_firstRow].Get(m_firstColumn + column))))
            {
                remarks.push_back("column " + Quote(columns[column]) + " is not read");
                siteOfColumn.push_back(NO_SITE);
                continue;
            }
            const auto [site, fresh] = siteOfLabel.emplace(columns[column], names.size());
            if (fresh)
            {
                names.push_back(columns[column]);
                rowless.push_back(columns[column]);
            }
            columnless.erase(columns[column]);
            siteOfColumn.push_back(site->second);
        }
        if (!inPlace)
        {
            remarks.emplace_back("cells are matched by their labels");
            if (!rowless.empty())
            {
                remarks.push_back("columns without a row: " + ListNames(rowless));
            }
            if (!columnless.empty())
            {
                remarks.push_back("rows without a column: " +
                                  ListNames({columnless.begin(), columnless.end()}));
            }
        }
        if (m_firstColumn > 1)
        {
            remarks.emplace_back("the columns before the labels are not read");
        }
    }

    /** Takes the rows and the columns for these sites, in this order. */
    void Number(std::vector<std::string> sites)
    {
        names = std::move(sites);
        m_siteOfRow.resize(names.size());
        std::iota(m_siteOfRow.begin(), m_siteOfRow.end(), 0);
        siteOfColumn = m_siteOfRow;
    }

    /** Finds a square of values whose diagonal is short, whatever stands above and before it. */
    bool TakeSquare()
    {
        for (m_firstRow = m_top; m_firstRow <= m_top + 1; ++m_firstRow)
        {
            for (m_firstColumn = 0; m_firstColumn < MAX_LABELS; ++m_firstColumn)
            {
                // A number in the corner starts a row of values, not of labels.
                const bool corner = m_firstRow > m_top && m_firstColumn > 0;
                if (!(corner && ParseNumber(m_heads[m_top].cells[0])) &&
                    (corner || m_firstColumn < 2) && IsSquare())
                {
                    std::vector<std::string> sites;
                    for (std::size_t row = m_firstRow; row < m_heads.size(); ++row)
                    {
                        sites.push_back(m_firstColumn > 0
                                            ? std::string(m_heads[row].Get(m_firstColumn - 1))
                                            : std::to_string(sites.size()));
                    }
                    Number(std::move(sites));
                    return true;
                }
            }
        }
        return false;
    }

    bool IsSquare() const
    {
        const std::size_t size = m_heads.size() - m_firstRow;
        const std::size_t width = m_firstColumn + size;
        auto fits = [&](const TextRow& row) {
            return row.cells.size() >= width && row.GetExtent() <= width &&
                   std::count_if(row.cells.begin() + m_firstColumn,
                                 row.cells.begin() + width,
                                 GuessRoundTrip) >= 2;
        };
        if (size < 2 || !fits(m_heads[m_firstRow]) || !fits(m_last))
        {
            return false;
        }
        std::size_t rows = 0;
        std::size_t zeros = 0;
        std::size_t least = 0;
        bool fractions = false;
        for (; rows < std::min<std::size_t>(size, 16); ++rows)
        {
            const TextRow& row = m_heads[m_firstRow + rows];
            const auto own = GuessRoundTrip(row.Get(m_firstColumn + rows));
            bool lowest = own.has_value();
            for (std::size_t column = m_firstColumn; column < width; ++column)
            {
                const double other = GuessRoundTrip(row.Get(column)).value_or(0);
                lowest &= column == m_firstColumn + rows || other == 0 || own < other;
                fractions |= column < 2 && std::trunc(other) != other;
            }
            zeros += own == 0 ? 1 : 0;
            least += lowest ? 1 : 0;
        }
        // Up to three cells a row may as well be a link, but routers have no fractions as names.
        if (width <= 3 || (size <= 3 && m_firstRow > m_top))
        {
            return (zeros == rows && m_firstColumn < 2) || (least == rows && fractions);
        }
        return least * 4 >= rows * 3;
    }

    std::string_view m_text;
    char m_delimiter;
    TextRows m_heads; // the first rows whole, and the first cells of the others
    TextRow m_last;
    std::size_t m_top{0}; // the first row under the titles
    std::size_t m_firstRow{0};
    std::size_t m_firstColumn{0};
    std::vector<std::size_t> m_siteOfRow;
};

/** @return the mark that the first telling cell has */
DecimalMark
FindMark(const MatrixShape& shape, const TopologyText& file, const std::string& unit)
{
    std::optional<DecimalMark> mark = file.options.decimalMark;
    std::optional<std::pair<std::size_t, std::string>> doubtful;
    shape.Visit(
        file.path,
        [&](std::size_t /* site */, std::size_t line, const std::vector<std::string_view>& cells) {
            mark = mark ? mark : FindTellingMark(cells);
            if (const auto cell = doubtful || mark ? std::nullopt : FindAmbiguous(cells))
            {
                doubtful = {line, std::string(cells[*cell])};
            }
            return !mark;
        });
    if (!mark && doubtful)
    {
        return AtLine(file.path, doubtful->first, [&] {
            return GuessMark(doubtful->second, unit, shape.GetDelimiter() == ';');
        });
    }
    return mark.value_or(DecimalMark::Point);
}

} // namespace

std::optional<RouterGraph>
ParseRoundTripMatrix(const TopologyText& file)
{
    const std::string& path = file.path;
    const MatrixShape shape(file.text);
    if (shape.names.empty())
    {
        return std::nullopt;
    }
    const std::string given =
        file.options.delayUnit.empty() ? shape.FindUnitAbove() : file.options.delayUnit;
    const std::string unit = given.empty() ? "ms" : given;
    if (unit == "none")
    {
        throw InputError(path + ": a matrix needs its round trips, and no `delayUnit=none`");
    }
    RoundTrips matrix = WithErrorContext(path, [&shape] { return RoundTrips(shape.names.size()); });
    const DecimalMark mark = FindMark(shape, file, unit);
    shape.Visit(
        path,
        [&](std::size_t site, std::size_t line, const std::vector<std::string_view>& cells) {
            for (std::size_t column = 0; column < cells.size(); ++column)
            {
                const bool read = shape.siteOfColumn[column] != MatrixShape::NO_SITE;
                const auto ms = read ? ParseRoundTrip(cells[column], mark, unit) : 0;
                if (!ms || *ms > 3.6e6)
                {
                    throw InputError(path,
                                     line,
                                     Quote(cells[column]) +
                                         " is not a round trip of up to an hour");
                }
                if (*ms > 0)
                {
                    matrix.SetOneWay(site, shape.siteOfColumn[column], std::llround(*ms * 1e6 / 2));
                }
            }
            return true;
        });
    if (const auto hole = matrix.FillHoles())
    {
        throw InputError(path,
                         shape.GetLine(hole->first),
                         "nothing was measured from site " + Quote(shape.names[hole->first]) +
                             " to " + Quote(shape.names[hole->second]) +
                             ", not even by way of a third");
    }
    return WithErrorContext(path, [&] {
        return matrix.Finish(shape.names, unit, !given.empty(), shape.remarks);
    });
}

} // namespace ns3::discovery
