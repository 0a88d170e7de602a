// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_IDLE_FLAGS_H
#define DISCOVERY_IDLE_FLAGS_H

#include "flags.h"

#include "ns3/discovery-protocol-registry.h"
#include "ns3/discovery-scenario-settings.h"

namespace ns3::discovery
{

/** @return a note for each flag of the workload or network that has no effect beside the others */
std::vector<std::string> NoteIdleFlags(const Flags& flags, const ScenarioSettings& settings);

/** @return a note for each flag or option that was given, and that classes of hosts state too */
std::vector<std::string> NoteOverruledByHosts(const Flags& flags,
                                              const std::vector<HostClass>& classes,
                                              const std::vector<ProtocolRow>& rows);

} // namespace ns3::discovery

#endif // DISCOVERY_IDLE_FLAGS_H
