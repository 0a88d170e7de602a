// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_BACKBONE_H
#define DISCOVERY_BACKBONE_H

#include "ns3/discovery-router-graph.h"

namespace ns3::discovery
{

/** @return a made-up world backbone between 30 real cities, with delays from their distances */
RouterGraph MakeBackbone();

} // namespace ns3::discovery

#endif // DISCOVERY_BACKBONE_H
