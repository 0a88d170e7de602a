// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_DIRECTORY_H
#define DISCOVERY_PEER_DIRECTORY_H

#include "discovery-ground-truth.h"
#include "discovery-peer-set.h"
#include "discovery-records.h"

namespace ns3::discovery
{

/** Translates the addresses and ids in messages into the numbers that the results use. */
class PeerDirectory
{
  public:
    /**
     * @param peers all of them; they must outlive the directory
     * @param idOfItem the id of each item of their timeline; at one peer they are consecutive
     */
    PeerDirectory(const PeerSet& peers, const std::vector<ItemId>& idOfItem);

    /** @return the peers */
    const PeerSet& GetPeers() const
    {
        return m_peers;
    }

    /** @return the position of a peer */
    std::optional<uint32_t> FindPeer(const PeerAddress& address) const;

    /** @return the number of an item in the GroundTruth */
    std::optional<uint32_t> FindItem(uint32_t peer, ItemId id) const;

    /** @return the same; an item that is new to the truth is added there, without values */
    uint32_t FindOrAddItem(uint32_t peer, ItemId id, GroundTruth& truth);

    /** @return the id that an item has at its owner */
    ItemId GetId(uint32_t item) const
    {
        return m_ids[item];
    }

  private:
    const PeerSet& m_peers;
    std::vector<std::pair<PeerAddress, uint32_t>> m_positions; // sorted; empty if not needed
    std::vector<ItemId> m_ids;                                 // by item
    bool m_hasTimelineItems;
    std::map<std::pair<uint32_t, ItemId>, uint32_t> m_added;
};

/** @return the traffic, load and state of a peer as they are now */
PeerRecord DescribePeer(uint32_t position, const PeerApplication& peer);

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_DIRECTORY_H
