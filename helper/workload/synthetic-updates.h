// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SYNTHETIC_UPDATES_H
#define DISCOVERY_SYNTHETIC_UPDATES_H

#include "population.h"

namespace ns3::discovery
{

/** Adds the updates that the settings ask for to a timeline that has its items. */
void AddSyntheticUpdates(const WorkloadSettings& settings,
                         const Population& population,
                         RandomSource& random,
                         Timeline& timeline,
                         std::vector<std::string>& notes);

} // namespace ns3::discovery

#endif // DISCOVERY_SYNTHETIC_UPDATES_H
