// SPDX-License-Identifier: GPL-2.0-only

// Saves the attributes' defaults with ConfigStore, or takes them from a file of that kind.

#include "ns3/config-store.h"
#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

int
main(int argc, char* argv[])
{
    std::string load;
    CommandLine cmd(__FILE__);
    cmd.AddValue("load", "File of defaults; without it, discovery-defaults.txt is written", load);
    cmd.Parse(argc, argv);

    {
        Config::SetDefault("ns3::ConfigStore::Mode", StringValue(load.empty() ? "Save" : "Load"));
        Config::SetDefault("ns3::ConfigStore::Filename",
                           StringValue(load.empty() ? "discovery-defaults.txt" : load));
        ConfigStore store;
        store.ConfigureDefaults(); // before the peers are made
    }

    WorkloadSettings settings;
    settings.peers = 50;
    settings.updates = 0;
    const Timeline timeline = WorkloadHelper(settings).Generate();
    UnderlayHelper underlay;
    const auto peers = PeerHelper("ns3::discovery::TreeProtocol", timeline.schema)
                           .Install(underlay.Install(timeline.peers));
    TimelinePlayer player(timeline, peers);
    TreeOverlayHelper().Install(peers);

    // With ns3::discovery::OverlayProtocol::Ttl "1" in the file, this falls.
    std::cout << "recall " << RunSummary::Of(player.Run()).recall.value_or(NAN) << '\n';
    Simulator::Destroy();
    return 0;
}
