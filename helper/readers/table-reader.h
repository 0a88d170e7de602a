// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TABLE_READER_H
#define DISCOVERY_TABLE_READER_H

#include "cell-parser.h"
#include "csv-reader.h"
#include "schema-reader.h"

namespace ns3::discovery
{

/** A column of a table. */
struct Column
{
    AttributeOutline outline;                 ///< with its unit, if it has one
    std::vector<std::optional<Value>> values; ///< by row
};

/** A table of resources, one a row. */
struct ResourceTable
{
    std::size_t rows{0};            ///< how many
    std::vector<Column> columns;    ///< in the file's order
    std::vector<std::string> notes; ///< what was assumed
    CsvFile file;                   ///< those rows as they are written
};

/**
 * Reads a CSV file. Throws InputError.
 * @param path the file
 * @param outlines the columns to take, where the file has them; all if empty
 * @param mark the decimal mark, if the file's numbers should not decide it
 * @return its columns
 */
ResourceTable ReadResourceTable(const std::string& path,
                                const std::vector<AttributeOutline>& outlines = {},
                                std::optional<DecimalMark> mark = std::nullopt);

/**
 * Reads the only column of a file in the same way, with a value for each row. Throws InputError.
 * @param file its cells
 * @param outline what is known of it
 * @param mark the decimal mark, if its numbers should not decide it
 * @param notes gets what was assumed
 * @return the column
 */
Column ReadColumn(CsvFile file,
                  const AttributeOutline& outline,
                  std::optional<DecimalMark> mark,
                  std::vector<std::string>& notes);

} // namespace ns3::discovery

#endif // DISCOVERY_TABLE_READER_H
