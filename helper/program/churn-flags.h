// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHURN_FLAGS_H
#define DISCOVERY_CHURN_FLAGS_H

#include "flags.h"

#include "ns3/discovery-churn-settings.h"

namespace ns3::discovery
{

/** Adds the flags that say who comes and goes, and who is cut off. */
void AddChurnFlags(Flags& flags, ChurnSettings& settings);

} // namespace ns3::discovery

#endif // DISCOVERY_CHURN_FLAGS_H
