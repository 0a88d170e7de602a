// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_UNDERLAY_HELPER_H
#define DISCOVERY_UNDERLAY_HELPER_H

#include "ns3/discovery-random-source.h"
#include "ns3/discovery-router-graph.h"
#include "ns3/node-container.h"

namespace ns3
{
class NetDevice;
class RateErrorModel;
} // namespace ns3

namespace ns3::discovery
{

/** Who finds the paths through the underlay. */
enum class Routing
{
    Table, ///< this module's next hops between routers, by least delay
    Nix,   ///< ns-3's Nix-vector routing, by fewest hops
    Global ///< ns-3's global routing, with delays as metrics
};

/**
 * Builds routers from a graph, and hosts on access links to them, out of ns-3's IPv4 and
 * point-to-point models. Whatever it cannot accept throws InputError.
 */
class UnderlayHelper
{
  public:
    /** Starts with the built-in backbone. */
    UnderlayHelper();
    ~UnderlayHelper();

    /** Takes the routers from a GraphML or Rocketfuel file. Prints any notes to std::clog. */
    void Load(const std::string& path);

    /** Takes the routers from the graph's largest component. */
    void SetGraph(RouterGraph graph);

    /** @return the routers in use, with notes on what was assumed or dropped */
    const RouterGraph& GetGraph() const;

    /** Sets each host's link, the same both ways. The default is 100 Mb/s and 1 ms. */
    void SetAccessLink(const DataRate& rate, const Time& delay);

    /** Sets the rate of router links for which the graph has none. The default is 10 Gb/s. */
    void SetCoreRate(const DataRate& rate);

    /** Chooses the routing. The default is Routing::Table. */
    void SetRouting(Routing routing);

    /** Sets the chance that a packet is lost on its last link, into the host. */
    void SetLoss(double probability);

    /** Has Install() capture every packet, as it leaves its host, in one file. */
    void EnablePcap(const std::string& path);

    /** Fixes the streams for placement and loss, before Install(). @return how many it took */
    int64_t AssignStreams(int64_t stream);

    /** Builds the network, once. @return hosts on uniformly chosen routers */
    NodeContainer Install(uint32_t hosts);

    /** Builds the network, once. @return a host on each of the listed routers */
    NodeContainer InstallAt(const std::vector<uint32_t>& routerOfHost);

    /** @return the router nodes that Install() made, in the graph's order */
    NodeContainer GetRouters() const;

  private:
    void InstallStack(const NodeContainer& nodes) const;
    void EquipHosts(const NodeContainer& hosts);

    RouterGraph m_graph;
    DataRate m_accessRate{100'000'000};
    Time m_accessDelay{MilliSeconds(1)};
    DataRate m_coreRate{10'000'000'000};
    Routing m_routing{Routing::Table};
    std::string m_pcapPath;
    RandomSource m_random;
    Ptr<RateErrorModel> m_loss;
    NodeContainer m_routers;
};

} // namespace ns3::discovery

#endif // DISCOVERY_UNDERLAY_HELPER_H
