// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-dht-protocol.h"

#include "load-balancer.h"
#include "model/applied-attribute.h"
#include "record-shortcuts.h"

#include "ns3/assert.h"
#include "ns3/boolean.h"
#include "ns3/discovery-codec.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryDhtProtocol");
NS_OBJECT_ENSURE_REGISTERED(DhtProtocol);

TypeId
DhtProtocol::GetTypeId()
{
    using Self = DhtProtocol;
    static TypeId tid =
        TypeId("ns3::discovery::DhtProtocol")
            .SetParent<ChordProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddAttribute(
                "Replicas",
                "The successors that keep a copy of each record, to take over at once "
                "if its holder crashes; at most Successors. They get them while upkeep is on.",
                UintegerValue(0),
                MakeApplyingAccessor<UintegerValue>(&Self::m_replicas, &Self::CheckSuccessors),
                MakeUintegerChecker<uint32_t>(0, 256))
            .AddAttribute(
                "RefreshInterval",
                "While upkeep is on, a peer sends its records anew so often, to the nearest "
                "round of upkeep. Those that miss two turns expire.",
                TimeValue(Seconds(60)),
                MakeTimeAccessor(&Self::m_refreshInterval),
                MakeTimeChecker(Seconds(1), Days(1)))
            .AddAttribute(
                "RememberHolders",
                "Whether a peer remembers who holds a key, and sends there without a lookup.",
                BooleanValue(false),
                MakeBooleanAccessor(&Self::m_rememberHolders),
                MakeBooleanChecker())
            .AddAttribute("CombineUpdates",
                          "Whether records that seem to have one holder, such as a new record and "
                          "the withdrawal of the old one, travel in one message.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_combineUpdates),
                          MakeBooleanChecker())
            .AddAttribute("JoinProbes",
                          "The identifiers that a joining node tries. It takes the one whose "
                          "owner keeps the most records.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_joinProbes),
                          MakeUintegerChecker<uint32_t>(1, 100))
            .AddAttribute("BalanceNeighbors",
                          "Whether, in each round of upkeep, a node and its successor move the "
                          "border between them to even out their peers' records.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_balanceNeighbors),
                          MakeBooleanChecker())
            .AddAttribute("BalanceVirtualNodes",
                          "Whether, in each round of upkeep, a peer polls a finger, and migrates a "
                          "node to it, or splits one off, if it keeps fewer records.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_balanceVirtualNodes),
                          MakeBooleanChecker())
            .AddAttribute(
                "BalanceTolerance",
                "The share by which one peer's records must exceed another's to be moved.",
                DoubleValue(0.2),
                MakeDoubleAccessor(&Self::m_balanceTolerance),
                MakeDoubleChecker<double>(0));
    return tid;
}

DhtProtocol::DhtProtocol() = default;

DhtProtocol::~DhtProtocol() = default;

void
DhtProtocol::Attach(PeerContext* peer)
{
    ChordProtocol::Attach(peer);
    CheckSuccessors();
}

void
DhtProtocol::CheckSuccessors()
{
    if (!HasPeer() || m_replicas == 0)
    {
        return;
    }
    UintegerValue successors;
    GetAttribute("Successors", successors);
    if (m_replicas > successors.Get())
    {
        throw InputError(std::to_string(m_replicas) +
                         " replicas need as many successors, and "
                         "ns3::discovery::ChordProtocol::Successors is " +
                         std::to_string(successors.Get()));
    }
}

void
DhtProtocol::RefileItems()
{
    RequireOffRing();
    if (HasPeer())
    {
        UsePublisher([this](const auto& channel) { m_publisher.Refile(channel); });
    }
}

LoadBalancer&
DhtProtocol::GetBalancer()
{
    if (!m_balancer)
    {
        ChordListener& listener = *this;
        m_balancer = std::make_unique<LoadBalancer>(listener,
                                                    GetRing(),
                                                    m_store,
                                                    GetPeer().GetAddress(),
                                                    m_balanceTolerance);
    }
    return *m_balancer;
}

std::vector<Record>
DhtProtocol::TakeUnsent()
{
    return m_publisher.TakeUnsent(GetPeer());
}

