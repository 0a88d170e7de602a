// SPDX-License-Identifier: GPL-2.0-only

// Writes discovery-animation.xml, in which NetAnim shows one query crossing the world.

#include "ns3/animation-interface.h"
#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

static void
Highlight(AnimationInterface* animation, uint32_t node, const SearchReport& /* report */)
{
    animation->UpdateNodeColor(node, 0, 160, 0);
}

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    UnderlayHelper underlay;
    const NodeContainer hosts = underlay.Install(30);
    auto place = [&underlay](Ptr<Node> node, uint32_t router, double offset) {
        const Coordinates position =
            underlay.GetGraph().GetRouters()[router].position.value_or(Coordinates{});
        AnimationInterface::SetConstantPosition(node,
                                                position.longitude + 180 + offset,
                                                90 - position.latitude + offset);
    };
    for (uint32_t router = 0; router < underlay.GetRouters().GetN(); ++router)
    {
        place(underlay.GetRouters().Get(router), router, 0);
    }
    for (uint32_t host = 0; host < hosts.GetN(); ++host)
    {
        place(hosts.Get(host), underlay.GetRouterOfHost()[host], 3 + host % 5);
    }
    AnimationInterface animation("discovery-animation.xml");

    const Schema schema = Schema().AddInteger("cores", 1, 32);
    const auto applications = PeerHelper("ns3::discovery::TreeProtocol", schema).Install(hosts);
    const auto peers = PeerHelper::GetPeers(applications);
    for (uint32_t i = 0; i < peers.size(); ++i)
    {
        peers[i]->Insert({{"cores", i + 1}});
        peers[i]->TraceConnectWithoutContext(
            "QuerySearch",
            MakeBoundCallback(&Highlight, &animation, hosts.Get(i)->GetId()));
    }
    TreeOverlayHelper().Install(applications);
    Simulator::Schedule(Seconds(1), [=] { peers[7]->Lookup("cores >= 28"); });

    Simulator::Stop(Seconds(5)); // the animation's timer never ends
    Simulator::Run();
    Simulator::Destroy();
    std::cout << "open discovery-animation.xml in NetAnim\n";
    return 0;
}
