// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_SET_H
#define DISCOVERY_PEER_SET_H

#include "ns3/application-container.h"
#include "ns3/ipv4-address.h"
#include "ns3/peer-application.h"

#include <functional>

namespace ns3::discovery
{

struct Timeline;

/**
 * All the peers of a network, in order, as helpers see them. Under MPI only those of this rank
 * exist as objects; of the others it knows the addresses, and perhaps the first items.
 */
class PeerSet
{
  public:
    /** Takes peers that are all here. An application that is no peer throws InputError. */
    PeerSet(const ApplicationContainer& peers);

    /**
     * @param own the peers of this rank, in the order of `hosts`; all ranks' peers have one port
     * @param hosts the address of each peer, as UnderlayHelper::GetAddresses() gives them
     */
    PeerSet(const ApplicationContainer& own, const std::vector<Ipv4Address>& hosts);

    /** @return the number of peers */
    uint32_t GetN() const
    {
        return m_members.size();
    }

    /** @return the peer at this position; null if it is on another rank */
    PeerApplication* Find(uint32_t position) const
    {
        return PeekPointer(m_members[position].peer);
    }

    /** @return the address of the peer at this position, which its node must have by now */
    PeerAddress GetAddress(uint32_t position) const;

    /** @return the peers of this rank */
    ApplicationContainer GetOwn() const;

    /** @return all peers; throws InputError if they are split among ranks */
    ApplicationContainer GetAll() const;

    /** @return the peers at these positions, in this order */
    PeerSet Select(const std::vector<uint32_t>& positions) const;

    /** @return those that are online as the timeline starts, or without one now, in order */
    PeerSet GetPresent() const;

    /** Takes the other ranks' items from a timeline for these peers, which must outlive the set. */
    void SetTimeline(const Timeline& timeline);

    /** @return the positions of a peer's items in that timeline, as a first and an end */
    std::pair<const uint32_t*, const uint32_t*> GetTimelineItems(uint32_t position) const;

    /** @return whether VisitItems() works for every peer; all ranks give the same answer */
    bool KnowsItems() const
    {
        return m_whole || m_items;
    }

    /** Shows the items that a peer has, or on another rank has had from the start. */
    void VisitItems(uint32_t position, const std::function<void(ItemId, const Item&)>& visit) const;

  private:
    struct Member
    {
        Ptr<PeerApplication> peer;
        uint32_t host;
        uint32_t number; // in the timeline
    };

    struct Items
    {
        const Timeline* timeline;
        std::vector<uint32_t> starts; // in `byPeer`, for each peer and the end
        std::vector<uint32_t> byPeer;
    };

    PeerSet() = default;

    std::vector<Member> m_members;
    std::shared_ptr<const Items> m_items;
    uint16_t m_port{0};
    bool m_whole{true};
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_SET_H
