// SPDX-License-Identifier: GPL-2.0-only

#include "column-reader.h"

#include "cell-parser.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** @return whether the cell is a number with a short word or a sign after it, as `16+` is */
bool
StartsWithNumber(std::string_view cell)
{
    const auto [number, rest] = SplitQuantity(cell);
    return !rest.empty() && IsNumber(number) &&
           rest.find_first_of(" 0123456789") == std::string_view::npos;
}

/** What the bare prefixes of a column, as in `512M` or `80m`, stand before. */
struct PrefixMeaning
{
    /** @param name of the column @param unit that it has, if any */
    PrefixMeaning(std::string_view name, std::string_view unit, const Cells& cells)
    {
        for (const std::string_view cell : cells)
        {
            const std::string_view suffix = SplitQuantity(cell).unit;
            unit = unit.empty() && FindUnit(suffix) ? suffix : unit;
        }
        binary = unit.size() > 1 && unit[1] == 'i';
        if (const auto known = FindUnit(unit))
        {
            base = known->base;
        }
        else if (HasWord(name, "freq frequency clock"))
        {
            base = "Hz";
        }
        else if (HasWord(name, "cpu cpus vcpu core cores") && !HasWord(name, "mem memory cache"))
        {
            base = "cores";
        }
        else if (HasWord(name, "bandwidth bw speed rate link net network nic throughput"))
        {
            base = "bps";
        }
        else if (HasWord(
                     name,
                     "mem memory memtot memuse maxmem ram disk size storage swap swapto swapus "
                     "maxswp maxtmp tmp space cache avail used free total shared quota capacity"))
        {
            base = "B";
        }
    }

    /** @return the cell with a whole unit; nothing if it has no such prefix */
    std::optional<std::string> SpellOut(std::string_view cell) const
    {
        const auto [number, prefix] = SplitQuantity(cell);
        if (prefix.size() != 1 || FindUnit(prefix) || !IsNumber(number))
        {
            return std::nullopt;
        }
        if (prefix == "m" && base == "cores" && ParseNumber(number))
        {
            return std::string(number) + "e-3";
        }
        const std::string unit =
            prefix == "m" && base == "s"
                ? "min"
                : std::string(prefix == "k" ? "K" : prefix) + (binary ? "i" : "") + base;
        return FindUnit(unit) ? std::optional(std::string(number) + " " + unit) : std::nullopt;
    }

    std::string base;
    bool binary{false};
};

} // namespace

ColumnReader::Survey::Survey(const TextTable& table, std::size_t column)
{
    for (const TextRow& row : table.rows)
    {
        const std::string& cell = row.cells[column];
        if (IsMissing(cell, true))
        {
            continue;
        }
        const CellKind kind = Classify(cell);
        ++(kind == CellKind::Text && !StartsWithNumber(cell) ? words : numbers);
        decimalComma |= kind == CellKind::OnlyComma;
        const TextRow*& first = kind == CellKind::Text        ? text
                                : kind == CellKind::Ambiguous ? ambiguous
                                : kind == CellKind::OnlyPoint ? onlyPoint
                                                              : onlyComma;
        if (!first && kind != CellKind::Number)
        {
            first = &row;
        }
    }
}

ColumnReader::ColumnReader(TextTable& table)
    : m_table(table)
{
    for (std::size_t column = 0; column < table.header.cells.size(); ++column)
    {
        const Survey& survey = m_surveys.emplace_back(table, column);
        m_sawPoint |= !survey.text && survey.onlyPoint;
        m_sawComma |= !survey.text && survey.decimalComma;
    }
    // 192.168.100.200 is no number unless the file has decimal commas, or no use for commas.
    for (Survey& survey : m_surveys)
    {
        if (!survey.text && !m_sawComma && (table.delimiter == ',' || table.delimiter == ' ') &&
            table.options.mark != DecimalMark::Comma)
        {
            survey.text = survey.onlyComma;
        }
    }
}

void
ColumnReader::Reject(const TextRow& row, std::size_t column, const std::string& cause) const
{
    throw InputError(m_table.path,
                     row.line,
                     Quote(row.cells[column]) + " in column " +
                         Quote(m_table.header.cells[column]) + " " + cause);
}

Column
ColumnReader::Read(std::size_t column, AttributeOutline outline)
{
    m_table.taken[column] = true;
    const Survey& survey = m_surveys[column];
    if (survey.text && outline.type != AttributeType::String)
    {
        SpellOutPrefixes(column, outline.unit);
    }
    if (!outline.type && survey.text)
    {
        outline.type = AttributeType::String;
        if (const std::string& cell = survey.text->cells[column]; survey.numbers >= survey.words)
        {
            const bool prefix = SplitQuantity(cell).unit.size() == 1 && StartsWithNumber(cell);
            m_table.Note("column " + Quote(outline.name) + " is read as text, because line " +
                         std::to_string(survey.text->line) + " holds " + Quote(cell) +
                         (prefix ? "; if that is a prefix, `rename` the column with a unit, as in "
                                   "'size (GB)'"
                                 : ""));
        }
    }
    Column result{std::move(outline), {}};
    if (result.outline.type != AttributeType::String)
    {
        ReadNumbers(column, result);
        return result;
    }
    for (const TextRow& row : m_table.rows)
    {
        const std::string& cell = row.cells[column];
        result.values.push_back(IsMissing(cell, false) ? std::nullopt : std::optional<Value>(cell));
    }
    return result;
}

