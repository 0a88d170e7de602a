// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SERIES_READER_H
#define DISCOVERY_SERIES_READER_H

#include "trace-table.h"

namespace ns3::discovery
{

/** The samples of one value. A missing one repeats the one before; empty if all are missing. */
using Series = std::vector<double>;

/** What was recorded of one host. */
struct Recording
{
    std::size_t samples{0};              ///< in each series
    std::vector<int64_t> microseconds{}; ///< when each was taken, rising from 0; empty if not known
    std::vector<Series> series{};        ///< by attribute
};

/** Recordings of the same attributes, to be dealt to any items. */
struct Recordings
{
    std::vector<AttributeOutline> attributes; ///< with their units
    std::vector<Recording> hosts;             ///< at least one
    std::vector<std::string> notes;           ///< what was assumed
};

/** @return the file, or those of a folder in the order of their names; throws InputError */
std::vector<std::string> ListTraceFiles(const std::string& path);

/**
 * Reads files with a row for each sample of one host. Throws InputError.
 * @param path a file, or a folder of them
 * @param first the first of those files, by whose options the others are read
 * @param names of the attributes, as for TraceTable::ChooseMetrics()
 * @param known attributes whose unit is settled, should the files have them
 * @return a recording for each file, or for each column if those are named like hosts
 */
Recordings ReadSeries(const std::string& path,
                      TraceTable first,
                      const std::vector<std::string>& names,
                      const std::vector<AttributeOutline>& known);

} // namespace ns3::discovery

#endif // DISCOVERY_SERIES_READER_H
