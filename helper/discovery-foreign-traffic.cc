// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-foreign-traffic.h"

#include "discovery-peer-helper.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3::discovery
{

namespace
{

struct Meter : SimpleRefCount<Meter>
{
    void Count(const Ipv4Header& ip, Ptr<const Packet> packet, uint32_t /* interface */) const
    {
        UdpHeader udp;
        if (ip.GetProtocol() != UdpL4Protocol::PROT_NUMBER || ip.GetSource() == ip.GetDestination())
        {
            return;
        }
        packet->PeekHeader(udp);
        if (udp.GetSourcePort() == port || udp.GetDestinationPort() == port)
        {
            TrafficCounters traffic;
            (sent ? traffic.sent[static_cast<std::size_t>(Purpose::Maintenance)]
                  : traffic.received) = {1, 1, ip.GetSerializedSize() + packet->GetSize()};
            transport->CountForeign(traffic);
        }
    }

    Ptr<MessageTransport> transport;
    uint16_t port{0};
    bool sent{false};
};

} // namespace

void
CountForeignTraffic(const ApplicationContainer& peers, uint16_t port)
{
    for (const auto& peer : PeerHelper::GetPeers(peers))
    {
        const auto ipv4 = peer->GetNode()->GetObject<Ipv4L3Protocol>();
        if (!ipv4 || peer->GetAddress().IsIpv6())
        {
            throw InputError("foreign traffic can be counted over IPv4 only");
        }
        for (const bool sent : {true, false})
        {
            const auto meter = Create<Meter>();
            meter->transport = peer->GetTransport();
            meter->port = port;
            meter->sent = sent;
            ipv4->TraceConnectWithoutContext(sent ? "SendOutgoing" : "LocalDeliver",
                                             MakeCallback(&Meter::Count, meter));
        }
    }
}

} // namespace ns3::discovery
