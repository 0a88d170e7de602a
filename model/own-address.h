// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OWN_ADDRESS_H
#define DISCOVERY_OWN_ADDRESS_H

#include "ns3/discovery-peer-address.h"
#include "ns3/node.h"

namespace ns3::discovery
{

/** @return the port at `local`, or if that is unset at the node's own address; throws InputError */
PeerAddress FindOwnAddress(const Ptr<Node>& node, const Address& local, uint16_t port);

} // namespace ns3::discovery

#endif // DISCOVERY_OWN_ADDRESS_H
