// SPDX-License-Identifier: GPL-2.0-only

// Chord on its own, as a key lookup service. The ring is built by messages, and a peer leaves it.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Print(const KeyLookupResult& result)
{
    std::cout << KeyToString(result.key);
    if (result.owner)
    {
        std::cout << " is at " << result.owner->address << ", " << result.hops << " hops and "
                  << result.latency.GetMilliSeconds() << " ms away\n";
    }
    else
    {
        std::cout << " got no answer\n";
    }
}

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    PeerHelper helper("ns3::discovery::ChordProtocol", Schema());
    helper.SetAttribute("Upkeep", BooleanValue(true));
    const auto peers = PeerHelper::GetPeers(helper.Install(UnderlayHelper().Install(50)));

    // The first peer joins itself, which starts the ring.
    for (std::size_t i = 0; i < peers.size(); ++i)
    {
        Simulator::Schedule(Seconds(i), &PeerApplication::Join, peers[i], peers[0]->GetAddress());
    }

    // A key that is a peer's own identifier belongs to it, and then to its successor.
    const RingKey key = DynamicCast<ChordProtocol>(peers[7]->GetProtocol())->GetInitialIds()[0];
    const auto chord = DynamicCast<ChordProtocol>(peers[0]->GetProtocol());
    Simulator::Schedule(Seconds(100),
                        [=] { chord->FindOwner(HashToKey("a name"), MakeCallback(&Print)); });
    Simulator::Schedule(Seconds(105), [=] { chord->FindOwner(key, MakeCallback(&Print)); });
    Simulator::Schedule(Seconds(110), &PeerApplication::Leave, peers[7], Seconds(5));
    Simulator::Schedule(Seconds(115), [=] { chord->FindOwner(key, MakeCallback(&Print)); });

    Simulator::Stop(Seconds(130));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
