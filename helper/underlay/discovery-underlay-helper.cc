// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-underlay-helper.h"

#include "capture.h"
#include "discovery-backbone.h"
#include "host-faults.h"
#include "host-planner.h"
#include "ip-network.h"
#include "model/data/text.h"
#include "model/underlay/fast-network.h"
#include "model/underlay/route-directory.h"

#include "ns3/discovery-error.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <iostream>

namespace ns3::discovery
{

namespace
{

void
CheckRate(const DataRate& rate)
{
    if (rate.GetBitRate() == 0)
    {
        throw InputError("a link's rate must be above 0");
    }
}

void
CheckChance(double chance, const std::string& what)
{
    if (!(chance >= 0 && chance <= 1))
    {
        throw InputError("the chance of " + what + " is from 0 to 1");
    }
}

uint32_t
GetMaxHosts(UnderlayKind kind)
{
    return kind == UnderlayKind::Ip ? RouteDirectory::MAX_HOSTS : FastNetwork::MAX_HOSTS;
}

} // namespace

UnderlayHelper::UnderlayHelper(UnderlayKind kind)
    : m_kind(kind),
      m_plan(std::make_unique<NetworkPlan>()),
      m_faultPlan(std::make_unique<FaultPlan>())
{
    m_plan->graph = MakeBackbone();
}

UnderlayHelper::~UnderlayHelper() = default;

void
UnderlayHelper::RequireUninstalled() const
{
    if (m_hosts)
    {
        throw InputError("this underlay is installed already; only partitions and link failures "
                         "can be added now");
    }
}

void
UnderlayHelper::Load(const std::string& path, const TopologyOptions& options)
{
    SetGraph(ReadTopology(path, options));
    std::clog << path << ": " << Join(GetGraph().GetNotes(), "; ") << '\n';
}

void
UnderlayHelper::SetGraph(RouterGraph graph)
{
    RequireUninstalled();
    graph.KeepLargestComponent();
    if (graph.GetRouters().empty())
    {
        throw InputError("an underlay needs at least one router");
    }
    if (m_kind == UnderlayKind::Ip && graph.HasMatrix())
    {
        throw InputError("a round-trip matrix has no links to build, and needs the fast underlay");
    }
    if (m_kind == UnderlayKind::Ip && graph.GetLinks().size() > RouteDirectory::MAX_ROUTER_LINKS)
    {
        throw InputError("the ip underlay takes at most " +
                         std::to_string(RouteDirectory::MAX_ROUTER_LINKS) +
                         " links between routers");
    }
    m_plan->graph = std::move(graph);
}

const RouterGraph&
UnderlayHelper::GetGraph() const
{
    return m_plan->graph;
}

void
UnderlayHelper::SetAccessLink(const DataRate& rate, const Time& delay)
{
    RequireUninstalled();
    CheckRate(rate);
    if (delay.IsStrictlyNegative())
    {
        throw InputError("a link's delay cannot be negative");
    }
    m_plan->kinds = {{rate, rate, delay}};
}

void
UnderlayHelper::SetHosts(std::vector<HostClass> classes)
{
    RequireUninstalled();
    m_classes = std::move(classes);
}

void
UnderlayHelper::LoadHosts(const std::string& path)
{
    std::vector<std::string> notes;
    SetHosts(ReadHostClasses(path, notes));
    for (const std::string& note : notes)
    {
        std::clog << note << '\n';
    }
}

void
UnderlayHelper::SetRerouteDelay(const Time& delay)
{
    RequireUninstalled();
    if (delay.IsStrictlyNegative() || delay > Days(3650))
    {
        throw InputError("`rerouteDelay` must lie between 0 and ten years");
    }
    m_plan->rerouteDelay = delay;
}

void
UnderlayHelper::SetCoreRate(const DataRate& rate)
{
    RequireUninstalled();
    CheckRate(rate);
    m_plan->coreRate = rate;
}

void
UnderlayHelper::SetRouting(Routing routing)
{
    RequireUninstalled();
    if (routing != Routing::Table && (m_kind == UnderlayKind::Fast || Ranks::GetN() > 1))
    {
        throw InputError("nix and global routing need the ip underlay, and a single process");
    }
    m_routing = routing;
}

void
UnderlayHelper::SetLoss(double probability, std::optional<double> burst)
{
    RequireUninstalled();
    CheckLoss(probability, burst);
    m_faultPlan->loss = probability;
    m_faultPlan->lossBurst = burst;
}

void
UnderlayHelper::SetReordering(double share, const Time& delay)
{
    RequireUninstalled();
    CheckChance(share, "reordering");
    if (share > 0 && !delay.IsStrictlyPositive())
    {
        throw InputError("`reorderDelay` must be above 0");
    }
    m_faultPlan->reorder = share;
    m_faultPlan->reorderDelay = delay;
}

void
UnderlayHelper::SetDuplication(double share)
{
    RequireUninstalled();
    CheckChance(share, "duplication");
    m_faultPlan->duplicate = share;
}

void
UnderlayHelper::AddPartition(const std::vector<uint32_t>& hosts,
                             const Time& from,
                             const Time& until)
{
    if (!m_hosts ||
        std::any_of(hosts.begin(), hosts.end(), [this](auto host) { return host >= *m_hosts; }))
    {
        throw InputError("a partition needs hosts that this underlay has installed");
    }
    if (until <= from)
    {
        throw InputError("a partition must heal after it begins");
    }
    // The hosts of a network without faults have no error model.
    for (uint32_t id = m_ipNodes.first; !m_plan->faults->IsActive() && id < m_ipNodes.second; ++id)
    {
        AttachFaults(NodeList::GetNode(id), m_plan->faults);
    }
    m_plan->faults->AddPartition(hosts, from, until);
}

void
UnderlayHelper::AddLinkFailure(uint32_t a, uint32_t b, const Time& from, const Time& until)
{
    const std::optional<uint32_t> link = GetGraph().FindLink(a, b);
    if (!m_hosts || !link || m_routing != Routing::Table)
    {
        throw InputError(
            "a link failure needs a link that this underlay has installed, and `routing=table`");
    }
    if (until <= from || from < Simulator::Now())
    {
        throw InputError("a link must return after it fails, and cannot fail in the past");
    }
    m_plan->core->AddOutage(*link,
                            from.GetTimeStep(),
                            std::min(until.GetTimeStep(), CoreNetwork::FOREVER));
}

void
UnderlayHelper::SetJitter(const Time& most)
{
    RequireUninstalled();
    if (most.IsStrictlyNegative() || (m_kind == UnderlayKind::Ip && !most.IsZero()))
    {
        throw InputError("jitter needs the fast underlay, and cannot be negative");
    }
    m_plan->jitter = most;
}

void
UnderlayHelper::EnablePcap(const std::string& path)
{
    RequireUninstalled();
    if (!path.empty() && Ranks::GetN() > 1)
    {
        throw InputError("a packet capture needs a single process");
    }
    m_pcapPath = path;
}

void
UnderlayHelper::ClosePcap()
{
    if (m_capture)
    {
        m_capture->Close();
    }
}

DropCounts
UnderlayHelper::GetDrops() const
{
    return m_hosts ? DropCounts{m_plan->faults->GetNQueueDrops(), m_plan->faults->GetNLosses()}
                   : DropCounts();
}

int64_t
UnderlayHelper::AssignStreams(int64_t stream)
{
    RequireUninstalled();
    const int64_t taken = m_placement.AssignStreams(stream);
    return taken + m_seeds.AssignStreams(stream + taken);
}

NodeContainer
UnderlayHelper::GetRouters() const
{
    return m_routers;
}

std::vector<Ipv4Address>
UnderlayHelper::GetAddresses() const
{
    std::vector<Ipv4Address> addresses(m_hosts.value_or(0));
    for (uint32_t host = 0; host < addresses.size(); ++host)
    {
        addresses[host] = RouteDirectory::GetAccessAddress(host, false);
    }
    return addresses;
}

const std::vector<uint32_t>&
UnderlayHelper::GetRouterOfHost() const
{
    return m_plan->routerOfHost;
}

NodeContainer
UnderlayHelper::Install(uint32_t hosts)
{
    // One too many is enough for InstallAt() to refuse.
    std::vector<uint32_t> routerOfHost(std::min(hosts, GetMaxHosts(m_kind) + 1));
    for (uint32_t& router : routerOfHost)
    {
        router = m_placement.Below(GetGraph().GetRouters().size());
    }
    HostPlanner(m_classes, GetGraph(), routerOfHost.size()).Place(routerOfHost);
    return InstallAt(routerOfHost);
}

NodeContainer
UnderlayHelper::InstallAt(const std::vector<uint32_t>& routerOfHost)
{
    const uint32_t routers = GetGraph().GetRouters().size();
    RequireUninstalled();
    if (routerOfHost.size() > GetMaxHosts(m_kind) ||
        std::any_of(routerOfHost.begin(), routerOfHost.end(), [=](auto r) { return r >= routers; }))
    {
        throw InputError("this underlay takes at most " + std::to_string(GetMaxHosts(m_kind)) +
                         " hosts, on routers 0 to " + std::to_string(routers - 1));
    }
    const HostPlanner planner(m_classes, GetGraph(), routerOfHost.size());
    m_plan->routerOfHost = routerOfHost;
    planner.Place(m_plan->routerOfHost);
    if (m_plan->routerOfHost != routerOfHost)
    {
        throw InputError("a host is to hang on another router than the site of its class");
    }
    NetworkPlan plan = *m_plan;
    FaultPlan faults = *m_faultPlan;
    planner.Equip(plan, faults);
    m_hosts = routerOfHost.size();
    CounterRng linkRng(0);
    for (CounterRng* rng : {&faults.lossRng,
                            &plan.jitterRng,
                            &faults.duplicateRng,
                            &faults.reorderRng,
                            &faults.copyReorderRng,
                            &linkRng})
    {
        *rng = CounterRng(static_cast<uint64_t>(m_seeds.Unit() * 0x1p63));
    }
    m_plan->faults = plan.faults =
        std::make_shared<NetworkFaults>(std::move(faults), routerOfHost.size());
    m_plan->core = plan.core =
        std::make_shared<CoreNetwork>(plan.graph,
                                      CoreNetwork::Settings{plan.coreRate,
                                                            plan.rerouteDelay,
                                                            linkRng,
                                                            m_kind == UnderlayKind::Ip});
    plan.Split(Ranks::GetN());
    NodeContainer hosts = m_kind == UnderlayKind::Ip ? InstallIpNetwork(plan, m_routing, m_routers)
                                                     : FastNetwork::Install(std::move(plan));
    if (m_kind == UnderlayKind::Ip)
    {
        m_ipNodes = {NodeList::GetNNodes() - hosts.GetN(), NodeList::GetNNodes()};
    }
    if (!m_pcapPath.empty())
    {
        m_capture = Capture::Start(hosts, m_pcapPath);
    }
    return hosts;
}

} // namespace ns3::discovery
