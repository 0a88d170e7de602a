// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_IP_NETWORK_H
#define DISCOVERY_IP_NETWORK_H

#include "model/underlay/network-plan.h"

#include "ns3/discovery-underlay-helper.h"

namespace ns3::discovery
{

/**
 * Builds the network out of ns-3's IPv4 and point-to-point models. Each MPI rank has all routers.
 * @param plan what to build
 * @param routing who finds the paths
 * @param routers gets the routers
 * @return the hosts of this rank
 */
NodeContainer InstallIpNetwork(const NetworkPlan& plan, Routing routing, NodeContainer& routers);

} // namespace ns3::discovery

#endif // DISCOVERY_IP_NETWORK_H
