// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NETWORK_PLAN_H
#define DISCOVERY_NETWORK_PLAN_H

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

    /**
     * Splits the routers among so many ranks, with about as many hosts for each. Routers with short
     * links between them stay together, because ranks can run ahead of each other only by the
     * shortest delay between them.
     */
    void Split(uint32_t ranks);

    RouterGraph graph;                     ///< connected
    DataRate accessRate{100'000'000};      ///< of each host's link
    Time accessDelay{MilliSeconds(1)};     ///< of each host's link
    DataRate coreRate{10'000'000'000};     ///< of router links that have none
    Time jitter;                           ///< most extra delay
    CounterRng jitterRng{0};               ///< drawn by the sender
    std::shared_ptr<NetworkFaults> faults; ///< on the way into a host
    std::vector<uint32_t> routerOfHost;    ///< where each host hangs
    std::vector<uint32_t> rankOfRouter;    ///< from Split()
    std::optional<Time> shortestCut; ///< from Split(): the least delay between two ranks, above 0
};

} // namespace ns3::discovery

#endif // DISCOVERY_NETWORK_PLAN_H
