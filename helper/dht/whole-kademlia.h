// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_WHOLE_KADEMLIA_H
#define DISCOVERY_WHOLE_KADEMLIA_H

#include "model/dht/kademlia/kademlia-protocol.h"

#include "ns3/discovery-peer-set.h"

namespace ns3::discovery
{

/** All peers of a Kademlia network in the order of their identifiers, which no peer ever sees. */
class WholeKademlia
{
  public:
    /** Takes the peers of all ranks. */
    explicit WholeKademlia(const PeerSet& peers);

    /** @return the positions of so many peers, or all, that are closest to a key; the closest first
     */
    std::vector<uint32_t> FindClosest(RingKey key, uint32_t count) const;

    /** Fills each bucket with peers drawn at random from those that belong in it. */
    void FillBuckets(const std::vector<KademliaProtocol*>& byPosition) const;

  private:
    struct Member
    {
        RingKey id;
        KBuckets::Entry contact;
        uint32_t position;
    };

    /** Members whose identifiers share their first bits. */
    struct Range
    {
        std::size_t begin;
        std::size_t end;
    };

    std::pair<Range, Range> Split(const Range& range, uint32_t bit, RingKey key) const;
    void Collect(const Range& range,
                 uint32_t bit,
                 RingKey key,
                 uint32_t count,
                 std::vector<uint32_t>& found) const;

    std::vector<Member> m_members;
};

} // namespace ns3::discovery

#endif // DISCOVERY_WHOLE_KADEMLIA_H
