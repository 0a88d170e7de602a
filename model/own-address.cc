// SPDX-License-Identifier: GPL-2.0-only

#include "own-address.h"

#include "transport/direct-network.h"

#include "ns3/discovery-error.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::discovery
{

namespace
{

/** @return the node's first IPv4 address, or else its first global IPv6 address */
Address
FindIpAddress(const Ptr<Node>& node)
{
    const auto ipv4 = node->GetObject<Ipv4>();
    for (uint32_t i = 0; ipv4 && i < ipv4->GetNInterfaces(); ++i)
    {
        if (ipv4->GetNAddresses(i) > 0 && !ipv4->GetAddress(i, 0).GetLocal().IsLocalhost())
        {
            return ipv4->GetAddress(i, 0).GetLocal();
        }
    }
    const auto ipv6 = node->GetObject<Ipv6>();
    for (uint32_t i = 0; ipv6 && i < ipv6->GetNInterfaces(); ++i)
    {
        for (uint32_t j = 0; j < ipv6->GetNAddresses(i); ++j)
        {
            if (ipv6->GetAddress(i, j).GetScope() == Ipv6InterfaceAddress::GLOBAL)
            {
                return ipv6->GetAddress(i, j).GetAddress();
            }
        }
    }
    // A node without an IP stack may still have sockets, which know their address.
    const auto factory = ipv4 || ipv6 ? nullptr : node->GetObject<UdpSocketFactory>();
    if (const auto* entrance = dynamic_cast<detail::DirectNetwork::Entrance*>(PeekPointer(factory)))
    {
        return Ipv4Address(entrance->GetAddress());
    }
    if (Address own; factory && factory->CreateSocket()->GetSockName(own) == 0 &&
                     InetSocketAddress::IsMatchingType(own))
    {
        return InetSocketAddress::ConvertFrom(own).GetIpv4();
    }
    throw InputError("node " + std::to_string(node->GetId()) +
                     " has no IP address; assign addresses before the peers are used");
}

PeerAddress
AddPort(const Address& ip, uint16_t port)
{
    if (Ipv4Address::IsMatchingType(ip))
    {
        return PeerAddress(InetSocketAddress(Ipv4Address::ConvertFrom(ip), port));
    }
    if (Ipv6Address::IsMatchingType(ip))
    {
        return PeerAddress(Inet6SocketAddress(Ipv6Address::ConvertFrom(ip), port));
    }
    throw InputError("a peer's Local attribute must be an Ipv4Address or an Ipv6Address");
}

} // namespace

PeerAddress
FindOwnAddress(const Ptr<Node>& node, const Address& local, uint16_t port)
{
    return AddPort(local.IsInvalid() ? FindIpAddress(node) : local, port);
}

} // namespace ns3::discovery
