// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_UNDERLAY_HELPER_H
#define DISCOVERY_UNDERLAY_HELPER_H

#include "ns3/discovery-host-classes.h"
#include "ns3/discovery-random-source.h"
#include "ns3/discovery-topology-reader.h"
#include "ns3/ipv4-address.h"
#include "ns3/node-container.h"

#include <memory>

namespace ns3::discovery
{

class Capture;
struct FaultPlan;
struct NetworkPlan;

/** How datagrams are carried. */
enum class UnderlayKind
{
    Ip,  ///< by ns-3's UDP, IPv4 and point-to-point models, router by router
    Fast ///< in about one event each: the same times, but no contention between routers
};

/** Who finds the paths through the IP underlay. */
enum class Routing
{
    Table, ///< this module's next hops between routers, by least delay
    Nix,   ///< ns-3's Nix-vector routing, by fewest hops
    Global ///< ns-3's global routing, with delays as metrics
};

/** The datagrams that an underlay has not delivered. Each IP fragment counts as one. */
struct DropCounts
{
    uint64_t queue{0}; ///< for which a link's queue had no room
    uint64_t loss{0};  ///< lost at random, to a partition, or on a link that was down
};

/**
 * Builds a network of routers from a graph, with hosts on access links to them. Under MPI it splits
 * the routers among the ranks. Whatever it cannot accept throws InputError, as does a
 * setting after Install().
 */
class UnderlayHelper
{
  public:
    /** Starts with the built-in backbone. */
    explicit UnderlayHelper(UnderlayKind kind = UnderlayKind::Ip);
    ~UnderlayHelper();

    /** Takes the routers from a topology file. Prints what it assumed to std::clog. */
    void Load(const std::string& path, const TopologyOptions& options = {});

    /** Takes the routers from the graph's largest component. */
    void SetGraph(RouterGraph graph);

    /** @return the routers in use, with notes on what was assumed or dropped */
    const RouterGraph& GetGraph() const;

    /**
     * Sets each host's link, the same both ways, except where the host's class or the graph says
     * otherwise. The default is 100 Mb/s and 1 ms.
     */
    void SetAccessLink(const DataRate& rate, const Time& delay);

    /** Has Install() deal the hosts to these classes, in order. Any that are left have no class. */
    void SetHosts(std::vector<HostClass> classes);

    /** Takes those classes from a file. Prints what it passed over to std::clog. */
    void LoadHosts(const std::string& path);

    /**
     * Sets how long the routers take to learn that a link between two of them has failed or
     * returned, by AddLinkFailure() or by Ipv4::SetDown() and SetUp(). The default is 1 s.
     */
    void SetRerouteDelay(const Time& delay);

    /** Sets the rate of router links for which the graph has none. The default is 10 Gb/s. */
    void SetCoreRate(const DataRate& rate);

    /** Chooses the routing. The default is Routing::Table. */
    void SetRouting(Routing routing);

    /**
     * Sets the chance that a packet is lost on its last link, into the host.
     * @param probability the mean
     * @param burst the mean length of a run of losses at one host, at least 1 and at least
     *              probability / (1 - probability); without it, losses are independent
     */
    void SetLoss(double probability, std::optional<double> burst = std::nullopt);

    /** Holds this share of the packets back for so long at their host, so that others overtake. */
    void SetReordering(double share, const Time& delay);

    /** Has this share of the packets arrive twice. Each copy may be held back, or not. */
    void SetDuplication(double share);

    /** Delays each datagram of the fast underlay by a further, uniformly random time. */
    void SetJitter(const Time& most);

    /** Has Install() capture every packet, as it leaves its host, in one file. */
    void EnablePcap(const std::string& path);

    /**
     * Ends the capture, as Simulator::Destroy() otherwise does. Both throw InputError if the file
     * is not whole, as does the simulation when a packet cannot be written.
     */
    void ClosePcap();

    /** Fixes the streams of placement, faults and jitter, before Install(). @return how many */
    int64_t AssignStreams(int64_t stream);

    /** Builds the network, once. @return this rank's hosts, at their sites or on random routers */
    NodeContainer Install(uint32_t hosts);

    /** Builds the network, once. @return this rank's hosts, one on each listed router */
    NodeContainer InstallAt(const std::vector<uint32_t>& routerOfHost);

    /**
     * After Install(), cuts some hosts off from the rest: what would arrive from the other side is
     * lost. Partitions may overlap. Under MPI, every rank must make the same call.
     * @param hosts their positions in GetAddresses()
     * @param from the simulation time at which it begins
     * @param until the one at which it heals
     */
    void AddPartition(const std::vector<uint32_t>& hosts, const Time& from, const Time& until);

    /**
     * After Install(), has the link between two routers lose all that is on it for a while. Nix and
     * global routing cannot go with this. Under MPI, every rank must make the same call.
     * @param a one router, as RouterGraph::FindRouter() gives it
     * @param b the other
     * @param from the simulation time at which the link fails
     * @param until the one at which it returns
     */
    void AddLinkFailure(uint32_t a, uint32_t b, const Time& from, const Time& until);

    /** @return what has been dropped so far; under MPI, in this rank's part of the network */
    DropCounts GetDrops() const;

    /** @return the router nodes of the IP underlay, in the graph's order */
    NodeContainer GetRouters() const;

    /** @return the address of each host that was installed, on whatever rank */
    std::vector<Ipv4Address> GetAddresses() const;

    /** @return the router of each of those hosts */
    const std::vector<uint32_t>& GetRouterOfHost() const;

  private:
    void RequireUninstalled() const;

    UnderlayKind m_kind;
    std::unique_ptr<NetworkPlan> m_plan;
    std::unique_ptr<FaultPlan> m_faultPlan;
    std::vector<HostClass> m_classes;
    Routing m_routing{Routing::Table};
    std::string m_pcapPath;
    std::shared_ptr<Capture> m_capture;
    RandomSource m_placement;
    RandomSource m_seeds;
    std::optional<uint32_t> m_hosts;         // once installed
    std::pair<uint32_t, uint32_t> m_ipNodes; // the id of this rank's first host, and the end
    NodeContainer m_routers;
};

} // namespace ns3::discovery

#endif // DISCOVERY_UNDERLAY_HELPER_H
