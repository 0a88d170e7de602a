// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CSV_READER_H
#define DISCOVERY_CSV_READER_H

#include <optional>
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

/** Pieces of a text that outlives them. */
using Cells = std::vector<std::string_view>;

/** @return the cells of a file with a header; throws InputError */
CsvFile ReadCsv(const std::string& path);

/**
 * Finds the delimiter from the content. Throws InputError.
 * @param path for messages
 * @param text of the file
 * @param withHeader if false, all rows are taken as they are, and there is at least one
 * @return its cells
 */
CsvFile ParseCsv(const std::string& path, std::string_view text, bool withHeader = true);

/** @return the cell trimmed, and without the quotes round it */
std::string_view Unquote(std::string_view cell);

/** @return the cells of one line, unquoted; a space stands for any run of white space */
Cells SplitCells(std::string_view line, char delimiter);

/** @return those up to the last that is filled */
Cells SplitFilledCells(std::string_view line, char delimiter);

/** @return the column with the first of these folded names that there is, whatever its unit */
std::optional<std::size_t> FindColumn(const std::vector<std::string>& header,
                                      std::initializer_list<std::string_view> names);

/** Drops the rows without any value, and a last one of sums. Throws InputError if none is left. */
void DropSumsAndBlanks(CsvFile& file, std::vector<std::string>& notes);

/** @return the cells of a column */
Cells GetColumn(const CsvFile& file, std::size_t column);

/** @return `columns not read: ...` for those not among the ones used; empty if there are none */
std::string DescribeUnread(const std::vector<std::string>& header,
                           const std::vector<std::optional<std::size_t>>& used);

} // namespace ns3::discovery

#endif // DISCOVERY_CSV_READER_H
