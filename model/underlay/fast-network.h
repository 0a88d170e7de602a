// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FAST_NETWORK_H
#define DISCOVERY_FAST_NETWORK_H

#include "arrival-calendar.h"
#include "arrival-order.h"
#include "fast-datagram.h"
#include "link-queues.h"
#include "network-plan.h"
#include "path-order.h"
#include "rank-bridge.h"

#include "ns3/node-container.h"
#include "ns3/packet.h"
#include "ns3/socket.h"

namespace ns3::discovery
{

class FastSocket;

/** Each has ports of its own. Datagrams travel by IPv4 alone. */
enum class IpFamily : uint8_t
{
    V4,
    V6,
};

/**
 * Carries UDP datagrams between hosts without simulating the routers: a datagram waits and is
 * serialised on both access links, and between them takes the time of an empty path. That costs
 * one event, and a second if it must wait on its way in. It lasts until Simulator::Destroy().
 */
class FastNetwork : public detail::DirectNetwork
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
    ~FastNetwork() override;

    /** @return what it is built from, less the graph, which the core has */
    const NetworkPlan& GetPlan() const
    {
        return m_plan;
    }

    /** @return the id of the node of a host of this rank */
    uint32_t GetNodeId(uint32_t host) const
    {
        return m_places[host].node;
    }

    /** @return the host that an IPv4 address means to a sender; nothing for a group of hosts */
    static std::optional<uint32_t> FindHost(uint32_t address, uint32_t sender);

    /** @return whether a socket or a transport has the port */
    bool IsTaken(const Endpoint& endpoint, IpFamily family = IpFamily::V4) const;

    /** @return the socket on a port, or null */
    FastSocket* FindSocket(const Endpoint& endpoint, IpFamily family = IpFamily::V4) const;

    /** @return the sockets of a host that have a port */
    std::vector<Ptr<Socket>> ListSockets(uint32_t host) const;

    /** Has a socket get the datagrams for its ports, which must be free. */
    void Attach(FastSocket& socket);

    /** Frees the socket's ports. @return false if it held none */
    bool Detach(FastSocket& socket);

    /** Has a transport get the datagrams for a port. @return false if it is taken, or the host has
     * one already */
    bool Attach(MessageTransport& transport, const Endpoint& local);

    void Detach(const PeerAddress& local) override;
    bool Send(const PeerAddress& from,
              const PeerAddress& to,
              const detail::DatagramContent& content,
              const Ptr<Packet>& packet) override;
    void PrefetchSender(const PeerAddress& local) const override;

    /** Sends a packet, which the caller must not change any more, from a host of this rank. */
    void Send(const Endpoint& from, const Endpoint& to, const Ptr<Packet>& packet);

    std::vector<Tap> sendTaps;    ///< see all that leaves a host
    std::vector<Tap> receiveTaps; ///< see all that reaches a host from another
    std::vector<Tap> socketTaps;  ///< see all that a socket sends, even if it never leaves its host
    std::vector<Tap> portTaps;    ///< see all that reaches a port, also from the same host

  private:
    friend class FastDatagram;

    struct alignas(detail::CACHE_LINE) Host
    {
        MessageTransport* transport{nullptr};
        uint16_t transportPort{0};
        uint32_t sent{0};
        uint32_t received{0};
        LinkQueues::Link up;
        LinkQueues::Link down;
        ArrivalOrder coming; // about to arrive, and not yet offered to `down`
    };

    /** All that a sender must know of a host, apart from the rest so that it stays in the cache. */
    struct Place
    {
        uint32_t router{0};
        uint32_t node{0};
    };

    /** The access links of one kind of host. */
    struct Access
    {
        LinkQueues up;
        LinkQueues down;
        int64_t delay;
    };

    Access& GetAccess(uint32_t host)
    {
        return m_access[m_plan.GetKindOf(host)];
    }

    void Launch(FastDatagram& datagram, const Endpoint& from, const Endpoint& to);
    bool Cross(FastDatagram& datagram, int64_t start, int64_t now);
    void Expect(FastDatagram& datagram, int64_t now);
    void Schedule(FastDatagram& datagram, int64_t due, int64_t now);
    void ListAtHost(FastDatagram& datagram);
    void Arrive(FastDatagram& datagram);
    void Deliver(const FastDatagram& datagram);
    void PrefetchArrival(const FastDatagram& datagram, uint32_t step) const;
    void ApplyFaults(FastDatagram& datagram, uint32_t count, int64_t now);
    void SendToRank(uint32_t rank, const FastDatagram& datagram);
    void ReceiveFromRank(ByteReader parcels);
    void Dispose();

    NetworkPlan m_plan;
    uint32_t m_rank;
    int64_t m_jitter;
    std::vector<Access> m_access; // by kind of host
    PathOrder m_order{0};
    std::vector<Host> m_hosts;
    std::vector<Place> m_places;
    std::vector<Ptr<FastSocket>>
        m_sockets; // for each host the first of a chain; empty until one has
    ArrivalCalendar m_calendar;
    std::optional<RankBridge> m_bridge;
    Bytes m_parcel;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FAST_NETWORK_H
