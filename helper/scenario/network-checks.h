// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NETWORK_CHECKS_H
#define DISCOVERY_NETWORK_CHECKS_H

#include "ns3/discovery-scenario-settings.h"

namespace ns3::discovery
{

/** @return the two routers of a link failure; throws InputError unless the settings allow it */
std::pair<uint32_t, uint32_t> FindFailingLink(const LinkFailure& failure,
                                              const ScenarioSettings& settings,
                                              const RouterGraph& graph);

/** @return the classes in the settings' file of hosts, if they have one; throws InputError */
std::vector<HostClass> ReadCheckedHosts(const ScenarioSettings& settings,
                                        const RouterGraph& graph,
                                        std::vector<std::string>& notes);

/** Throws InputError unless the underlay can do what the settings ask of it. */
void CheckUnderlay(const ScenarioSettings& settings, const RouterGraph& graph);

} // namespace ns3::discovery

#endif // DISCOVERY_NETWORK_CHECKS_H
