// SPDX-License-Identifier: GPL-2.0-only

// Other traffic competes for the link of the tree's root, and the queries wait behind it.

#include "ns3/core-module.h"
#include "ns3/inet-socket-address.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static double
MeasureMedianLatency(const Timeline& timeline, bool withBackground)
{
    UnderlayHelper underlay;
    underlay.SetAccessLink(DataRate("1Mbps"), MilliSeconds(1));
    underlay.AssignStreams(0); // the same hosts both times
    const NodeContainer hosts = underlay.Install(timeline.peers);
    const auto peers = PeerHelper("ns3::discovery::TreeProtocol", timeline.schema).Install(hosts);
    TimelinePlayer player(timeline, peers);
    TreeOverlayHelper().Install(peers);

    if (withBackground)
    {
        // The last two hosts together send the root a little more than its link takes.
        const InetSocketAddress root(underlay.GetAddresses().front(), 9);
        PacketSinkHelper("ns3::UdpSocketFactory", root).Install(hosts.Get(0));
        OnOffHelper source("ns3::UdpSocketFactory", root);
        source.SetConstantRate(DataRate("500kbps"), 1000);
        source.Install(NodeContainer(hosts.Get(hosts.GetN() - 1), hosts.Get(hosts.GetN() - 2)))
            .Stop(timeline.duration);
    }

    player.Start(Seconds(1)); // Run() would wait for the other traffic to end
    Simulator::Run();
    const RunSummary summary = RunSummary::Of(player.Finish());
    Simulator::Destroy();
    return summary.latencyMs.p50.value_or(NAN);
}

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    WorkloadSettings settings;
    settings.peers = 50;
    settings.queries = 20;
    settings.updates = 0;
    const Timeline timeline = WorkloadHelper(settings).Generate();

    std::cout << "median latency alone: " << MeasureMedianLatency(timeline, false) << " ms\n";
    std::cout << "with other traffic: " << MeasureMedianLatency(timeline, true) << " ms\n";
    return 0;
}
