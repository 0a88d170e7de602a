// SPDX-License-Identifier: GPL-2.0-only

// A link a line, as in Rocketfuel's latencies and weights, Orbis, NetworkX and spreadsheets.

#include "helper/readers/cell-parser.h"
#include "helper/readers/text-table.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "topology-formats.h"

#include <algorithm>
#include <filesystem>

namespace ns3::discovery
{

namespace
{

/** A text whose lines may end in a link's attributes in braces, as NetworkX writes them. */
struct BracedText
{
    explicit BracedText(std::string_view whole)
    {
        std::size_t number = 0;
        for (const std::string_view line : Split(whole, '\n'))
        {
            const std::size_t open = line.find('{');
            const std::size_t close = line.rfind('}');
            const bool braced = open < close && close != std::string_view::npos;
            const bool comment = line.substr(0, 1) == "%"; // as KONECT writes them
            const std::string_view rest = line.substr(0, comment ? 0 : braced ? open : line.size());
            text.append(braced ? rest.substr(0, rest.find_last_not_of("\" ") + 1) : rest) += '\n';
            if (++number; braced)
            {
                bracesOfLine[number] = line.substr(open + 1, close - open - 1);
            }
        }
    }

    /** @return the attributes in a text such as `'delay': 5, 'name': 'x'` */
    GraphFields GetFields(std::size_t line) const
    {
        auto strip = [](std::string_view word) {
            word = Trim(word);
            const bool quoted =
                word.size() > 1 && word.find_first_of("'\"") == 0 && word.back() == word[0];
            return std::string(quoted ? word.substr(1, word.size() - 2) : word);
        };
        GraphFields fields;
        const auto braces = bracesOfLine.find(line);
        for (std::string_view entry :
             Split(braces == bracesOfLine.end() ? "" : braces->second, ','))
        {
            if (const std::size_t colon = entry.find(':'); colon != std::string_view::npos)
            {
                fields.emplace_back(strip(entry.substr(0, colon)), strip(entry.substr(colon + 1)));
            }
        }
        return fields;
    }

    std::string text; // without them
    std::map<std::size_t, std::string_view> bracesOfLine;
};

/** The lines, cut at one delimiter. */
struct EdgeTable : TextTable
{
    EdgeTable(const TopologyText& file, std::string_view text, char parting)
        : TextTable{file.path, {file.options.decimalMark, file.options.rename}, parting}
    {
        rows = RowScanner(text, delimiter).Scan();
        for (TextRow& row : rows)
        {
            row.cells.resize(row.GetExtent());
        }
        if (!TakeHeader())
        {
            NameByPosition();
        }
        const std::string first = FoldName(header.cells[0]);
        const bool numbered = HasHeader() && header.cells.size() > 2 &&
                              (first == NameByNumber(0) || first == "id" || first == "#" ||
                               HasWord(header.cells[0], "link edge index"));
        const std::size_t start = numbered ? 1 : 0;
        from = Take(Role::Source).value_or(Find(Role::Target) == start ? start + 1 : start);
        to = Take(Role::Target).value_or(from == start ? start + 1 : start);
        taken[from] = taken[to] = true;
        delay = Find(Role::Delay);
        while (fitting < rows.size() && Fits(rows[fitting]))
        {
            ++fitting;
        }
    }

    bool TakeHeader()
    {
        for (std::size_t i = 0; i < std::min(rows.size(), MAX_TITLE_ROWS + 1); ++i)
        {
            SetHeader(rows[i]);
            const auto source = Find(Role::Source);
            const auto target = Find(Role::Target);
            auto isSure = [this](std::optional<std::size_t> column, Role role) {
                return column && RankName(header.cells[*column], role) < LOOSE_RANK;
            };
            // Routers may be called src1 and dst1, so other names need numbers below them.
            const bool words = rows[i].CountValues() == 0 && i + 1 < rows.size() &&
                               rows[i + 1].CountValues() > 0 && rows[i + 1].cells.size() > 1 &&
                               rows[i].cells.size() >= rows[i + 1].cells.size();
            if ((isSure(source, Role::Source) && isSure(target, Role::Target)) ||
                (words && source && target && source != target) || (words && NamesNumbers(i)))
            {
                rows.erase(rows.begin(), rows.begin() + i + 1);
                return true;
            }
        }
        return false;
    }

