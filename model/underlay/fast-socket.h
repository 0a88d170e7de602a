// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FAST_SOCKET_H
#define DISCOVERY_FAST_SOCKET_H

#include "fast-network.h"

#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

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

/** A socket for IPv4 unicast on a FastNetwork. It behaves as ns-3's UDP socket does. */
class FastSocket : public Socket
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Use the factory. */
    FastSocket(Ptr<FastNetwork> network, uint32_t host);

    /** @return its host, and its port or 0 */
    Endpoint GetLocal() const
    {
        return {m_host, m_port};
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

    int Fail(SocketErrno error) const;
    Rare& GetRare();

    Ptr<FastNetwork> m_network;
    uint32_t m_host;
    uint16_t m_port{0};
    bool m_sends{true};
    bool m_receives{true};
    mutable SocketErrno m_errno{ERROR_NOTERROR};
    uint32_t m_unreadBytes{0};
    Received m_first{};
    std::unique_ptr<Rare> m_rare;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FAST_SOCKET_H
