// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CELL_PARSER_H
#define DISCOVERY_CELL_PARSER_H

#include "discovery-reading-options.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::discovery
{

/** A number from a cell. */
struct CellNumber
{
    double number;         ///< as written
    std::string_view unit; ///< a known unit, or empty
};

/** @return the number in a cell such as `7,630,848`, `2,4 GHz` or `$5`, if it is one under the mark
 */
std::optional<CellNumber> ParseCellNumber(std::string_view cell, DecimalMark mark);

/** @return the mark of the first cell that is a number under only one, and has that mark */
std::optional<DecimalMark> FindTellingMark(const std::vector<std::string_view>& cells);

/** @return whether the cell says that there is no value; among numbers, more words do */
bool IsMissing(std::string_view cell, bool amongNumbers);

/** @return the unit in a column name such as `Power (kW)` or `memory_mib`, or nothing */
std::string_view FindUnitInName(std::string_view name);

/** @return a heading's name, and what follows in brackets or as a unit, as in `delay_us` */
std::pair<std::string_view, std::string_view> SplitHeading(std::string_view name);

/** @return the unit in a heading of times (base `s`) or rates (`bps`), if any; throws InputError */
std::string GetUnitOfHeading(std::string_view name, std::string_view base);

/** @return the first cell that is another number under each mark */
std::optional<std::size_t> FindAmbiguous(const std::vector<std::string_view>& cells);

/** @return the mark for such a cell of a topology, where no other tells; throws InputError */
DecimalMark GuessMark(std::string_view cell, std::string_view unit, bool semicolons);

/** @return whether the cell labels a spreadsheet's line of sums or means */
bool IsTotalLabel(std::string_view cell);

} // namespace ns3::discovery

#endif // DISCOVERY_CELL_PARSER_H
