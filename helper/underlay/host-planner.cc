// SPDX-License-Identifier: GPL-2.0-only

#include "host-planner.h"

#include "model/data/error-context.h"
#include "model/data/text.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

void
CheckClass(const HostClass& hosts)
{
    if (hosts.count && hosts.share)
    {
        throw InputError("a class of hosts needs either a count or a share, and this has both");
    }
    if (!hosts.count && !(hosts.share.value_or(-1) >= 0))
    {
        throw InputError("a class of hosts needs either a count, or a share of 0 or more");
    }
    if (hosts.up == DataRate(0) || hosts.down == DataRate(0) ||
        hosts.delay.value_or(Time()).IsStrictlyNegative() ||
        hosts.serviceTime.value_or(Time()).IsStrictlyNegative())
    {
        throw InputError("a class of hosts needs rates above 0, and times of 0 or more");
    }
    CheckLoss(hosts.loss.value_or(0), std::nullopt);
}

} // namespace

void
CheckLoss(double probability, std::optional<double> burst)
{
    if (!(probability >= 0 && probability <= 1))
    {
        throw InputError("the chance of loss is from 0 to 1");
    }
    constexpr double ROUNDING = 1e-12;
    if (burst && !(*burst >= 1 && probability <= *burst / (*burst + 1) + ROUNDING))
    {
        throw InputError(
            "`lossBurst` must be at least 1, and at least loss / (1 - loss): runs of " +
            FormatNumber(*burst) + " cannot make up a loss of " + FormatNumber(probability));
    }
}

HostPlanner::HostPlanner(const std::vector<HostClass>& classes,
                         const RouterGraph& graph,
                         uint32_t hosts)
    : m_classes(classes),
      m_hosts(hosts),
      m_unclassed(hosts)
{
    uint64_t counted = 0;
    std::optional<double> shares;
    std::map<std::string, uint32_t> sites;
    for (const HostClass& own : classes)
    {
        WithErrorContext(own.source, [&] {
            CheckClass(own);
            if (!own.site.empty() && sites.count(own.site) == 0)
            {
                sites[own.site] = graph.FindRouter(own.site);
            }
        });
        m_routers.push_back(own.site.empty() ? std::nullopt : std::optional(sites[own.site]));
        m_counts.push_back(own.count.value_or(0));
        counted += m_counts.back();
        shares = own.share ? shares.value_or(0) + *own.share : shares;
    }
    WithErrorContext(classes.empty() ? "" : classes.back().source, [&] {
        if (counted > hosts)
        {
            throw InputError("the counts add up to " + std::to_string(counted) +
                             " hosts, and `peers` is only " + std::to_string(hosts));
        }
        m_unclassed -= counted;
        if (shares)
        {
            DealShares(*shares);
        }
    });
}

/** Each class gets its share rounded down, and those with the largest remainders one more. */
void
HostPlanner::DealShares(double sum)
{
    // Three times 0.33 will do. Shares may be of all hosts or of the rest, and may be percentages.
    auto isAbout = [sum](double whole) {
        return std::abs(sum - whole) <= 0.015 * whole ||
               std::abs(sum / 100 - whole) <= 0.015 * whole;
    };
    if (sum == 0 || (!isAbout(1) && !isAbout(static_cast<double>(m_unclassed) / m_hosts)))
    {
        throw InputError("the shares add up to " + FormatNumber(std::round(sum * 1e6) / 1e6) +
                         ", and must add up to 1");
    }
    const double rest = m_unclassed;
    std::vector<std::pair<double, std::size_t>> remainders; // negative, so the largest sort first
    for (std::size_t i = 0; i < m_classes.size(); ++i)
    {
        if (const std::optional<double>& share = m_classes[i].share)
        {
            const double exact = rest * *share / sum;
            m_counts[i] = std::min(m_unclassed, static_cast<uint32_t>(exact));
            m_unclassed -= m_counts[i];
            remainders.emplace_back(m_counts[i] - exact, i);
        }
    }
    std::sort(remainders.begin(), remainders.end());
    for (std::size_t i = 0; m_unclassed > 0; ++i, --m_unclassed)
    {
        ++m_counts[remainders[i % remainders.size()].second];
    }
}

void
HostPlanner::Place(std::vector<uint32_t>& routerOfHost) const
{
    auto first = routerOfHost.begin();
    for (std::size_t i = 0; i < m_classes.size(); first += m_counts[i++])
    {
        if (const std::optional<uint32_t>& router = m_routers[i])
        {
            std::fill_n(first, m_counts[i], *router);
        }
    }
}

void
HostPlanner::Equip(NetworkPlan& plan, FaultPlan& faults) const
{
    const HostKind usual = plan.kinds.front();
    const HostClass none;
    uint32_t host = 0;
    for (std::size_t i = 0; i <= m_classes.size(); ++i)
    {
        const HostClass& own = i < m_classes.size() ? m_classes[i] : none;
        const uint32_t end = host + (i < m_classes.size() ? m_counts[i] : m_unclassed);
        if (own.loss)
        {
            WithErrorContext(own.source,
                             [&] { CheckLoss(own.loss.value_or(0), faults.lossBurst); });
            faults.lossOfHost.resize(m_hosts, faults.loss);
            std::fill(faults.lossOfHost.begin() + host, faults.lossOfHost.begin() + end, *own.loss);
        }
        std::map<std::pair<DataRate, DataRate>, uint32_t> kindOfRates;
        for (; host < end; ++host)
        {
            const RouterGraph::Site& site = plan.graph.GetSite(plan.routerOfHost[host]);
            if (&own == &none && !site.hostUp && !site.hostDown)
            {
                continue;
            }
            const DataRate up = own.up.value_or(site.hostUp.value_or(usual.up));
            const DataRate down = own.down.value_or(site.hostDown.value_or(usual.down));
            const auto [kind, fresh] = kindOfRates.try_emplace({up, down}, plan.kinds.size());
            if (fresh)
            {
                plan.kinds.push_back({up, down, own.delay.value_or(usual.delay), own.serviceTime});
            }
            plan.kindOfHost.resize(m_hosts);
            plan.kindOfHost[host] = kind->second;
        }
    }
}

} // namespace ns3::discovery
