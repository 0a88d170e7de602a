// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_AVAILABILITY_READER_H
#define DISCOVERY_AVAILABILITY_READER_H

#include "discovery-reading-options.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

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

/**
 * Reads a line `ID COUNT START END ...` for each host, with times in seconds. Throws InputError.
 * @return at least one host with a period
 */
Availability ReadAvailability(const std::string& path, std::optional<DecimalMark> mark = {});

} // namespace ns3::discovery

#endif // DISCOVERY_AVAILABILITY_READER_H
