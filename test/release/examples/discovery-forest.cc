// SPDX-License-Identifier: GPL-2.0-only

// Measures a forest on the routers of a topology file, while the values change.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Measure(const std::string& topology, uint32_t peerCount, double groupSize)
{
    WorkloadSettings settings;
    settings.peers = peerCount;
    settings.queries = 20;
    settings.updates = 200;
    const Timeline timeline = WorkloadHelper(settings).Generate();

    UnderlayHelper underlay;
    underlay.Load(topology);
    PeerHelper peerHelper("ns3::discovery::ForestProtocol", timeline.schema);
    ApplicationContainer peers = peerHelper.Install(underlay.Install(peerCount));

    // The items come first, so that the overlay is installed with its indexes complete.
    TimelinePlayer player(timeline, peers);
    const Overlay overlay = ForestOverlayHelper(GroupGraph::Uniform, groupSize).Install(peers);
    const RunSummary summary = RunSummary::Of(player.Run());

    std::cout << overlay.GetNGroups() << " groups on " << underlay.GetGraph().GetRouters().size()
              << " routers\nrecall " << summary.recall.value_or(NAN) << "\nmedian latency "
              << summary.latencyMs.p50.value_or(NAN) << " ms\nbytes "
              << summary.traffic.GetTotalSent().bytes << '\n';
}

int
main(int argc, char* argv[])
{
    std::string topology = DISCOVERY_EXAMPLE_DATA "/europe.graphml";
    uint32_t peers = 300;
    double groupSize = 10;
    CommandLine cmd(__FILE__);
    cmd.AddValue("topology", "File of routers and links", topology);
    cmd.AddValue("peers", "Number of peers", peers);
    cmd.AddValue("groupSize", "Mean peers a group", groupSize);
    cmd.Parse(argc, argv);

    int status = 0;
    try
    {
        Measure(topology, peers, groupSize);
    }
    catch (const InputError& error)
    {
        std::cerr << "error: " << error.what() << '\n';
        status = 2;
    }
    Simulator::Destroy();
    return status;
}
