// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-dht-helper.h"

#include "dht-self-test.h"
#include "forming.h"
#include "helper/overlay/first-records.h"
#include "helper/overlay/growth.h"
#include "model/data/text.h"
#include "model/dht/chord/chord-router.h"
#include "model/protocols/key-index-protocol.h"
#include "model/transport/simulator-checks.h"
#include "peer-dhts.h"
#include "whole-kademlia.h"

#include "ns3/discovery-chord-helper.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

/** Gives the positions of so many peers that are responsible for a key. */
using HolderLookup = std::function<std::vector<uint32_t>(RingKey, uint32_t)>;

std::map<std::string, DhtAdapterFactory>&
GetAdapters()
{
    static std::map<std::string, DhtAdapterFactory> adapters;
    return adapters;
}

/** Peers on other ranks are taken to be set up as the first of this rank is. */
template <typename Protocol>
Protocol&
FindFirst(const std::vector<Protocol*>& protocols)
{
    return **std::find_if(protocols.begin(), protocols.end(), [](const Protocol* protocol) {
        return protocol != nullptr;
    });
}

HolderLookup
MakeRingLookup(const PeerSet& peers, const ChordRouter& model)
{
    std::vector<std::pair<RingKey, uint32_t>> nodes;
    const std::size_t nodesEach = model.GetInitialIds().size();
    for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
    {
        for (uint32_t i = 0; i < nodesEach; ++i)
        {
            nodes.emplace_back(ChordNode::MakeId(peers.GetAddress(peer), i), peer);
        }
    }
    std::sort(nodes.begin(), nodes.end());
    UintegerValue successors;
    model.GetAttribute("Successors", successors);
    return [nodes = std::move(nodes), reach = successors.Get()](RingKey key, uint32_t count) {
        const std::size_t owner =
            std::lower_bound(nodes.begin(), nodes.end(), std::pair(key, 0U)) - nodes.begin();
        std::vector<uint32_t> holders;
        for (std::size_t step = 0; step <= reach && holders.size() < count; ++step)
        {
            const uint32_t peer = nodes[(owner + step) % nodes.size()].second;
            holders.insert(holders.end(),
                           std::count(holders.begin(), holders.end(), peer) == 0 ? 1 : 0,
                           peer);
        }
        return holders;
    };
}

void
RefreshBuckets(Ptr<PeerApplication> peer)
{
    if (peer->IsRunning())
    {
        DynamicCast<KademliaProtocol>(DynamicCast<KeyProtocol>(peer->GetProtocol())->GetDht())
            ->RefreshAll();
    }
}

void
GrowKademlia(const PeerSet& peers)
{
    // In these rounds the copies expire that the first peers no longer need. However short they
    // are, the time must do for a refresh, which puts right what was published during a slow join.
    const auto own = PeerHelper::GetPeers(peers.GetOwn());
    ScheduleGrowth(peers, std::max(50.0, 100 / own.front()->GetUpkeepInterval().GetSeconds()));
    // The early peers would fill their buckets at their next refresh, which need not be waited for.
    const double allJoined = std::log2(peers.GetN()) + 2;
    for (const auto& peer : own)
    {
        Simulator::ScheduleWithContext(peer->GetNode()->GetId(),
                                       Seconds(peer->GetUpkeepInterval().GetSeconds() * allJoined),
                                       &RefreshBuckets,
                                       peer);
    }
}

/** Gives the responsible peers the index of all items, if the peers have an index. */
void
PlaceIndex(const PeerSet& peers, const HolderLookup& findHolders)
{
    std::vector<KeyIndexProtocol*> indexes;
    for (KeyProtocol* protocol : PeerHelper::GetProtocols<KeyProtocol>(peers))
    {
        indexes.push_back(dynamic_cast<KeyIndexProtocol*>(protocol));
        if (protocol != nullptr && (indexes.back() == nullptr || !peers.KnowsItems()))
        {
            return;
        }
    }
    const KeyIndexProtocol& model = FindFirst(indexes);
    std::vector<Record> records;
    for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
    {
        auto file = [&model](const Item& item) { return model.File(item); };
        for (Record& record :
             indexes[peer] ? indexes[peer]->TakeUnsent() : MakeFirstRecords(peers, peer, file))
        {
            records.push_back(std::move(record));
        }
    }
    const KeyIndexProtocol::Arrangement index = model.Arrange(records);
    for (const auto& [key, values] : index)
    {
        for (uint32_t holder : findHolders(key, model.GetRouter().GetNCopies()))
        {
            if (indexes[holder])
            {
                indexes[holder]->GetService().GetStore().Apply(key, values);
            }
        }
    }
    for (KeyIndexProtocol* protocol : indexes)
    {
        if (protocol)
        {
            protocol->LearnFrom(index);
        }
    }
}

} // namespace

