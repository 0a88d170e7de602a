// SPDX-License-Identifier: GPL-2.0-only

#include "fast-socket.h"

#include "route-directory.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-transport.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/node-list.h"
#include "ns3/tcp-socket-factory.h"

#include <utility>

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(FastSocketFactory);
NS_OBJECT_ENSURE_REGISTERED(FastSocket);

namespace
{

// As in ns-3's UDP.
constexpr uint32_t MAX_PAYLOAD = 65507;
constexpr uint32_t FIRST_EPHEMERAL_PORT = 49153;

Address
ToAddress(const Endpoint& endpoint)
{
    return InetSocketAddress(Ipv4Address(RouteDirectory::GetHostAddress(endpoint.host)),
                             endpoint.port);
}

struct RefusingTcpFactory : TcpSocketFactory
{
    Ptr<Socket> CreateSocket() override
    {
        throw InputError("a protocol has asked for a TCP socket, but the fast underlay carries UDP "
                         "alone; use `underlay=ip`");
    }
};

} // namespace

void
FastSocketFactory::RefuseTcp(Ptr<Node> node)
{
    if (node->GetObject<FastSocketFactory>() && !node->GetObject<TcpSocketFactory>())
    {
        node->AggregateObject(CreateObject<RefusingTcpFactory>());
    }
}

TypeId
FastSocketFactory::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::FastSocketFactory")
                            .SetParent<UdpSocketFactory>()
                            .SetGroupName("ResourceDiscovery");
    return tid;
}

FastSocketFactory::FastSocketFactory(Ptr<FastNetwork> network, uint32_t host)
    : m_host(host),
      m_network(network)
{
}

Ptr<Socket>
FastSocketFactory::CreateSocket()
{
    return CreateObject<FastSocket>(m_network, m_host);
}

uint32_t
FastSocketFactory::GetAddress() const
{
    return RouteDirectory::GetHostAddress(m_host);
}

Ptr<detail::DirectNetwork>
FastSocketFactory::Attach(MessageTransport& transport, const PeerAddress& local)
{
    const bool own = !local.IsIpv6() && RouteDirectory::GetHost(local.GetIpv4()) == m_host;
    return own && m_network->Attach(transport, {m_host, local.GetPort()}) ? m_network : nullptr;
}

TypeId
FastSocket::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::FastSocket")
                            .SetParent<UdpSocket>()
                            .SetGroupName("ResourceDiscovery")
                            .AddTraceSource("Drop",
                                            "A datagram for which the receive buffer has no room",
                                            MakeTraceSourceAccessor(&FastSocket::m_dropTrace),
                                            "ns3::Packet::TracedCallback");
    return tid;
}

FastSocket::FastSocket(Ptr<FastNetwork> network, uint32_t host)
    : m_network(network),
      m_host(host)
{
}

int
FastSocket::Fail(SocketErrno error) const
{
    m_errno = error;
    return -1;
}

FastSocket::Rare&
FastSocket::GetRare()
{
    if (!m_rare)
    {
        m_rare = std::make_unique<Rare>();
    }
    return *m_rare;
}

int
FastSocket::Bind()
{
    return Bind(InetSocketAddress(Ipv4Address::GetAny(), 0));
}

int
FastSocket::Bind6()
{
    return TakePort(IpFamily::V6, 0);
}

int
FastSocket::Bind(const Address& address)
{
    if (Inet6SocketAddress::IsMatchingType(address))
    {
        const auto wanted = Inet6SocketAddress::ConvertFrom(address);
        return wanted.GetIpv6().IsAny() ? TakePort(IpFamily::V6, wanted.GetPort())
                                        : Fail(ERROR_ADDRNOTAVAIL);
    }
    if (!InetSocketAddress::IsMatchingType(address))
    {
        return Fail(ERROR_INVAL);
    }
    const auto wanted = InetSocketAddress::ConvertFrom(address);
    if (wanted.GetIpv4().Get() != 0 && RouteDirectory::GetHost(wanted.GetIpv4().Get()) != m_host)
    {
        return Fail(ERROR_ADDRNOTAVAIL);
    }
    return TakePort(IpFamily::V4, wanted.GetPort());
}

/** Takes the wanted port, or for 0 the first free ephemeral one. */
int
FastSocket::TakePort(IpFamily family, uint16_t wanted)
{
    uint16_t& own = family == IpFamily::V4 ? m_port : m_port6;
    if (own != 0)
    {
        return Fail(ERROR_INVAL);
    }
    const bool any = wanted == 0;
    for (uint32_t port = any ? FIRST_EPHEMERAL_PORT : wanted; port <= (any ? UINT16_MAX : wanted);
         ++port)
    {
        if (!m_network->IsTaken({m_host, static_cast<uint16_t>(port)}, family))
        {
            if (m_port == 0 && m_port6 == 0)
            {
                m_network->Attach(*this);
            }
            own = port;
            return 0;
        }
    }
    return Fail(any ? ERROR_ADDRNOTAVAIL : ERROR_ADDRINUSE);
}

int
FastSocket::Connect(const Address& address)
{
    if (!InetSocketAddress::IsMatchingType(address))
    {
        NotifyConnectionFailed();
        return Fail(ERROR_AFNOSUPPORT);
    }
    GetRare().peer = address;
    NotifyConnectionSucceeded();
    return 0;
}

int
FastSocket::Listen()
{
    return Fail(ERROR_OPNOTSUPP);
}

int
FastSocket::ShutdownSend()
{
    m_sends = false;
    return 0;
}

int
FastSocket::ShutdownRecv()
{
    m_receives = false;
    return 0;
}

