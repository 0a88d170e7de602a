// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GROWTH_H
#define DISCOVERY_GROWTH_H

#include "ns3/discovery-peer-set.h"

namespace ns3::discovery
{

/**
 * Has peers join by messages, so that the network doubles in each round of upkeep, and keeps upkeep
 * on for so many rounds after that.
 */
void ScheduleGrowth(const PeerSet& peers, double rounds);

/** Runs the simulation for so long. */
void RunFor(const Time& time);

/**
 * For peers whose timers never stop: runs the simulation until `isDone` holds, and then until
 * nothing is pending at any peer, but for ten minutes at most.
 */
void RunUntilQuiet(const PeerSet& peers, const std::function<bool()>& isDone);

} // namespace ns3::discovery

#endif // DISCOVERY_GROWTH_H
