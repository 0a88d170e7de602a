// SPDX-License-Identifier: GPL-2.0-only

#include "live-network.h"

#include "ns3/boolean.h"
#include "ns3/discovery-timeline.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{

LiveNetwork::LiveNetwork(const ProtocolSetup& setup, uint32_t size, uint32_t members, uint32_t seed)
    : m_random(seed)
{
    PeerHelper helper = setup.MakeHelper(Schema()
                                             .AddInteger("x", 0, 64, Binning::EqualWidth(32))
                                             .AddInteger("y", 0, 8, Binning::EqualWidth(8)));
    helper.SetAttribute("Upkeep", BooleanValue(true));
    helper.SetAttribute("Port", UintegerValue(4700 + seed % 10000)); // varies hashed ids
    const ApplicationContainer applications = network.Install(helper, size);
    peers = PeerHelper::GetPeers(applications);
    PeerHelper::AssignStreams(applications, 1000 + int64_t{seed} * 1000);
    Timeline timeline;
    timeline.peers = size;
    timeline.offlineAtStart.resize(size);
    for (uint32_t peer = 0; peer < size; ++peer)
    {
        m_positions[peers[peer]->GetAddress()] = peer;
        peers[peer]->Insert({{"x", peer % 64}});
        if (peer >= members)
        {
            timeline.offlineAtStart[peer] = true;
            peers[peer]->Crash();
        }
    }
    PeerSet set(applications);
    set.SetTimeline(timeline);
    setup.link(set, int64_t{seed} * 1000);
    network.fate = [this](const PeerAddress& from, const PeerAddress& to) {
        return Decide(from, to);
    };
}

std::vector<Time>
LiveNetwork::Decide(const PeerAddress& from, const PeerAddress& to)
{
    std::vector<Time> delays;
    if ((!cutOff.empty() && cutOff.count(Find(from)) != cutOff.count(Find(to))) ||
        Below(1000) < loss * 1000)
    {
        return delays;
    }
    do
    {
        const bool late = loss > 0 && Below(100) == 0;
        delays.push_back(MicroSeconds(10000 + Below(late ? 8000000 : 50000)));
    } while (loss > 0 && Below(20) == 0);
    return delays;
}

void
LiveNetwork::Introduce(uint32_t contacts)
{
    for (const auto& peer : peers)
    {
        std::set<PeerAddress> known{peers[0]->GetAddress()};
        for (uint32_t i = 0; i < contacts; ++i)
        {
            known.insert(peers[Below(peers.size())]->GetAddress());
        }
        peer->SetContacts({known.begin(), known.end()});
    }
}

void
LiveNetwork::Wait(const Time& time)
{
    Simulator::Stop(time);
    Simulator::Run();
}

void
LiveNetwork::Join(uint32_t peer, uint32_t contact) const
{
    peers[peer]->Crash();
    peers[peer]->Join(peers[contact]->GetAddress());
}

QueryResult
LiveNetwork::Lookup(uint32_t origin, const std::string& query) const
{
    QueryResult result;
    peers[origin]->Lookup(query,
                          PeerApplication::ResultCallback([&result](const QueryResult& ended) {
                              result = ended;
                              Simulator::Stop();
                          }));
    Simulator::Run();
    return result;
}

uint32_t
LiveNetwork::Find(const PeerAddress& address) const
{
    return m_positions.at(address);
}

std::vector<uint32_t>
LiveNetwork::GetOnline() const
{
    std::vector<uint32_t> online;
    for (uint32_t peer = 0; peer < peers.size(); ++peer)
    {
        if (peers[peer]->IsRunning())
        {
            online.push_back(peer);
        }
    }
    return online;
}

} // namespace ns3::discovery::test
