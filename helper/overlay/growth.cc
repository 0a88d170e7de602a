// SPDX-License-Identifier: GPL-2.0-only

#include "growth.h"

#include "model/transport/simulator-checks.h"

#include "ns3/discovery-peer-helper.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

void
JoinWithUpkeep(Ptr<PeerApplication> peer, const PeerAddress& contact, const Time& forHowLong)
{
    Simulator::Schedule(forHowLong, &PeerApplication::SetUpkeep, peer, peer->GetUpkeep());
    peer->SetUpkeep(true);
    peer->Join(contact);
}

} // namespace

void
ScheduleGrowth(const PeerSet& peers, double rounds)
{
    const Time interval = PeerHelper::GetPeers(peers.GetOwn()).front()->GetUpkeepInterval();
    auto afterRounds = [&interval](double count) { return Seconds(interval.GetSeconds() * count); };
    // All stop together. Records would expire at a peer that went on after their owner had stopped.
    const Time end = afterRounds(std::log2(peers.GetN())) + afterRounds(rounds);
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        if (!peers.Find(i))
        {
            continue;
        }
        const Time start = afterRounds(std::log2(i + 1));
        Simulator::Schedule(start,
                            &JoinWithUpkeep,
                            Ptr<PeerApplication>(peers.Find(i)),
                            peers.GetAddress(i / 2),
                            end - start);
    }
}

void
RunFor(const Time& time)
{
    Simulator::Stop(time);
    RunUntilIdle();
}

void
RunUntilQuiet(const PeerSet& peers, const std::function<bool()>& isDone)
{
    const auto own = PeerHelper::GetPeers(peers.GetOwn());
    auto isBusy = [](const Ptr<PeerApplication>& peer) { return !peer->IsIdle(); };
    do
    {
        RunFor(Seconds(1));
    } while (!isDone());
    const Time latest = Simulator::Now() + Minutes(10);
    while (Simulator::Now() < latest && std::any_of(own.begin(), own.end(), isBusy))
    {
        RunFor(Seconds(1));
    }
}

} // namespace ns3::discovery
