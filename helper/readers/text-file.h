// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TEXT_FILE_H
#define DISCOVERY_TEXT_FILE_H

#include <string>
#include <string_view>
#include <vector>

namespace ns3::discovery
{

/** Largest file that is read. */
constexpr std::size_t MAX_FILE_BYTES = std::size_t{1} << 30;

/** Longest line in it. */
constexpr std::size_t MAX_LINE_BYTES = std::size_t{1} << 24;

/** Deepest nesting of XML, GML and JSON. */
constexpr std::size_t MAX_NESTING = 64;

/** @return the cause for refusing what is nested deeper */
std::string DescribeNestingLimit();

/**
 * Reads a file in UTF-8, UTF-16 or, failing those, Windows-1252, which may be packed with gzip.
 * Throws InputError.
 * @return its text in UTF-8, without a byte-order mark, and with `\n` for every line end
 */
std::string ReadTextFile(const std::string& path);

/** A line of a text. */
struct TextLine
{
    std::size_t number;    ///< counted from 1
    std::string_view text; ///< trimmed
};

/** @return the lines that are neither blank nor start with `#` */
std::vector<TextLine> GetContentLines(std::string_view text);

/** @return the number of the line, counted from 1, that holds the byte at `offset` */
std::size_t GetLineNumber(std::string_view text, std::size_t offset);

} // namespace ns3::discovery

#endif // DISCOVERY_TEXT_FILE_H
