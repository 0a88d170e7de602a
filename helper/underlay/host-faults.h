// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HOST_FAULTS_H
#define DISCOVERY_HOST_FAULTS_H

#include "model/underlay/network-plan.h"

#include "ns3/node.h"

#include <memory>

namespace ns3::discovery
{

/** Has the frames into a host of the IP underlay meet the fate that they would on the fast one. */
void AttachFaults(const Ptr<Node>& host, const std::shared_ptr<NetworkFaults>& faults);

/** Has the device at end 0 or 1 of a link between routers lose the frames that the link does. */
void AttachLinkFaults(const Ptr<NetDevice>& device,
                      const NetworkPlan& plan,
                      uint32_t link,
                      uint32_t end);

} // namespace ns3::discovery

#endif // DISCOVERY_HOST_FAULTS_H
