// SPDX-License-Identifier: GPL-2.0-only

// The root of a tree crashes and returns, while one peer keeps asking for all items.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Print(const QueryResult& result)
{
    std::cout << "asked at " << result.issued.GetSeconds() << " s: " << result.matches.size()
              << " items, " << ToString(result.status) << " in attempt " << result.attempts << '\n';
}

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    PeerHelper helper("ns3::discovery::TreeProtocol", Schema().AddReal("load", 0, 1));
    helper.SetAttribute("Upkeep", BooleanValue(true));
    const ApplicationContainer applications = helper.Install(UnderlayHelper().Install(50));
    const auto peers = PeerHelper::GetPeers(applications);
    for (std::size_t i = 0; i < peers.size(); ++i)
    {
        peers[i]->Insert({{"load", i / 50.0}});
        peers[i]->SetContacts({peers[(i + 7) % 50]->GetAddress(), peers[i / 2]->GetAddress()});
    }
    TreeOverlayHelper().Install(applications);

    Simulator::Schedule(Seconds(59), &PeerApplication::Crash, peers[0]);
    Simulator::Schedule(Seconds(100), &PeerApplication::Join, peers[0], peers[9]->GetAddress());
    for (int second = 30; second <= 120; second += 30)
    {
        Simulator::Schedule(Seconds(second),
                            [=] { peers[49]->Lookup("load >= 0", MakeCallback(&Print)); });
    }

    Simulator::Stop(Seconds(150));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
