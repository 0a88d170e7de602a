// SPDX-License-Identifier: GPL-2.0-only

#ifndef ROUND_TRIP_SURVEY_H
#define ROUND_TRIP_SURVEY_H

#include "ns3/discovery-peer-set.h"

namespace ns3::discovery
{

/** A peer's round trips to each of a few landmarks, in seconds. */
using RoundTrips = std::vector<double>;

/**
 * Has every host send datagrams to the first few, which echo them, and runs the simulation until
 * that is done. Throws InputError if the peers are split among ranks.
 * @return the round trips by peer; one that got no echo in three tries counts as the longest
 */
std::vector<RoundTrips> MeasureRoundTrips(const PeerSet& peers);

} // namespace ns3::discovery

#endif // ROUND_TRIP_SURVEY_H
