// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FAST_SOCKET_H
#define DISCOVERY_FAST_SOCKET_H

#include "fast-network.h"

#include "ns3/traced-callback.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/udp-socket.h"

namespace ns3::discovery
{

/** Makes the UDP sockets of one host of a FastNetwork. It is aggregated to the host's node. */
class FastSocketFactory : public UdpSocketFactory, public detail::DirectNetwork::Entrance
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Serves the host with this number. */
    FastSocketFactory(Ptr<FastNetwork> network, uint32_t host);

    Ptr<Socket> CreateSocket() override;
    uint32_t GetAddress() const override;
    Ptr<detail::DirectNetwork> Attach(MessageTransport& transport,
                                      const PeerAddress& local) override;

    /** Has a request for a TCP socket on a node of a FastNetwork throw InputError, and not crash.
     */
    static void RefuseTcp(Ptr<Node> node);

    /** @return the network */
    FastNetwork& GetNetwork() const
    {
        return *m_network;
    }

    /** @return the host's number */
    uint32_t GetHost() const
    {
        return m_host;
    }

  private:
    uint32_t m_host;
    Ptr<FastNetwork> m_network;
};

/**
 * A socket for IPv4 unicast on a FastNetwork. It behaves as ns-3's UDP socket does on a node
 * without an IPv6 stack: it may bind a port of [::], as many servers do, and gets nothing there.
 */
class FastSocket : public UdpSocket
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Use the factory. */
    FastSocket(Ptr<FastNetwork> network, uint32_t host);

    /** @return its host, and its port in that family or 0 */
    Endpoint GetLocal(IpFamily family = IpFamily::V4) const
    {
        return {m_host, family == IpFamily::V4 ? m_port : m_port6};
    }

    /** Takes a datagram from the network. */
    void Deliver(const Endpoint& from, const Ptr<Packet>& packet);

    int Bind() override;
    int Bind6() override;
    int Bind(const Address& address) override;
    int Connect(const Address& address) override;
    int Listen() override;
    int ShutdownSend() override;
    int ShutdownRecv() override;
    int Close() override;
    int Send(Ptr<Packet> packet, uint32_t flags) override;
    int SendTo(Ptr<Packet> packet, uint32_t flags, const Address& address) override;
    Ptr<Packet> Recv(uint32_t maxSize, uint32_t flags) override;
    Ptr<Packet> RecvFrom(uint32_t maxSize, uint32_t flags, Address& from) override;
    uint32_t GetTxAvailable() const override;
    uint32_t GetRxAvailable() const override;
    int GetSockName(Address& address) const override;
    int GetPeerName(Address& address) const override;
    bool SetAllowBroadcast(bool allow) override;
    bool GetAllowBroadcast() const override;
    SocketErrno GetErrno() const override;
    SocketType GetSocketType() const override;
    Ptr<Node> GetNode() const override;
    int MulticastJoinGroup(uint32_t interface, const Address& group) override;
    int MulticastLeaveGroup(uint32_t interface, const Address& group) override;

    Ptr<FastSocket> next; ///< on the same host; for the network

  private:
    struct Received
    {
        Ptr<Packet> packet;
        Endpoint from;
    };

    /** What few sockets need. */
    struct Rare
    {
        std::optional<Address> peer;
        std::list<Received> unread; // after m_first
    };

    void SetRcvBufSize(uint32_t size) override;
    uint32_t GetRcvBufSize() const override;
    void SetIpMulticastTtl(uint8_t ttl) override;
    uint8_t GetIpMulticastTtl() const override;
    void SetIpMulticastIf(int32_t interface) override;
    int32_t GetIpMulticastIf() const override;
    void SetIpMulticastLoop(bool loop) override;
    bool GetIpMulticastLoop() const override;
    void SetMtuDiscover(bool discover) override;
    bool GetMtuDiscover() const override;

    int TakePort(IpFamily family, uint16_t wanted);
    int Fail(SocketErrno error) const;
    Rare& GetRare();

    Ptr<FastNetwork> m_network;
    uint32_t m_host;
    uint16_t m_port{0};
    uint16_t m_port6{0};
    bool m_sends{true};
    bool m_receives{true};
    mutable SocketErrno m_errno{ERROR_NOTERROR};
    uint32_t m_unreadBytes{0};
    uint32_t m_bufferBytes{0};
    Received m_first{};
    std::unique_ptr<Rare> m_rare;
    TracedCallback<Ptr<const Packet>> m_dropTrace;

    // Attributes that only read back, as there is no multicast or fragmentation.
    int32_t m_multicastInterface{0};
    uint8_t m_multicastTtl{0};
    bool m_multicastLoop{false};
    bool m_mtuDiscover{false};
};

} // namespace ns3::discovery

#endif // DISCOVERY_FAST_SOCKET_H
