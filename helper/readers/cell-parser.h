// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CELL_PARSER_H
#define DISCOVERY_CELL_PARSER_H

#include "discovery-reading-options.h"

#include <optional>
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

/** @return whether the cell labels a spreadsheet's line of sums */
bool IsTotalLabel(std::string_view cell);

} // namespace ns3::discovery

#endif // DISCOVERY_CELL_PARSER_H
