// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DIRECTORY_INVARIANTS_H
#define DISCOVERY_DIRECTORY_INVARIANTS_H

#include "invariants.h"

namespace ns3::discovery::test
{

/** @return whether the peers keep a directory at hubs */
bool HasDirectory(const LiveNetwork& live);

/**
 * Throws unless the online peers agree on a grid of running hubs, and each hub has just the items
 * of its members, and all or none of each other's in its row, within their tolerances.
 */
void CheckDirectory(const LiveNetwork& live);

} // namespace ns3::discovery::test

#endif // DISCOVERY_DIRECTORY_INVARIANTS_H
