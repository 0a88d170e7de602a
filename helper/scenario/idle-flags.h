// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_IDLE_FLAGS_H
#define DISCOVERY_IDLE_FLAGS_H

#include "discovery-scenario-settings.h"
#include "flags.h"

namespace ns3::discovery
{

/** @return the flags that were given, and have no effect beside the others */
std::vector<std::string> FindIdleFlags(const Flags& flags,
                                       const ScenarioSettings& settings,
                                       const std::vector<std::string>& protocols);

/** @return the flags that were given, and are only about protocols that do not run */
std::vector<std::string> FindForeignFlags(const Flags& flags,
                                          const std::vector<std::string>& protocols);

} // namespace ns3::discovery

#endif // DISCOVERY_IDLE_FLAGS_H
