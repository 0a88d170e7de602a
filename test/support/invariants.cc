// SPDX-License-Identifier: GPL-2.0-only

#include "invariants.h"

#include "directory-invariants.h"
#include "index-oracle.h"
#include "key-invariants.h"

#include "ns3/discovery-central-protocol.h"
#include "ns3/discovery-dht-protocol.h"
#include "ns3/discovery-neighbor-protocol.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{

namespace
{

std::string
Name(uint32_t peer)
{
    return "peer " + std::to_string(peer);
}

std::vector<Ptr<PeerApplication>>
ListOnline(const LiveNetwork& live)
{
    std::vector<Ptr<PeerApplication>> online;
    std::copy_if(live.peers.begin(),
                 live.peers.end(),
                 std::back_inserter(online),
                 [](const auto& peer) { return peer->IsRunning(); });
    return online;
}

/** No parent is weaker than its child or than any leaf. */
void
CheckCapacities(const LiveNetwork& live)
{
    uint32_t weakestParent = UINT32_MAX;
    uint32_t strongestLeaf = 0;
    for (const uint32_t peer : live.GetOnline())
    {
        const uint32_t own = live.peers[peer]->GetCapacity();
        bool leaf = true;
        for (const LinkKeeper::Link& link : live.Get<OverlayProtocol>(peer)->GetLinks())
        {
            if (link.role == LinkRole::Child)
            {
                leaf = false;
                Demand(live.peers[live.Find(link.address)]->GetCapacity() <= own,
                       Name(peer) + " is weaker than its child");
            }
        }
        strongestLeaf = std::max(strongestLeaf, leaf ? own : 0);
        weakestParent = std::min(weakestParent, leaf ? UINT32_MAX : own);
    }
    Demand(strongestLeaf <= weakestParent, "a leaf is stronger than a parent");
}

void
CheckSites(const LiveNetwork& live, const Overlay& overlay)
{
    const std::vector<uint32_t> online = live.GetOnline();
    std::map<uint32_t, uint32_t> groupOfSite;
    for (std::size_t i = 0; i < online.size(); ++i)
    {
        const uint32_t group = overlay.GetGroups()[i];
        Demand(groupOfSite.emplace(live.peers[online[i]]->GetSite(), group).first->second == group,
               "a site has two groups");
    }
    Demand(groupOfSite.size() == overlay.GetNGroups(), "a group has two sites");
}

void
CheckOverlay(const LiveNetwork& live, const OverlayRules& rules)
{
    const Overlay overlay = ReadOverlay(live);
    const std::vector<uint32_t> online = live.GetOnline();
    std::vector<uint32_t> sizes(overlay.GetNGroups());
    for (uint32_t group : overlay.GetGroups())
    {
        ++sizes[group];
    }
    for (uint32_t size : sizes)
    {
        Demand(size <= rules.maxSize && (size >= rules.minSize || sizes.size() == 1),
               "a group of " + std::to_string(size) + " among " + std::to_string(sizes.size()));
    }
    if (rules.follows == OverlayRules::Follows::Capacity)
    {
        CheckCapacities(live);
    }
    if (rules.follows == OverlayRules::Follows::Sites)
    {
        CheckSites(live, overlay);
    }
    if (!live.Get<RoutingIndexProtocol>(0))
    {
        return;
    }
    std::map<GroupId, uint32_t> groupOfId;
    for (uint32_t i = 0; i < online.size(); ++i)
    {
        const auto* protocol = live.Get<RoutingIndexProtocol>(online[i]);
        const RoutingIndex& index = protocol->GetIndex();
        Demand(groupOfId.emplace(index.GetGroup(), overlay.GetGroups()[i]).first->second ==
                   overlay.GetGroups()[i],
               "two groups have one number");
        uint32_t children = 0;
        for (const LinkKeeper::Link& link : protocol->GetLinks())
        {
            children += link.role == LinkRole::Child ? 1 : 0;
            Demand(
                index.GetNeighborGroup(index.FindLink(link.address).value()) ==
                    live.Get<RoutingIndexProtocol>(live.Find(link.address))->GetIndex().GetGroup(),
                Name(online[i]) + " has a neighbour's group wrong");
        }
        Demand(index.GetNLinks() == protocol->GetLinks().size(),
               Name(online[i]) + " has vectors for no link");
        // The forest's first trees are random, with no such bounds.
        const double levels = std::ceil(std::log(online.size()) / std::log(rules.maxChildren));
        Demand(!rules.IsOneTree() ||
                   (children <= rules.maxChildren && GetDepth(live, online[i]) <= levels + 2),
               Name(online[i]) + " is too deep, or has too many children");
    }
    Demand(groupOfId.size() == sizes.size(), "a group has two numbers");
    if (!live.Get<RoutingIndexProtocol>(0)->UsesBitmapIndex())
    {
        return;
    }
    const auto peers = ListOnline(live);
    const std::string wrong = IndexOracle{peers, overlay}.FindWrongVector(!rules.IsOneTree());
    Demand(wrong.empty(), "wrong " + wrong);
}

/** An owner, an item and an index, with the item's values. */
using Copies = std::map<std::tuple<PeerAddress, ItemId, AttributeId>, Item>;

void
CheckCopies(const RecordStore& store, const Copies& expected, const std::string& where)
{
    Copies kept;
    for (const Record& record : store.Copy({0, 0}))
    {
        if (record.item)
        {
            kept[{record.owner, record.id, record.filing.index}] = *record.item;
        }
    }
    Demand(kept == expected && store.GetN() == expected.size(),
           where + " has " + std::to_string(store.GetN()) + " records, and should have " +
               std::to_string(expected.size()) + " or others");
}

void
CheckRing(const LiveNetwork& live)
{
    std::map<RingKey, const ChordTable*> nodes;
    for (uint32_t peer : live.GetOnline())
    {
        const ChordRing& ring = live.Get<ChordProtocol>(peer)->GetRing();
        Demand(!ring.GetNodes().empty(), Name(peer) + " has no node");
        for (const ChordTable* node : ring.GetNodes())
        {
            Demand(nodes.emplace(node->GetSelf().id, node).second, "two nodes have one id");
        }
    }
    auto ownerOf = [&nodes](RingKey key) {
        const auto owner = nodes.lower_bound(key);
        return (owner == nodes.end() ? nodes.begin() : owner)->second->GetSelf();
    };
    ChordNode previous = nodes.rbegin()->second->GetSelf();
    for (const auto& [id, node] : nodes)
    {
        const std::string name = Name(live.Find(node->GetSelf().address));
        Demand(node->GetPredecessor() == std::exchange(previous, node->GetSelf()),
               name + " has the wrong predecessor");
        std::vector<ChordNode> successors;
        for (ChordNode next = ownerOf(id + 1);
             next.id != id && successors.size() < node->GetMaxSuccessors();
             next = ownerOf(next.id + 1))
        {
            successors.push_back(next);
        }
        Demand(node->GetSuccessors() == successors, name + " has the wrong successors");
        std::vector<ChordNode> fingers;
        for (uint32_t level = 0; level < RING_BITS; ++level)
        {
            const ChordNode finger = ownerOf(id + (RingKey{1} << level));
            if (finger.id != id && (fingers.empty() || fingers.back().id != finger.id))
            {
                fingers.push_back(finger);
            }
        }
        Demand(node->GetFingers() == fingers, name + " has the wrong fingers");
    }
    UintegerValue replicas;
    live.peers[0]->GetProtocol()->GetAttribute("Replicas", replicas);
    std::map<PeerAddress, Copies> held;
    std::map<PeerAddress, Copies> replicated;
    for (const auto& peer : ListOnline(live))
    {
        for (const auto& [id, item] : peer->GetRepository().GetItems())
        {
            for (const Filing& filing : live.Get<DhtProtocol>(0)->File(item))
            {
                const ChordNode holder = ownerOf(filing.key);
                const std::tuple place(peer->GetAddress(), id, filing.index);
                held[holder.address][place] = item;
                std::set<PeerAddress> holders{holder.address};
                for (const ChordNode& successor : nodes.at(holder.id)->GetSuccessors())
                {
                    if (holders.size() <= replicas.Get() &&
                        holders.insert(successor.address).second)
                    {
                        replicated[successor.address][place] = item;
                    }
                }
            }
        }
    }
    for (uint32_t peer : live.GetOnline())
    {
        CheckCopies(live.Get<DhtProtocol>(peer)->GetStore(),
                    held[live.peers[peer]->GetAddress()],
                    Name(peer));
        CheckCopies(live.Get<DhtProtocol>(peer)->GetReplicas(),
                    replicated[live.peers[peer]->GetAddress()],
                    "as replicas, " + Name(peer));
    }
}

void
CheckNeighbors(const LiveNetwork& live)
{
    const std::vector<uint32_t> online = live.GetOnline();
    std::vector<uint32_t> reached{online.front()};
    for (std::size_t next = 0; next < reached.size(); ++next)
    {
        const auto& peer = live.peers[reached[next]];
        for (const PeerAddress& address : peer->GetProtocol()->GetNeighbors())
        {
            const uint32_t other = live.Find(address);
            const std::vector<PeerAddress> back = live.peers[other]->GetProtocol()->GetNeighbors();
            Demand(std::count(back.begin(), back.end(), peer->GetAddress()) == 1,
                   Name(reached[next]) + " has a link that its neighbour does not know");
            reached.insert(reached.end(),
                           1 - std::count(reached.begin(), reached.end(), other),
                           other);
        }
    }
    Demand(reached.size() == online.size(), "the peers are not all connected");
}

void
CheckServer(const LiveNetwork& live)
{
    Copies expected;
    for (const auto& peer : ListOnline(live))
    {
        for (const auto& [id, item] : peer->GetRepository().GetItems())
        {
            expected[{peer->GetAddress(), id, 0}] = item;
        }
    }
    CheckCopies(live.Get<CentralProtocol>(0)->GetStore(), expected, "the server");
}

} // namespace

