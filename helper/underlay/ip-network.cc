// SPDX-License-Identifier: GPL-2.0-only

#include "ip-network.h"

#include "host-faults.h"
#include "model/underlay/rank-bridge.h"
#include "model/underlay/route-directory.h"
#include "model/underlay/table-routing.h"

#include "ns3/discovery-error.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/nix-vector-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

class TableRoutingHelper : public Ipv4RoutingHelper
{
  public:
    TableRoutingHelper* Copy() const override
    {
        return new TableRoutingHelper(*this);
    }

    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> /* node */) const override
    {
        return CreateObject<TableRouting>();
    }
};

/** One end of a link to be made. */
struct End
{
    Ptr<Node> node;
    Ipv4Address address;
    DataRate rate; // at which it sends
};

/**
 * Does what PointToPointHelper and Ipv4AddressHelper would, less the queue discs and flow control
 * that take most of a host's memory.
 * @return the IPv4 interfaces of the two ends
 */
std::array<uint32_t, 2>
Connect(const std::array<End, 2>& ends, const Time& delay, uint16_t metric)
{
    std::array<Ptr<PointToPointNetDevice>, 2> devices;
    for (std::size_t i = 0; i < ends.size(); ++i)
    {
        devices[i] = CreateObject<PointToPointNetDevice>();
        devices[i]->SetAddress(Mac48Address::Allocate());
        devices[i]->SetDataRate(ends[i].rate);
        devices[i]->SetQueue(CreateObject<DropTailQueue<Packet>>());
        ends[i].node->AddDevice(devices[i]);
    }
    JoinDevices(devices, delay);
    std::array<uint32_t, 2> interfaces{};
    for (std::size_t i = 0; i < ends.size(); ++i)
    {
        const auto ipv4 = ends[i].node->GetObject<Ipv4>();
        interfaces[i] = ipv4->AddInterface(devices[i]);
        ipv4->AddAddress(interfaces[i], Ipv4InterfaceAddress(ends[i].address, Ipv4Mask(~3U)));
        ipv4->SetMetric(interfaces[i], metric);
        ipv4->SetUp(interfaces[i]);
    }
    return interfaces;
}

/** @return the delay as a metric for global routing, with the longest link near the top */
uint16_t
ToMetric(const Time& delay, const Time& longest)
{
    return 1 +
           (longest.IsZero() ? 0 : std::lround(60000 * delay.GetDouble() / longest.GetDouble()));
}

InternetStackHelper
MakeStackHelper(Routing routing)
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    switch (routing)
    {
    case Routing::Table:
        stack.SetRoutingHelper(TableRoutingHelper());
        break;
    case Routing::Nix:
        stack.SetRoutingHelper(Ipv4NixVectorHelper());
        break;
    case Routing::Global:
        break; // the default
    }
    return stack;
}

void
ConnectRouters(const NetworkPlan& plan, const NodeContainer& routers, RouteDirectory& directory)
{
    const auto& links = plan.graph.GetLinks();
    Time longest;
    for (const RouterGraph::Link& link : links)
    {
        longest = Max(longest, link.delay);
    }
    for (uint32_t i = 0; i < links.size(); ++i)
    {
        const RouterGraph::Link& link = links[i];
        const DataRate rate = link.rate.value_or(plan.coreRate);
        const std::array ends{
            End{routers.Get(link.a), RouteDirectory::GetCoreAddress(i, false), rate},
            End{routers.Get(link.b), RouteDirectory::GetCoreAddress(i, true), rate}};
        const auto interfaces = Connect(ends, link.delay, ToMetric(link.delay, longest));
        for (uint32_t end = 0; end < ends.size(); ++end)
        {
            AttachLinkFaults(ends[end].node->GetObject<Ipv4>()->GetNetDevice(interfaces[end]),
                             plan,
                             i,
                             end);
        }
        directory.AddRouterLink({link.a, interfaces[0]}, {link.b, interfaces[1]});
    }
}

