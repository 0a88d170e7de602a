// SPDX-License-Identifier: GPL-2.0-only

#include "text.h"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/erase.hpp>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace ns3::discovery
{

namespace
{

/** Removes the first character if it is one of these. @return it, or 0 */
char
TakeOneOf(std::string_view& text, std::string_view characters)
{
    if (text.empty() || characters.find(text.front()) == std::string_view::npos)
    {
        return 0;
    }
    const char first = text.front();
    text.remove_prefix(1);
    return first;
}

/** Removes the digits at the start. @return them */
std::string_view
TakeDigits(std::string_view& text)
{
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
}

} // namespace

std::string_view
Trim(std::string_view text)
{
    constexpr std::string_view SPACES = " \t\r\n";
    constexpr std::string_view NO_BREAK_SPACE = "\xc2\xa0";
    for (std::size_t before = 0; !text.empty() && text.size() != before;)
    {
        before = text.size();
        text.remove_prefix(std::min(text.find_first_not_of(SPACES), text.size()));
        text = text.substr(0, text.find_last_not_of(SPACES) + 1);
        if (text.substr(0, 2) == NO_BREAK_SPACE)
        {
            text.remove_prefix(2);
        }
        if (text.size() >= 2 && text.substr(text.size() - 2) == NO_BREAK_SPACE)
        {
            text.remove_suffix(2);
        }
    }
    return text;
}

std::string
ToLower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        if (c >= 'A' && c <= 'Z')
        {
            c = static_cast<char>(c - 'A' + 'a');
        }
    }
    return lower;
}

std::vector<std::string_view>
Split(std::string_view text, char separator)
{
    std::vector<std::string_view> pieces;
    for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator))
    {
        pieces.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    pieces.push_back(text);
    return pieces;
}

std::vector<std::string_view>
SplitWords(std::string_view text)
{
    std::vector<std::string_view> words;
    for (text = Trim(text); !text.empty(); text = Trim(text.substr(words.back().size())))
    {
        words.push_back(text.substr(0, text.find_first_of(" \t")));
    }
    return words;
}

std::string
Join(const std::vector<std::string>& pieces, std::string_view separator)
{
    std::string joined;
    for (std::size_t i = 0; i < pieces.size(); ++i)
    {
        joined.append(i == 0 ? "" : separator).append(pieces[i]);
    }
    return joined;
}

std::string
Quote(std::string_view text)
{
    std::size_t length = std::min<std::size_t>(text.size(), 60);
    while (length < text.size() && length > 0 && IsContinuationByte(text[length]))
    {
        --length;
    }
    std::string shown(text.substr(0, length));
    std::replace_if(
        shown.begin(),
        shown.end(),
        [](unsigned char c) { return c < ' '; },
        ' ');
    return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::optional<double>
ParseNumber(std::string_view text)
{
#ifdef __cpp_lib_to_chars
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    {
        text.remove_prefix(1);
    }
    double number = 0;
    const char* end = text.data() + text.size();
    auto [stop, error] = std::from_chars(text.data(), end, number);
    if (error != std::errc() || stop != end || !std::isfinite(number))
    {
        return std::nullopt;
    }
    return number;
#else
    return ParseNumberWithStrtod(text);
#endif
}

// strtod() rounds as from_chars() does, but takes its decimal point from the locale, and accepts
// more forms. So it gets the checked digits without a point: 1.25e1 as 125e-1.
std::optional<double>
ParseNumberWithStrtod(std::string_view text)
{
    const bool negative = TakeOneOf(text, "+-") == '-';
    std::string digits(TakeDigits(text));
    const std::string_view fraction = TakeOneOf(text, ".") != 0 ? TakeDigits(text) : "";
    digits += fraction;
    int64_t exponent = 0;
    if (TakeOneOf(text, "eE") != 0)
    {
        constexpr int64_t BEYOND_ANY_TEXT = int64_t{1} << 48;
        const int sign = TakeOneOf(text, "+-") == '-' ? -1 : 1;
        const std::string_view power = TakeDigits(text);
        if (power.empty())
        {
            return std::nullopt;
        }
        for (char digit : power)
        {
            exponent = std::min(exponent * 10 + (digit - '0'), BEYOND_ANY_TEXT);
        }
        exponent *= sign;
    }
    if (digits.empty() || !text.empty())
    {
        return std::nullopt;
    }
    const bool zero = digits.find_first_not_of('0') == std::string::npos;
    digits += "e" + std::to_string(exponent - static_cast<int64_t>(fraction.size()));
    const double size = std::strtod(digits.c_str(), nullptr);
    if (!std::isfinite(size) || (size == 0 && !zero))
    {
        return std::nullopt;
    }
    return negative ? -size : size;
}

std::string
FormatNumber(double number)
{
    const double size = std::abs(number);
    const bool plain = size == 0 || (size >= 1e-6 && size < 1e18);
    std::array<char, 64> text{};
    if (size >= 1 && size < 1e15 && std::trunc(number) == number) // most are, and it is faster
    {
        return std::to_string(static_cast<int64_t>(number));
    }
    auto result = std::to_chars(text.data(),
                                text.data() + text.size(),
                                number,
                                plain ? std::chars_format::fixed : std::chars_format::scientific);
    return {text.data(), result.ptr};
}

std::string
FoldName(std::string_view name)
{
    std::string folded = ToLower(name);
    for (std::string_view gap : {" ", "_", "-", "\xc2\xa0"})
    {
        boost::algorithm::erase_all(folded, gap);
    }
    return folded;
}

} // namespace ns3::discovery
