// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-chord-helper.h"

#include "first-records.h"
#include "growth.h"
#include "helper/dht/peer-dhts.h"

#include "ns3/discovery-dht-protocol.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

using Protocols = std::vector<ChordProtocol*>;

/** All nodes of a ring in order, which no peer ever sees. */
class WholeRing
{
  public:
    /** Peers on other ranks are taken to be set up as `model` is. */
    WholeRing(const PeerSet& peers,
              const Protocols& protocols,
              const ChordProtocol& model,
              uint32_t members)
    {
        const std::size_t nodesEach = model.GetInitialIds().size();
        m_nodes.reserve(members * nodesEach);
        for (uint32_t peer = 0; peer < members; ++peer)
        {
            ChordProtocol* protocol = protocols[peer];
            for (RingKey id : protocol ? protocol->GetInitialIds() : std::vector<RingKey>())
            {
                ChordTable& table = protocol->GetRing().AddOwner(id);
                m_nodes.push_back({table.GetSelf(), &table, protocol});
            }
            for (uint32_t i = 0; !protocol && i < nodesEach; ++i)
            {
                const PeerAddress address = peers.GetAddress(peer);
                m_nodes.push_back(
                    {{ChordNode::MakeId(address, i), address, i + 1}, nullptr, nullptr});
            }
        }
        std::sort(m_nodes.begin(), m_nodes.end(), [](const Node& a, const Node& b) {
            return a.self.id < b.self.id;
        });
    }

    void FillTables() const
    {
        const std::size_t size = m_nodes.size();
        auto at = [&](std::size_t i) -> const ChordNode& {
            return m_nodes[i < size ? i : i - size].self;
        };
        std::array<std::size_t, RING_BITS> cursors{}; // each finger moves round with the node
        std::vector<ChordNode> successors;
        std::vector<ChordNode> fingers;
        for (std::size_t i = 0; i < size; ++i)
        {
            ChordTable* table = m_nodes[i].table;
            if (!table)
            {
                continue;
            }
            successors.clear();
            for (std::size_t step = 1; step < size && step <= table->GetMaxSuccessors(); ++step)
            {
                successors.push_back(at(i + step));
            }
            fingers.clear();
            for (uint32_t level = 0; level < RING_BITS;
                 level = table->GetLevelAfter(fingers.back()))
            {
                std::size_t& cursor = cursors[level] = std::max(cursors[level], i + 1);
                while (cursor < i + size && (at(cursor).id - at(i).id) >> level == 0)
                {
                    ++cursor;
                }
                if (cursor == i + size)
                {
                    break;
                }
                fingers.push_back(at(cursor));
            }
            table->SetPredecessor(at(i + size - 1));
            table->Preset(successors, fingers);
        }
    }

    void PlaceRecords(const PeerSet& peers,
                      const Protocols& protocols,
                      const DhtProtocol& model) const
    {
        auto file = [&model](const Item& item) { return model.File(item); };
        for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
        {
            auto* owner = static_cast<DhtProtocol*>(protocols[peer]);
            for (Record& record : owner ? owner->TakeUnsent() : MakeFirstRecords(peers, peer, file))
            {
                const Node& node = FindOwner(record.filing.key);
                if (owner)
                {
                    owner->RememberHolder(
                        node.self,
                        (&node == &m_nodes.front() ? m_nodes.back() : *(&node - 1)).self.id);
                }
                if (auto* holder = static_cast<DhtProtocol*>(node.protocol))
                {
                    holder->GetStore().Apply(std::move(record), Simulator::Now());
                }
            }
        }
    }

  private:
    struct Node
    {
        ChordNode self;
        ChordTable* table; // null on another rank
        ChordProtocol* protocol;
    };

    const Node& FindOwner(RingKey key) const
    {
        const auto owner =
            std::partition_point(m_nodes.begin(), m_nodes.end(), [key](const Node& node) {
                return node.self.id < key;
            });
        return owner == m_nodes.end() ? m_nodes.front() : *owner;
    }

    std::vector<Node> m_nodes;
};

void
Grow(const PeerSet& peers, const ChordProtocol& model)
{
    UintegerValue successors;
    model.GetAttribute("Successors", successors);
    // The ring doubles in each round. Then news must pass along a successor list, and each finger
    // be looked up; twice over leaves room for loss.
    const double bits = std::log2(peers.GetN() * model.GetInitialIds().size());
    ScheduleGrowth(peers, bits + 2 * (static_cast<double>(successors.Get()) + 2 * bits + 4));
}

/** @return the peers' protocols, or the DHTs under those; null for the peers on other ranks */
Protocols
FindRings(const PeerSet& peers)
{
    const ApplicationContainer own = peers.GetOwn();
    if (own.GetN() > 0 &&
        DynamicCast<KeyProtocol>(DynamicCast<PeerApplication>(own.Get(0))->GetProtocol()))
    {
        return GetDhts<ChordProtocol>(peers);
    }
    return PeerHelper::GetProtocols<ChordProtocol>(peers);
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
ChordHelper::Install(const PeerSet& all) const
{
    const PeerSet peers = all.GetPresent();
    const Protocols protocols = FindRings(peers);
    const ChordProtocol* model = nullptr;
    for (ChordProtocol* protocol : protocols)
    {
        model = model ? model : protocol;
        if (protocol && (protocol->GetInstanceTypeId() != model->GetInstanceTypeId() ||
                         protocol->GetRing().CanRoute()))
        {
            throw InputError("a ring needs peers of one protocol that are in no other ring");
        }
    }
    if (!model)
    {
        return;
    }
    if (!m_converged)
    {
        Grow(peers, *model);
        return;
    }
    const uint32_t members = std::min(m_initialMembers, peers.GetN());
    const WholeRing ring(peers, protocols, *model, members);
    ring.FillTables();
    for (ChordProtocol* protocol : protocols)
    {
        if (protocol)
        {
            protocol->ScoutFingers();
        }
    }
    if (const auto* dht = dynamic_cast<const DhtProtocol*>(model); dht && peers.KnowsItems())
    {
        ring.PlaceRecords(peers, protocols, *dht);
    }
    for (uint32_t peer = members; peer < peers.GetN(); ++peer)
    {
        if (protocols[peer])
        {
            protocols[peer]->GetRing().SetContact(peers.GetAddress(peer % members));
        }
    }
    for (ChordProtocol* protocol : protocols)
    {
        if (protocol)
        {
            protocol->NotifyConnected(); // for what it could not place
        }
    }
}

void
ChordHelper::ScheduleJoins(const PeerSet& all, const Time& period) const
{
    const PeerSet peers = all.GetPresent();
    for (uint32_t i = m_initialMembers; m_converged && i < peers.GetN(); ++i)
    {
        const double share =
            static_cast<double>(i - m_initialMembers) / (peers.GetN() - m_initialMembers);
        if (const Ptr<PeerApplication> peer = peers.Find(i))
        {
            const uint32_t incarnation = peer->GetIncarnation();
            const PeerAddress contact = peers.GetAddress(i % m_initialMembers);
            Simulator::Schedule(Seconds(period.GetSeconds() * share), [peer, incarnation, contact] {
                // One that has departed meanwhile stays away, or has joined on its return.
                if (peer->IsRunning() && !peer->HasLeft() && peer->GetIncarnation() == incarnation)
                {
                    peer->Join(contact);
                }
            });
        }
    }
}

} // namespace ns3::discovery
