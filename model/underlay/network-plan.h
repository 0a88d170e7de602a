// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NETWORK_PLAN_H
#define DISCOVERY_NETWORK_PLAN_H

#include "core-network.h"
#include "host-profile.h"
#include "network-faults.h"

#include "ns3/discovery-ranks.h"
#include "ns3/discovery-router-graph.h"

#include <memory>

namespace ns3::discovery
{

/** What both underlays are built from. UnderlayHelper explains the fields. */
struct NetworkPlan
{
    /** @return the MPI rank that simulates the host */
    uint32_t GetRankOfHost(uint32_t host) const
    {
        return rankOfRouter[routerOfHost[host]];
    }

    /** @return the position of a host's kind in `kinds` */
    uint32_t GetKindOf(uint32_t host) const
    {
        return kindOfHost.empty() ? 0 : kindOfHost[host];
    }

    /** @return what a host knows of itself */
    HostProfile GetProfile(uint32_t host) const
    {
        return {routerOfHost[host], kinds[GetKindOf(host)]};
    }

    /**
     * Splits the routers among so many ranks, with about as many hosts for each. Routers with short
     * links between them stay together, because ranks can run ahead of each other only by the
     * shortest delay between them.
     */
    void Split(uint32_t ranks);

    RouterGraph graph; ///< connected
    /** Of hosts. The first is for those that nothing else is known of. */
    std::vector<HostKind> kinds{{DataRate(100'000'000), DataRate(100'000'000), MilliSeconds(1)}};
    std::vector<uint32_t> kindOfHost;  ///< empty if all are of the first
    Time rerouteDelay{Seconds(1)};     ///< from a change of a router link until the paths follow it
    std::shared_ptr<CoreNetwork> core; ///< the graph as it works
    DataRate coreRate{10'000'000'000}; ///< of router links that have none
    Time jitter;                       ///< most extra delay
    CounterRng jitterRng{0};           ///< drawn by the sender
    std::shared_ptr<NetworkFaults> faults; ///< on the way into a host
    std::vector<uint32_t> routerOfHost;    ///< where each host hangs
    std::vector<uint32_t> rankOfRouter;    ///< from Split()
    std::optional<Time> shortestCut; ///< from Split(): the least delay between two ranks, above 0
};

} // namespace ns3::discovery

#endif // DISCOVERY_NETWORK_PLAN_H
