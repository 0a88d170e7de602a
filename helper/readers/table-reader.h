// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TABLE_READER_H
#define DISCOVERY_TABLE_READER_H

#include "column-reader.h"

namespace ns3::discovery
{

/** A table of resources, one a row. */
struct ResourceTable
{
    std::size_t rows{0};            ///< how many
    std::vector<Column> columns;    ///< in the file's order
    std::vector<std::string> notes; ///< what was assumed
    TextTable file;                 ///< those rows as they are written
};

/**
 * Reads a table. Throws InputError.
 * @param path the file
 * @param outlines the columns to take, where the file has them; all if empty
 * @param options how to read it
 * @return its columns
 */
ResourceTable ReadResourceTable(const std::string& path,
                                const std::vector<AttributeOutline>& outlines = {},
                                const ReadingOptions& options = {});

} // namespace ns3::discovery

#endif // DISCOVERY_TABLE_READER_H
