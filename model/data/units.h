// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_UNITS_H
#define DISCOVERY_UNITS_H

#include <optional>
#include <string>
#include <string_view>

namespace ns3::discovery
{

/** A unit of measure, such as MHz or GiB. */
struct Unit
{
    std::string_view base; ///< the symbol of the base unit; only units of one base convert
    double factor;         ///< base units in one of this
};

/** @return the unit with this symbol, if it is a known one */
std::optional<Unit> FindUnit(std::string_view symbol);

/** @return the symbol of a link's rate that is written loosely, as `Mbit`, `gbps` or `G` is */
std::string ToRateUnit(std::string_view symbol);

/** @return the sign or code of a currency that the text starts with, or nothing */
std::string_view FindCurrencyAtStart(std::string_view text);

/** @return whether the symbol is that of a currency */
bool IsCurrency(std::string_view symbol);

/** @return the number in another unit of the same base; 2.4 GHz gives exactly 2400 MHz */
double ConvertUnit(double number, const Unit& from, const Unit& to);

/** A number as written, with what follows it. */
struct Quantity
{
    std::string_view number; ///< the digits with their sign, separators and exponent
    std::string_view unit;   ///< the rest, trimmed
};

/** @return the text cut after the last digit that comes before any letter but an exponent's */
Quantity SplitQuantity(std::string_view text);

/** @return a text such as `90 min` in the given unit, which a bare number is taken to have */
std::optional<double> ParseQuantity(std::string_view text, std::string_view unit);

} // namespace ns3::discovery

#endif // DISCOVERY_UNITS_H
