// SPDX-License-Identifier: GPL-2.0-only

// A first script: 500 peers on the built-in backbone, two items and one query.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Print(const QueryResult& result)
{
    std::cout << result.matches.size() << " found in " << result.GetLatency().As(Time::MS) << '\n';
    for (const Match& match : result.matches)
    {
        std::cout << "  item " << match.id << " of " << match.owner << '\n';
    }
}

int
main(int argc, char* argv[])
{
    std::string topology;
    CommandLine cmd(__FILE__);
    cmd.AddValue("topology", "File of routers and links, in place of the backbone", topology);
    cmd.Parse(argc, argv);

    Schema schema;
    schema.AddReal("cpu", 0, 5).AddString("os");

    UnderlayHelper underlay;
    if (!topology.empty())
    {
        underlay.Load(topology);
    }
    NodeContainer hosts = underlay.Install(500);

    PeerHelper peerHelper("ns3::discovery::ForestProtocol", schema);
    ApplicationContainer peers = peerHelper.Install(hosts);
    ForestOverlayHelper(GroupGraph::ScaleFree).Install(peers);

    auto peer = DynamicCast<PeerApplication>(peers.Get(0));
    peer->Insert({{"cpu", 2.4}, {"os", "Linux"}});
    DynamicCast<PeerApplication>(peers.Get(5))->Insert({{"cpu", 3.2}, {"os", "Linux"}});
    Simulator::Schedule(Seconds(5),
                        [=] { peer->Lookup("cpu >= 2 and os = \"Linux\"", MakeCallback(&Print)); });

    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
