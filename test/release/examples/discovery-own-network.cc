// SPDX-License-Identifier: GPL-2.0-only

// Peers need only UDP sockets: here they run on a CSMA network with IPv6 that the script builds.

#include "ns3/core-module.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Print(const Schema* schema, const QueryResult& result)
{
    std::cout << ToString(result.status) << " after " << result.GetLatency().As(Time::MS) << '\n';
    for (const Match& match : result.matches)
    {
        std::cout << "  " << match.owner << ": " << match.item.ToString(*schema) << '\n';
    }
}

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(12);
    CsmaHelper csma;
    csma.SetChannelAttribute("DataRate", StringValue("100Mbps"));
    csma.SetChannelAttribute("Delay", StringValue("5us"));
    const NetDeviceContainer devices = csma.Install(nodes);
    InternetStackHelper().Install(nodes);
    Ipv6AddressHelper addresses(Ipv6Address("2001:db8::"), Ipv6Prefix(64));
    addresses.Assign(devices);

    Schema schema;
    schema.AddInteger("memory", 1, 128, Binning::Logarithmic(7), "GiB").AddReal("load", 0, 1);
    ApplicationContainer apps = PeerHelper("ns3::discovery::TreeProtocol", schema).Install(nodes);
    apps.Start(Seconds(2)); // after IPv6 has checked for duplicate addresses
    const auto peers = PeerHelper::GetPeers(apps);
    for (std::size_t i = 0; i < peers.size(); ++i)
    {
        peers[i]->Insert({{"memory", 8 * (i + 1)}, {"load", 0.9}});
    }
    TreeOverlayHelper(TreeShape::Balanced, 3).Install(apps);

    const Query idle = Where(schema, "memory").AtLeast(64) && Where(schema, "load").Below(0.5);
    const Schema* names = &schema;
    Simulator::Schedule(Seconds(3), [=] { peers[10]->Update(0, {{"load", 0.1}}); });
    Simulator::Schedule(Seconds(4),
                        [=] { peers[4]->Lookup(idle, MakeBoundCallback(&Print, names)); });

    Simulator::Stop(Seconds(10));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
