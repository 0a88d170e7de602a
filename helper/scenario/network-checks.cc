// SPDX-License-Identifier: GPL-2.0-only

#include "network-checks.h"

#include "helper/settings/defaults.h"
#include "helper/underlay/host-planner.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "model/underlay/fast-network.h"
#include "model/underlay/route-directory.h"

#include "ns3/discovery-ranks.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** The fast underlay has no devices, and would send whole what IP would split. */
void
CheckFastMtu()
{
    const double mtu = std::get<double>(GetDefault("ns3::PointToPointNetDevice::Mtu"));
    const double size =
        std::get<double>(GetDefault("ns3::discovery::MessageTransport::MaxDatagramSize"));
    if (IsDefaultChanged("ns3::PointToPointNetDevice::Mtu") &&
        size + FastNetwork::HEADER_BYTES > mtu)
    {
        throw InputError(
            "the fast underlay does not fragment datagrams to fit an MTU of " + FormatNumber(mtu) +
            "; use `underlay=ip`, or lower ns3::discovery::MessageTransport::MaxDatagramSize");
    }
}

/** A name may have commas of its own, as those of Rocketfuel do. */
std::pair<uint32_t, uint32_t>
FindRouterPair(const std::string& names, const RouterGraph& graph)
{
    std::string cause = "expected two routers with a comma between";
    for (std::size_t comma = names.find(','); comma != std::string::npos;
         comma = names.find(',', comma + 1))
    {
        try
        {
            return {graph.FindRouter(std::string(Trim(names.substr(0, comma)))),
                    graph.FindRouter(std::string(Trim(names.substr(comma + 1))))};
        }
        catch (const InputError& error)
        {
            cause = error.what();
        }
    }
    throw InputError(cause);
}

} // namespace

std::pair<uint32_t, uint32_t>
FindFailingLink(const LinkFailure& failure,
                const ScenarioSettings& settings,
                const RouterGraph& graph)
{
    return WithErrorContext("`linkFailure` of " + Quote(failure.routers), [&] {
        if (graph.HasMatrix() || settings.routing != Routing::Table)
        {
            throw InputError("that needs a topology with links, and `routing=table`");
        }
        if (failure.from.IsStrictlyNegative() || failure.until <= failure.from ||
            failure.from >= settings.workload.duration)
        {
            throw InputError("the link must fail within `duration`, and return after it fails");
        }
        const auto [a, b] = FindRouterPair(failure.routers, graph);
        if (graph.FindLink(a, b))
        {
            return std::pair(a, b);
        }
        constexpr std::size_t MOST_SHOWN = 20;
        std::vector<std::string> neighbors;
        for (const RouterGraph::Link& link : graph.GetLinks())
        {
            if ((link.a == a || link.b == a) && neighbors.size() < MOST_SHOWN)
            {
                neighbors.push_back(Quote(graph.GetRouters()[link.a + link.b - a].name));
            }
        }
        throw InputError("no link joins those routers; the first has links to " +
                         Join(neighbors, ", "));
    });
}

std::vector<HostClass>
ReadCheckedHosts(const ScenarioSettings& settings,
                 const RouterGraph& graph,
                 std::vector<std::string>& notes)
{
    if (settings.hosts.empty())
    {
        return {};
    }
    const WorkloadSettings& workload = settings.workload;
    auto classes = ReadHostClasses(settings.hosts, notes, workload.decimalMark, workload.rename);
    if (const uint32_t rest = HostPlanner(classes, graph, workload.peers).CountUnclassed();
        rest > 0)
    {
        notes.push_back(settings.hosts + ": the counts leave the last " + std::to_string(rest) +
                        " of the " + std::to_string(workload.peers) +
                        " `peers` without a class, so they have the links of the other flags");
    }
    for (const HostClass& hosts : classes)
    {
        WithErrorContext(hosts.source,
                         [&] { CheckLoss(hosts.loss.value_or(0), settings.lossBurst); });
    }
    return classes;
}

void
CheckUnderlay(const ScenarioSettings& settings, const RouterGraph& graph)
{
    if (settings.underlay == UnderlayKind::Ip && (graph.HasMatrix() || !settings.jitter.IsZero()))
    {
        throw InputError(
            (graph.HasMatrix() ? settings.topology + ": a round-trip matrix" : "`jitter`") +
            " needs `underlay=fast`");
    }
    if (settings.routing != Routing::Table &&
        (settings.underlay == UnderlayKind::Fast || MpiLaunch::GetNStarted() > 1))
    {
        throw InputError("`routing`: nix and global need `underlay=ip`, and a single process");
    }
    if (settings.keepOverlay && MpiLaunch::GetNStarted() > 1)
    {
        throw InputError("`exportOverlay` needs a single process");
    }
    if (settings.underlay == UnderlayKind::Ip &&
        settings.workload.peers > RouteDirectory::MAX_HOSTS)
    {
        throw InputError("`peers`: the ip underlay takes at most " +
                         std::to_string(RouteDirectory::MAX_HOSTS) + "; use `underlay=fast`");
    }
    if (settings.underlay == UnderlayKind::Fast)
    {
        CheckFastMtu();
    }
}

} // namespace ns3::discovery
