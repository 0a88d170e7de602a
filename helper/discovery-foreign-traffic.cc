// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-foreign-traffic.h"

#include "discovery-peer-helper.h"
#include "model/transport/fragmentation.h"
#include "model/underlay/fast-socket.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

void
Count(MessageTransport& transport, bool sent, uint32_t bytes)
{
    TrafficCounters traffic;
    (sent ? traffic.sent[static_cast<std::size_t>(Purpose::Maintenance)]
          : traffic.received) = {1, 1, bytes};
    transport.CountForeign(traffic);
}

/** The fast underlay shows the datagrams of all hosts at one tap. */
void
TapFastNetwork(const std::vector<Ptr<PeerApplication>>& peers, uint16_t port)
{
    const auto transports = std::make_shared<std::map<uint32_t, Ptr<MessageTransport>>>();
    for (const auto& peer : peers)
    {
        (*transports)[peer->GetNode()->GetObject<FastSocketFactory>()->GetHost()] =
            peer->GetTransport();
    }
    FastNetwork& network = peers.front()->GetNode()->GetObject<FastSocketFactory>()->GetNetwork();
    for (const bool sent : {true, false})
    {
        (sent ? network.sendTaps : network.receiveTaps)
            .emplace_back([=](const FastDatagram& datagram, const Time&) {
                const auto found = transports->find(sent ? datagram.from.host : datagram.to.host);
                if (found != transports->end() &&
                    (datagram.from.port == port || datagram.to.port == port))
                {
                    Count(*found->second,
                          sent,
                          datagram.packet->GetSize() + FastNetwork::HEADER_BYTES);
                }
            });
    }
}

struct Meter : SimpleRefCount<Meter>
{
    void See(const Ipv4Header& ip, Ptr<const Packet> packet, uint32_t /* interface */) const
    {
        UdpHeader udp;
        if (ip.GetProtocol() != UdpL4Protocol::PROT_NUMBER || ip.GetSource() == ip.GetDestination())
        {
            return;
        }
        packet->PeekHeader(udp);
        if (udp.GetSourcePort() == port || udp.GetDestinationPort() == port)
        {
            const uint32_t size = ip.GetSerializedSize() + packet->GetSize();
            Count(*transport, sent, size + GetFragmentationOverhead(size, false));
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
    const auto all = PeerHelper::GetPeers(peers);
    for (const auto& peer : all)
    {
        UintegerValue own;
        peer->GetAttribute("Port", own);
        if (own.Get() == port)
        {
            throw InputError("port " + std::to_string(port) +
                             " is the peers' own, and is counted anyway");
        }
    }
    auto isFast = [](const auto& peer) {
        return static_cast<bool>(peer->GetNode()->template GetObject<FastSocketFactory>());
    };
    if (!all.empty() && std::all_of(all.begin(), all.end(), isFast))
    {
        TapFastNetwork(all, port);
        return;
    }
    for (const auto& peer : all)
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
                                             MakeCallback(&Meter::See, meter));
        }
    }
}

} // namespace ns3::discovery
