// SPDX-License-Identifier: GPL-2.0-only

// The part of DhtProtocol that keeps records alive: hand-over, soft state and replicas.

#include "discovery-dht-protocol.h"

#include "ns3/discovery-codec.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(ReplicaHeader);

TypeId
ReplicaHeader::GetTypeId()
{
    static TypeId tid = Register<ReplicaHeader>("ns3::discovery::ReplicaHeader");
    return tid;
}

TypeId
ReplicaHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
ReplicaHeader::Print(std::ostream& os) const
{
    os << records.size() << " bytes of replicas";
}

void
ReplicaHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteSized(records);
}

void
ReplicaHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not replicas");
    records = reader.ReadSized();
}

Bytes
DhtProtocol::EncodeRecords(const std::vector<Record>& records)
{
    // The receiver works out the key of a copy from its values, as the owner did.
    Bytes bytes;
    ByteWriter writer(bytes);
    for (const Record& record : records)
    {
        record.Encode(writer);
        if (!record.item)
        {
            EncodeKey(writer, record.filing.key);
        }
    }
    return bytes;
}

std::vector<Record>
DhtProtocol::DecodeRecords(ByteReader stored) const
{
    std::vector<Record> records;
    while (stored.GetRemaining() > 0)
    {
        Record& record = records.emplace_back(Record::Decode(stored, 0));
        if (!record.item)
        {
            record.filing.key = DecodeKey(stored);
            continue;
        }
        CheckReceived(record, *GetPeer().GetSchema());
        const std::vector<Filing> filings = File(*record.item);
        const auto filing =
            std::find_if(filings.begin(), filings.end(), [&record](const Filing& other) {
                return other.index == record.filing.index;
            });
        ByteReader::Require(filing != filings.end(), "a record is in the wrong index");
        record.filing = *filing;
    }
    return records;
}

void
DhtProtocol::Scatter(ByteReader stored)
{
    for (Record& record : DecodeRecords(stored))
    {
        Route(std::move(record), Purpose::Maintenance, {});
    }
}

void
DhtProtocol::NotifyInherited(const KeyArc& arc)
{
    for (Record& record : m_replicaStore.Extract(arc))
    {
        m_store.Apply(std::move(record), Simulator::Now());
    }
}

void
DhtProtocol::Refresh()
{
    const auto rounds = static_cast<uint32_t>(std::max(
        1.0,
        std::round(m_refreshInterval.GetSeconds() / GetPeer().GetUpkeepInterval().GetSeconds())));
    const uint32_t lifetime = 2 * rounds + 6; // so that one refresh may be lost, and the next late
    // A shorter lifetime, after an interval has changed, waits until the owners have refreshed.
    if (lifetime >= m_lifetime || ++m_roundsShortening > lifetime)
    {
        m_lifetime = lifetime;
        m_roundsShortening = 0;
    }
    m_store.Age(m_lifetime + m_roundsShortening, Simulator::Now());
    m_replicaStore.Age(m_lifetime + m_roundsShortening, Simulator::Now());
    if (GetRing().GetNodes().empty() && !GetRing().IsSettled())
    {
        m_roundsToRefresh = 1; // the join is slow, and what was sent with it may be lost
        return;
    }
    if (m_roundsToRefresh == 0 || m_roundsToRefresh > rounds)
    {
        m_roundsToRefresh = 1 + GetPeer().DrawBelow(rounds);
    }
    if (--m_roundsToRefresh > 0)
    {
        return;
    }
    m_roundsToRefresh = rounds;

    if (!m_withdrawn && CanSend())
    {
        QueueAll(false);
        for (Record& record : TakeUnsent())
        {
            Route(std::move(record), Purpose::Maintenance, {});
        }
    }
}

std::vector<PeerAddress>
DhtProtocol::FindReplicaHolders(const ChordTable& node) const
{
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
DhtProtocol::Replicate(const ChordTable& node, const std::vector<Record>& records)
{
    ReplicaHeader message;
    message.records = EncodeRecords(records);
    for (const PeerAddress& holder :
         records.empty() ? std::vector<PeerAddress>() : FindReplicaHolders(node))
    {
        Post(holder, message, Purpose::Maintenance, {});
    }
}

void
DhtProtocol::ReplicateWhereChanged()
{
    if (m_replicas == 0)
    {
        return;
    }
    const std::vector<uint64_t> before = std::exchange(m_replicated, {});
    for (const ChordTable* node : GetRing().GetNodes())
    {
        auto hash = static_cast<uint64_t>((node->GetPredecessor().id - node->GetSelf().id) >> 64);
        for (const PeerAddress& holder : FindReplicaHolders(*node))
        {
            hash += holder.Hash();
        }
        m_replicated.push_back(hash);
        if (std::count(before.begin(), before.end(), hash) == 0)
        {
            Replicate(*node, m_store.Copy(node->GetArc()));
        }
    }
}

} // namespace ns3::discovery
