// SPDX-License-Identifier: GPL-2.0-only

// A few strong hosts and many weak ones, while the cable between London and New York is cut. The
// same queries go through a tree that ignores capacity, and through one with the strong inside.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Run(const std::string& name, TreeShape shape, const Timeline& timeline)
{
    HostClass weak;
    weak.share = 0.8;
    weak.up = DataRate("2Mbps");
    weak.delay = MilliSeconds(20);
    weak.serviceTime = MilliSeconds(10);
    HostClass strong;
    strong.share = 0.2;
    strong.serviceTime = MicroSeconds(100);

    UnderlayHelper underlay(UnderlayKind::Fast);
    underlay.SetHosts({weak, strong});
    underlay.AssignStreams(100);
    const ApplicationContainer peers = PeerHelper("ns3::discovery::TreeProtocol", timeline.schema)
                                           .Install(underlay.Install(timeline.peers));
    const RouterGraph& graph = underlay.GetGraph();
    underlay.AddLinkFailure(graph.FindRouter("London"),
                            graph.FindRouter("New York"),
                            Seconds(20),
                            Seconds(40));

    TimelinePlayer player(timeline, peers);
    TreeOverlayHelper(shape).Install(peers);
    const RunSummary summary = RunSummary::Of(player.Run());
    std::cout << name << ": median " << summary.latencyMs.p50.value_or(NAN)
              << " ms, the busiest peer works " << 100 * summary.service.utilisation.value_or(0)
              << "% of the time, " << underlay.GetDrops().loss << " datagrams lost\n";
    Simulator::Destroy();
}

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    WorkloadSettings workload;
    workload.queries = 600;
    workload.drift = 0.05;
    const Timeline timeline = WorkloadHelper(workload).Generate();
    Run("balanced", TreeShape::Balanced, timeline);
    Run("by capacity", TreeShape::Capacity, timeline);
    return 0;
}
