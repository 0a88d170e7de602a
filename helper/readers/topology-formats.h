// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TOPOLOGY_FORMATS_H
#define DISCOVERY_TOPOLOGY_FORMATS_H

#include "ns3/discovery-router-graph.h"

namespace ns3::discovery
{

/** @return a link's delay, in ms unless the text has a unit; throws InputError */
Time ParseLinkDelay(std::string_view text);

/** @return the graph in a GraphML text; throws InputError, which names `path` */
RouterGraph ParseGraphml(const std::string& text, const std::string& path);

/** @return the sites of a text that has the shape of a round-trip matrix; throws InputError */
std::optional<RouterGraph> ParseRoundTripMatrix(const std::string& text, const std::string& path);

} // namespace ns3::discovery

#endif // DISCOVERY_TOPOLOGY_FORMATS_H
