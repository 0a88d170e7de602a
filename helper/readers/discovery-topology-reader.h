// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TOPOLOGY_READER_H
#define DISCOVERY_TOPOLOGY_READER_H

#include "ns3/discovery-router-graph.h"

namespace ns3::discovery
{

/**
 * Reads GraphML, Rocketfuel's latencies or a round-trip matrix, by content. Throws InputError.
 * @return all its routers, with notes on what was assumed
 */
RouterGraph ReadTopology(const std::string& path);

} // namespace ns3::discovery

#endif // DISCOVERY_TOPOLOGY_READER_H
