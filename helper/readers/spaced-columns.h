// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SPACED_COLUMNS_H
#define DISCOVERY_SPACED_COLUMNS_H

#include "row-scanner.h"

namespace ns3::discovery
{

/**
 * Reads columns that white space parts, as command-line tools print them. A cell may have several
 * words if the columns are aligned, or if it is the last. A title becomes a row of one cell.
 * @return the rows, perhaps with the comments; none if the text has no such columns
 */
TextRows CutAtSpaces(std::string_view text);

} // namespace ns3::discovery

#endif // DISCOVERY_SPACED_COLUMNS_H