void
Demand(bool condition, const std::string& otherwise)
{
    if (!condition)
    {
        throw Violation(otherwise);
    }
}

uint32_t
GetDepth(const LiveNetwork& live, uint32_t peer)
{
    for (uint32_t depth = 0; depth < live.peers.size(); ++depth)
    {
        const auto links = live.Get<OverlayProtocol>(peer)->GetLinks();
        const auto parent =
            std::find_if(links.begin(), links.end(), [](const LinkKeeper::Link& link) {
                return link.role == LinkRole::Parent && link.state != LinkState::Lost;
            });
        if (parent == links.end())
        {
            return depth;
        }
        // One that has returned since is another peer, and knows nothing of the link.
        const PeerAddress child = live.peers[peer]->GetAddress();
        peer = live.Find(parent->address);
        const auto back = live.Get<OverlayProtocol>(peer)->GetLinks();
        if (std::none_of(back.begin(), back.end(), [&](const LinkKeeper::Link& link) {
                return link.address == child && link.id == parent->id;
            }))
        {
            return depth;
        }
    }
    throw Violation("a cycle at " + Name(peer));
}

Overlay
ReadOverlay(const LiveNetwork& live)
{
    const std::vector<uint32_t> online = live.GetOnline();
    std::map<std::pair<uint32_t, uint32_t>, LinkRole> ends;
    for (uint32_t i = 0; i < online.size(); ++i)
    {
        for (const LinkKeeper::Link& link : live.Get<OverlayProtocol>(online[i])->GetLinks())
        {
            Demand(link.state == LinkState::Live,
                   Name(online[i]) + " has a link that is lost or only offered");
            const auto other = std::find(online.begin(), online.end(), live.Find(link.address));
            Demand(other != online.end(),
                   Name(online[i]) + " has a link to a peer that is offline");
            Demand(ends.emplace(std::pair(i, other - online.begin()), link.role).second,
                   Name(online[i]) + " has a link twice");
        }
    }
    std::vector<OverlayLink> links;
    for (const auto& [pair, role] : ends)
    {
        const auto back = ends.find({pair.second, pair.first});
        const bool external = role == LinkRole::External;
        Demand(back != ends.end() && (back->second == LinkRole::External) == external &&
                   (external || back->second != role),
               Name(online[pair.first]) + " has a link that its neighbour does not know");
        if (pair.first < pair.second)
        {
            links.push_back({pair.first, pair.second, external});
        }
    }
    try
    {
        return {static_cast<uint32_t>(online.size()), links};
    }
    catch (const InputError& error)
    {
        throw Violation(error.what());
    }
}

