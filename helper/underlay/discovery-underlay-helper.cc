// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-underlay-helper.h"

#include "discovery-backbone.h"
#include "model/underlay/table-routing.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-topology-reader.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/nix-vector-helper.h"
#include "ns3/pcap-file-wrapper.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/uinteger.h"

#include <iostream>

namespace ns3::discovery
{

namespace
{

class TableRoutingHelper : public Ipv4RoutingHelper
{
  public:
    TableRoutingHelper* Copy() const override
    {
        return new TableRoutingHelper(*this);
    }

    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> /* node */) const override
    {
        return CreateObject<TableRouting>();
    }
};

/** One end of a link to be made. */
struct End
{
    Ptr<Node> node;
    Ipv4Address address;
};

/**
 * Does what PointToPointHelper and Ipv4AddressHelper would, less the queue discs and flow control
 * that take most of a host's memory.
 * @return the IPv4 interfaces of the two ends
 */
std::array<uint32_t, 2>
Connect(const std::array<End, 2>& ends, const DataRate& rate, const Time& delay, uint16_t metric)
{
    const auto channel = CreateObject<PointToPointChannel>();
    channel->SetAttribute("Delay", TimeValue(delay));
    std::array<Ptr<PointToPointNetDevice>, 2> devices;
    for (std::size_t i = 0; i < ends.size(); ++i)
    {
        devices[i] = CreateObject<PointToPointNetDevice>();
        devices[i]->SetAddress(Mac48Address::Allocate());
        devices[i]->SetDataRate(rate);
        devices[i]->SetQueue(CreateObject<DropTailQueue<Packet>>());
        ends[i].node->AddDevice(devices[i]);
        devices[i]->Attach(channel);
    }
    std::array<uint32_t, 2> interfaces{};
    for (std::size_t i = 0; i < ends.size(); ++i)
    {
        const auto ipv4 = ends[i].node->GetObject<Ipv4>();
        interfaces[i] = ipv4->AddInterface(devices[i]);
        ipv4->AddAddress(interfaces[i], Ipv4InterfaceAddress(ends[i].address, Ipv4Mask(~3U)));
        ipv4->SetMetric(interfaces[i], metric);
        ipv4->SetUp(interfaces[i]);
    }
    return interfaces;
}

/** @return the delay as a metric for global routing, with the longest link near the top */
uint16_t
ToMetric(const Time& delay, const Time& longest)
{
    return 1 +
           (longest.IsZero() ? 0 : std::lround(60000 * delay.GetDouble() / longest.GetDouble()));
}

void
Capture(Ptr<PcapFileWrapper> file, Ptr<const Packet> packet)
{
    file->Write(Simulator::Now(), packet);
}

void
CloseCapture(Ptr<PcapFileWrapper> file)
{
    file->Close();
}

void
CheckRate(const DataRate& rate)
{
    if (rate.GetBitRate() == 0)
    {
        throw InputError("a link's rate must be above 0");
    }
}

} // namespace

UnderlayHelper::UnderlayHelper()
    : m_graph(MakeBackbone()),
      m_loss(CreateObject<RateErrorModel>())
{
    m_loss->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    m_loss->SetRate(0);
}

UnderlayHelper::~UnderlayHelper() = default;

void
UnderlayHelper::Load(const std::string& path)
{
    SetGraph(ReadTopology(path));
    for (const std::string& note : m_graph.GetNotes())
    {
        std::clog << path << ": " << note << '\n';
    }
}

void
UnderlayHelper::SetGraph(RouterGraph graph)
{
    graph.KeepLargestComponent();
    if (graph.GetRouters().empty() || graph.GetLinks().size() > RouteDirectory::MAX_ROUTER_LINKS)
    {
        throw InputError("an underlay needs at least one router, and at most " +
                         std::to_string(RouteDirectory::MAX_ROUTER_LINKS) + " links");
    }
    m_graph = std::move(graph);
}

const RouterGraph&
UnderlayHelper::GetGraph() const
{
    return m_graph;
}

void
UnderlayHelper::SetAccessLink(const DataRate& rate, const Time& delay)
{
    CheckRate(rate);
    if (delay.IsStrictlyNegative())
    {
        throw InputError("a link's delay cannot be negative");
    }
    m_accessRate = rate;
    m_accessDelay = delay;
}

void
UnderlayHelper::SetCoreRate(const DataRate& rate)
{
    CheckRate(rate);
    m_coreRate = rate;
}

void
UnderlayHelper::SetRouting(Routing routing)
{
    m_routing = routing;
}

void
UnderlayHelper::SetLoss(double probability)
{
    if (!(probability >= 0 && probability <= 1))
    {
        throw InputError("the chance of loss is from 0 to 1");
    }
    m_loss->SetRate(probability);
}

void
UnderlayHelper::EnablePcap(const std::string& path)
{
    m_pcapPath = path;
}

