// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TIME_COLUMN_H
#define DISCOVERY_TIME_COLUMN_H

#include "csv-reader.h"
#include "discovery-reading-options.h"

#include <cstdint>

namespace ns3::discovery
{

/** The times of a table's rows. */
struct TimeColumn
{
    std::vector<int64_t> microseconds; ///< by row, from the start of the timeline
    std::optional<int64_t> start;      ///< if they are moments: the one that is time 0
};

/** @return the column of a header that holds times, if there is one */
std::optional<std::size_t> FindTimeColumn(const std::vector<std::string>& header);

/**
 * Reads seconds, other units of time, Unix times, dates or times of day. Throws InputError.
 * @param file the table
 * @param column where the times are
 * @param mark the decimal mark, if the numbers should not decide it
 * @param start the moment that is time 0, if another file has fixed it; else the earliest is
 * @return the times
 */
TimeColumn ReadTimeColumn(const CsvFile& file,
                          std::size_t column,
                          std::optional<DecimalMark> mark,
                          std::optional<int64_t> start = std::nullopt);

} // namespace ns3::discovery

#endif // DISCOVERY_TIME_COLUMN_H
