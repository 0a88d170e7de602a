// SPDX-License-Identifier: GPL-2.0-only

#ifndef PROXIMITY_TREE_H
#define PROXIMITY_TREE_H

#include <cstdint>
#include <vector>

namespace ns3::discovery
{

/**
 * Places peers in a balanced tree, so that each subtree is a region and its root lies
 * towards the parent. Peers are near each other if their round trips to the landmarks are alike.
 * @return the peer for each position; position i hangs under (i - 1) / `degree`
 */
std::vector<uint32_t> PlaceByProximity(const std::vector<std::vector<double>>& roundTrips,
                                       uint32_t degree);

} // namespace ns3::discovery

#endif // PROXIMITY_TREE_H