    /** @return whether a row has a word above a column of numbers, and is as wide as the last */
    bool NamesNumbers(std::size_t row) const
    {
        const std::vector<std::string>& names = rows[row].cells;
        for (std::size_t column = 0;
             names.size() == rows.back().cells.size() && column < names.size();
             ++column)
        {
            if (!IsMissing(names[column], true) &&
                std::all_of(rows.begin() + row + 1, rows.end(), [column](const TextRow& below) {
                    return IsNumber(below.Get(column)) ||
                           (column > 1 && IsMissing(below.Get(column), true));
                }))
            {
                return true;
            }
        }
        return false;
    }

    /** The ends come first, and then the delay. Further columns need names from the user. */
    void NameByPosition()
    {
        std::size_t width = 2;
        for (const TextRow& row : rows)
        {
            width = std::max(width, row.cells.size());
        }
        SetHeader({0, std::vector<std::string>(width)});
        if (std::count(renamed.begin(), renamed.end(), true) == 0)
        {
            SetHeader({0, std::vector<std::string>(std::min<std::size_t>(width, 3))});
            if (width > 2)
            {
                header.cells[2] = GetRoleName(Role::Delay);
            }
        }
    }

    bool Fits(const TextRow& row) const
    {
        const std::string_view time = row.Get(delay.value_or(SIZE_MAX));
        // Between spaces, a cell that is left out cannot be told from a line that was cut off.
        const std::size_t width = header.cells.size();
        return !row.Get(from).empty() && !row.Get(to).empty() &&
               (delimiter == ' ' ? row.cells.size() == width : row.cells.size() <= width) &&
               (IsMissing(time, true) || IsNumber(time));
    }

    bool IsWhole() const
    {
        return fitting == rows.size() && !rows.empty();
    }

    /** @return how likely it is the right reading of a file with a fault */
    std::pair<bool, std::size_t> GetPromise() const
    {
        return {HasHeader(), fitting};
    }

