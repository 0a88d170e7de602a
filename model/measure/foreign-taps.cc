// SPDX-License-Identifier: GPL-2.0-only

// The half of ForeignMeter that knows the two underlays.

#include "foreign-meter.h"
#include "model/transport/fragmentation.h"
#include "model/underlay/fast-socket.h"
#include "model/underlay/route-directory.h"

#include "ns3/discovery-error.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/object-ptr-container.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3::discovery
{

namespace
{

using Meters = std::vector<std::shared_ptr<ForeignMeter>>;
using MetersByHost = std::unordered_map<uint32_t, std::shared_ptr<ForeignMeter>>;

/** The fast underlay shows the datagrams of all hosts at one tap. @return the meters that it feeds
 */
std::shared_ptr<MetersByHost>
TapFastNetwork(FastNetwork& network)
{
    auto meters = std::make_shared<MetersByHost>();
    for (const bool sent : {true, false})
    {
        auto tap = [meters, sent](const FastDatagram& datagram, const Time& /* time */) {
            const Endpoint& local = sent ? datagram.from : datagram.to;
            const Endpoint& remote = sent ? datagram.to : datagram.from;
            if (const auto found = meters->find(local.host); found != meters->end())
            {
                const uint32_t payload = datagram.GetSize();
                const ForeignMeter::Seen seen{
                    datagram.GetPacket(),
                    Ipv4Address(RouteDirectory::GetHostAddress(remote.host)),
                    remote.port,
                    local.port,
                    payload,
                    payload + FastNetwork::HEADER_BYTES};
                sent ? found->second->NotifySent(seen) : found->second->NotifyReceived(seen);
            }
        };
        (sent ? network.socketTaps : network.portTaps).emplace_back(tap);
    }
    return meters;
}

template <typename Header>
void
ReadPorts(Header& header, bool sent, ForeignMeter::Seen& seen)
{
    seen.payload = seen.packet->GetSize() - seen.packet->PeekHeader(header);
    seen.localPort = sent ? header.GetSourcePort() : header.GetDestinationPort();
    seen.remotePort = sent ? header.GetDestinationPort() : header.GetSourcePort();
}

void
SeeIp(std::shared_ptr<ForeignMeter>
          meter, // NOLINT(performance-unnecessary-value-param): ns-3 binds it so
      bool sent,
      const Ipv4Header& ip,
      Ptr<const Packet> packet,
      uint32_t /* interface */)
{
    const uint32_t size = ip.GetSerializedSize() + packet->GetSize();
    ForeignMeter::Seen seen{packet, sent ? ip.GetDestination() : ip.GetSource(), 0, 0, 0, size};
    if (ip.GetProtocol() == UdpL4Protocol::PROT_NUMBER)
    {
        UdpHeader udp;
        ReadPorts(udp, sent, seen);
    }
    else if (ip.GetProtocol() == TcpL4Protocol::PROT_NUMBER)
    {
        TcpHeader tcp;
        ReadPorts(tcp, sent, seen);
        seen.sequence = tcp.GetSequenceNumber().GetValue();
        seen.opens = (tcp.GetFlags() & TcpHeader::SYN) != 0;
    }
    else
    {
        return;
    }
    seen.size += GetFragmentationOverhead(size, false);
    sent ? meter->NotifySent(seen) : meter->NotifyReceived(seen);
}

} // namespace

std::vector<std::shared_ptr<ForeignMeter>>
ForeignMeter::Install(const std::vector<Ptr<PeerApplication>>& peers, std::optional<uint16_t> port)
{
    Meters meters;
    std::map<FastNetwork*, std::shared_ptr<MetersByHost>> fastNetworks;
    for (const auto& peer : peers)
    {
        const auto fast = peer->GetNode()->GetObject<FastSocketFactory>();
        const auto ipv4 = peer->GetNode()->GetObject<Ipv4L3Protocol>();
        if ((!fast && !ipv4) || peer->GetAddress().IsIpv6())
        {
            throw InputError("foreign traffic can be counted over IPv4 only");
        }
        if (!peer->GetServiceTime().IsZero())
        {
            throw InputError(
                "foreign traffic does not pass through a peer's queue, so a `serviceTime` would "
                "slow only the other protocols; leave that out, also in `hosts`");
        }
        const auto& meter = meters.emplace_back(std::make_shared<ForeignMeter>(*peer, port));
        if (fast)
        {
            FastSocketFactory::RefuseTcp(peer->GetNode());
            auto& byHost = fastNetworks[&fast->GetNetwork()];
            byHost = byHost ? byHost : TapFastNetwork(fast->GetNetwork());
            (*byHost)[fast->GetHost()] = meter;
            continue;
        }
        ipv4->TraceConnectWithoutContext("SendOutgoing", MakeBoundCallback(&SeeIp, meter, true));
        ipv4->TraceConnectWithoutContext("LocalDeliver", MakeBoundCallback(&SeeIp, meter, false));
    }
    return meters;
}

std::vector<Ptr<Socket>>
ForeignMeter::ListSockets() const
{
    std::vector<Ptr<Socket>> sockets;
    const Ptr<Node> node = GetNode();
    if (const auto fast = node->GetObject<FastSocketFactory>())
    {
        sockets = fast->GetNetwork().ListSockets(fast->GetHost());
    }
    for (const Ptr<Object>& protocol :
         std::initializer_list<Ptr<Object>>{node->GetObject<UdpL4Protocol>(),
                                            node->GetObject<TcpL4Protocol>()})
    {
        ObjectPtrContainerValue list;
        if (protocol)
        {
            protocol->GetAttribute("SocketList", list);
        }
        for (auto entry = list.Begin(); entry != list.End(); ++entry)
        {
            sockets.push_back(DynamicCast<Socket>(entry->second));
        }
    }
    auto isOwn = [this](const Ptr<Socket>& socket) {
        Address name;
        return socket->GetSocketType() == Socket::NS3_SOCK_DGRAM &&
               socket->GetSockName(name) == 0 && InetSocketAddress::IsMatchingType(name) &&
               InetSocketAddress::ConvertFrom(name).GetPort() == m_ownPort;
    };
    sockets.erase(std::remove_if(sockets.begin(), sockets.end(), isOwn), sockets.end());
    return sockets;
}

} // namespace ns3::discovery
