// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PERIOD_TABLE_H
#define DISCOVERY_PERIOD_TABLE_H

#include "availability-reader.h"

#include <map>

namespace ns3::discovery
{

/** The periods of hosts by their names, in any order, so that the order of lines does not matter.
 */
using PeriodsByHost = std::map<std::string, std::vector<Availability::Period>>;

/**
 * Reads a table with a row for each period, or for each time that a host goes up or down. Throws
 * InputError.
 * @param table the rows
 * @param trace gets the end of the recording, and the notes
 * @return the periods
 */
PeriodsByHost ReadPeriodTable(TextTable table, Availability& trace);

} // namespace ns3::discovery

#endif // DISCOVERY_PERIOD_TABLE_H
