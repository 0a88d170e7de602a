// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_LOG_READER_H
#define DISCOVERY_JOB_LOG_READER_H

#include "text-table.h"

#include "ns3/discovery-timeline.h"

namespace ns3::discovery
{

/** A job of a log. */
struct LoggedJob
{
    Timeline::Job job;              ///< at its recorded time
    std::optional<uint32_t> origin; ///< if the log names a peer
    std::size_t line;               ///< for messages
};

/**
 * Reads a table of jobs, or a log in the Standard Workload Format. Throws InputError.
 * @param path of the file
 * @param schema whose attributes name the columns of needs
 * @param options how to read it
 * @param notes gets what was assumed or passed over
 * @return the jobs, at least one, in the file's order
 */
std::vector<LoggedJob> ReadJobLog(const std::string& path,
                                  const Schema& schema,
                                  const ReadingOptions& options,
                                  std::vector<std::string>& notes);

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_LOG_READER_H
