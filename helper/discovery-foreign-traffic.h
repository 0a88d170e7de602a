// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FOREIGN_TRAFFIC_H
#define DISCOVERY_FOREIGN_TRAFFIC_H

#include "ns3/application-container.h"

namespace ns3::discovery
{

/**
 * Counts, for each peer, the UDP and TCP packets over IPv4 from or to a port that its node sends
 * or receives, for a protocol with a part that has sockets of its own. They count as upkeep, and in
 * no span or radius. For a DHT, a LookupAdapter or StoreAdapter tells their purposes too.
 */
void CountForeignTraffic(const ApplicationContainer& peers, uint16_t port);

} // namespace ns3::discovery

#endif // DISCOVERY_FOREIGN_TRAFFIC_H