int
FastSocket::Close()
{
    const bool wasOpen = m_sends || m_receives;
    m_sends = m_receives = false;
    return m_network->Detach(*this) || wasOpen ? 0 : Fail(ERROR_BADF);
}

int
FastSocket::Send(Ptr<Packet> packet, uint32_t flags)
{
    return m_rare && m_rare->peer ? SendTo(packet, flags, *m_rare->peer) : Fail(ERROR_NOTCONN);
}

int
FastSocket::SendTo(Ptr<Packet> packet, uint32_t flags, const Address& address)
{
    const uint32_t size = packet->GetSize();
    if (!m_sends || size > MAX_PAYLOAD)
    {
        return Fail(m_sends ? ERROR_MSGSIZE : ERROR_SHUTDOWN);
    }
    if (!InetSocketAddress::IsMatchingType(address))
    {
        return Fail(ERROR_AFNOSUPPORT);
    }
    const auto to = InetSocketAddress::ConvertFrom(address);
    const auto host = FastNetwork::FindHost(to.GetIpv4().Get(), m_host);
    if (!host)
    {
        return Fail(ERROR_OPNOTSUPP);
    }
    if (m_port == 0 && Bind() != 0)
    {
        return -1;
    }
    m_network->Send(GetLocal(),
                    {*host, to.GetPort()},
                    (flags & SEND_UNCHANGING) != 0 ? packet : packet->Copy());
    NotifyDataSent(size);
    NotifySend(MAX_PAYLOAD);
    return static_cast<int>(size);
}

void
FastSocket::Deliver(const Endpoint& from, const Ptr<Packet>& packet)
{
    const uint32_t size = packet->GetSize();
    if (!m_receives)
    {
        return;
    }
    if (uint64_t{m_unreadBytes} + size > m_bufferBytes)
    {
        m_dropTrace(packet);
        return;
    }
    m_unreadBytes += size;
    if (m_first.packet)
    {
        GetRare().unread.push_back({packet, from});
    }
    else
    {
        m_first.packet = packet;
        m_first.from = from;
    }
    NotifyDataRecv();
}

Ptr<Packet>
FastSocket::Recv(uint32_t maxSize, uint32_t flags)
{
    Address ignored;
    return RecvFrom(maxSize, flags, ignored);
}

Ptr<Packet>
FastSocket::RecvFrom(uint32_t maxSize, uint32_t /* flags */, Address& from)
{
    if (!m_first.packet || m_first.packet->GetSize() > maxSize)
    {
        Fail(m_first.packet ? ERROR_MSGSIZE : ERROR_AGAIN);
        return nullptr;
    }
    from = ToAddress(m_first.from);
    const Ptr<Packet> packet = std::exchange(m_first.packet, nullptr);
    m_unreadBytes -= packet->GetSize();
    if (m_rare && !m_rare->unread.empty())
    {
        m_first = m_rare->unread.front();
        m_rare->unread.pop_front();
    }
    return packet;
}

uint32_t
FastSocket::GetTxAvailable() const
{
    return MAX_PAYLOAD;
}

uint32_t
FastSocket::GetRxAvailable() const
{
    return m_unreadBytes;
}

int
FastSocket::GetSockName(Address& address) const
{
    address = m_port == 0 && m_port6 != 0
                  ? Address(Inet6SocketAddress(Ipv6Address::GetAny(), m_port6))
                  : ToAddress(GetLocal());
    return 0;
}

int
FastSocket::GetPeerName(Address& address) const
{
    if (!m_rare || !m_rare->peer)
    {
        return Fail(ERROR_NOTCONN);
    }
    address = *m_rare->peer;
    return 0;
}

bool
FastSocket::SetAllowBroadcast(bool allow)
{
    return !allow;
}

bool
FastSocket::GetAllowBroadcast() const
{
    return false;
}

Socket::SocketErrno
FastSocket::GetErrno() const
{
    return m_errno;
}

Socket::SocketType
FastSocket::GetSocketType() const
{
    return NS3_SOCK_DGRAM;
}

Ptr<Node>
FastSocket::GetNode() const
{
    return NodeList::GetNode(m_network->GetNodeId(m_host));
}

int
FastSocket::MulticastJoinGroup(uint32_t /* interface */, const Address& /* group */)
{
    return Fail(ERROR_OPNOTSUPP);
}

int
FastSocket::MulticastLeaveGroup(uint32_t /* interface */, const Address& /* group */)
{
    return Fail(ERROR_OPNOTSUPP);
}

void
FastSocket::SetRcvBufSize(uint32_t size)
{
    m_bufferBytes = size;
}

uint32_t
FastSocket::GetRcvBufSize() const
{
    return m_bufferBytes;
}

void
FastSocket::SetIpMulticastTtl(uint8_t ttl)
{
    m_multicastTtl = ttl;
}

uint8_t
FastSocket::GetIpMulticastTtl() const
{
    return m_multicastTtl;
}

void
FastSocket::SetIpMulticastIf(int32_t interface)
{
    m_multicastInterface = interface;
}

int32_t
FastSocket::GetIpMulticastIf() const
{
    return m_multicastInterface;
}

void
FastSocket::SetIpMulticastLoop(bool loop)
{
    m_multicastLoop = loop;
}

bool
FastSocket::GetIpMulticastLoop() const
{
    return m_multicastLoop;
}

void
FastSocket::SetMtuDiscover(bool discover)
{
    m_mtuDiscover = discover;
}

bool
FastSocket::GetMtuDiscover() const
{
    return m_mtuDiscover;
}

} // namespace ns3::discovery