void
CheckStructure(const LiveNetwork& live, const OverlayRules& rules)
{
    for (uint32_t peer : live.GetOnline())
    {
        Demand(*live.peers[peer]->GetSchema() == *live.peers[0]->GetSchema(),
               Name(peer) + " has another schema");
    }
    if (live.Get<OverlayProtocol>(0))
    {
        CheckOverlay(live, rules);
        if (HasDirectory(live))
        {
            CheckDirectory(live);
        }
    }
    else if (live.Get<NeighborProtocol>(0))
    {
        CheckNeighbors(live);
    }
    else if (live.Get<DhtProtocol>(0))
    {
        CheckRing(live);
    }
    else if (live.Get<KeyProtocol>(0))
    {
        CheckKeyIndex(live);
    }
    else
    {
        CheckServer(live);
    }
}

void
CheckAnswer(const LiveNetwork& live, uint32_t origin, const std::string& query)
{
    const auto online = ListOnline(live);
    std::vector<bool> reach(online.size(), true);
    if (live.Get<RoutingIndexProtocol>(0))
    {
        const Overlay overlay = ReadOverlay(live);
        const auto groups = IndexOracle{online, overlay}.FindReachableGroups(
            std::find(online.begin(), online.end(), live.peers[origin]) - online.begin(),
            query);
        std::transform(overlay.GetGroups().begin(),
                       overlay.GetGroups().end(),
                       reach.begin(),
                       [&groups](uint32_t group) { return groups.count(group) > 0; });
    }
    const Query parsed = ParseQuery(query, *live.peers[origin]->GetSchema());
    Copies expected;
    for (std::size_t i = 0; i < online.size(); ++i)
    {
        for (const auto& [id, item] : online[i]->GetRepository().GetItems())
        {
            if (reach[i] && parsed.Matches(item))
            {
                expected[{online[i]->GetAddress(), id, 0}] = item;
            }
        }
    }
    if (const auto estimate = live.peers[origin]->EstimateCount(query))
    {
        Demand(estimate->low <= expected.size() && expected.size() <= estimate->high,
               Name(origin) + " has the wrong bounds for " + query);
    }
    const QueryResult result = live.Lookup(origin, query);
    Copies found;
    for (const Match& match : result.matches)
    {
        found[{match.owner, match.id, 0}] = match.item;
    }
    const std::string subject = Name(origin) + " asked " + query + ", and ";
    Demand(result.status == QueryStatus::Complete && result.attempts == 1,
           subject + "it ended " + std::string(ToString(result.status)) + " in attempt " +
               std::to_string(result.attempts));
    if (const Selection& selection = parsed.GetSelection();
        selection.limit > 0 && found.size() == selection.limit)
    {
        const Value* last = selection.GetRank(result.matches.back().item);
        for (auto due = expected.begin(); due != expected.end();)
        {
            const bool spare = found.count(due->first) == 0 &&
                               !selection.Prefers(selection.GetRank(due->second), last);
            due = spare ? expected.erase(due) : std::next(due);
        }
    }
    Demand(found == expected,
           subject + "got " + std::to_string(found.size()) + " items for " +
               std::to_string(expected.size()));
}

void
CheckQuiet(const LiveNetwork& live)
{
    for (const auto& peer : live.peers)
    {
        peer->SetUpkeep(false);
    }
    LiveNetwork::Wait(Minutes(10));
    const uint64_t events = Simulator::GetEventCount();
    LiveNetwork::Wait(Hours(1));
    Demand(Simulator::GetEventCount() == events + 1, "more than the stop happens without upkeep");
    for (uint32_t i = 0; i < live.peers.size(); ++i)
    {
        const auto& peer = live.peers[i];
        Demand(peer->GetProtocol()->GetNPending() == 0 && peer->GetTransport()->IsIdle(),
               Name(i) + " has something pending");
        Demand(peer->GetTransport()->GetCounters().malformed == 0,
               Name(i) + " took a message for malformed");
    }
}

} // namespace ns3::discovery::test
