// SPDX-License-Identifier: GPL-2.0-only

// Inserts, updates and removes an item, asks for it after each step, and measures all of that.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Print(const Schema* schema, const QueryResult& result)
{
    std::cout << "At " << result.issued.GetSeconds() << " s:";
    if (result.status != QueryStatus::Complete)
    {
        std::cout << " (partial)";
    }
    for (const Match& match : result.matches)
    {
        std::cout << ' ' << match.item.ToString(*schema);
    }
    std::cout << (result.matches.empty() ? " nothing\n" : "\n");
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    Schema schema;
    schema.AddReal("load", 0, 100).AddString("os");

    UnderlayHelper underlay;
    underlay.SetAccessLink(DataRate("20Mbps"), MilliSeconds(10));
    PeerHelper peerHelper("ns3::discovery::TreeProtocol", schema);
    ApplicationContainer peers = peerHelper.Install(underlay.Install(50));
    TreeOverlayHelper().Install(peers);
    PeerMonitor monitor(peers, &underlay);

    auto owner = DynamicCast<PeerApplication>(peers.Get(7));
    const ItemId id = owner->Insert({{"load", 80}, {"os", "Linux"}});
    Simulator::Schedule(Seconds(10), [=] { owner->Update(id, {{"load", 5}}); });
    Simulator::Schedule(Seconds(20), [=] { owner->Remove(id); });

    auto asker = DynamicCast<PeerApplication>(peers.Get(0));
    const auto print = MakeBoundCallback(&Print, &schema);
    for (const double second : {5, 15, 25})
    {
        Simulator::Schedule(Seconds(second), [=] { asker->Lookup("load < 10", print); });
    }

    Simulator::Run();
    monitor.Write("results");
    Simulator::Destroy();
    return 0;
}