void
DhtProtocol::NotifyConnected()
{
    UsePublisher([this](const auto& channel) { m_publisher.Flush(channel); });
}

void
DhtProtocol::Join(const PeerAddress& contact)
{
    ChordProtocol::Join(contact);
    UsePublisher([this](const auto& channel) { m_publisher.SetWithdrawn(channel, false); });
}

void
DhtProtocol::Leave()
{
    UsePublisher([this](const auto& channel) { m_publisher.SetWithdrawn(channel, true); });
    GetBalancer().Cancel();
    ChordProtocol::Leave();
}

void
DhtProtocol::NotifyItemChanged(ItemId id, const Item* before, const Item* after, const Cause& cause)
{
    UsePublisher([&](const auto& channel) {
        m_publisher.NotifyItemChanged(channel, id, before, after, cause);
    });
}

void
DhtProtocol::UsePublisher(const std::function<void(const detail::RecordChannel&)>& action)
{
    auto file = [this](const Item& item) { return File(item); };
    detail::RecordBatch batch = detail::CollectRecords(GetPeer(), file, CanSend(), action);
    if (m_rememberHolders || m_combineUpdates)
    {
        SendBatches(std::move(batch.records), batch.purpose, batch.cause);
        return;
    }
    for (Record& record : batch.records)
    {
        Route(std::move(record), batch.purpose, batch.cause);
    }
}

detail::RecordReplicas::Sender
DhtProtocol::MakeReplicaSender()
{
    return [this](const PeerAddress& holder, const ReplicaHeader& message) {
        Post(holder, message, Purpose::Maintenance, {});
    };
}

std::vector<Record>
DhtProtocol::DecodeRecords(ByteReader stored) const
{
    return detail::DecodeRecords(stored, *GetPeer().GetSchema(), [this](const Item& item) {
        return File(item);
    });
}

void
DhtProtocol::Route(Record record, Purpose purpose, const Cause& cause)
{
    RecordHeader header;
    header.record = std::move(record);
    GetRing().Route(header.record.filing.key, header, purpose, cause);
}

void
DhtProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() == BalanceHeader::TYPE)
    {
        GetBalancer().Receive(from, message);
        return;
    }
    if (message.PeekByte() == ReplicaHeader::TYPE)
    {
        ReplicaHeader replicas;
        replicas.DecodeWhole(message);
        for (Record& record : DecodeRecords(ByteReader(replicas.records)))
        {
            m_backup.GetStore().Apply(std::move(record), Simulator::Now());
        }
        return;
    }
    if (message.PeekByte() == RecordReceiptHeader::TYPE)
    {
        RecordReceiptHeader receipt;
        receipt.DecodeWhole(message);
        RememberHolder(receipt.holder, receipt.after);
        return;
    }
    ChordProtocol::Receive(from, message, cause);
}

void
DhtProtocol::Keep(const ChordTable& node, Record record)
{
    NS_LOG_LOGIC(node.GetSelf() << " stores a record of item " << record.id << " of "
                                << record.owner);
    if (m_replicas > 0 && DetectsFailures())
    {
        detail::RecordReplicas::Send({record}, FindReplicaHolders(node), MakeReplicaSender());
    }
    m_store.Apply(std::move(record), Simulator::Now());
}

void
DhtProtocol::Deliver(const ChordTable& node, RingKey key, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() == RecordHeader::TYPE)
    {
        Record record = DecodeChecked<RecordHeader>(message, *GetPeer().GetSchema()).record;
        record.filing.key = key;
        Keep(node, std::move(record));
    }
    else if (message.PeekByte() == RecordBatchHeader::TYPE)
    {
        HandleBatch(node, key, message, cause);
    }
    else if (message.PeekByte() == BalanceHeader::TYPE)
    {
        GetBalancer().Receive(GetPeer().GetAddress(), message);
    }
    else
    {
        ChordProtocol::Deliver(node, key, message, cause);
    }
}

std::vector<Stage>
DhtProtocol::PlanSlices(const Query& query, AttributeId attribute) const
{
    return PlanStagesOnAxis(query, attribute, GetPeer().GetSchema()->Get(attribute), {}, [this] {
        return GetPeer().Draw();
    });
}

