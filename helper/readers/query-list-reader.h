// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_LIST_READER_H
#define DISCOVERY_QUERY_LIST_READER_H

#include "text-table.h"

#include "ns3/discovery-query.h"

namespace ns3::discovery
{

/** A query from a file. */
struct ListedQuery
{
    Query query;                         ///< what it asks
    std::size_t line;                    ///< where it stands
    std::optional<int64_t> microseconds; ///< when, if the file says so for all
    std::optional<uint32_t> origin;      ///< which peer asks, if its row says
};

/**
 * Reads a query a line, or a table with a column `query`, and perhaps `time` and `origin`.
 * Throws InputError.
 * @param path the file
 * @param schema what the queries are about
 * @param options how to read a table
 * @param start as for ReadTimeColumn()
 * @param notes gets what was passed over
 * @return the queries, at least one, in the file's order
 */
std::vector<ListedQuery> ReadQueryList(const std::string& path,
                                       const Schema& schema,
                                       const ReadingOptions& options,
                                       std::optional<int64_t> start,
                                       std::vector<std::string>& notes);

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_LIST_READER_H