void
RegisterDht(const std::string& name, DhtAdapterFactory factory)
{
    if (name.empty() || !factory ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos)
    {
        throw InputError("the DHT " + Quote(name) +
                         " needs an adapter, and a name in lower-case letters and digits");
    }
    GetAdapters()[name] = std::move(factory);
}

std::vector<std::string>
GetDhtNames()
{
    std::vector<std::string> names{"chord", "kademlia"};
    for (const auto& [name, factory] : GetAdapters())
    {
        names.insert(names.end(), std::count(names.begin(), names.end(), name) == 0 ? 1 : 0, name);
    }
    return names;
}

DhtHelper::DhtHelper(const std::string& name)
    : m_name(name)
{
    if (const auto adapter = GetAdapters().find(name); adapter != GetAdapters().end())
    {
        m_adapter = adapter->second;
        m_factory.SetTypeId(ForeignRouter::GetTypeId());
    }
    else if (name == "chord" || name == "kademlia")
    {
        m_factory.SetTypeId(name == "chord" ? ChordRouter::GetTypeId()
                                            : KademliaProtocol::GetTypeId());
    }
    else
    {
        throw InputError("unknown DHT " + Quote(name) + "; there are " + Join(GetDhtNames(), ", "));
    }
}

TypeId
DhtHelper::GetType() const
{
    return m_factory.GetTypeId();
}

void
DhtHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

void
DhtHelper::SetConverged(bool converged)
{
    m_converged = converged;
}

void
DhtHelper::SetTolerance(double share)
{
    if (!(share >= 0 && share < 1))
    {
        throw InputError("the share of lookups that may go wrong must be from 0 up to 1");
    }
    m_tolerance = share;
}

void
DhtHelper::Configure(PeerHelper& helper) const
{
    if (!DynamicCast<KeyProtocol>(helper.CreateProtocol()))
    {
        throw InputError("a DHT goes under peers of " + KeyProtocol::GetTypeId().GetName() +
                         ", or of an index on that");
    }
    helper.SetProtocolAttribute("Dht", ObjectFactoryValue(m_factory));
    const auto kademlia = DynamicCast<KademliaProtocol>(m_factory.Create());
    if (const uint32_t most = kademlia ? kademlia->GetParameters().datagramSize : 0; most > 0)
    {
        UintegerValue size;
        helper.CreateTransport()->GetAttribute("MaxDatagramSize", size);
        helper.SetTransportAttribute("MaxDatagramSize",
                                     UintegerValue(std::min<uint64_t>(size.Get(), most)));
    }
}

void
DhtHelper::Install(const PeerSet& all) const
{
    const PeerSet peers = all.GetPresent();
    if (m_adapter)
    {
        if (const Forming forming = FormForeignDht(all, m_adapter, m_tolerance); !forming.formed)
        {
            throw InputError("the DHT " + Quote(m_name) + " has not formed: at last " +
                             forming.last.Describe() + "; `selfTest` tells more");
        }
        if (peers.GetN() > 0 && FindForeignRouter(*peers.Find(0))->Stores() &&
            SurveyMissingValues(peers).right == 0)
        {
            throw InputError("the DHT " + Quote(m_name) +
                             " does not answer a get of a key without a value; its adapter must "
                             "call Got() then too");
        }
        RunUntilQuiet(peers, [] { return true; });
        return;
    }
    if (peers.GetOwn().GetN() == 0)
    {
        return;
    }
    if (GetType() == ChordRouter::GetTypeId())
    {
        const std::vector<ChordRouter*> routers = GetDhts<ChordRouter>(peers);
        const ChordRouter& model = FindFirst(routers);
        if (m_converged)
        {
            PlaceIndex(peers, MakeRingLookup(peers, model));
        }
        ChordHelper ring;
        ring.SetConverged(m_converged);
        ring.Install(peers);
        return;
    }
    const std::vector<KademliaProtocol*> dhts = GetDhts<KademliaProtocol>(peers);
    if (!m_converged)
    {
        GrowKademlia(peers);
        return;
    }
    const WholeKademlia whole(peers);
    PlaceIndex(peers,
               [&whole](RingKey key, uint32_t count) { return whole.FindClosest(key, count); });
    whole.FillBuckets(dhts);
}

bool
DhtHelper::RunSelfTest(const PeerSet& peers, std::ostream& report) const
{
    constexpr uint32_t LEAST_PEERS = 4;
    if (peers.GetAll().GetN() < LEAST_PEERS)
    {
        throw InputError("`peers`: the self-test of a DHT needs at least " +
                         std::to_string(LEAST_PEERS));
    }
    report << "Self-test of the DHT " << m_name << ", with " << peers.GetN() << " peers\n";
    std::optional<Forming> forming;
    if (m_adapter)
    {
        forming = FormForeignDht(peers, m_adapter, 0);
    }
    else
    {
        Install(peers);
        RunUntilIdle();
    }
    return TestDht(peers, forming, report);
}

} // namespace ns3::discovery
