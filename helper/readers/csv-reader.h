// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CSV_READER_H
#define DISCOVERY_CSV_READER_H

#include <string>
#include <vector>

namespace ns3::discovery
{

/** A row of a CSV file. */
struct CsvRow
{
    std::size_t line;               ///< where it starts
    std::vector<std::string> cells; ///< trimmed, without their quotes
};

/** A CSV file. All rows have as many cells as the header. */
struct CsvFile
{
    std::string path;         ///< for messages
    char delimiter;           ///< between cells
    std::size_t titleRows;    ///< passed over above the header
    CsvRow header;            ///< the names of the columns
    std::vector<CsvRow> rows; ///< those that are not empty
};

/**
 * Finds the delimiter from the content. Throws InputError.
 * @param path the file
 * @param withHeader if false, all rows are taken as they are, and there is at least one
 * @return its cells
 */
CsvFile ReadCsv(const std::string& path, bool withHeader = true);

} // namespace ns3::discovery

#endif // DISCOVERY_CSV_READER_H
