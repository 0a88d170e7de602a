// SPDX-License-Identifier: GPL-2.0-only

#include "key-invariants.h"

#include "model/dht/chord/chord-router.h"
#include "model/protocols/pht/pht-protocol.h"

#include "ns3/uinteger.h"

namespace ns3::discovery::test
{

namespace
{

const ValueStore&
GetStoreOf(const LiveNetwork& live, uint32_t peer)
{
    return live.Get<KeyProtocol>(peer)->GetService().GetStore();
}

void
WalkTrie(const LiveNetwork& live, const PhtPrefix& prefix, bool mayBeSparse, TrieShape& shape)
{
    const uint32_t holder = RankPeers(live, prefix.GetKey()).front();
    std::set<std::string> structure;
    std::multiset<uint64_t> positions;
    for (const StoredValue& value : GetStoreOf(live, holder).Get(prefix.GetKey()))
    {
        if (value->data && PhtNodes::IsStructure(*value.content))
        {
            structure.insert(value->name);
        }
        else if (value->data)
        {
            positions.insert(PhtNodes::GetPosition(value).bits);
        }
    }
    if (structure.erase("m") == 0)
    {
        Demand(prefix.depth == 0, "a node names a child that does not exist");
        return;
    }
    for (uint64_t bits : positions)
    {
        const PhtPrefix position{bits, PhtPrefix::MAX_DEPTH};
        Demand(position.CountShared(prefix) == prefix.depth &&
                   (structure.empty() ||
                    structure.count(position.GetSide(prefix.depth) ? "1" : "0") == 0),
               "a record is in the wrong node");
    }
    UintegerValue capacity;
    live.Get<KeyProtocol>(holder)->GetAttribute("Capacity", capacity);
    Demand(positions.size() <= capacity.Get() || *positions.begin() == *positions.rbegin(),
           "a node has not split");
    Demand(mayBeSparse || prefix.depth == 0 || !structure.empty() ||
               positions.size() * 4 >= capacity.Get(),
           "a leaf has not merged");
    ++shape.nodes;
    shape.records += positions.size();
    shape.depth = std::max(shape.depth, prefix.depth);
    for (const std::string& link : structure)
    {
        WalkTrie(live, prefix.GetChild(link == "1"), mayBeSparse, shape);
    }
}

} // namespace

std::vector<uint32_t>
RankPeers(const LiveNetwork& live, RingKey key)
{
    std::vector<std::pair<RingKey, uint32_t>> distances;
    for (uint32_t peer : live.GetOnline())
    {
        const auto ring = DynamicCast<ChordRouter>(live.Get<KeyProtocol>(peer)->GetDht());
        RingKey distance =
            ring ? LAST_KEY : ChordNode::MakeId(live.peers[peer]->GetAddress(), 0) ^ key;
        for (RingKey id : ring ? ring->GetInitialIds() : std::vector<RingKey>())
        {
            distance = std::min(distance, id - key);
        }
        distances.emplace_back(distance, peer);
    }
    std::sort(distances.begin(), distances.end());
    std::vector<uint32_t> peers;
    peers.reserve(distances.size());
    for (const auto& [distance, peer] : distances)
    {
        peers.push_back(peer);
    }
    return peers;
}

std::vector<uint32_t>
FindPeers(const LiveNetwork& live, uint32_t asker, RingKey key, uint32_t count)
{
    std::vector<uint32_t> peers;
    auto take = [&](const std::vector<PeerAddress>& found, const Cause& /* cause */) {
        for (const PeerAddress& address : found)
        {
            peers.push_back(live.Find(address));
        }
        Simulator::Stop();
    };
    live.Get<KeyProtocol>(asker)->GetRouter().FindPeers({key, count, Purpose::Maintenance}, take);
    Simulator::Run();
    return peers;
}

void
CheckLookups(const LiveNetwork& live)
{
    for (uint32_t asker : live.GetOnline())
    {
        for (const uint32_t count : {1U, live.Get<KeyProtocol>(asker)->GetRouter().GetNCopies()})
        {
            const RingKey key = HashToKey(std::to_string(asker * 1000 + count));
            std::vector<uint32_t> expected = RankPeers(live, key);
            expected.resize(std::min<std::size_t>(expected.size(), count));
            Demand(FindPeers(live, asker, key, count) == expected,
                   "peer " + std::to_string(asker) + " does not find the " + std::to_string(count) +
                       " peers for a key");
        }
    }
}

TrieShape
CheckTrie(const LiveNetwork& live, bool mayBeSparse)
{
    TrieShape shape;
    WalkTrie(live, {}, mayBeSparse, shape);
    return shape;
}

void
CheckKeyIndex(const LiveNetwork& live)
{
    CheckLookups(live);
    std::map<RingKey, uint32_t> expected;
    uint32_t items = 0;
    for (uint32_t peer : live.GetOnline())
    {
        for (const auto& [id, item] : live.peers[peer]->GetRepository().GetItems())
        {
            ++items;
            for (const Filing& filing : live.Get<KeyIndexProtocol>(peer)->File(item))
            {
                ++expected[filing.key];
            }
        }
    }
    if (live.Get<PhtProtocol>(0))
    {
        Demand(CheckTrie(live).records == items, "the tree does not have each item once");
        return;
    }
    for (const auto& [key, count] : expected)
    {
        std::vector<uint32_t> holders = RankPeers(live, key);
        holders.resize(
            std::min<std::size_t>(holders.size(),
                                  live.Get<KeyProtocol>(holders[0])->GetRouter().GetNCopies()));
        for (uint32_t holder : holders)
        {
            const StoredValues& values = GetStoreOf(live, holder).Get(key);
            auto isLive = [](const StoredValue& value) { return value->data.has_value(); };
            Demand(std::count_if(values.begin(), values.end(), isLive) == count,
                   "peer " + std::to_string(holder) + " has the wrong records in a bucket");
        }
    }
}

} // namespace ns3::discovery::test
