// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TIME_COLUMN_H
#define DISCOVERY_TIME_COLUMN_H

#include "text-table.h"

#include <cstdint>

namespace ns3::discovery
{

/** The times of a table's rows. */
struct TimeColumn
{
    std::vector<int64_t> microseconds; ///< by row, from the start of the timeline
    std::optional<int64_t> start;      ///< if they are moments: the one that is time 0
};

/** Takes the column of times, by its name or its dates, and a column of days beside it. @return it
 */
std::optional<std::size_t> TakeTimeColumn(TextTable& table);

/** @return whether the number, as seconds since 1970, lies in the years 2000 to 2039 */
inline bool
IsUnixTime(double number)
{
    return number >= 946'684'800 && number < 2'208'988'800;
}

/**
 * Reads seconds, other units of time, Unix times, dates or times of day. Throws InputError.
 * @param table which gets a note on what is assumed
 * @param column where the times are
 * @param start the moment that is time 0, if another file has fixed it; else the earliest is
 * @return the times
 */
TimeColumn ReadTimeColumn(TextTable& table,
                          std::size_t column,
                          std::optional<int64_t> start = std::nullopt);

/** @return the lengths of time in a column, in microseconds; throws InputError */
std::vector<int64_t> ReadDurations(TextTable& table, std::size_t column);

} // namespace ns3::discovery

#endif // DISCOVERY_TIME_COLUMN_H
