// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROUTE_DIRECTORY_H
#define DISCOVERY_ROUTE_DIRECTORY_H

#include "core-network.h"
#include "network-faults.h"

#include "ns3/ipv4-address.h"

#include <boost/container/flat_map.hpp>

namespace ns3::discovery
{

/**
 * The address plan of the IP underlay, and the routes that follow from it. Each link has a /30:
 * access links from 10.0.0.0/8, and links between routers from 172.16.0.0/12. An address thus
 * tells where it is, and routes are kept between routers only.
 */
class RouteDirectory
{
  public:
    static constexpr uint32_t MAX_HOSTS = 1 << 22;        ///< that the plan has room for
    static constexpr uint32_t MAX_ROUTER_LINKS = 1 << 18; ///< that the plan has room for

    /** One end of a link. */
    struct Port
    {
        uint32_t router;    ///< the router's number
        uint32_t interface; ///< its IPv4 interface
    };

    /** @return the address of a host, or of its router on that link */
    static Ipv4Address GetAccessAddress(uint32_t host, bool routerSide);

    /** @return the number of the host that would have the address; UINT32_MAX if none could */
    static uint32_t GetHost(uint32_t address)
    {
        return address % 4 == 2 ? (address - ACCESS_BASE) / 4 : UINT32_MAX;
    }

    /** @return the address of a host, as a number */
    static uint32_t GetHostAddress(uint32_t host)
    {
        return ACCESS_BASE + host * 4 + 2;
    }

    /** @return the address of the first or second end of a link between routers */
    static Ipv4Address GetCoreAddress(uint32_t link, bool second);

    /** @return the address at the other end of the same link */
    static Ipv4Address GetOpposite(Ipv4Address address);

    /** Starts with so many routers, which have no ports. */
    RouteDirectory(uint32_t routers,
                   std::shared_ptr<CoreNetwork> core,
                   std::shared_ptr<NetworkFaults> faults);

    /** Registers the next link between routers. */
    void AddRouterLink(const Port& first, const Port& second);

    /** Registers where the next host hangs. */
    void AddHost(const Port& port);

    /** @return the interface by which the router forwards, or 0 if it is the destination */
    std::optional<uint32_t> FindInterface(uint32_t router, Ipv4Address destination);

    /** Has the routes follow a link whose end with this address a script has set down or up. */
    void NotifyInterface(Ipv4Address address, bool up);

    /** Counts a packet whose way out of a router is down. */
    void CountLoss()
    {
        m_faults->CountLoss();
    }

  private:
    static constexpr uint32_t ACCESS_BASE = 10U << 24;

    std::shared_ptr<CoreNetwork> m_core;
    std::shared_ptr<NetworkFaults> m_faults;
    std::vector<boost::container::flat_map<uint32_t, uint32_t>> m_interfaceToNeighbor;
    std::vector<std::pair<uint32_t, uint32_t>> m_linkEnds;
    std::vector<Port> m_hosts;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ROUTE_DIRECTORY_H
