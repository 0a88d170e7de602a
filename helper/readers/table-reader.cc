// SPDX-License-Identifier: GPL-2.0-only

#include "table-reader.h"

#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::discovery
{

namespace
{

/** How the cells of one column read as numbers. */
struct Survey
{
    Survey(const CsvFile& file, std::size_t column)
    {
        for (const CsvRow& row : file.rows)
        {
            const std::string& cell = row.cells[column];
            if (IsMissing(cell, true))
            {
                continue;
            }
            const CellKind kind = Classify(cell);
            ++(kind == CellKind::Text ? words : numbers);
            decimalComma |= kind == CellKind::OnlyComma;
            const CsvRow*& first = kind == CellKind::Text        ? text
                                   : kind == CellKind::Ambiguous ? ambiguous
                                   : kind == CellKind::OnlyPoint ? onlyPoint
                                                                 : onlyComma;
            if (!first && kind != CellKind::Number)
            {
                first = &row;
            }
        }
    }

    std::size_t numbers{0};
    std::size_t words{0};
    bool decimalComma{false};
    // The first row of each kind.
    const CsvRow* onlyPoint{nullptr};
    const CsvRow* onlyComma{nullptr};
    const CsvRow* ambiguous{nullptr};
    const CsvRow* text{nullptr};
};

class TableReader
{
  public:
    TableReader(CsvFile file, std::optional<DecimalMark> mark)
        : m_file(std::move(file)),
          m_givenMark(mark)
    {
        for (std::size_t column = 0; column < m_file.header.cells.size(); ++column)
        {
            const Survey& survey = m_surveys.emplace_back(m_file, column);
            m_sawPoint |= !survey.text && survey.onlyPoint;
            m_sawComma |= !survey.text && survey.decimalComma;
        }
        // 192.168.100.200 is no number unless the file has decimal commas, or no use for commas.
        for (Survey& survey : m_surveys)
        {
            if (!survey.text && !m_sawComma && m_file.delimiter == ',' &&
                mark != DecimalMark::Comma)
            {
                survey.text = survey.onlyComma;
            }
        }
    }

    ResourceTable Read(const std::vector<AttributeOutline>& outlines)
    {
        m_table.rows = m_file.rows.size();
        if (m_file.titleRows > 0)
        {
            Note("took line " + std::to_string(m_file.header.line) +
                 " for the header, and what is above it for a title");
        }
        const std::vector<std::string> names = GetNames();
        for (std::size_t column = 0; outlines.empty() && column < names.size(); ++column)
        {
            AddColumn(column, {names[column]});
        }
        for (const AttributeOutline& outline : outlines)
        {
            if (const auto column = FindName(names, outline.name))
            {
                AddColumn(*column, outline);
            }
        }
        m_table.file = std::move(m_file);
        return std::move(m_table);
    }

    Column ReadFirst(const AttributeOutline& outline, std::vector<std::string>& notes)
    {
        AddColumn(0, outline);
        notes.insert(notes.end(), m_table.notes.begin(), m_table.notes.end());
        return std::move(m_table.columns[0]);
    }

  private:
    void Note(const std::string& note)
    {
        m_table.notes.push_back(m_file.path + ": " + note);
    }

    [[noreturn]] void Reject(const CsvRow& row, std::size_t column, const std::string& cause) const
    {
        throw InputError(m_file.path,
                         row.line,
                         Quote(row.cells[column]) + " in column " +
                             Quote(m_file.header.cells[column]) + " " + cause);
    }

    std::vector<std::string> GetNames() const
    {
        std::vector<std::string> names;
        std::set<std::string> seen;
        for (std::string name : m_file.header.cells)
        {
            std::replace(name.begin(), name.end(), '\n', ' ');
            names.push_back(name.empty() ? "column" + std::to_string(names.size() + 1) : name);
            if (!seen.insert(names.back()).second)
            {
                throw InputError(m_file.path,
                                 m_file.header.line,
                                 "two columns are named " + Quote(name));
            }
        }
        return names;
    }

    void AddColumn(std::size_t column, AttributeOutline outline)
    {
        const Survey& survey = m_surveys[column];
        if (!outline.type && survey.text && survey.numbers > survey.words)
        {
            Note("column " + Quote(outline.name) + " is read as text, because line " +
                 std::to_string(survey.text->line) + " holds " + Quote(survey.text->cells[column]));
        }
        if (!outline.type && survey.text)
        {
            outline.type = AttributeType::String;
        }
        Column& result = m_table.columns.emplace_back(Column{std::move(outline), {}});
        if (result.outline.type != AttributeType::String)
        {
            ReadNumbers(column, result);
            return;
        }
        for (const CsvRow& row : m_file.rows)
        {
            const std::string& cell = row.cells[column];
            result.values.push_back(IsMissing(cell, false) ? std::nullopt
                                                           : std::optional<Value>(cell));
        }
    }

    /** The column's own cells decide; then the other columns; then the delimiter. */
    DecimalMark ChooseMark(std::size_t column) const
    {
        const Survey& survey = m_surveys[column];
        if (m_givenMark)
        {
            return *m_givenMark;
        }
        if (survey.onlyPoint || survey.onlyComma)
        {
            return survey.onlyPoint ? DecimalMark::Point : DecimalMark::Comma;
        }
        if (m_sawPoint != m_sawComma)
        {
            return m_sawPoint ? DecimalMark::Point : DecimalMark::Comma;
        }
        if (survey.ambiguous && (m_sawPoint || m_file.delimiter != ','))
        {
            Reject(*survey.ambiguous, column, AMBIGUOUS_NUMBER);
        }
        return DecimalMark::Point;
    }

    void ReadNumbers(std::size_t column, Column& result)
    {
        const DecimalMark mark = ChooseMark(column);
        std::vector<std::optional<CellNumber>> cells;
        std::string_view firstUnit;
        for (const CsvRow& row : m_file.rows)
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
        const std::string nameUnit{Heading(m_file.header.cells[column]).unit};
        const std::string bareUnit = nameUnit.empty() ? unit : nameUnit;
        unit = unit.empty() ? nameUnit : unit;
        if (unit.empty() && !firstUnit.empty())
        {
            unit = firstUnit;
            Note("column " + Quote(result.outline.name) + " is in " + unit);
        }
        for (std::size_t i = 0; i < cells.size(); ++i)
        {
            auto& value = result.values.emplace_back();
            if (!cells[i])
            {
                continue;
            }
            const auto from = FindUnit(!cells[i]->unit.empty()                ? cells[i]->unit
                                       : bareUnit.empty() && IsCurrency(unit) ? unit
                                                                              : bareUnit);

            const auto to = FindUnit(unit);
            if (to && (!from || from->base != to->base))
            {
                Reject(m_file.rows[i], column, "has no unit that converts to " + unit);
            }
            value = to ? ConvertUnit(cells[i]->number, *from, *to) : cells[i]->number;
            if (result.outline.type == AttributeType::Integer && !value->IsInteger())
            {
                Reject(m_file.rows[i], column, "is not a whole number");
            }
        }
    }

    CsvFile m_file;
    std::optional<DecimalMark> m_givenMark;
    std::vector<Survey> m_surveys;
    bool m_sawPoint{false};
    bool m_sawComma{false};
    ResourceTable m_table;
};

/** @return whether the last row has numbers alone, and each is the sum of several above it */
bool
EndsInSums(const ResourceTable& table)
{
    bool summed = false;
    for (const Column& column : table.columns)
    {
        const std::optional<Value>& last = column.values.back();
        if (!last)
        {
            continue;
        }
        if (column.outline.type == AttributeType::String)
        {
            return false;
        }
        double sum = 0;
        std::size_t terms = 0;
        for (std::size_t row = 0; row + 1 < table.rows; ++row)
        {
            const double term = column.values[row].value_or(0).GetNumber();
            sum += term;
            terms += term != 0 ? 1 : 0;
        }
        constexpr double ROUNDING = 1e-3; // a spreadsheet adds what it does not show
        if (std::abs(last->GetNumber() - sum) > ROUNDING * std::abs(sum))
        {
            return false;
        }
        summed |= terms > 2;
    }
    return summed;
}

/** Sums without a label leave the columns of text empty; a full row may be chance. */
void
HandleUnlabelledSums(ResourceTable& table)
{
    if (!EndsInSums(table))
    {
        return;
    }
    const auto& [line, cells] = table.file.rows.back();
    const bool full = std::count(cells.begin(), cells.end(), "") == 0;
    table.notes.push_back(table.file.path + ": took line " + std::to_string(line) +
                          (full ? " for an item, though it has the sums of those above"
                                : " for a total, not an item"));
    if (!full)
    {
        for (Column& column : table.columns)
        {
            column.values.pop_back();
        }
        table.file.rows.pop_back();
        --table.rows;
    }
}

} // namespace

ResourceTable
ReadResourceTable(const std::string& path,
                  const std::vector<AttributeOutline>& outlines,
                  std::optional<DecimalMark> mark)
{
    CsvFile file = ReadCsv(path);
    std::vector<std::string> notes;
    DropSumsAndBlanks(file, notes);
    ResourceTable table = TableReader(std::move(file), mark).Read(outlines);
    table.notes.insert(table.notes.begin(), notes.begin(), notes.end());
    HandleUnlabelledSums(table);
    return table;
}

Column
ReadColumn(CsvFile file,
           const AttributeOutline& outline,
           std::optional<DecimalMark> mark,
           std::vector<std::string>& notes)
{
    return TableReader(std::move(file), mark).ReadFirst(outline, notes);
}

} // namespace ns3::discovery
