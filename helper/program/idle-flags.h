// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_IDLE_FLAGS_H
#define DISCOVERY_IDLE_FLAGS_H

#include "flags.h"

#include "ns3/discovery-scenario-settings.h"

namespace ns3::discovery
{

/** @return a note for each flag of the workload or network that has no effect beside the others */
std::vector<std::string> NoteIdleFlags(const Flags& flags, const ScenarioSettings& settings);

} // namespace ns3::discovery

#endif // DISCOVERY_IDLE_FLAGS_H
