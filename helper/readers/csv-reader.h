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

/** @return the file, with its delimiter and header found from its content; throws InputError */
CsvFile ReadCsv(const std::string& path);

} // namespace ns3::discovery

#endif // DISCOVERY_CSV_READER_H
