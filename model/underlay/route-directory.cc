// SPDX-License-Identifier: GPL-2.0-only

#include "route-directory.h"

#include "ns3/simulator.h"

namespace ns3::discovery
{

namespace
{

constexpr uint32_t CORE_BASE = 172U << 24 | 16U << 16;

} // namespace

Ipv4Address
RouteDirectory::GetAccessAddress(uint32_t host, bool routerSide)
{
    return Ipv4Address(GetHostAddress(host) - (routerSide ? 1 : 0));
}

Ipv4Address
RouteDirectory::GetCoreAddress(uint32_t link, bool second)
{
    return Ipv4Address(CORE_BASE + link * 4 + (second ? 2 : 1));
}

Ipv4Address
RouteDirectory::GetOpposite(Ipv4Address address)
{
    return Ipv4Address(address.Get() ^ 3);
}

RouteDirectory::RouteDirectory(uint32_t routers,
                               std::shared_ptr<CoreNetwork> core,
                               std::shared_ptr<NetworkFaults> faults)
    : m_core(std::move(core)),
      m_faults(std::move(faults)),
      m_interfaceToNeighbor(routers)
{
}

void
RouteDirectory::AddRouterLink(const Port& first, const Port& second)
{
    m_interfaceToNeighbor[first.router][second.router] = first.interface;
    m_interfaceToNeighbor[second.router][first.router] = second.interface;
    m_linkEnds.emplace_back(first.router, second.router);
}

void
RouteDirectory::AddHost(const Port& port)
{
    m_hosts.push_back(port);
}

std::optional<uint32_t>
RouteDirectory::FindInterface(uint32_t router, Ipv4Address destination)
{
    const uint32_t end = destination.Get() % 4;
    const uint32_t host = (destination.Get() - ACCESS_BASE) / 4;
    const uint32_t link = (destination.Get() - CORE_BASE) / 4;
    if (end == 0 || end == 3 || (host >= m_hosts.size() && link >= m_linkEnds.size()))
    {
        return std::nullopt;
    }
    Port last{};
    if (host < m_hosts.size())
    {
        last = {m_hosts[host].router, end == 2 ? m_hosts[host].interface : 0};
    }
    else
    {
        last.router = end == 2 ? m_linkEnds[link].second : m_linkEnds[link].first;
    }
    if (last.router == router)
    {
        return last.interface;
    }
    const Path& path = m_core->IsSound()
                           ? m_core->GetUsualPath(router, last.router)
                           : m_core->GetPath(router, last.router, Simulator::Now().GetTimeStep());
    return m_interfaceToNeighbor[router].at(path.next);
}

void
RouteDirectory::NotifyInterface(Ipv4Address address, bool up)
{
    if (const uint32_t link = (address.Get() - CORE_BASE) / 4; link < m_linkEnds.size())
    {
        m_core->SetEnd(link, address.Get() % 4 - 1, up, Simulator::Now().GetTimeStep());
    }
}

} // namespace ns3::discovery
