// SPDX-License-Identifier: GPL-2.0-only

#include "units.h"

#include "text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <string>

namespace ns3::discovery
{

namespace
{

using UnitTable = std::map<std::string, Unit, std::less<>>;

/** Each sign or code, and the one that stands for its currency. None converts to another. */
constexpr std::pair<std::string_view, std::string_view> CURRENCIES[] = {{"$", "$"},
                                                                        {"US$", "$"},
                                                                        {"USD", "$"},
                                                                        {"€", "€"},
                                                                        {"EUR", "€"},
                                                                        {"£", "£"},
                                                                        {"GBP", "£"},
                                                                        {"¥", "¥"},
                                                                        {"JPY", "¥"},
                                                                        {"₹", "₹"},
                                                                        {"INR", "₹"},
                                                                        {"CHF", "CHF"}};

UnitTable
MakeUnitTable()
{
    UnitTable units = {{"ns", {"s", 1e-9}},
                       {"us", {"s", 1e-6}},
                       {"ms", {"s", 1e-3}},
                       {"s", {"s", 1}},
                       {"min", {"s", 60}},
                       {"h", {"s", 3600}},
                       {"d", {"s", 86400}},
                       {"%", {"%", 1}}};
    const UnitTable scalable = {{"Hz", {"Hz", 1}},
                                {"B", {"B", 1}},
                                {"bit", {"B", 0.125}},
                                {"bps", {"bps", 1}},
                                {"b/s", {"bps", 1}},
                                {"bit/s", {"bps", 1}},
                                {"B/s", {"bps", 8}},
                                {"Bps", {"bps", 8}},
                                {"W", {"W", 1}},
                                {"Flop/s", {"Flops", 1}},
                                {"Flops", {"Flops", 1}},
                                {"FLOPS", {"Flops", 1}}};
    const std::map<std::string, double> prefixes = {{"", 1},
                                                    {"k", 1e3},
                                                    {"K", 1e3},
                                                    {"M", 1e6},
                                                    {"G", 1e9},
                                                    {"T", 1e12},
                                                    {"P", 1e15},
                                                    {"Ki", 0x1p10},
                                                    {"Mi", 0x1p20},
                                                    {"Gi", 0x1p30},
                                                    {"Ti", 0x1p40},
                                                    {"Pi", 0x1p50}};
    for (const auto& [symbol, unit] : scalable)
    {
        for (const auto& [prefix, factor] : prefixes)
        {
            units.emplace(prefix + symbol, Unit{unit.base, unit.factor * factor});
        }
    }
    for (const char* prefix : {"Ki", "Mi", "Gi", "Ti", "Pi"}) // as Kubernetes writes bytes
    {
        units.emplace(prefix, units.at(prefix + std::string("B")));
    }
    units.emplace("µs", units.at("us")); // the micro sign, and the Greek letter
    units.emplace("μs", units.at("us"));
    for (const auto& [symbol, base] : CURRENCIES)
    {
        units.emplace(symbol, Unit{base, 1});
    }
    return units;
}

/** @return the symbol of a unit that is spelt out, in any case and number; else nothing */
std::string_view
Abbreviate(std::string_view word)
{
    static const std::map<std::string, std::string_view> symbols = {
        {"nanosecond", "ns"},  {"nsec", "ns"},     {"microsecond", "us"}, {"usec", "us"},
        {"millisecond", "ms"}, {"msec", "ms"},     {"second", "s"},       {"sec", "s"},
        {"minute", "min"},     {"min", "min"},     {"hour", "h"},         {"hr", "h"},
        {"day", "d"},          {"percent", "%"},   {"mhz", "MHz"},        {"ghz", "GHz"},
        {"byte", "B"},         {"kilobyte", "kB"}, {"megabyte", "MB"},    {"gigabyte", "GB"},
        {"terabyte", "TB"}};
    std::string singular = ToLower(word);
    singular.resize(singular.size() - (singular.back() == 's' ? 1 : 0));
    const auto found = symbols.find(singular);
    return found == symbols.end() ? "" : found->second;
}

} // namespace

std::optional<Unit>
FindUnit(std::string_view symbol)
{
    static const UnitTable units = MakeUnitTable();
    auto found = units.find(symbol);
    if (found == units.end() && symbol.size() > 1)
    {
        found = units.find(Abbreviate(symbol));
    }

    return found == units.end() ? std::nullopt : std::optional(found->second);
}

std::string
ToRateUnit(std::string_view symbol)
{
    const std::string lower = ToLower(symbol);
    const std::size_t letters = lower.find_first_of("kmgt") != 0 ? 0
                                : lower.compare(1, 1, "i") == 0  ? 2
                                                                 : 1;
    static const auto bits =
        SplitWords("b bit bits bps b/s bit/s bits/s bit/sec bits/sec b/sec be"); // as in 10GbE
    const std::string rest = lower.substr(letters);
    const bool bytes = symbol.substr(letters, 1) == "B" && rest.compare(0, 3, "bit") != 0;
    if (bytes ||
        (std::count(bits.begin(), bits.end(), rest) == 0 && !(rest.empty() && letters > 0)))
    {
        return std::string(symbol);
    }
    std::string prefix = lower.substr(0, letters);
    if (letters > 0)
    {
        prefix[0] = "KMGT"[std::string_view("kmgt").find(prefix[0])];
    }
    return prefix + "bps";
}

std::string_view
FindCurrencyAtStart(std::string_view text)
{
    for (const auto& [symbol, base] : CURRENCIES)
    {
        if (text.substr(0, symbol.size()) == symbol)
        {
            return symbol;
        }
    }
    return {};
}

bool
IsCurrency(std::string_view symbol)
{
    return !symbol.empty() && FindCurrencyAtStart(symbol) == symbol;
}

double
ConvertUnit(double number, const Unit& from, const Unit& to)
{
    const double converted = number * (from.factor / to.factor);
    if (from.factor == to.factor || std::trunc(converted) == converted)
    {
        return converted;
    }
    // An error in the last bit would put the number on the wrong side of an equal bound.
    std::array<char, 32> text{};
    auto result = std::to_chars(text.data(),
                                text.data() + text.size(),
                                converted,
                                std::chars_format::scientific,
                                14);
    return ParseNumber(std::string(text.data(), result.ptr)).value_or(converted);
}

Quantity
SplitQuantity(std::string_view text)
{
    std::size_t end = 0;
    for (std::size_t i = 0; i < text.size(); ++i)
    {
        const char c = text[i];
        const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        if (IsDigit(c))
        {
            end = i + 1;
        }
        else if (letter &&
                 !((c == 'e' || c == 'E') && (i == end || (i == end + 1 && text[end] == '.'))))
        {
            break;
        }
    }
    return {text.substr(0, end), Trim(text.substr(end))};
}

std::optional<double>
ParseQuantity(std::string_view text, std::string_view unit)
{
    const Quantity quantity = SplitQuantity(Trim(text));
    const auto number = ParseNumber(quantity.number);
    const auto to = FindUnit(unit);
    const auto from = quantity.unit.empty() ? to : FindUnit(quantity.unit);
    if (!number || !from || !to || from->base != to->base)
    {
        return std::nullopt;
    }
    return ConvertUnit(*number, *from, *to);
}

} // namespace ns3::discovery
