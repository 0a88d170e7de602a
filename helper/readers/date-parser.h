// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DATE_PARSER_H
#define DISCOVERY_DATE_PARSER_H

#include <cstdint>
#include <optional>
#include <string_view>

namespace ns3::discovery
{

/** A moment as it is written. */
struct WrittenTime
{
    int64_t microseconds; ///< since 1970 in UTC, or for a time of day alone since midnight
    bool dated;           ///< whether it has a date
    bool zoned;           ///< whether it names its time zone; if not, it is taken as UTC
};

/**
 * Reads a date, a time of day, or both, such as `2011-03-03T10:00:00+01:00`, `20110303T100000Z`,
 * `03.03.2011 10:00` or `Mar 3, 2011 10:00 AM`.
 * @param cell the text
 * @param dayFirst how to take `3/4/2011`; with points between them, the day always comes first
 * @return the moment, if the text is one
 */
std::optional<WrittenTime> ParseDate(std::string_view cell, bool dayFirst);

/** @return whether ParseDate() reads the text in either way */
inline bool
IsDate(std::string_view cell)
{
    return ParseDate(cell, true) || ParseDate(cell, false);
}

} // namespace ns3::discovery

#endif // DISCOVERY_DATE_PARSER_H
