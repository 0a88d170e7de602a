// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RANK_BRIDGE_H
#define DISCOVERY_RANK_BRIDGE_H

#include "ns3/discovery-bytes.h"
#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <array>
#include <functional>

namespace ns3
{
class Packet;
class PointToPointNetDevice;
} // namespace ns3

namespace ns3::discovery
{

/** Puts a channel between two devices on their nodes, which may belong to different MPI ranks. */
void JoinDevices(const std::array<Ptr<PointToPointNetDevice>, 2>& devices, const Time& delay);

/**
 * Carries the fast underlay's datagrams between MPI ranks, through ns-3's distributed simulator.
 * One message takes several, because it costs more than all else that a datagram does.
 */
class RankBridge
{
  public:
    /** Most bytes of a parcel. ns-3 takes messages of 2,000, with about 100 of its own. */
    static constexpr std::size_t MAX_SIZE = 1880;

    /** Takes one or more parcels, one after the other. */
    using Receiver = std::function<void(ByteReader)>;

    /** Makes a node for each rank; all ranks must have made equally many nodes before. */
    RankBridge(const Time& lookahead, Receiver receiver);

    /** Has a parcel reach a rank no later than `due`, which is at least the lookahead away. */
    void Post(uint32_t rank, const Time& due, const Bytes& parcel);

  private:
    struct Outbox
    {
        uint32_t node;
        Bytes bytes{};
        Time due{Time::Max()};
        EventId sending{};
    };

    void Send(uint32_t rank);
    void Receive(Ptr<Packet> packet);

    Time m_lookahead;
    Receiver m_receiver;
    std::vector<Outbox> m_outboxes; // by rank
};

} // namespace ns3::discovery

#endif // DISCOVERY_RANK_BRIDGE_H
