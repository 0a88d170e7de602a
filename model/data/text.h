// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TEXT_H
#define DISCOVERY_TEXT_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::discovery
{

/** @return the text without white space, no-break spaces included, at either end */
std::string_view Trim(std::string_view text);

/** @return the text with its ASCII letters in lower case */
std::string ToLower(std::string_view text);

/** @return the pieces between separators, empty ones included */
std::vector<std::string_view> Split(std::string_view text, char separator);

/** @return the runs of characters between spaces and tabs */
std::vector<std::string_view> SplitWords(std::string_view text);

/** @return the pieces with the separator between them */
std::string Join(const std::vector<std::string>& pieces, std::string_view separator);

/** @return the text in quotes for a message: shortened, on one line, without control codes */
std::string Quote(std::string_view text);

/** @return the number, if the whole text is a finite one in C notation */
std::optional<double> ParseNumber(std::string_view text);

/** ParseNumber() for a standard library whose from_chars() takes only integers, as libc++'s. */
std::optional<double> ParseNumberWithStrtod(std::string_view text);

/** @return the shortest text that reads back as the same number, whatever the locale */
std::string FormatNumber(double number);

/** @return whether the character is an ASCII digit */
inline bool
IsDigit(char c)
{
    return c >= '0' && c <= '9';
}

/** @return whether the text is one or more ASCII digits */
inline bool
IsDigits(std::string_view text)
{
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/** @return a name in lower case, without spaces, underscores and hyphens */
std::string FoldName(std::string_view name);

/** @return whether the byte continues a UTF-8 character rather than starts one */
inline bool
IsContinuationByte(char c)
{
    return (static_cast<unsigned char>(c) & 0xc0) == 0x80;
}

} // namespace ns3::discovery

#endif // DISCOVERY_TEXT_H
