// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INVARIANTS_H
#define DISCOVERY_INVARIANTS_H

#include "live-network.h"

#include "ns3/discovery-overlay.h"

namespace ns3::discovery::test
{

/** What a check has found wrong. */
struct Violation : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

/** Throws a Violation unless the condition holds. */
void Demand(bool condition, const std::string& otherwise);

/**
 * @return the links that the online peers of a tree, forest or flood have, by their positions among
 * those; throws unless both ends agree on each, no group has a cycle, and all are connected
 */
Overlay ReadOverlay(const LiveNetwork& live);

/** @return the links up to the root; throws if the peer's parents lead round in a circle */
uint32_t GetDepth(const LiveNetwork& live, uint32_t peer);

/**
 * Throws unless the overlay or ring of the online peers is as its definition says, with the index
 * or the records that their items give.
 */
void CheckStructure(const LiveNetwork& live, const OverlayRules& rules);

/** Throws unless a lookup is complete at once, and equals a scan of the peers in its reach. */
void CheckAnswer(const LiveNetwork& live, uint32_t origin, const std::string& query);

/** Ends the upkeep. Throws unless all falls silent, with nothing pending and nothing malformed. */
void CheckQuiet(const LiveNetwork& live);

} // namespace ns3::discovery::test

#endif // DISCOVERY_INVARIANTS_H