std::vector<Match>
DhtProtocol::SearchLocally(const KeyRange& keys, const SearchHeader& search)
{
    GetPeer().ChargeSearch([&] { return m_store.Count(keys, search.index); });
    return GetPeer().ReportSearch(search.id,
                                  search.query,
                                  m_store.Search(keys, search.index, search.query));
}

Bytes
DhtProtocol::Export(const KeyArc& arc)
{
    NS_LOG_INFO("the records up to " << KeyToString(arc.last) << " are handed over");
    return detail::EncodeRecords(m_store.Extract(arc));
}

void
DhtProtocol::Import(ByteReader stored)
{
    for (Record& record : DecodeRecords(stored))
    {
        m_store.Apply(std::move(record), Simulator::Now());
    }
}

void
DhtProtocol::Scatter(ByteReader stored)
{
    for (Record& record : DecodeRecords(stored))
    {
        NS_LOG_LOGIC("a record of " << record.owner
                                    << " is sent on to the peer responsible for it");
        Route(std::move(record), Purpose::Maintenance, {});
    }
}

void
DhtProtocol::NotifyInherited(const KeyArc& arc)
{
    m_backup.Promote(arc, m_store, Simulator::Now());
}

void
DhtProtocol::AddInitialNodes()
{
    if (m_joinProbes > 1)
    {
        GetBalancer().JoinWhereLoaded(GetInitialIds().size(), m_joinProbes);
    }
    else
    {
        ChordProtocol::AddInitialNodes();
    }
}

void
DhtProtocol::KeepUp()
{
    ChordProtocol::KeepUp();
    Refresh();
    ReplicateWhereChanged();
    // One method a round, or both would give away the same excess.
    if (m_balanceNeighbors && (!m_balanceVirtualNodes || GetPeer().Draw() < 0.5))
    {
        GetBalancer().CompareWithNeighbors();
    }
    else if (m_balanceVirtualNodes)
    {
        GetBalancer().OfferNode(GetPeer().Draw());
    }
}

void
DhtProtocol::Refresh()
{
    const auto period = detail::CountRounds(m_refreshInterval, GetPeer());
    const uint32_t lifetime = m_lifetime.Advance(period);
    m_store.Age(lifetime, Simulator::Now());
    m_backup.GetStore().Age(lifetime, Simulator::Now());
    if (!GetRing().OwnsKeys() && !GetRing().IsSettled())
    {
        m_publisher.RefreshSoon(); // the join is slow, and what was sent with it may be lost
    }
    else
    {
        UsePublisher([&](const auto& channel) { m_publisher.Refresh(channel, period); });
    }
}

std::vector<PeerAddress>
DhtProtocol::FindReplicaHolders(const ChordTable& node) const
{
    NS_ASSERT(m_replicas > 0);
    std::vector<PeerAddress> holders;
    for (const ChordNode& successor : node.GetSuccessors())
    {
        if (holders.size() < m_replicas && successor.address != node.GetSelf().address &&
            std::count(holders.begin(), holders.end(), successor.address) == 0)
        {
            holders.push_back(successor.address);
        }
    }
    return holders;
}

void
DhtProtocol::ReplicateWhereChanged()
{
    if (m_replicas == 0)
    {
        return;
    }
    std::vector<detail::RecordReplicas::Placement> placements;
    for (const ChordTable* node : GetRing().GetNodes())
    {
        placements.push_back({node->GetArc(), FindReplicaHolders(*node)});
    }
    m_backup.SendWhereChanged(placements, m_store, MakeReplicaSender());
}

void
DhtProtocol::NotifyJoined(uint32_t slot, bool accepted)
{
    if (m_balancer)
    {
        m_balancer->NotifyJoined(slot, accepted);
    }
}

uint64_t
DhtProtocol::GetIndexBytes() const
{
    return m_store.GetNBytes() + m_backup.GetStore().GetNBytes();
}

uint64_t
DhtProtocol::GetNRecords() const
{
    return m_store.GetN() + m_backup.GetStore().GetN();
}

void
DhtProtocol::VisitRecords(const std::function<void(const Record&)>& visit) const
{
    m_store.Visit(visit);
}

} // namespace ns3::discovery
