// SPDX-License-Identifier: GPL-2.0-only

// Kademlia on its own, as a put/get service with discv5's parameters. The network is built by
// messages. A value is put, overwritten by another peer, and still found after a crash.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Print(const GetResult& result)
{
    std::cout << "at " << Simulator::Now().GetSeconds()
              << " s: " << (result.answered ? result.value.value_or("no value") : "no answer")
              << ", after " << result.latency.GetMilliSeconds() << " ms\n";
}

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    PeerHelper helper("ns3::discovery::KeyProtocol", Schema());
    helper.SetAttribute("Upkeep", BooleanValue(true));
    DhtHelper dht("kademlia");
    dht.SetAttribute("Preset", StringValue("discv5"));
    dht.Configure(helper);
    const auto peers = PeerHelper::GetPeers(helper.Install(UnderlayHelper().Install(100)));

    // The first peer joins itself, which starts the network. dht.Install() would fill in all
    // buckets at once instead.
    for (std::size_t i = 0; i < peers.size(); ++i)
    {
        Simulator::Schedule(Seconds(i), &PeerApplication::Join, peers[i], peers[0]->GetAddress());
    }

    // A peer gets a new protocol object when it crashes, so ask for it each time.
    auto at = [&peers](std::size_t i) { return DynamicCast<KeyProtocol>(peers[i]->GetProtocol()); };
    const RingKey key = HashToKey("a name");
    Simulator::Schedule(Seconds(110), [&] { at(1)->Get(key, MakeCallback(&Print)); });
    Simulator::Schedule(Seconds(115), [&] { at(2)->Put(key, "the first value"); });
    Simulator::Schedule(Seconds(120), [&] { at(3)->Get(key, MakeCallback(&Print)); });
    Simulator::Schedule(Seconds(125), [&] { at(4)->Put(key, "the second value"); });
    for (std::size_t i = peers.size() / 2; i < peers.size(); ++i)
    {
        Simulator::Schedule(Seconds(130), &PeerApplication::Crash, peers[i]);
    }
    Simulator::Schedule(Seconds(135), [&] { at(5)->Get(key, MakeCallback(&Print)); });

    Simulator::Stop(Seconds(160));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