/** @return the interface of the host's router towards it */
uint32_t
ConnectHost(const NetworkPlan& plan, uint32_t host, const Ptr<Node>& node, const Ptr<Node>& router)
{
    const HostProfile profile = plan.GetProfile(host);
    profile.AttachTo(node);
    const auto interfaces =
        Connect({End{router, RouteDirectory::GetAccessAddress(host, true), profile.kind.down},
                 End{node, RouteDirectory::GetAccessAddress(host, false), profile.kind.up}},
                profile.kind.delay,
                1);
    const auto ipv4 = node->GetObject<Ipv4>();
    ipv4->SetAttribute("DefaultTtl", UintegerValue(255)); // some graphs are over 64 hops wide
    if (plan.faults->IsActive())
    {
        AttachFaults(node, plan.faults);
    }
    return interfaces[0];
}

bool
ReceiveAtIp(Ipv4L3Protocol* ipv4,
            Ptr<NetDevice> device,
            Ptr<const Packet> packet,
            uint16_t protocol,
            const Address& from)
{
    if (protocol == Ipv4L3Protocol::PROT_NUMBER)
    {
        ipv4->Receive(device, packet, protocol, from, device->GetAddress(), NetDevice::PACKET_HOST);
    }
    return true;
}

void
CountDrop(const std::shared_ptr<NetworkFaults>& faults, Ptr<const Packet> /* frame */)
{
    faults->CountQueueDrop();
}

void
CountQueueDrops(const NodeContainer& nodes, const std::shared_ptr<NetworkFaults>& faults)
{
    const Callback<void, Ptr<const Packet>> count = MakeBoundCallback(&CountDrop, faults);
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (const auto device = DynamicCast<PointToPointNetDevice>((*node)->GetDevice(i)))
            {
                device->GetQueue()->TraceConnectWithoutContext("Drop", count);
            }
        }
    }
}

/**
 * A node and its traffic control layer each search a list of two handlers an interface for each
 * packet. On a router with thousands of hosts that would take longer than all else.
 */
void
SkipHandlerSearch(const Ptr<Node>& router)
{
    constexpr uint32_t MANY_DEVICES = 1000;
    auto* ipv4 = PeekPointer(router->GetObject<Ipv4L3Protocol>());
    const NetDevice::ReceiveCallback receive = MakeBoundCallback(&ReceiveAtIp, ipv4);
    for (uint32_t i = 1; router->GetNDevices() >= MANY_DEVICES && i < router->GetNDevices(); ++i)
    {
        router->GetDevice(i)->SetReceiveCallback(receive);
    }
}

} // namespace

NodeContainer
InstallIpNetwork(const NetworkPlan& plan, Routing routing, NodeContainer& routers)
{
    for (uint32_t rank : plan.rankOfRouter)
    {
        routers.Create(1, rank);
    }
    const InternetStackHelper stack = MakeStackHelper(routing);
    stack.Install(routers);
    const auto directory = std::make_shared<RouteDirectory>(routers.GetN(), plan.core, plan.faults);
    ConnectRouters(plan, routers, *directory);

    NodeContainer hosts;
    for (uint32_t host = 0; host < plan.routerOfHost.size(); ++host)
    {
        RouteDirectory::Port port{plan.routerOfHost[host], 0};
        if (plan.GetRankOfHost(host) == Ranks::GetOwn())
        {
            const auto node = CreateObject<Node>(Ranks::GetOwn());
            stack.Install(node);
            port.interface = ConnectHost(plan, host, node, routers.Get(port.router));
            hosts.Add(node);
        }
        directory->AddHost(port);
    }

    CountQueueDrops({routers, hosts}, plan.faults);
    std::for_each(routers.Begin(), routers.End(), SkipHandlerSearch);
    for (uint32_t i = 0; routing == Routing::Table && i < routers.GetN(); ++i)
    {
        DynamicCast<TableRouting>(routers.Get(i)->GetObject<Ipv4>()->GetRoutingProtocol())
            ->SetRouter(directory, i);
    }
    if (routing == Routing::Global)
    {
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    }
    return hosts;
}

} // namespace ns3::discovery
