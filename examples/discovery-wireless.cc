// SPDX-License-Identifier: GPL-2.0-only

// People walk about a square with 802.11 radios. Their peers flood queries over the links to those
// in range, and AODV or OLSR carries a message on if its receiver has just moved away.

#include "ns3/aodv-helper.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/olsr-helper.h"
#include "ns3/resource-discovery-module.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static NetDeviceContainer
InstallRadios(const NodeContainer& nodes, double range)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(range));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("OfdmRate12Mbps"));
    return wifi.Install(phy, mac, nodes);
}

static void
StartWalking(const NodeContainer& nodes, double side, double speed)
{
    const StringValue along("ns3::UniformRandomVariable[Max=" + std::to_string(side) + "]");
    const auto places =
        CreateObjectWithAttributes<RandomRectanglePositionAllocator>("X", along, "Y", along);
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    mobility.SetMobilityModel(
        "ns3::RandomWaypointMobilityModel",
        "Speed",
        StringValue("ns3::ConstantRandomVariable[Constant=" + std::to_string(speed) + "]"),
        "PositionAllocator",
        PointerValue(places));
    mobility.Install(nodes);
}

int
main(int argc, char* argv[])
{
    // ARP's requests are broadcasts, which collide unseen. By default it then gives a neighbour up
    // for 100 s, and holds only 3 packets for it meanwhile.
    Config::SetDefault("ns3::ArpCache::DeadTimeout", TimeValue(MilliSeconds(100)));
    Config::SetDefault("ns3::ArpCache::WaitReplyTimeout", TimeValue(MilliSeconds(100)));
    Config::SetDefault("ns3::ArpCache::PendingQueueSize", UintegerValue(20));
    // OLSR learns of a broken link only by the hellos that it misses.
    Config::SetDefault("ns3::olsr::RoutingProtocol::HelloInterval", TimeValue(Seconds(0.25)));
    Config::SetDefault("ns3::olsr::RoutingProtocol::TcInterval", TimeValue(Seconds(1)));
    // A beacon a second, and timeouts that suit round trips of milliseconds.
    Config::SetDefault("ns3::discovery::PeerApplication::UpkeepInterval", TimeValue(Seconds(1)));
    Config::SetDefault("ns3::discovery::PeerApplication::QueryTimeout", TimeValue(Seconds(20)));
    Config::SetDefault("ns3::discovery::MessageTransport::InitialRto", TimeValue(Seconds(0.3)));
    Config::SetDefault("ns3::discovery::MessageTransport::FailureTimeout", TimeValue(Seconds(2)));

    WorkloadSettings workload;
    workload.peers = 20;
    workload.duration = Seconds(200);
    std::string routing = "aodv";
    std::string protocol = "radio";
    double side = 250;
    double range = 100;
    double speed = 1.5;
    CommandLine cmd(__FILE__);
    cmd.AddValue("peers", "Number of peers", workload.peers);
    cmd.AddValue("queries", "Number of queries, one in 2 s on average", workload.queries);
    cmd.AddValue("routing", "aodv or olsr", routing);
    cmd.AddValue("protocol",
                 "radio, or a row such as tree, whose links ignore the radio",
                 protocol);
    cmd.AddValue("side", "Side of the square, in m", side);
    cmd.AddValue("range", "Range of a radio, in m", range);
    cmd.AddValue("speed", "Speed of a walker, in m/s", speed);
    cmd.Parse(argc, argv);
    if ((routing != "aodv" && routing != "olsr") || workload.peers == 0 || workload.peers > 60000 ||
        !(side > 0 && range > 0 && speed > 0))
    {
        std::cerr << "--routing is aodv or olsr, --peers is 1 to 60000, and all else is above 0\n";
        return 2;
    }
    workload.duration = Seconds(2.0 * workload.queries);
    workload.updates = 10 * workload.queries;
    const Timeline timeline = WorkloadHelper(workload).Generate();

    NodeContainer nodes(workload.peers);
    const NetDeviceContainer radios = InstallRadios(nodes, range);
    StartWalking(nodes, side, speed);
    InternetStackHelper stack;
    routing == "aodv" ? stack.SetRoutingHelper(AodvHelper()) : stack.SetRoutingHelper(OlsrHelper());
    stack.Install(nodes);
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(radios);

    const ProtocolSetup setup = MakeProtocolSetup(protocol == "radio" ? "flood" : protocol);
    const ApplicationContainer peers = setup.MakeHelper(timeline.schema).Install(nodes);
    TimelinePlayer player(timeline, peers);
    protocol == "radio" ? RadioOverlayHelper::Install(peers) : setup.link(peers, 0);
    Config::Set("/NodeList/*/ApplicationList/*/$ns3::discovery::PeerApplication/Upkeep",
                BooleanValue(true));

    // Routes need time to form, and the last query must be able to end.
    TimeValue timeout;
    peers.Get(0)->GetAttribute("QueryTimeout", timeout);
    player.Start(Seconds(20));
    Simulator::Stop(Seconds(21) + workload.duration + timeout.Get());
    Simulator::Run();
    const RunSummary summary = RunSummary::Of(player.Finish());
    std::cout << summary.completed << " of " << summary.queries << " queries complete, median "
              << summary.latencyMs.p50.value_or(NAN) << " ms, 95th percentile "
              << summary.latencyMs.p95.value_or(NAN) << " ms, recall "
              << summary.recall.value_or(NAN) << '\n';
    Simulator::Destroy();
    return 0;
}
