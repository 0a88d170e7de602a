// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TABLE_ROUTING_H
#define DISCOVERY_TABLE_ROUTING_H

#include "route-directory.h"

#include "ns3/discovery-ns3-versions.h"
#include "ns3/ipv4-routing-protocol.h"

namespace ns3::discovery
{

/** IPv4 unicast routing by a RouteDirectory. A host has no table: it sends all to its router. */
class TableRouting : public Ipv4RoutingProtocol
{
  public:
    /** A callback among the parameters of RouteInput(). */
    template <std::size_t Position>
    using InputCallback = ParameterOf<&Ipv4RoutingProtocol::RouteInput, Position>;

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Makes the node a router of the directory; without this it is a host. */
    void SetRouter(std::shared_ptr<RouteDirectory> directory, uint32_t router);

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> outputDevice,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> inputDevice,
                    InputCallback<3> forward,
                    InputCallback<4> multicast,
                    InputCallback<5> deliver,
                    InputCallback<6> fail) override;
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override;

  protected:
    void DoDispose() override;

  private:
    /** A packet that has just come in. */
    struct Arrival
    {
        uint32_t device;
        Ptr<Ipv4Route> route;
        Ptr<const Packet> packet;
        Ipv4Header header;
    };

    void NotifyInterface(uint32_t interface, bool up);
    void ForwardArrivals(const UnicastForwardCallback& forward);
    std::optional<uint32_t> FindInterface(Ipv4Address destination) const;
    Ptr<Ipv4Route> MakeRoute(uint32_t interface, Ipv4Address destination) const;

    Ptr<Ipv4> m_ipv4;
    std::shared_ptr<RouteDirectory> m_directory;
    uint32_t m_router{0};
    std::vector<Arrival> m_arrivals;
};

} // namespace ns3::discovery

#endif // DISCOVERY_TABLE_ROUTING_H
