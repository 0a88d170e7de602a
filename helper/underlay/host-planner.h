// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HOST_PLANNER_H
#define DISCOVERY_HOST_PLANNER_H

#include "model/underlay/network-plan.h"

#include "ns3/discovery-host-classes.h"

namespace ns3::discovery
{

/** Deals the hosts of a network to their classes, in order. What does not fit throws InputError. */
class HostPlanner
{
  public:
    /** The classes must outlive the planner. */
    HostPlanner(const std::vector<HostClass>& classes, const RouterGraph& graph, uint32_t hosts);

    /** @return how many hosts, the last ones, are in no class */
    uint32_t CountUnclassed() const
    {
        return m_unclassed;
    }

    /** @return how many hosts each class has */
    const std::vector<uint32_t>& GetCounts() const
    {
        return m_counts;
    }

    /** Moves the hosts of classes with a site there. */
    void Place(std::vector<uint32_t>& routerOfHost) const;

    /** Gives the hosts of a plan, which have their routers, their links, speeds and losses. */
    void Equip(NetworkPlan& plan, FaultPlan& faults) const;

  private:
    void DealShares(double sum);

    const std::vector<HostClass>& m_classes;
    std::vector<uint32_t> m_counts;                 // by class
    std::vector<std::optional<uint32_t>> m_routers; // by class
    uint32_t m_hosts;
    uint32_t m_unclassed;
};

/** Throws InputError unless runs of losses of this mean length can make up the loss. */
void CheckLoss(double probability, std::optional<double> burst);

} // namespace ns3::discovery

#endif // DISCOVERY_HOST_PLANNER_H
