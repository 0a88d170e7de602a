// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-chord-helper.h"

#include "ns3/boolean.h"
#include "ns3/discovery-dht-protocol.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

using Peers = std::vector<Ptr<PeerApplication>>;
using Protocols = std::vector<Ptr<ChordProtocol>>;

/** All nodes of a ring in order, which no peer ever sees. */
class WholeRing
{
  public:
    WholeRing(const Protocols& protocols, std::size_t members)
    {
        for (std::size_t peer = 0; peer < members; ++peer)
        {
            for (RingKey id : protocols[peer]->GetInitialIds())
            {
                m_nodes.push_back({id, &protocols[peer]->GetRing().AddOwner(id), protocols[peer]});
            }
        }
        std::sort(m_nodes.begin(), m_nodes.end(), [](const Node& a, const Node& b) {
            return a.id < b.id;
        });
    }

    void FillTables() const
    {
        const std::size_t size = m_nodes.size();
        for (std::size_t i = 0; i < size; ++i)
        {
            ChordTable& table = *m_nodes[i].table;
            table.SetPredecessor(m_nodes[(i + size - 1) % size].table->GetSelf());
            std::vector<ChordNode> successors;
            for (std::size_t step = 1; step < size && step <= table.GetMaxSuccessors(); ++step)
            {
                successors.push_back(m_nodes[(i + step) % size].table->GetSelf());
            }
            table.LearnSuccessors(successors);
            for (uint32_t level = table.GetLevelAfter(table.GetSuccessor()); level < RING_BITS;
                 ++level)
            {
                table.Learn(FindOwner(m_nodes[i].id + (RingKey{1} << level)).table->GetSelf());
            }
        }
    }

    void PlaceRecords(const Protocols& protocols) const
    {
        for (const auto& protocol : protocols)
        {
            const auto dht = DynamicCast<DhtProtocol>(protocol);
            for (Record& record : dht ? dht->TakeUnsent() : std::vector<Record>())
            {
                const auto keeper = StaticCast<DhtProtocol>(FindOwner(record.filing.key).protocol);
                keeper->GetStore().Apply(std::move(record), Simulator::Now());
            }
        }
    }

  private:
    struct Node
    {
        RingKey id;
        ChordTable* table;
        Ptr<ChordProtocol> protocol;
    };

    const Node& FindOwner(RingKey key) const
    {
        const auto owner = std::partition_point(m_nodes.begin(),
                                                m_nodes.end(),
                                                [key](const Node& node) { return node.id < key; });
        return owner == m_nodes.end() ? m_nodes.front() : *owner;
    }

    std::vector<Node> m_nodes;
};

void
Grow(const Peers& peers, const Protocols& protocols)
{
    TimeValue interval;
    UintegerValue successors;
    protocols[0]->GetAttribute("UpkeepInterval", interval);
    protocols[0]->GetAttribute("Successors", successors);
    auto afterRounds = [&interval](double rounds) {
        return Seconds(interval.Get().GetSeconds() * rounds);
    };

    // The ring doubles in each round. Then news must pass along a successor list, and each finger
    // be looked up; twice over leaves room for loss.
    const double bits = std::log2(peers.size() * protocols[0]->GetInitialIds().size());
    const Time end = afterRounds(bits + 2 * (static_cast<double>(successors.Get()) + 2 * bits + 4));
    for (std::size_t i = 0; i < peers.size(); ++i)
    {
        Simulator::Schedule(afterRounds(std::log2(i + 1)),
                            [peer = peers[i], contact = peers[i / 2]->GetAddress(), end] {
                                BooleanValue upkeep;
                                peer->GetProtocol()->GetAttribute("Upkeep", upkeep);
                                peer->GetProtocol()->SetUpkeep(true);
                                peer->Join(contact);
                                Simulator::Schedule(end,
                                                    &DiscoveryProtocol::SetUpkeep,
                                                    peer->GetProtocol(),
                                                    upkeep.Get());
                            });
    }
}

} // namespace

void
ChordHelper::SetConverged(bool converged)
{
    m_converged = converged;
}

void
ChordHelper::SetInitialMembers(uint32_t members)
{
    if (members == 0)
    {
        throw InputError("a ring needs at least one member");
    }
    m_initialMembers = members;
}

void
ChordHelper::Install(const ApplicationContainer& peers) const
{
    const Peers all = PeerHelper::GetPeers(peers);
    const Protocols protocols = PeerHelper::GetProtocols<ChordProtocol>(all);
    for (const auto& protocol : protocols)
    {
        if (protocol->GetInstanceTypeId() != protocols[0]->GetInstanceTypeId() ||
            protocol->GetRing().CanRoute())
        {
            throw InputError("a ring needs peers of one protocol that are in no other ring");
        }
    }
    if (all.empty())
    {
        return;
    }
    if (!m_converged)
    {
        Grow(all, protocols);
        return;
    }
    const std::size_t members = std::min<std::size_t>(m_initialMembers, all.size());
    const WholeRing ring(protocols, members);
    ring.FillTables();
    ring.PlaceRecords(protocols);
    for (std::size_t peer = members; peer < all.size(); ++peer)
    {
        protocols[peer]->GetRing().SetContact(all[peer % members]->GetAddress());
    }
}

void
ChordHelper::ScheduleJoins(const ApplicationContainer& peers, const Time& period) const
{
    const Peers all = PeerHelper::GetPeers(peers);
    for (std::size_t peer = m_initialMembers; m_converged && peer < all.size(); ++peer)
    {
        const double share = static_cast<double>(peer - m_initialMembers) /
                             static_cast<double>(all.size() - m_initialMembers);
        Simulator::Schedule(Seconds(period.GetSeconds() * share),
                            &PeerApplication::Join,
                            all[peer],
                            all[peer % m_initialMembers]->GetAddress());
    }
}

} // namespace ns3::discovery
