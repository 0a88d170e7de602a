// SPDX-License-Identifier: GPL-2.0-only

#include "table-routing.h"

#include "ns3/ipv4-route.h"
#include "ns3/net-device.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(TableRouting);

namespace
{

constexpr uint32_t LOOPBACK = 0;
constexpr uint32_t HOST_UPLINK = 1;

} // namespace

TypeId
TableRouting::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::TableRouting")
                            .SetParent<Ipv4RoutingProtocol>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<TableRouting>();
    return tid;
}

void
TableRouting::SetRouter(std::shared_ptr<RouteDirectory> directory, uint32_t router)
{
    m_directory = std::move(directory);
    m_router = router;
}

void
TableRouting::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_ipv4 = ipv4;
}

void
TableRouting::DoDispose()
{
    m_ipv4 = nullptr;
    m_directory.reset();
    m_arrivals.clear();
    Ipv4RoutingProtocol::DoDispose();
}

std::optional<uint32_t>
TableRouting::FindInterface(Ipv4Address destination) const
{
    if (destination.IsLocalhost())
    {
        return LOOPBACK;
    }
    if (m_directory)
    {
        return m_directory->FindInterface(m_router, destination);
    }
    return destination == m_ipv4->GetAddress(HOST_UPLINK, 0).GetLocal() ? LOOPBACK : HOST_UPLINK;
}

Ptr<Ipv4Route>
TableRouting::MakeRoute(uint32_t interface, Ipv4Address destination) const
{
    const bool local = interface == LOOPBACK;
    const Ipv4Address source = local ? destination : m_ipv4->GetAddress(interface, 0).GetLocal();
    auto route = Create<Ipv4Route>();
    route->SetDestination(destination);
    route->SetSource(source);
    route->SetGateway(local ? Ipv4Address::GetLoopback() : RouteDirectory::GetOpposite(source));
    route->SetOutputDevice(m_ipv4->GetNetDevice(interface));
    return route;
}

Ptr<Ipv4Route>
TableRouting::RouteOutput(Ptr<Packet> /* packet */,
                          const Ipv4Header& header,
                          Ptr<NetDevice> /* outputDevice */,
                          Socket::SocketErrno& error)
{
    const auto interface = FindInterface(header.GetDestination());
    error = interface ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
    return interface ? MakeRoute(*interface, header.GetDestination()) : nullptr;
}

bool
TableRouting::RouteInput(Ptr<const Packet> packet,
                         const Ipv4Header& header,
                         Ptr<const NetDevice> inputDevice,
                         InputCallback<3> forward,
                         InputCallback<4> /* multicast */,
                         InputCallback<5> deliver,
                         InputCallback<6> /* fail */)
{
    const auto interface = FindInterface(header.GetDestination());
    if (interface == LOOPBACK)
    {
        deliver(packet, header, m_ipv4->GetInterfaceForDevice(inputDevice));
        return true;
    }
    if (!interface || !m_directory)
    {
        return false;
    }
    if (!m_ipv4->IsUp(*interface))
    {
        m_directory->CountLoss();
        return true;
    }
    if (m_arrivals.empty())
    {
        Simulator::ScheduleNow(&TableRouting::ForwardArrivals, this, forward);
    }
    m_arrivals.push_back({inputDevice->GetIfIndex(),
                          MakeRoute(*interface, header.GetDestination()),
                          packet,
                          header});
    return true;
}

/**
 * Packets that come in at one instant go on in the order of their senders, as on the fast underlay.
 * The order of their events would depend on which of them came from another MPI rank.
 */
void
TableRouting::ForwardArrivals(const UnicastForwardCallback& forward)
{
    std::stable_sort(m_arrivals.begin(), m_arrivals.end(), [](const Arrival& a, const Arrival& b) {
        return std::pair(a.header.GetSource().Get(), a.device) <
               std::pair(b.header.GetSource().Get(), b.device);
    });
    for (const Arrival& arrival : m_arrivals)
    {
        forward(arrival.route, arrival.packet, arrival.header);
    }
    m_arrivals.clear();
}

void
TableRouting::NotifyInterfaceUp(uint32_t interface)
{
    NotifyInterface(interface, true);
}

void
TableRouting::NotifyInterfaceDown(uint32_t interface)
{
    NotifyInterface(interface, false);
}

void
TableRouting::NotifyInterface(uint32_t interface, bool up)
{
    if (m_directory && m_ipv4->GetNAddresses(interface) > 0)
    {
        m_directory->NotifyInterface(m_ipv4->GetAddress(interface, 0).GetLocal(), up);
    }
}

// The addresses are fixed when the underlay is built.

void
TableRouting::NotifyAddAddress(uint32_t /* interface */, Ipv4InterfaceAddress /* address */)
{
}

void
TableRouting::NotifyRemoveAddress(uint32_t /* interface */, Ipv4InterfaceAddress /* address */)
{
}

void
TableRouting::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit /* unit */) const
{
    if (m_directory)
    {
        *stream->GetStream() << "Router " << m_router << ": next hops by least delay\n";
    }
    else
    {
        *stream->GetStream() << "Host: all through interface " << HOST_UPLINK << '\n';
    }
}

} // namespace ns3::discovery
