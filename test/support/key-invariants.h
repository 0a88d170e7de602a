// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KEY_INVARIANTS_H
#define DISCOVERY_KEY_INVARIANTS_H

#include "invariants.h"

#include "ns3/discovery-key-protocol.h"

namespace ns3::discovery::test
{

/** @return the running peers in the order in which they are responsible for a key, by a scan */
std::vector<uint32_t> RankPeers(const LiveNetwork& live, RingKey key);

/** Looks up a key, and runs the simulation until that has ended. @return the peers' positions */
std::vector<uint32_t> FindPeers(const LiveNetwork& live,
                                uint32_t asker,
                                RingKey key,
                                uint32_t count);

/** Throws unless each running peer finds, for several keys, just the peers that a scan finds. */
void CheckLookups(const LiveNetwork& live);

/** The shape of a prefix hash tree. */
struct TrieShape
{
    uint32_t nodes{0};   ///< that can be reached from the root
    uint32_t records{0}; ///< in those
    uint32_t depth{0};   ///< of the deepest
};

/**
 * Walks a prefix hash tree in the stores of the first peers for its keys. Throws if a child is
 * missing, a record is in the wrong node, or a node should have split or merged.
 */
TrieShape CheckTrie(const LiveNetwork& live, bool mayBeSparse = false);

/** Throws unless the lookups are right, and an index has each item once where it belongs. */
void CheckKeyIndex(const LiveNetwork& live);

} // namespace ns3::discovery::test

#endif // DISCOVERY_KEY_INVARIANTS_H
