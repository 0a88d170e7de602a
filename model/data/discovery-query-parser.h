// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_PARSER_H
#define DISCOVERY_QUERY_PARSER_H

#include "discovery-error.h"
#include "discovery-query.h"

namespace ns3::discovery
{

/** Query text that cannot be used. The message shows the text, with a caret under the fault. */
class QueryError : public InputError
{
  public:
    /** Blames the character that starts at byte `offset` of the text. */
    QueryError(std::string_view text, std::size_t offset, const std::string& cause);

    /** @return the column of the fault, in characters from 1 */
    std::size_t GetColumn() const
    {
        return m_column;
    }

  private:
    std::size_t m_column;
};

/**
 * Reads a query such as `CpuSpeed >= 2GHz and (OS = "Linux" or 100MB <= Free <= 300MB)`. It may end
 * in `order by CpuSpeed desc`, `limit 10`, or both.
 * @return the query; throws QueryError
 */
Query ParseQuery(std::string_view text, const Schema& schema);

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_PARSER_H