    std::size_t fitting{0}; // the rows before the first that is no link
    std::size_t from{0};
    std::size_t to{1};
    std::optional<std::size_t> delay;
};

/** Cells that spaces part may be parted by another delimiter too, as in `a, b, 1`. */
EdgeTable
WeighAgainstSpaces(const TopologyText& file, std::string_view text, EdgeTable spaced)
{
    for (const char delimiter : DELIMITERS.substr(1))
    {
        if (file.lines.back().text.find(delimiter) == std::string_view::npos)
        {
            continue;
        }
        EdgeTable table(file, text, delimiter);
        if (!table.IsWhole())
        {
            continue;
        }
        const std::vector<std::string>& words = spaced.rows[0].cells;
        const bool standsOut = words[0].back() == delimiter ||
                               std::count(words.begin(), words.end(), std::string{delimiter}) > 0;
        if (!table.HasHeader() && !spaced.HasHeader() && !standsOut)
        {
            throw InputError(file.path,
                             table.rows[0].line,
                             "the cells may be parted by spaces or by " + Quote({&delimiter, 1}) +
                                 "; add a header such as 'from to delay'");
        }
        if (standsOut || !spaced.HasHeader())
        {
            return table;
        }
    }
    return spaced;
}

/** Names may hold spaces or commas, so each delimiter is tried. */
EdgeTable
ChooseEdgeTable(const TopologyText& file, std::string_view text)
{
    EdgeTable best(file, text, ' ');
    if (best.IsWhole())
    {
        return WeighAgainstSpaces(file, text, std::move(best));
    }
    for (const char delimiter : FindDelimiter(text) + std::string(DELIMITERS))
    {
        if (delimiter == ' ' || text.find(delimiter) == std::string_view::npos)
        {
            continue;
        }
        EdgeTable table(file, text, delimiter);
        if (table.IsWhole())
        {
            return table;
        }
        if (table.GetPromise() > best.GetPromise())
        {
            best = std::move(table);
        }
    }
    if (!best.rows.empty())
    {
        const TextRow& row = best.rows[best.fitting];
        throw InputError(
            file.path,
            row.line,
            "expected a link like the others, as 'ROUTER ROUTER [DELAY]', or else a "
            "square matrix or another format that the manual lists; not " +
                Quote(Join(row.cells, std::string(1, best.delimiter))) +
                (row.cells.size() > 3 && !best.HasHeader()
                     ? "; more columns need a header, or names as in `rename=column4=delay`"
                     : ""));
    }
    return best;
}

/** Rewrites the numbers of the columns that the builder will read, as C has them. */
void
NormalizeNumbers(EdgeTable& table, const std::string& delayUnit)
{
    std::vector<std::pair<std::size_t, Role>> columns;
    std::optional<DecimalMark> told;
    for (const Role role : {Role::Delay, Role::RoundTrip, Role::Rate, Role::Length})
    {
        if (const auto column = table.Take(role))
        {
            columns.emplace_back(*column, role);
            told = told ? told : FindTellingMark(table.GetColumn(*column));
        }
    }
    for (const auto& [column, role] : columns)
    {
        const std::string& name = table.header.cells[column];
        const Cells cells = table.GetColumn(column);
        const bool sure = RankName(name, role) < LOOSE_RANK && role != Role::Length;
        const char* base = role == Role::Rate ? "bps" : "s";
        const std::string unit = !sure ? "" : AtLine(table.path, table.GetHeaderLine(), [&] {
            return GetUnitOfHeading(name, base);
        });
        auto mark = table.options.mark ? table.options.mark : FindTellingMark(cells);
        mark = mark ? mark : told;
        if (const auto row = mark ? std::nullopt : FindAmbiguous(cells))
        {
            const bool time = role == Role::Delay || role == Role::RoundTrip;
            mark = AtLine(table.path, table.rows[*row].line, [&] {
                return GuessMark(cells[*row],
                                 !unit.empty() || !time ? unit : delayUnit,
                                 table.delimiter == ';');
            });
        }
        for (TextRow& row : table.rows)
        {
            const std::string_view cell = row.Get(column);
            const auto number = ParseCellNumber(cell, mark.value_or(DecimalMark::Point));
            if (!number && IsNumber(cell))
            {
                throw InputError(table.path,
                                 row.line,
                                 Quote(cell) + " is not a number like the others of its column");
            }
            if (number && sure && role == Role::Rate && unit.empty() && number->unit.empty())
            {
                throw InputError(table.path,
                                 row.line,
                                 "a rate needs a unit, in its cell or in its column's name, as "
                                 "`rename=" +
                                     name + "=rate_Mbps` gives it");
            }
            if (number)
            {
                row.cells[column] = FormatNumber(number->number).append(number->unit);
            }
        }
    }
}

} // namespace

RouterGraph
ParseEdgeList(const TopologyText& file)
{
    const BracedText braced(file.text);
    EdgeTable table = ChooseEdgeTable(file, braced.text);
    TopologyOptions options = file.options;
    // Only the name tells Rocketfuel's two kinds of file apart.
    const std::string name = ToLower(std::filesystem::path(file.path).filename().string());
    if (options.delayUnit.empty() && !table.HasHeader() &&
        name.find("weights") != std::string::npos)
    {
        options.delayUnit = "none";
    }
    const std::string& unit = options.delayUnit;
    const bool named =
        FindRole(table.header.cells, Role::Source) && FindRole(table.header.cells, Role::Target);
    NormalizeNumbers(table, unit.empty() ? "ms" : unit == "none" ? "s" : unit);
    GraphBuilder builder(file.path,
                         unit == "none" && table.delay
                             ? "an edge list with weights, which are no delays (`delayUnit`)"
                             : "an edge list",
                         options,
                         GraphBuilder::Listing::BothWays);
    if (table.HasHeader() && !named)
    {
        builder.Note("a link's ends are taken to be " +
                     ListNames({table.header.cells[table.from], table.header.cells[table.to]}) +
                     ", unless `rename` names a source and a target");
    }
    // The builder renames for itself, so it gets the names as they are written.
    TextRow written =
        table.HasHeader()
            ? CutLine(Split(braced.text, '\n')[table.header.line - 1], 0, table.delimiter)
            : TextRow();
    written.cells.resize(table.header.cells.size());
    for (std::size_t column = 0; column < written.cells.size(); ++column)
    {
        std::string& cell = written.cells[column];
        cell = !cell.empty()           ? cell
               : table.renamed[column] ? NameByNumber(column)
                                       : table.header.cells[column];
    }
    for (const TextRow& row : table.rows)
    {
        GraphFields fields = braced.GetFields(row.line);
        for (std::size_t column = 0; column < written.cells.size(); ++column)
        {
            if (column != table.from && column != table.to)
            {
                fields.emplace_back(written.cells[column], row.Get(column));
            }
        }
        AtLine(file.path, row.line, [&] {
            builder.TakeNode(row.cells[table.from]);
            builder.TakeNode(row.cells[table.to]);
            builder.AddEdge(row.cells[table.from], row.cells[table.to], fields);
        });
    }
    return builder.Finish();
}

} // namespace ns3::discovery
