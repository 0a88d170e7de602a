// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FAST_NETWORK_H
#define DISCOVERY_FAST_NETWORK_H

#include "link-queues.h"
#include "network-plan.h"
#include "path-order.h"
#include "path-table.h"
#include "rank-bridge.h"

#include "ns3/discovery-free-list.h"
#include "ns3/event-impl.h"
#include "ns3/node-container.h"
#include "ns3/packet.h"
#include "ns3/socket.h"

#include <boost/intrusive/set.hpp>

namespace ns3::discovery
{

class FastNetwork;
class FastSocket;

/** A host, by its number, and a UDP port. */
struct Endpoint
{
    uint32_t host; ///< need not exist
    uint16_t port; ///< the port
};

/** A datagram on its way. It is also the event of its own arrival. */
struct FastDatagram final
    : EventImpl,
      detail::Recycled<FastDatagram>,
      boost::intrusive::set_base_hook<boost::intrusive::link_mode<boost::intrusive::auto_unlink>,
                                      boost::intrusive::optimize_size<true>>
{
    /** Orders by arrival, in a way that is the same on any number of ranks. */
    friend bool operator<(const FastDatagram& a, const FastDatagram& b)
    {
        return std::tie(a.firstBit, a.from.host, a.serial) <
               std::tie(b.firstBit, b.from.host, b.serial);
    }

    void Notify() override;

    uint32_t serial{0};  ///< counts the datagrams of its sender
    uint32_t frame{0};   ///< its bytes on a link
    Endpoint from{};     ///< the sender
    Endpoint to{};       ///< the receiver
    int64_t firstBit{0}; ///< when it would begin to reach its host, if nothing were before it
    int64_t lastBit{0};  ///< when it is all there, once that is known
    int64_t due{0};      ///< the time of its event
    FastNetwork* network{nullptr}; ///< that carries it
    Ptr<Packet> packet;            ///< the UDP payload; null once it is dropped
};

/**
 * Carries UDP datagrams between hosts without simulating the routers: a datagram waits and is
 * serialised on both access links, and between them takes the time of an empty path. That costs
 * one event, and a second if it must wait on its way in. It lasts until Simulator::Destroy().
 */
class FastNetwork : public SimpleRefCount<FastNetwork>
{
  public:
    static constexpr uint32_t MAX_HOSTS = 1 << 26; ///< whose addresses run from 10.0.0.2 on
    static constexpr uint32_t HEADER_BYTES = 28;   ///< of IPv4 and UDP

    /** Sees a datagram, and the time at which its first bit leaves or its last bit arrives. */
    using Tap = std::function<void(const FastDatagram& datagram, const Time& time)>;

    /** @return a node with a FastSocketFactory for each host of this rank */
    static NodeContainer Install(NetworkPlan plan);

    /** Use Install(). */
    explicit FastNetwork(NetworkPlan plan);
    ~FastNetwork();

    /** @return the id of the node of a host of this rank */
    uint32_t GetNodeId(uint32_t host) const
    {
        return m_hosts[host].node;
    }

    /** @return the socket on a port, or null */
    FastSocket* FindSocket(const Endpoint& endpoint) const;

    /** @return the sockets of a host that have a port */
    std::vector<Ptr<Socket>> ListSockets(uint32_t host) const;

    /** Has a socket get the datagrams for its port, which must be free. */
    void Attach(FastSocket& socket);

    /** Frees the socket's port. */
    void Detach(FastSocket& socket);

    /** Sends a packet, which the caller must not change any more, from a host of this rank. */
    void Send(const Endpoint& from, const Endpoint& to, const Ptr<Packet>& packet);

    std::vector<Tap> sendTaps;    ///< see all that leaves a host
    std::vector<Tap> receiveTaps; ///< see all that reaches a host from another
    std::vector<Tap> socketTaps;  ///< see all that a socket sends, even if it never leaves its host
    std::vector<Tap> portTaps;    ///< see all that reaches a port, also from the same host

  private:
    friend struct FastDatagram;

    struct Host
    {
        uint32_t sent{0};
        uint32_t received{0};
        Ptr<FastSocket> sockets; // the first of a chain
        LinkQueues::Link up;
        LinkQueues::Link down;
        boost::intrusive::multiset<FastDatagram, boost::intrusive::constant_time_size<false>>
            coming; // not yet offered to `down`
        uint32_t node{0};
    };

    int64_t Cross(const FastDatagram& datagram, int64_t start, int64_t now);
    void Expect(FastDatagram& datagram, int64_t now);
    void Schedule(FastDatagram& datagram, int64_t due, int64_t now);
    void Arrive(FastDatagram& datagram);
    void ApplyFaults(FastDatagram& datagram, uint32_t count, int64_t now);
    void SendToRank(uint32_t rank, const FastDatagram& datagram);
    void ReceiveFromRank(ByteReader parcels);
    void Dispose();

    NetworkPlan m_plan;
    uint32_t m_rank;
    int64_t m_accessDelay;
    int64_t m_jitter;
    PathTable m_paths;
    LinkQueues m_queues;
    PathOrder m_order;
    std::vector<Host> m_hosts;
    std::optional<RankBridge> m_bridge;
    Bytes m_parcel;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FAST_NETWORK_H
