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
            const std::size_t brace = line.text.back() == '}' ? line.text.find(" {") : SIZE_MAX;
            braces |= brace < line.text.size() && line.text.size() - brace > 3;
            std::vector<std::string> cells = SplitRow(line.text.substr(0, brace), delimiter);
            if (!cells.empty())
            {
                rows.push_back({line.number, std::move(cells)});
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
               (IsMissing(time, true) || ParseCellNumber(time, DecimalMark::Point) ||
                ParseCellNumber(time, DecimalMark::Comma));
    }

    bool IsWhole() const
    {
        return fitting == rows.size() && !rows.empty();
    }

    char delimiter;
    std::vector<std::string> header;
    std::vector<CsvRow> rows;
    std::size_t fitting{0}; // the rows before the first that is no link
    std::size_t from{0};
    std::size_t to{1};
    std::size_t delay{NO_COLUMN};
    std::size_t rate{NO_COLUMN};
    bool braces{false};
};

/** Names may hold spaces or commas, so each delimiter is tried. */
EdgeTable
ChooseEdgeTable(const TopologyText& file)
{
    EdgeTable best(file, ' ');
    for (const char delimiter : {'\t', ';', '|', ','})
    {
        if ((best.IsWhole() ? file.lines.back().text : file.text).find(delimiter) == SIZE_MAX ||
            (best.IsWhole() && (best.delimiter != ' ' || delimiter == '\t')))
        {
            continue;
        }
        EdgeTable table(file, delimiter);
        const std::string& word = best.IsWhole() ? best.rows[0].cells[0] : std::string();
        if (table.IsWhole() && best.IsWhole() && table.header.empty() && word.back() != delimiter &&
            std::count(best.rows[0].cells.begin(),
                       best.rows[0].cells.end(),
                       std::string(1, delimiter)) == 0)
        {
            throw InputError(file.path,
                             table.rows[0].line,
                             "the cells may be parted by spaces or by " + Quote({&delimiter, 1}) +
                                 "; add a header such as 'from to delay'");
        }
        if (table.IsWhole() ? best.header.empty() || !best.IsWhole()
                            : !best.IsWhole() && table.fitting > best.fitting)
        {
            best = std::move(table);
        }
    }
    if (!best.IsWhole() && !best.rows.empty())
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

/** @return the cell of each row as a number with a unit, if any; empty where it is missing */
std::vector<std::string>
ReadQuantities(const TopologyText& file, const EdgeTable& table, std::size_t column)
{
    std::vector<std::string_view> cells;
    cells.reserve(table.rows.size());
    for (const CsvRow& row : table.rows)
    {
        cells.push_back(EdgeTable::GetCell(row, column));
    }
    // No delay is thousands of ms, so a comma in one is a decimal mark.
    const bool comma =
        column == table.delay && std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
            return cell.find(',') != std::string_view::npos;
        });
    const DecimalMark mark =
        FindTellingMark(cells).value_or(comma ? DecimalMark::Comma : DecimalMark::Point);
    const std::string_view nameUnit =
        column < table.header.size() ? FindUnitInName(table.header[column]) : "";
    std::vector<std::string> quantities(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i)
    {
        if (const auto number = ParseCellNumber(cells[i], mark))
        {
            quantities[i] =
                FormatNumber(number->number).append(number->unit.empty() ? nameUnit : number->unit);
        }
        else if (!IsMissing(cells[i], true))
        {
            throw InputError(file.path,
                             table.rows[i].line,
                             Quote(cells[i]) + " is not a number like the others of its column");
        }
    }
    return quantities;
}

std::string
DescribeEdgeTable(const EdgeTable& table, const std::string& unit, bool weights)
{
    std::string text = "an edge list";
    if (weights)
    {
        text += " with weights, which are no delays (--delayUnit)";
    }
    else if (table.delay != NO_COLUMN)
    {
        text += " with one-way delays in column " + std::to_string(table.delay + 1) + ", in " +
                (unit.empty() ? "ms" : unit) + " unless they say otherwise (--delayUnit)";
    }
    return text + (table.braces ? ", without the attributes in braces" : "");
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
    const bool weights = options.delayUnit == "none" && table.delay != NO_COLUMN;
    GraphBuilder builder(DescribeEdgeTable(table, options.delayUnit, weights), options, true);
    const std::vector<std::string> delays = ReadQuantities(file, table, table.delay);
    const std::vector<std::string> rates = ReadQuantities(file, table, table.rate);
    for (std::size_t i = 0; i < table.rows.size(); ++i)
    {
        const CsvRow& row = table.rows[i];
        file.AtLine(row.line, [&] {
            if (!rates[i].empty() && SplitQuantity(rates[i]).unit.empty())
            {
                throw InputError("a rate needs a unit, in its cell or in its column's name");
            }
            const uint32_t from = builder.TakeRouter(row.cells[table.from]);
            builder.AddLink(from,
                            builder.TakeRouter(row.cells[table.to]),
                            delays[i].empty() ? std::nullopt : builder.ParseDelay(delays[i]),
                            rates[i].empty() ? std::nullopt
                                             : std::optional(ParseLinkRate(rates[i], "bps")));
        });
    }
    return builder.Finish();
}

} // namespace ns3::discovery
