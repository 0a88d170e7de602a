// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CELL_PARSER_H
#define DISCOVERY_CELL_PARSER_H

#include "discovery-reading-options.h"

#include <cstdint>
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

/** What a cell is under the two decimal marks. */
enum class CellKind
{
    Text,      ///< no number under either
    Number,    ///< the same under both
    Ambiguous, ///< another under each, as `1,500`
    OnlyPoint, ///< one under the point alone
    OnlyComma, ///< one under the comma alone, which it has
    Dotted     ///< one under the comma alone, or else an address, as `192.168.100.200`
};

/** What is said of a cell that is ambiguous. */
constexpr const char* AMBIGUOUS_NUMBER =
    "may be a fraction or thousands; say `decimalMark=point` or comma";

/** @return the number in a cell such as `7,630,848`, `2,4 GHz` or `$5`, if the mark allows it */
std::optional<CellNumber> ParseCellNumber(std::string_view cell, DecimalMark mark);

/** @return what the cell is */
CellKind Classify(std::string_view cell);

/** @return whether the cell is a number under some mark */
inline bool
IsNumber(std::string_view cell)
{
    return Classify(cell) != CellKind::Text;
}

/** @return the number of a peer, if the cell is one */
std::optional<uint32_t> ParsePeerNumber(std::string_view cell);

/** @return the mark of the first cell that is a number under only one, and has that mark */
std::optional<DecimalMark> FindTellingMark(const std::vector<std::string_view>& cells);

/** @return whether the cell says that there is no value; among numbers, more words do */
bool IsMissing(std::string_view cell, bool amongNumbers);

/** @return the first cell that is another number under each mark */
std::optional<std::size_t> FindAmbiguous(const std::vector<std::string_view>& cells);

/** @return the mark for such a cell of a topology, where no other tells; throws InputError */
DecimalMark GuessMark(std::string_view cell, std::string_view unit, bool semicolons);

/** @return whether the cell labels a spreadsheet's line of sums or means */
bool IsTotalLabel(std::string_view cell);

} // namespace ns3::discovery

#endif // DISCOVERY_CELL_PARSER_H
