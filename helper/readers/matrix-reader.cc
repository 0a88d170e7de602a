// SPDX-License-Identifier: GPL-2.0-only

#include "cell-parser.h"
#include "csv-reader.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "topology-formats.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

constexpr int64_t HOLE = -1;
constexpr std::size_t MAX_SITES = 10000;

/** @return what parts the cells of a line; a space stands for any white space */
char
FindDelimiter(std::string_view line)
{
    for (char delimiter : {';', '\t', '|', ','})
    {
        if (line.find(delimiter) != std::string_view::npos)
        {
            return delimiter;
        }
    }
    return ' ';
}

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

bool
IsValue(std::string_view cell)
{
    return ParseRoundTrip(cell, DecimalMark::Point) || ParseRoundTrip(cell, DecimalMark::Comma);
}

bool
IsDiagonal(std::string_view cell)
{
    return ParseRoundTrip(cell, DecimalMark::Point) == 0 ||
           ParseRoundTrip(cell, DecimalMark::Comma) == 0;
}

/** The lines of a matrix, whose rows and columns may have labels. */
struct Grid
{
    explicit Grid(std::string_view text)
    {
        const std::vector<std::string_view> all = Split(text, '\n');
        for (std::size_t i = 0; i < all.size(); ++i)
        {
            // Not trimmed, since a tab at either end stands beside an empty cell.
            if (Trim(all[i]).find_first_not_of(" \t,;") != std::string_view::npos &&
                Trim(all[i]).substr(0, 1) != "#")
            {
                rows.push_back({i + 1, all[i]});
            }
        }
        if (rows.size() < 2)
        {
            return;
        }
        delimiter = FindDelimiter(Trim(rows.back().text));
        constexpr int MAX_TITLE_ROWS = 3;
        for (int titles = 0; !TakeShape() && titles < MAX_TITLE_ROWS && StartsWithTitle(); ++titles)
        {
            DropHeading();
        }
    }

    /** A title or the corner may name the unit, as in `RTT (us)`. */
    void DropHeading()
    {
        const std::string written = ToLower(
            Heading(SplitCells(rows[0].text, delimiter == ' ' ? '\t' : delimiter)[0]).suffix);
        if (FindUnit(written).value_or(Unit{}).base == "s")
        {
            unit = written;
        }
        rows.erase(rows.begin());
    }

    bool StartsWithTitle() const
    {
        const Cells cells = SplitCells(rows[0].text, delimiter);
        auto isWord = [](std::string_view cell) { return !IsValue(cell); };
        return rows.size() > 2 && isWord(cells[0]) &&
               std::count_if(cells.begin(), cells.end(), isWord) >=
                   std::count_if(
                       cells.begin(),
                       cells.end(),
                       [](std::string_view cell) { return ParseNumber(cell).has_value(); }) &&
               cells.size() - std::count(cells.begin(), cells.end(), "") !=
                   SplitCells(rows.back().text, delimiter).size();
    }

    /** @return whether the rows are a matrix, which then begins at the first */
    bool TakeShape()
    {
        // The diagonal is empty or 0, which tells where the first row's values begin.
        for (std::size_t skipped = HasNumberedLabels() ? 1 : 0; skipped <= 1; ++skipped)
        {
            for (firstColumn = 0; firstColumn <= 1; ++firstColumn)
            {
                if (HasShape(skipped))
                {
                    labels = skipped == 1 && firstColumn == 1 ? SplitCells(rows[0].text, delimiter)
                                                              : Cells();
                    if (skipped > 0)
                    {
                        DropHeading();
                    }
                    isMatrix = true;
                    return true;
                }
            }
        }
        return false;
    }

