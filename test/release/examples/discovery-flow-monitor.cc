// SPDX-License-Identifier: GPL-2.0-only

// FlowMonitor watches the peers' datagrams, and counts the same bytes as the module.

#include "ns3/core-module.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    WorkloadSettings settings;
    settings.peers = 50;
    settings.queries = 10;
    const Timeline timeline = WorkloadHelper(settings).Generate();

    UnderlayHelper underlay; // FlowMonitor needs IP, which the fast underlay lacks
    const NodeContainer hosts = underlay.Install(timeline.peers);
    FlowMonitorHelper flows;
    const Ptr<FlowMonitor> monitor = flows.Install(hosts);

    const auto peers = PeerHelper("ns3::discovery::TreeProtocol", timeline.schema).Install(hosts);
    TimelinePlayer player(timeline, peers);
    TreeOverlayHelper().Install(peers);

    // FlowMonitor's timer never ends, so the run needs a stop time.
    player.Start(Seconds(1));
    Simulator::Stop(timeline.duration + Seconds(30));
    Simulator::Run();

    uint64_t bytes = 0;
    for (const auto& [flow, statistics] : monitor->GetFlowStats())
    {
        bytes += statistics.txBytes;
    }
    std::cout << "FlowMonitor: " << bytes << " bytes in " << monitor->GetFlowStats().size()
              << " flows\nthe peers: "
              << RunSummary::Of(player.Finish()).traffic.GetTotalSent().bytes << " bytes\n";
    monitor->SerializeToXmlFile("discovery-flows.xml", true, false);
    Simulator::Destroy();
    return 0;
}
