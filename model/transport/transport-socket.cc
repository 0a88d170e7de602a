// SPDX-License-Identifier: GPL-2.0-only

// What MessageTransport does with an ns-3 socket.

#include "discovery-transport.h"
#include "event-clock.h"
#include "simulator-checks.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ns3-versions.h"
#include "ns3/inet-socket-address.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/udp-socket.h"

namespace ns3::discovery
{

void
MessageTransport::Open(Ptr<Socket> socket, const PeerAddress& local, TransportListener* listener)
{
    CheckTimeResolution();
    detail::EventClock::ReadResolution();
    m_socket = socket;
    m_local = local;
    m_listener = listener;
    m_showsPackets = true;
    if (DynamicCast<UdpSocket>(socket))
    {
        socket->TraceConnectWithoutContext("Drop",
                                           MakeCallback(&MessageTransport::CountSocketDrop, this));
    }
    m_socket->SetRecvCallback(MakeLeanCallback<&MessageTransport::HandleRead, Ptr<Socket>>(this));
}

void
MessageTransport::CloseSocket()
{
    if (m_socket)
    {
        m_socket->SetRecvCallback(MakeNullCallback<void, Ptr<Socket>>());
        if (DynamicCast<UdpSocket>(m_socket))
        {
            m_socket->TraceDisconnectWithoutContext(
                "Drop",
                MakeCallback(&MessageTransport::CountSocketDrop, this));
        }
        m_socket->Close();
        m_socket = nullptr;
    }
}

void
MessageTransport::HandleRead(Ptr<Socket> socket)
{
    Address from;
    while (const Ptr<Packet> packet = socket->RecvFrom(UINT32_MAX, 0, from))
    {
        ReceivePacket(PeerAddress(from), packet);
    }
}

void
MessageTransport::CountSocketDrop(Ptr<const Packet> /* packet */)
{
    ++m_socketDrops;
}

void
MessageTransport::Broadcast(Bytes&& message)
{
    if (!m_socket || m_local.IsIpv6())
    {
        throw InputError("a broadcast needs ns-3's IPv4 stack");
    }
    // ns-3 gives no broadcast to a socket that is bound to one address.
    if (!m_socket->GetAllowBroadcast())
    {
        const auto socket =
            Socket::CreateSocket(m_socket->GetNode(), UdpSocketFactory::GetTypeId());
        if (socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), m_local.GetPort())) != 0)
        {
            throw InputError("a peer that broadcasts needs its port on all addresses of its node");
        }
        socket->SetAllowBroadcast(true);
        CloseSocket();
        Open(socket, m_local, m_listener);
    }
    SendOnce(PeerAddress::FromIpv4(UINT32_MAX, m_local.GetPort()),
             std::move(message),
             Purpose::Maintenance,
             {});
}

bool
MessageTransport::SendThroughSocket(const PeerAddress& to, const Ptr<Packet>& packet)
{
    if (!to.IsIpv6() && to.GetIpv4() == UINT32_MAX)
    {
        SocketIpTtlTag oneHop; // or AODV would pass it on to the whole network
        oneHop.SetTtl(1);
        packet->AddPacketTag(oneHop);
    }
    return m_socket->SendTo(packet, SEND_UNCHANGING, to.ToSocketAddress()) >= 0;
}

} // namespace ns3::discovery