    /** Numbers as labels look like values, but for an empty corner that the diagonal lacks. */
    bool HasNumberedLabels() const
    {
        const Cells top = SplitCells(rows.front().text, delimiter);
        const Cells bottom = SplitCells(rows.back().text, delimiter);
        const std::size_t last = rows.size() - 1;
        if (top.size() <= last || bottom.size() <= last || !top.front().empty())
        {
            return false;
        }
        const double first = ParseNumber(top[1]).value_or(-1);
        return !bottom[last].empty() || ((first == 0 || first == 1) && last > 1 &&
                                         ParseNumber(top[last]) == first + last - 1);
    }

    bool HasShape(std::size_t skipped) const
    {
        const std::size_t size = rows.size() - skipped;
        if (skipped == 1 && firstColumn == 1 && ParseNumber(SplitCells(rows[0].text, delimiter)[0]))
        {
            return false; // a number in the corner starts a row of values, not of labels
        }
        // Three rows may as well be three links, so then the middle one is looked at too.
        for (const std::size_t row : {std::size_t{0}, size == 3 ? 1 : size - 1, size - 1})
        {
            const Cells cells = GetCells(rows[skipped + row], size);
            if (size < 2 || cells.size() != size || !IsDiagonal(cells[row]) ||
                std::count_if(cells.begin(), cells.end(), IsValue) < 2)
            {
                return false;
            }
        }
        return true;
    }

    Cells GetCells(const TextLine& row, std::size_t size) const
    {
        Cells cells = SplitCells(row.text, delimiter);
        cells.erase(cells.begin(), cells.begin() + std::min(firstColumn, cells.size()));
        while (cells.size() > size && cells.back().empty())
        {
            cells.pop_back();
        }
        return cells;
    }

    std::vector<TextLine> rows;
    Cells labels; // of the columns, if the rows have some too
    std::string unit;
    char delimiter{' '};
    std::size_t firstColumn{0};
    bool isMatrix{false};
};

/** @return the mark that the first telling cell has */
DecimalMark
FindMark(const Grid& grid, const TopologyText& file, const std::string& unit)
{
    std::optional<TextLine> doubtful;
    for (const TextLine& row : grid.rows)
    {
        const Cells cells = grid.GetCells(row, grid.rows.size());
        if (const auto mark =
                file.options.decimalMark ? file.options.decimalMark : FindTellingMark(cells))
        {
            return *mark;
        }
        if (const auto cell = doubtful ? std::nullopt : FindAmbiguous(cells))
        {
            doubtful = {row.number, cells[*cell]};
        }
    }
    DecimalMark mark = DecimalMark::Point;
    if (doubtful)
    {
        AtLine(file.path, doubtful->number, [&] {
            mark = GuessMark(doubtful->text, unit, grid.delimiter == ';');
        });
    }
    return mark;
}

/** @return the one-way delays in ns, row by row */
std::vector<int64_t>
ReadDelays(const Grid& grid, const TopologyText& file, const std::string& unit)
{
    const std::string& path = file.path;
    const std::size_t size = grid.rows.size();
    const DecimalMark mark = FindMark(grid, file, unit);
    std::vector<int64_t> delays;
    for (const TextLine& row : grid.rows)
    {
        const Cells cells = grid.GetCells(row, size);
        if (cells.size() != size)
        {
            throw InputError(path,
                             row.number,
                             "a matrix of " + std::to_string(size) +
                                 " rows needs as many values in each, not " +
                                 std::to_string(cells.size()));
        }
        const std::size_t corner = grid.labels.size() > size ? 1 : 0;
        const auto own = std::find(grid.labels.begin() + corner,
                                   grid.labels.end(),
                                   SplitCells(row.text, grid.delimiter).front());
        if (own != grid.labels.end() &&
            *own != grid.labels[std::min(corner + delays.size() / size, grid.labels.size() - 1)])
        {
            throw InputError(path,
                             row.number,
                             "row " + Quote(*own) + " is not in the place of its column");
        }
        for (std::string_view cell : cells)
        {
            const auto ms = ParseRoundTrip(cell, mark, unit);
            if (!ms || *ms > 3.6e6)
            {
                throw InputError(path,
                                 row.number,
                                 Quote(cell) + " is not a round trip of up to an hour");
            }
            const bool diagonal = delays.size() % (size + 1) == 0;
            if (diagonal && *ms > 0)
            {
                throw InputError(path,
                                 row.number,
                                 Quote(cell) + " is on the diagonal, which must be 0 or empty");
            }
            delays.push_back(diagonal ? 0 : *ms > 0 ? std::llround(*ms * 1e6 / 2) : HOLE);
        }
    }
    return delays;
}

