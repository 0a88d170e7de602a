// SPDX-License-Identifier: GPL-2.0-only

// A link a line, as in Rocketfuel's latencies and weights, Orbis, NetworkX and spreadsheets.

#include "cell-parser.h"
#include "csv-reader.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "topology-formats.h"

#include <algorithm>
#include <filesystem>

namespace ns3::discovery
{

namespace
{

constexpr std::size_t NO_COLUMN = SIZE_MAX;

/** The lines, cut at one delimiter. A space stands for any white space. */
struct EdgeTable
{
    EdgeTable(const TopologyText& file, char parting)
        : delimiter(parting)
    {
        for (const TextLine& line : file.lines)
        {
            // NetworkX ends a line with the link's attributes.
            const std::size_t open = line.text.find('{');
            const std::size_t close = line.text.rfind('}');
            const bool braced = open < close && close != std::string_view::npos;
            const Cells cells =
                SplitFilledCells(line.text.substr(0, braced ? open : line.text.size()), delimiter);
            if (!cells.empty())
            {
                rows.push_back({line.number, {cells.begin(), cells.end()}});
            }
            if (braced && close > open + 1)
            {
                bracesOfLine[line.number] = line.text.substr(open + 1, close - open - 1);
            }
        }
        TakeHeader();
        for (const CsvRow& row : rows)
        {
            if (!Fits(row))
            {
                break;
            }
            ++fitting;
        }
    }

    void TakeHeader()
    {
        constexpr std::size_t MAX_TITLE_ROWS = 4;
        for (std::size_t i = 0; i < std::min(rows.size(), MAX_TITLE_ROWS + 1); ++i)
        {
            const auto& names = rows[i].cells;
            const auto source =
                FindColumn(names, {"source", "src", "from", "node1", "router1", "fromnode"});
            const auto target = FindColumn(
                names,
                {"target", "dst", "dest", "destination", "to", "node2", "router2", "tonode"});
            if (source && target)
            {
                from = *source;
                to = *target;
                delay = FindColumn(names, {"delay", "latency"}).value_or(NO_COLUMN);
                rate = FindColumn(names, {"rate", "datarate", "bandwidth", "capacity", "speed"})
                           .value_or(NO_COLUMN);
                header = names;
                headerLine = rows[i].line;
                rows.erase(rows.begin(), rows.begin() + i + 1);
                return;
            }
        }
        const bool third = std::any_of(rows.begin(), rows.end(), [](const CsvRow& row) {
            return row.cells.size() > 2;
        });
        delay = third ? 2 : NO_COLUMN;
    }

    static std::string_view GetCell(const CsvRow& row, std::size_t column)
    {
        return column < row.cells.size() ? std::string_view(row.cells[column]) : "";
    }

    bool Fits(const CsvRow& row) const
    {
        const std::string_view time = GetCell(row, delay);
        // Between spaces, a cell that is left out cannot be told from a line that was cut off.
        const std::size_t width = header.empty() ? (delay == NO_COLUMN ? 2 : 3) : header.size();
        return !GetCell(row, from).empty() && !GetCell(row, to).empty() &&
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
        return {!header.empty(), fitting};
    }

    char delimiter;
    std::vector<std::string> header;
    std::size_t headerLine{0};
    std::vector<CsvRow> rows;
    std::size_t fitting{0}; // the rows before the first that is no link
    std::size_t from{0};
    std::size_t to{1};
    std::size_t delay{NO_COLUMN};
    std::size_t rate{NO_COLUMN};
    std::map<std::size_t, std::string_view> bracesOfLine; // what is in them
};

/** Cells that spaces part may be parted by another delimiter too, as in `a, b, 1`. */
EdgeTable
WeighAgainstSpaces(const TopologyText& file, EdgeTable spaced)
{
    for (const char delimiter : {';', '|', ','})
    {
        if (file.lines.back().text.find(delimiter) == std::string_view::npos)
        {
            continue;
        }
        EdgeTable table(file, delimiter);
        if (!table.IsWhole())
        {
            continue;
        }
        const std::vector<std::string>& words = spaced.rows[0].cells;
        const bool standsOut = words[0].back() == delimiter ||
                               std::count(words.begin(), words.end(), std::string{delimiter}) > 0;
        if (table.header.empty() && !standsOut)
        {
            throw InputError(file.path,
                             table.rows[0].line,
                             "the cells may be parted by spaces or by " + Quote({&delimiter, 1}) +
                                 "; add a header such as 'from to delay'");
        }
        if (spaced.header.empty())
        {
            return table;
        }
    }
    return spaced;
}

/** Names may hold spaces or commas, so each delimiter is tried. */
EdgeTable
ChooseEdgeTable(const TopologyText& file)
{
    EdgeTable best(file, ' ');
    if (best.IsWhole())
    {
        return WeighAgainstSpaces(file, std::move(best));
    }
    for (const char delimiter : {'\t', ';', '|', ','})
    {
        if (file.text.find(delimiter) == std::string_view::npos)
        {
            continue;
        }
        EdgeTable table(file, delimiter);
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
        const CsvRow& row = best.rows[best.fitting];
        throw InputError(
            file.path,
            row.line,
            "expected a link like the others, as 'ROUTER ROUTER [DELAY]', or else "
            "GraphML, GML, BRITE, Inet, a Rocketfuel map, AS relationships or a square "
            "matrix with a diagonal of 0; not " +
                Quote(Join(row.cells, std::string(1, best.delimiter))));
    }
    return best;
}

/** A column of delays or rates. */
struct LinkColumn
{
    LinkColumn(const TopologyText& file,
               const EdgeTable& table,
               std::size_t column,
               const char* base)
    {
        for (const CsvRow& row : table.rows)
        {
            cells.push_back(EdgeTable::GetCell(row, column));
        }
        if (column < table.header.size())
        {
            AtLine(file.path, table.headerLine, [&] {
                unit = GetUnitOfHeading(table.header[column], base);
            });
        }
    }

