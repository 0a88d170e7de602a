// SPDX-License-Identifier: GPL-2.0-only

#include "fragmentation.h"

#include "discovery-cause-tag.h"

#include "ns3/discovery-error.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/loopback-net-device.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** The MTUs of a simulation's links, as they are when its first datagram is sent. */
struct MtuSurvey
{
    bool done{false};
    bool watching{false};
    uint32_t least{UINT32_MAX};
    uint32_t most{0};
};

MtuSurvey g_mtus;

void
ForgetMtus()
{
    g_mtus = {};
    g_largestUnfragmented = 0;
}

void
SurveyMtus()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (const auto device = (*node)->GetDevice(i); !DynamicCast<LoopbackNetDevice>(device))
            {
                g_mtus.least = std::min<uint32_t>(g_mtus.least, device->GetMtu());
                g_mtus.most = std::max<uint32_t>(g_mtus.most, device->GetMtu());
            }
        }
    }
    g_mtus.done = true;
    g_largestUnfragmented = g_mtus.least;
    Simulator::ScheduleDestroy(&ForgetMtus);
}

void
RefuseIfOurs(const Packet& fragment, uint32_t mtu, uint32_t headers)
{
    if (CauseTag tag; fragment.PeekPacketTag(tag))
    {
        throw InputError("IP has fragmented a datagram for a link with an MTU of " +
                         std::to_string(mtu) +
                         ", and the fragments' headers cannot be counted; set "
                         "ns3::discovery::MessageTransport::MaxDatagramSize to " +
                         std::to_string(mtu - headers) + " or less");
    }
}

void
WatchIpv4(Ptr<const Packet> packet, Ptr<Ipv4> ip, uint32_t interface)
{
    if (Ipv4Header header; packet->PeekHeader(header) > 0 && !header.IsLastFragment())
    {
        RefuseIfOurs(*packet, ip->GetMtu(interface), 28);
    }
}

void
WatchIpv6(Ptr<const Packet> packet, Ptr<Ipv6> ip, uint32_t interface)
{
    Ipv6Header header;
    packet->PeekHeader(header);
    if (header.GetNextHeader() == Ipv6Header::IPV6_EXT_FRAGMENTATION)
    {
        RefuseIfOurs(*packet, std::min<uint32_t>(ip->GetMtu(interface), g_mtus.least), 48);
    }
}

void
WatchForFragments()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (const auto ip = (*node)->GetObject<Ipv4L3Protocol>())
        {
            ip->TraceConnectWithoutContext("Tx", MakeCallback(&WatchIpv4));
        }
        if (const auto ip = (*node)->GetObject<Ipv6L3Protocol>())
        {
            ip->TraceConnectWithoutContext("Tx", MakeCallback(&WatchIpv6));
        }
    }
    g_mtus.watching = true;
}

} // namespace

uint32_t
GetFragmentationOverhead(uint32_t packetSize, bool ipv6)
{
    if (!g_mtus.done)
    {
        SurveyMtus();
    }
    if (packetSize <= g_mtus.least)
    {
        return 0;
    }
    constexpr uint32_t IPV4_HEADER = 20;
    constexpr uint32_t OFFSET_UNIT = 8;
    if (!ipv6 && g_mtus.least == g_mtus.most && g_mtus.least >= IPV4_HEADER + OFFSET_UNIT)
    {
        const uint32_t payloadEach = (g_mtus.least - IPV4_HEADER) / OFFSET_UNIT * OFFSET_UNIT;
        return (packetSize - IPV4_HEADER - 1) / payloadEach * IPV4_HEADER;
    }
    if (!g_mtus.watching)
    {
        WatchForFragments();
    }
    return 0;
}

} // namespace ns3::discovery