/** A hole takes the other direction, or else the shortest way through one more site. */
int64_t
FillHole(const std::vector<int64_t>& delays, std::size_t size, std::size_t from, std::size_t to)
{
    auto measured = [&](std::size_t a, std::size_t b) {
        return delays[a * size + b] != HOLE ? delays[a * size + b] : delays[b * size + a];
    };
    int64_t best = measured(from, to);
    for (std::size_t via = 0; measured(from, to) == HOLE && via < size; ++via)
    {
        const int64_t first = measured(from, via);
        const int64_t second = measured(to, via);
        if (first != HOLE && second != HOLE && (best == HOLE || first + second < best))
        {
            best = first + second;
        }
    }
    return best;
}

} // namespace

std::optional<RouterGraph>
ParseRoundTripMatrix(const TopologyText& file)
{
    const std::string& path = file.path;
    const Grid grid(file.text);
    const std::string& given = file.options.delayUnit.empty() ? grid.unit : file.options.delayUnit;
    const std::string unit = given.empty() ? "ms" : given;
    if (!grid.isMatrix)
    {
        return std::nullopt;
    }
    const std::size_t size = grid.rows.size();
    if (size > MAX_SITES)
    {
        throw InputError(path + ": a matrix has at most " + std::to_string(MAX_SITES) + " rows");
    }
    if (unit == "none")
    {
        throw InputError(path + ": a matrix needs its round trips, and no `delayUnit=none`");
    }
    const std::vector<int64_t> measured = ReadDelays(grid, file, unit);
    std::vector<int64_t> known;
    std::copy_if(measured.begin(), measured.end(), std::back_inserter(known), [](int64_t delay) {
        return delay > 0;
    });
    std::sort(known.begin(), known.end());
    const double medianMs =
        known.empty() ? 0 : static_cast<double>(known[known.size() / 2]) * 2 / 1e6;
    if (medianMs > 5000 && given.empty())
    {
        throw InputError(path + ": the median round trip would be " + FormatNumber(medianMs) +
                         " ms; name the unit with `delayUnit`");
    }

    std::vector<int64_t> delays = measured;
    for (std::size_t i = 0; i < delays.size(); ++i)
    {
        delays[i] = delays[i] == HOLE ? FillHole(measured, size, i / size, i % size) : delays[i];
        if (delays[i] == HOLE)
        {
            throw InputError(path,
                             grid.rows[i / size].number,
                             "nothing was measured from this site to number " +
                                 std::to_string(i % size + 1) + ", not even by way of a third");
        }
    }
    if (size > 2 && given.empty() && medianMs == 1 && known.front() == known.back())
    {
        throw InputError(path +
                         ": a matrix of 0 and 1 has no round trips; save it as an edge list");
    }
    RouterGraph graph;
    for (std::size_t site = 0; site < size; ++site)
    {
        graph.AddRouter(std::to_string(site));
    }
    graph.SetMatrix(std::move(delays));
    graph.AddNote("read as round trips between " + std::to_string(size) + " sites, in " + unit +
                  " (`delayUnit`), with a median of " + FormatNumber(medianMs) + " ms; " +
                  std::to_string(std::count(measured.begin(), measured.end(), HOLE)) +
                  " holes were filled");
    return graph;
}

} // namespace ns3::discovery
