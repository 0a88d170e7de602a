// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DELAY_CHECKS_H
#define DISCOVERY_DELAY_CHECKS_H

#include "ns3/discovery-router-graph.h"

namespace ns3::discovery
{

/** A note that starts so says that the results are probably wrong. */
constexpr std::string_view WARNING = "warning: ";

/**
 * Looks whether delays suit a network. If not, their unit is probably another.
 * @param oneWay the delays in ns, of which those that are not above 0 do not count
 * @param roundTrips whether the file has twice these, between sites; or else they are of links
 * @param unitStated whether the file or the user names the unit; if not, huge ones throw InputError
 * @return a warning that names the remedy, or nothing
 */
std::optional<std::string> CheckDelays(std::vector<int64_t> oneWay,
                                       bool roundTrips,
                                       bool unitStated);

/** @return the delays of the links, rising */
std::vector<Time> GetSortedDelays(const RouterGraph& graph);

/** @return a delay in ms, to the microsecond */
std::string FormatMilliseconds(const Time& time);

} // namespace ns3::discovery

#endif // DISCOVERY_DELAY_CHECKS_H
