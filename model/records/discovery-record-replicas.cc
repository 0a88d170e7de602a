// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-record-replicas.h"

#include "ns3/assert.h"
#include "ns3/discovery-codec.h"
#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryRecordReplicas");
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

namespace detail
{

Bytes
EncodeRecords(const std::vector<Record>& records)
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
DecodeRecords(ByteReader stored, const Schema& schema, const RecordOutbox::Filer& file)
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
        CheckReceived(record, schema);
        const std::vector<Filing> filings = file(*record.item);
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
RecordReplicas::Send(const std::vector<Record>& records,
                     const std::vector<PeerAddress>& holders,
                     const Sender& send)
{
    if (records.empty())
    {
        return;
    }
    ReplicaHeader message;
    message.records = EncodeRecords(records);
    for (const PeerAddress& holder : holders)
    {
        NS_LOG_LOGIC(records.size() << " replicas go to " << holder);
        send(holder, message);
    }
}

void
RecordReplicas::SendWhereChanged(const std::vector<Placement>& placements,
                                 const RecordStore& store,
                                 const Sender& send)
{
    const std::vector<uint64_t> before = std::exchange(m_sent, {});
    for (const auto& [arc, holders] : placements)
    {
        auto hash = static_cast<uint64_t>((arc.after - arc.last) >> 64);
        for (const PeerAddress& holder : holders)
        {
            hash += holder.Hash();
        }
        m_sent.push_back(hash);
        if (std::count(before.begin(), before.end(), hash) == 0)
        {
            NS_LOG_INFO("the keys up to " << KeyToString(arc.last) << " are replicated anew to "
                                          << holders.size() << " peers");
            Send(store.Copy(arc), holders, send);
        }
    }
}

void
RecordReplicas::Promote(const KeyArc& arc, RecordStore& store, const Time& now)
{
    NS_LOG_INFO("the replicas up to " << KeyToString(arc.last) << " become the peer's own records");
    NS_ASSERT(&store != &m_store);
    for (Record& record : m_store.Extract(arc))
    {
        store.Apply(std::move(record), now);
    }
}

} // namespace detail

} // namespace ns3::discovery
