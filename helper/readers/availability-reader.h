// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_AVAILABILITY_READER_H
#define DISCOVERY_AVAILABILITY_READER_H

#include "text-table.h"

namespace ns3::discovery
{

/** When recorded hosts were online. Times are in nanoseconds. */
struct Availability
{
    /** A host was online from `start` up to `end`. */
    struct Period
    {
        int64_t start; ///< 0 or more
        int64_t end;   ///< later
    };

    std::vector<std::vector<Period>> hosts; ///< the periods of each rise, and do not touch
    int64_t end{0};                         ///< of the recording: the latest time in the file
    std::vector<std::string> notes;         ///< what was assumed
};

/** @return the periods in rising order, with those that touch or overlap made one */
std::vector<Availability::Period> MergePeriods(std::vector<Availability::Period> periods);

/**
 * Reads a line `ID COUNT START END ...` for each host, with times in seconds; or a table with a row
 * for each period, or for each time that a host goes up or down. Throws InputError.
 * @return at least one host with a period
 */
Availability ReadAvailability(const std::string& path, const ReadingOptions& options = {});

} // namespace ns3::discovery

#endif // DISCOVERY_AVAILABILITY_READER_H
