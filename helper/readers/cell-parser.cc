// SPDX-License-Identifier: GPL-2.0-only

#include "cell-parser.h"

#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::discovery
{

namespace
{

void
ReplaceAll(std::string& text, std::string_view from, std::string_view to)
{
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    {
        text.replace(at, from.size(), to);
    }
}

/** @return the number in C notation, if any marks in its whole part group thousands */
std::optional<std::string>
Normalize(std::string_view written, DecimalMark mark)
{
    const bool point = mark == DecimalMark::Point;
    std::string text(written);
    ReplaceAll(text, "\xe2\x88\x92", "-"); // the minus sign
    for (std::string_view separator :
         {point ? "," : ".", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99"})
    {
        ReplaceAll(text, separator, " ");
    }
    ReplaceAll(text, ",", ".");

    const std::size_t start = !text.empty() && (text[0] == '-' || text[0] == '+') ? 1 : 0;
    const std::size_t end = std::min(text.find_first_of(".eE"), text.size());
    const auto groups = Split(std::string_view(text).substr(start, end - start), ' ');
    if (groups.size() > 1 &&
        (groups[0].empty() || groups[0].size() > 3 || groups[0][0] == '0' ||
         std::any_of(groups.begin() + 1, groups.end(), [](auto g) { return g.size() != 3; })))
    {
        return std::nullopt;
    }
    std::string whole = text.substr(0, end);
    ReplaceAll(whole, " ", "");
    return whole + text.substr(end);
}

} // namespace

std::optional<CellNumber>
ParseCellNumber(std::string_view cell, DecimalMark mark)
{
    if (const auto plain = ParseNumber(cell); plain && mark == DecimalMark::Point)
    {
        return CellNumber{*plain, {}};
    }
    // Accountants put a negative amount in parentheses.
    const bool debt = cell.size() > 2 && cell.front() == '(' && cell.back() == ')';
    cell = debt ? Trim(cell.substr(1, cell.size() - 2)) : cell;
    const std::size_t signs = cell.substr(0, 1) == "-" ? 1 : 0;
    const std::string_view currency = FindCurrencyAtStart(cell.substr(signs));
    Quantity quantity =
        SplitQuantity(currency.empty() ? cell : Trim(cell.substr(signs + currency.size())));
    if (!currency.empty() && !std::exchange(quantity.unit, currency).empty() &&
        !quantity.number.empty())
    {
        return std::nullopt;
    }
    if (debt && !IsCurrency(quantity.unit))
    {
        return std::nullopt;
    }
    if (!currency.empty() && Trim(cell.substr(signs + currency.size())) == "-") // their zero
    {
        return CellNumber{0, currency};
    }
    const double sign = debt || (signs > 0 && !currency.empty()) ? -1 : 1;

    if (quantity.number.empty() || (!quantity.unit.empty() && !FindUnit(quantity.unit)))
    {
        return std::nullopt;
    }
    const auto text = Normalize(quantity.number, mark);
    const auto number = text ? ParseNumber(*text) : std::nullopt;
    return number ? std::optional(CellNumber{sign * *number, quantity.unit}) : std::nullopt;
}

CellKind
Classify(std::string_view cell)
{
    // Most cells of a large file are plain, and need no second reading.
    if (const std::size_t dot = cell.find('.');
        cell.find_first_not_of("0123456789.") == std::string_view::npos && ParseNumber(cell) &&
        (dot == std::string_view::npos || (dot + 1 < cell.size() && dot + 4 != cell.size())))
    {
        return dot == std::string_view::npos ? CellKind::Number : CellKind::OnlyPoint;
    }
    const auto point = ParseCellNumber(cell, DecimalMark::Point);
    const auto comma = ParseCellNumber(cell, DecimalMark::Comma);
    if (point && comma)
    {
        return point->number == comma->number ? CellKind::Number : CellKind::Ambiguous;
    }
    if (comma)
    {
        return cell.find(',') == std::string_view::npos ? CellKind::Dotted : CellKind::OnlyComma;
    }
    return point ? CellKind::OnlyPoint : CellKind::Text;
}

std::optional<DecimalMark>
FindTellingMark(const std::vector<std::string_view>& cells)
{
    for (std::string_view cell : cells)
    {
        if (const CellKind kind = Classify(cell);
            kind == CellKind::OnlyPoint || kind == CellKind::OnlyComma)
        {
            return kind == CellKind::OnlyPoint ? DecimalMark::Point : DecimalMark::Comma;
        }
    }
    return std::nullopt;
}

bool
IsMissing(std::string_view cell, bool amongNumbers)
{
    if (!cell.empty() && IsDigit(cell[0]))
    {
        return false;
    }
    static const auto anywhere =
        SplitWords(R"(n/a #n/a unknown null \n <unknown> <none> <na> (null))");
    static const auto forNumbers = SplitWords(
        "na n.a. n/d nan -nan none nil missing undefined - -- --- \xe2\x80\x93 \xe2\x80\x94 ? "
        "inf +inf -inf infinity #nv #div/0! #value! #num! #ref! #name? #null! #wert!");
    auto isOneOf = [lower = ToLower(cell)](const std::vector<std::string_view>& words) {
        return std::find(words.begin(), words.end(), lower) != words.end();
    };
    return cell.empty() || isOneOf(anywhere) || (amongNumbers && isOneOf(forNumbers));
}

bool
IsTotalLabel(std::string_view cell)
{
    const std::string label = ToLower(Trim(cell.substr(0, cell.find_first_of(":("))));
    return label == "total" || label == "totals" || label == "sum" || label == "grand total" ||
           label == "average" || label == "mean";
}

std::optional<std::size_t>
FindAmbiguous(const std::vector<std::string_view>& cells)
{
    for (std::size_t i = 0; i < cells.size(); ++i)
    {
        if (Classify(cells[i]) == CellKind::Ambiguous)
        {
            return i;
        }
    }
    return std::nullopt;
}

DecimalMark
GuessMark(std::string_view cell, std::string_view unit, bool semicolons)
{
    const bool comma = cell.find(',') != std::string_view::npos;
    const auto known = FindUnit(unit);
    // No link takes thousands of ms.
    if ((known && known->base == "s" && known->factor >= 1e-3) || (!comma && !semicolons))
    {
        return comma ? DecimalMark::Comma : DecimalMark::Point;
    }
    throw InputError(Quote(cell) + " " + AMBIGUOUS_NUMBER);
}

std::optional<uint32_t>
ParsePeerNumber(std::string_view cell)
{
    const double number = ParseNumber(cell).value_or(-1);
    const bool fits = number >= 0 && number <= UINT32_MAX && std::trunc(number) == number;
    return fits ? std::optional(static_cast<uint32_t>(number)) : std::nullopt;
}

} // namespace ns3::discovery
