// SPDX-License-Identifier: GPL-2.0-only

// A scheduler: each job finds a machine with free cores, and claims them by message.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

using namespace ns3;
using namespace ns3::discovery;

static void
AddCores(Ptr<PeerApplication> peer, double cores)
{
    peer->Update(0, {{"cores", peer->GetRepository().Get(0).Find(0)->GetNumber() + cores}});
}

/** A claim is one byte, the cores that it wants, and its answer is two. */
static void
Receive(Ptr<PeerApplication> peer, const PeerAddress& from, const Bytes& message)
{
    const uint8_t cores = message.at(0);
    if (message.size() == 2)
    {
        peer->RecordMetric("claims granted", message[1]);
        return;
    }
    // The index may be out of date, so only the owner can say whether the cores are free.
    const bool free = peer->GetRepository().Get(0).Find(0)->GetNumber() >= cores;
    if (free)
    {
        AddCores(peer, -cores);
        Simulator::Schedule(Seconds(20), &AddCores, peer, cores);
    }
    peer->SendMessage(from, {cores, free});
}

static void
Claim(Ptr<PeerApplication> peer, uint8_t cores, const QueryResult& result)
{
    if (!result.matches.empty())
    {
        peer->SendMessage(result.matches.front().owner, {cores});
    }
}

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    UnderlayHelper underlay;
    const PeerHelper helper("ns3::discovery::TreeProtocol", Schema().AddInteger("cores", 0, 16));
    const ApplicationContainer applications = helper.Install(underlay.Install(50));
    const auto peers = PeerHelper::GetPeers(applications);
    for (const auto& peer : peers)
    {
        peer->Insert({{"cores", 16}});
        peer->SetMessageCallback(MakeBoundCallback(&Receive, peer));
    }
    TreeOverlayHelper().Install(applications);
    for (uint32_t job = 0; job < 500; ++job)
    {
        Simulator::Schedule(Seconds(job / 8.0), [peer = peers[job * 7 % 50], cores = 1 + job % 8] {
            peer->Lookup("cores >= " + std::to_string(cores) + " limit 1",
                         MakeBoundCallback(&Claim, peer, static_cast<uint8_t>(cores)));
        });
    }
    PeerMonitor monitor(applications, &underlay);
    Simulator::Run();
    monitor.Write("results");
    Simulator::Destroy();
    return 0;
}
