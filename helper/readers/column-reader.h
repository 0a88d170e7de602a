// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_COLUMN_READER_H
#define DISCOVERY_COLUMN_READER_H

#include "schema-reader.h"
#include "text-table.h"

namespace ns3::discovery
{

/** The values of a column. */
struct Column
{
    AttributeOutline outline;                 ///< with its unit, if it has one
    std::vector<std::optional<Value>> values; ///< by row
};

/** Turns the cells of a table into numbers or strings, and notes there what it assumes. */
class ColumnReader
{
  public:
    /** The table must outlive the reader, and keep its rows. */
    explicit ColumnReader(TextTable& table);

    /** Takes a column, of which the outline tells what is known. Throws InputError. @return it */
    Column Read(std::size_t column, AttributeOutline outline);

  private:
    /** How the cells of one column read as numbers. */
    struct Survey
    {
        Survey(const TextTable& table, std::size_t column);

        std::size_t numbers{0}; // also those with letters after them that are no unit
        std::size_t words{0};
        bool decimalComma{false};
        // The first row of each kind.
        const TextRow* onlyPoint{nullptr};
        const TextRow* onlyComma{nullptr};
        const TextRow* ambiguous{nullptr};
        const TextRow* text{nullptr};
    };

    [[noreturn]] void Reject(const TextRow& row,
                             std::size_t column,
                             const std::string& cause) const;
    bool SpellOutPrefixes(std::size_t column, const std::string& unit);
    DecimalMark ChooseMark(std::size_t column) const;
    void ReadNumbers(std::size_t column, Column& result);

    TextTable& m_table;
    std::vector<Survey> m_surveys;
    bool m_sawPoint{false};
    bool m_sawComma{false};
};

/** @return the values of a table of one column; its notes go to `whole`. Throws InputError. */
Column ReadOnlyColumn(TextTable part, const AttributeOutline& outline, TextTable& whole);

} // namespace ns3::discovery

#endif // DISCOVERY_COLUMN_READER_H