int64_t
UnderlayHelper::AssignStreams(int64_t stream)
{
    const int64_t taken = m_random.AssignStreams(stream);
    return taken + m_loss->AssignStreams(stream + taken);
}

NodeContainer
UnderlayHelper::GetRouters() const
{
    return m_routers;
}

NodeContainer
UnderlayHelper::Install(uint32_t hosts)
{
    // One too many is enough for InstallAt() to refuse.
    std::vector<uint32_t> routerOfHost(std::min(hosts, RouteDirectory::MAX_HOSTS + 1));
    for (uint32_t& router : routerOfHost)
    {
        router = m_random.Below(m_graph.GetRouters().size());
    }
    return InstallAt(routerOfHost);
}

NodeContainer
UnderlayHelper::InstallAt(const std::vector<uint32_t>& routerOfHost)
{
    const uint32_t routers = m_graph.GetRouters().size();
    if (m_routers.GetN() > 0)
    {
        throw InputError("this underlay is installed already");
    }
    if (routerOfHost.size() > RouteDirectory::MAX_HOSTS ||
        std::any_of(routerOfHost.begin(), routerOfHost.end(), [=](auto r) { return r >= routers; }))
    {
        throw InputError("an underlay takes at most " + std::to_string(RouteDirectory::MAX_HOSTS) +
                         " hosts, on routers 0 to " + std::to_string(routers - 1));
    }
    m_routers.Create(routers);
    InstallStack(m_routers);
    NodeContainer hosts;
    hosts.Create(routerOfHost.size());
    InstallStack(hosts);

    const auto directory = std::make_shared<RouteDirectory>(m_graph);
    const auto& links = m_graph.GetLinks();
    Time longest;
    for (const RouterGraph::Link& link : links)
    {
        longest = Max(longest, link.delay);
    }
    for (uint32_t i = 0; i < links.size(); ++i)
    {
        const RouterGraph::Link& link = links[i];
        const auto interfaces =
            Connect({End{m_routers.Get(link.a), RouteDirectory::GetCoreAddress(i, false)},
                     End{m_routers.Get(link.b), RouteDirectory::GetCoreAddress(i, true)}},
                    link.rate.value_or(m_coreRate),
                    link.delay,
                    ToMetric(link.delay, longest));
        directory->AddRouterLink({link.a, interfaces[0]}, {link.b, interfaces[1]});
    }
    for (uint32_t i = 0; i < routerOfHost.size(); ++i)
    {
        const auto interfaces =
            Connect({End{m_routers.Get(routerOfHost[i]), RouteDirectory::GetAccessAddress(i, true)},
                     End{hosts.Get(i), RouteDirectory::GetAccessAddress(i, false)}},
                    m_accessRate,
                    m_accessDelay,
                    1);
        directory->AddHost({routerOfHost[i], interfaces[0]});
    }
    EquipHosts(hosts);

    for (uint32_t i = 0; m_routing == Routing::Table && i < routers; ++i)
    {
        const auto routing = m_routers.Get(i)->GetObject<Ipv4>()->GetRoutingProtocol();
        DynamicCast<TableRouting>(routing)->SetRouter(directory, i);
    }
    if (m_routing == Routing::Global)
    {
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    }
    return hosts;
}

void
UnderlayHelper::InstallStack(const NodeContainer& nodes) const
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    switch (m_routing)
    {
    case Routing::Table:
        stack.SetRoutingHelper(TableRoutingHelper());
        break;
    case Routing::Nix:
        stack.SetRoutingHelper(Ipv4NixVectorHelper());
        break;
    case Routing::Global:
        break; // the default
    }
    stack.Install(nodes);
}

void
UnderlayHelper::EquipHosts(const NodeContainer& hosts)
{
    Callback<void, Ptr<const Packet>> capture;
    if (!m_pcapPath.empty())
    {
        const auto file = CreateObject<PcapFileWrapper>();
        file->Open(m_pcapPath, std::ios::out);
        if (file->Fail())
        {
            throw InputError(m_pcapPath + ": cannot be written");
        }
        file->Init(PcapHelper::DLT_PPP);
        capture = MakeBoundCallback(&Capture, file);
        Simulator::ScheduleDestroy(&CloseCapture, file);
    }
    for (auto host = hosts.Begin(); host != hosts.End(); ++host)
    {
        const auto ipv4 = (*host)->GetObject<Ipv4>();
        ipv4->SetAttribute("DefaultTtl", UintegerValue(255)); // some graphs are over 64 hops wide
        const auto device = DynamicCast<PointToPointNetDevice>(ipv4->GetNetDevice(1));
        if (m_loss->GetRate() > 0)
        {
            device->SetReceiveErrorModel(m_loss);
        }
        if (!capture.IsNull())
        {
            device->TraceConnectWithoutContext("PhyTxBegin", capture);
        }
    }
}

} // namespace ns3::discovery
