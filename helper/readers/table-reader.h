// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TABLE_READER_H
#define DISCOVERY_TABLE_READER_H

#include "cell-parser.h"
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

} // namespace ns3::discovery

#endif // DISCOVERY_TABLE_READER_H