    /** @return a cell as a number with a unit, if any; empty if it is missing */
    std::string Read(std::size_t row, DecimalMark mark) const
    {
        if (const auto number = ParseCellNumber(cells[row], mark))
        {
            return FormatNumber(number->number).append(number->unit.empty() ? unit : number->unit);
        }
        if (!IsMissing(cells[row], true))
        {
            throw InputError(Quote(cells[row]) + " is not a number like the others of its column");
        }
        return "";
    }

    std::vector<std::string_view> cells;
    std::string unit; // of its heading
};

DecimalMark
ChooseEdgeMark(const TopologyText& file,
               const EdgeTable& table,
               const LinkColumn& column,
               const LinkColumn& other,
               const std::string& unit)
{
    for (const auto mark :
         {file.options.decimalMark, FindTellingMark(column.cells), FindTellingMark(other.cells)})
    {
        if (mark)
        {
            return *mark;
        }
    }
    DecimalMark mark = DecimalMark::Point;
    if (const auto row = FindAmbiguous(column.cells))
    {
        AtLine(file.path, table.rows[*row].line, [&] {
            mark = GuessMark(column.cells[*row], unit, table.delimiter == ';');
        });
    }
    return mark;
}

/** @return the attributes in a text such as `'delay': 5, 'name': 'x'` */
GraphBuilder::Fields
ParseBraces(std::string_view text)
{
    auto strip = [](std::string_view word) {
        word = Trim(word);
        const bool quoted = word.size() > 1 && word.front() == '\'' && word.back() == '\'';
        return quoted ? word.substr(1, word.size() - 2) : Unquote(word);
    };
    GraphBuilder::Fields fields;
    for (std::string_view entry : Split(text, ','))
    {
        if (const std::size_t colon = entry.find(':'); colon != std::string_view::npos)
        {
            fields[ToLower(strip(entry.substr(0, colon)))] = strip(entry.substr(colon + 1));
        }
    }
    return fields;
}

std::string
DescribeEdgeTable(const EdgeTable& table, const std::string& unit)
{
    std::string text = "an edge list";
    if (table.delay != NO_COLUMN)
    {
        text += unit == "none"
                    ? " with weights, which are no delays (`delayUnit`)"
                    : " with one-way delays in column " + std::to_string(table.delay + 1);
    }
    const std::string unread =
        DescribeUnread(table.header, {table.from, table.to, table.delay, table.rate});
    return text +
           (table.bracesOfLine.empty()
                ? ""
                : ", of whose attributes in braces only a delay or latency is read") +
           (unread.empty() ? "" : "; " + unread);
}

} // namespace

RouterGraph
ParseEdgeList(const TopologyText& file)
{
    const EdgeTable table = ChooseEdgeTable(file);
    TopologyOptions options = file.options;
    // Only the name tells Rocketfuel's two kinds of file apart.
    const std::string name = ToLower(std::filesystem::path(file.path).filename().string());
    if (options.delayUnit.empty() && table.header.empty() &&
        name.find("weights") != std::string::npos)
    {
        options.delayUnit = "none";
    }
    const LinkColumn delays(file, table, table.delay, "s");
    const LinkColumn rates(file, table, table.rate, "bps");
    const std::string unit = !delays.unit.empty()        ? delays.unit
                             : options.delayUnit.empty() ? "ms"
                                                         : options.delayUnit;
    const DecimalMark delayMark =
        ChooseEdgeMark(file, table, delays, rates, unit == "none" ? "s" : unit);
    const DecimalMark rateMark = ChooseEdgeMark(file, table, rates, delays, "bps");
    GraphBuilder builder(DescribeEdgeTable(table, options.delayUnit), options, true);
    for (std::size_t i = 0; i < table.rows.size(); ++i)
    {
        const CsvRow& row = table.rows[i];
        AtLine(file.path, row.line, [&] {
            std::string delay = delays.Read(i, delayMark);
            if (const auto braces = table.bracesOfLine.find(row.line);
                delay.empty() && braces != table.bracesOfLine.end())
            {
                delay = FindDelay(ParseBraces(braces->second)).value_or("");
            }
            const std::string rate = rates.Read(i, rateMark);
            if (!rate.empty() && SplitQuantity(rate).unit.empty())
            {
                throw InputError("a rate needs a unit, in its cell or in its column's name");
            }
            const uint32_t from = builder.TakeRouter(row.cells[table.from]);
            builder.AddLink(from,
                            builder.TakeRouter(row.cells[table.to]),
                            delay.empty() ? std::nullopt : builder.ParseDelay(delay),
                            rate.empty() ? std::nullopt
                                         : std::optional(ParseLinkRate(rate, "bps")));
        });
    }
    return builder.Finish();
}

} // namespace ns3::discovery
