// SPDX-License-Identifier: GPL-2.0-only

#include "network-faults.h"

#include <algorithm>

namespace ns3::discovery
{

NetworkFaults::NetworkFaults(FaultPlan plan, uint32_t hosts)
    : m_active(plan.loss > 0 || !plan.lossOfHost.empty() || plan.reorder > 0 || plan.duplicate > 0),
      m_plan(std::move(plan)),
      m_hosts(hosts),
      m_lostLatest(m_active && m_plan.lossBurst ? hosts : 0)
{
}

void
NetworkFaults::AddPartition(const std::vector<uint32_t>& hosts, const Time& from, const Time& until)
{
    std::vector<bool> cutOff(m_hosts);
    for (uint32_t host : hosts)
    {
        cutOff.at(host) = true;
    }
    m_partitions.push_back({from.GetTimeStep(), until.GetTimeStep(), std::move(cutOff)});
    m_active = true;
}

bool
NetworkFaults::IsLost(uint32_t host, uint32_t count)
{
    double chance = m_plan.lossOfHost.empty() ? m_plan.loss : m_plan.lossOfHost[host];
    if (!m_plan.lossBurst || chance == 0)
    {
        return chance > 0 && m_plan.lossRng.Draw(host, count) < chance;
    }
    // Gilbert's chain. It starts in its stationary state, in which as many runs begin as end.
    if (count > 0)
    {
        const double ending = 1 / *m_plan.lossBurst;
        chance = m_lostLatest[host] ? 1 - ending : ending * chance / (1 - chance);
    }
    m_lostLatest[host] = m_plan.lossRng.Draw(host, count) < chance;
    return m_lostLatest[host];
}

bool
NetworkFaults::IsCut(uint32_t from, uint32_t to, int64_t time) const
{
    return std::any_of(m_partitions.begin(), m_partitions.end(), [&](const Partition& partition) {
        return partition.from <= time && time < partition.until &&
               (from < m_hosts && partition.cutOff[from]) != partition.cutOff[to];
    });
}

Fate
NetworkFaults::Decide(uint32_t from, uint32_t to, uint32_t count, int64_t time)
{
    Fate fate;
    if (IsLost(to, count) || IsCut(from, to, time))
    {
        ++m_losses;
        return fate;
    }
    auto happens = [to, count](const CounterRng& rng, double chance) {
        return chance > 0 && rng.Draw(to, count) < chance;
    };
    ++(happens(m_plan.reorderRng, m_plan.reorder) ? fate.late : fate.onTime);
    if (happens(m_plan.duplicateRng, m_plan.duplicate))
    {
        ++(happens(m_plan.copyReorderRng, m_plan.reorder) ? fate.late : fate.onTime);
    }
    return fate;
}

} // namespace ns3::discovery