/** Rewrites cells such as `512M`, if that leaves only numbers of one kind. @return whether */
bool
ColumnReader::SpellOutPrefixes(std::size_t column, const std::string& unit)
{
    const std::string& name = m_table.header.cells[column];
    const std::string_view stated = Heading(name).unit.empty() ? unit : Heading(name).unit;
    const Cells cells = m_table.GetColumn(column);
    const PrefixMeaning meaning(name, stated, cells);
    std::vector<std::string> spelt;
    std::string example;
    for (const std::string_view cell : cells)
    {
        const auto whole = meaning.SpellOut(cell);
        const bool bare = SplitQuantity(cell).unit.empty() && ParseNumber(cell) != 0.0;
        if (!whole && !IsMissing(cell, true) &&
            (!IsNumber(cell) || (bare && stated.empty() && meaning.base != "cores")))
        {
            return false;
        }
        if (whole && example.empty())
        {
            const auto cores = ParseNumber(*whole);
            example = Quote(cell) + " is taken as " + (cores ? FormatNumber(*cores) : *whole);
        }
        spelt.push_back(whole.value_or(std::string(cell)));
    }
    if (example.empty())
    {
        return false;
    }
    for (std::size_t row = 0; row < spelt.size(); ++row)
    {
        m_table.rows[row].cells[column] = std::move(spelt[row]);
    }
    m_surveys[column] = Survey(m_table, column);
    m_table.Note("in column " + Quote(name) + ", " + example +
                 (meaning.base == "B" && stated.empty() && !meaning.binary
                      ? "; for powers of 1024, `rename` it with a unit such as GiB in brackets"
                      : ""));
    return true;
}

/** The column's own cells decide; then the other columns; then the delimiter. */
DecimalMark
ColumnReader::ChooseMark(std::size_t column) const
{
    const Survey& survey = m_surveys[column];
    if (m_table.options.mark)
    {
        return *m_table.options.mark;
    }
    if (survey.onlyPoint || survey.onlyComma)
    {
        return survey.onlyPoint ? DecimalMark::Point : DecimalMark::Comma;
    }
    if (m_sawPoint != m_sawComma)
    {
        return m_sawPoint ? DecimalMark::Point : DecimalMark::Comma;
    }
    if (survey.ambiguous && (m_sawPoint || (m_table.delimiter != ',' && m_table.delimiter != ' ')))
    {
        Reject(*survey.ambiguous, column, AMBIGUOUS_NUMBER);
    }
    return DecimalMark::Point;
}

void
ColumnReader::ReadNumbers(std::size_t column, Column& result)
{
    const DecimalMark mark = ChooseMark(column);
    std::vector<std::optional<CellNumber>> cells;
    std::string_view firstUnit;
    for (const TextRow& row : m_table.rows)
    {
        const auto& cell = cells.emplace_back(ParseCellNumber(row.cells[column], mark));
        if (!cell && !IsMissing(row.cells[column], true))
        {
            Reject(row,
                   column,
                   mark == DecimalMark::Point ? "is not a number with a decimal point"
                                              : "is not a number with a decimal comma");
        }
        firstUnit = firstUnit.empty() && cell ? cell->unit : firstUnit;
    }

    std::string& unit = result.outline.unit;
    const std::string nameUnit{Heading(m_table.header.cells[column]).unit};
    const std::string bareUnit = nameUnit.empty() ? unit : nameUnit;
    unit = unit.empty() ? nameUnit : unit;
    if (unit.empty() && !firstUnit.empty())
    {
        unit = firstUnit;
        m_table.Note("column " + Quote(result.outline.name) + " is in " + unit);
    }
    const auto to = FindUnit(unit);
    for (std::size_t i = 0; i < cells.size(); ++i)
    {
        auto& value = result.values.emplace_back();
        if (!cells[i])
        {
            continue;
        }
        const auto& [number, own] = *cells[i];
        const bool anyUnit = bareUnit.empty() && (IsCurrency(unit) || number == 0);
        const auto from = !to ? to : FindUnit(!own.empty() ? own : anyUnit ? unit : bareUnit);
        if (to && (!from || from->base != to->base))
        {
            Reject(m_table.rows[i], column, "has no unit that converts to " + unit);
        }
        value = to ? ConvertUnit(number, *from, *to) : number;
        if (result.outline.type == AttributeType::Integer && !value->IsInteger())
        {
            Reject(m_table.rows[i], column, "is not a whole number");
        }
    }
}

Column
ReadOnlyColumn(TextTable part, const AttributeOutline& outline, TextTable& whole)
{
    Column column = ColumnReader(part).Read(0, outline);
    whole.notes.insert(whole.notes.end(), part.notes.begin(), part.notes.end());
    return column;
}

} // namespace ns3::discovery
