// SPDX-License-Identifier: GPL-2.0-only

#include "key-index-protocol.h"

#include "discovery-packed-matches.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(KeyIndexProtocol);

TypeId
KeyIndexProtocol::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::KeyIndexProtocol")
                            .SetParent<KeyProtocol>()
                            .SetGroupName("ResourceDiscovery");
    return tid;
}

KeyIndexProtocol::KeyIndexProtocol(std::size_t prefixSize)
    : m_prefixSize(prefixSize)
{
}

/** Runs an action on the publisher, and publishes together all records that it lets out. */
void
KeyIndexProtocol::UsePublisher(const std::function<void(const detail::RecordChannel&)>& action)
{
    auto file = [this](const Item& item) { return File(item); };
    const detail::RecordBatch batch =
        detail::CollectRecords(GetPeer(), file, GetRouter().IsConnected(), action);
    if (!batch.records.empty())
    {
        m_published = true;
        Publish(batch.records, batch.purpose, batch.cause);
    }
}

void
KeyIndexProtocol::LearnFrom(const Arrangement& /* index */)
{
}

std::vector<Record>
KeyIndexProtocol::TakeUnsent()
{
    m_published = true;
    return m_publisher.TakeUnsent(GetPeer());
}

void
KeyIndexProtocol::RequireUnpublished() const
{
    if (m_published || GetRouter().IsConnected())
    {
        throw InputError("this is fixed once the peer has joined a DHT");
    }
}

void
KeyIndexProtocol::RefileItems()
{
    UsePublisher([this](const auto& channel) { m_publisher.Refile(channel); });
}

void
KeyIndexProtocol::NotifyConnected()
{
    KeyProtocol::NotifyConnected();
    if (std::exchange(m_wasConnected, true))
    {
        m_publisher.RefreshSoon(); // what was sent while joining may have gone to the wrong peers
    }
    UsePublisher([this](const auto& channel) { m_publisher.Flush(channel); });
}

void
KeyIndexProtocol::NotifyItemChanged(ItemId id,
                                    const Item* before,
                                    const Item* after,
                                    const Cause& cause)
{
    UsePublisher([&](const auto& channel) {
        m_publisher.NotifyItemChanged(channel, id, before, after, cause);
    });
}

void
KeyIndexProtocol::Join(const PeerAddress& contact)
{
    KeyProtocol::Join(contact);
    UsePublisher([this](const auto& channel) { m_publisher.SetWithdrawn(channel, false); });
}

void
KeyIndexProtocol::Leave()
{
    UsePublisher([this](const auto& channel) { m_publisher.SetWithdrawn(channel, true); });
    KeyProtocol::Leave();
}

void
KeyIndexProtocol::KeepUp()
{
    KeyProtocol::KeepUp();
    UsePublisher([this](const auto& channel) { m_publisher.Refresh(channel, GetRefreshPeriod()); });
}

void
KeyIndexProtocol::NotifyUnpublished()
{
    m_publisher.RefreshSoon();
}

StoredValue
KeyIndexProtocol::ToValue(const Record& record, Bytes prefix)
{
    ByteWriter name(prefix);
    record.owner.Encode(name);
    name.WriteVarint(record.id);
    KeyValue value{ToByteString(prefix), record.version, std::nullopt};
    if (record.item)
    {
        Bytes item;
        ByteWriter writer(item);
        EncodeItem(writer, *record.item);
        value.data = ToByteString(item);
    }
    return StoredValue(std::move(value));
}

Match
KeyIndexProtocol::ToMatch(const KeyValue& value) const
{
    ByteReader name = ReadByteString(value.name);
    name.ReadBytes(m_prefixSize);
    Match match{PeerAddress::Decode(name), name.ReadVarint32(), {}};
    if (value.data)
    {
        ByteReader data = ReadByteString(*value.data);
        match.item = DecodeItem(data);
    }
    return match;
}

void
KeyIndexProtocol::VisitRecords(const std::function<void(const Record&)>& visit) const
{
    const ValueStore& store = GetService().GetStore();
    for (const RingKey key : store.GetKeys())
    {
        for (const StoredValue& value : store.Get(key))
        {
            if (value->data && IsRecord(*value.content))
            {
                Match match = ToMatch(*value.content);
                visit({{key}, match.owner, match.id, value->version, std::move(match.item)});
            }
        }
    }
}

void
KeyIndexProtocol::CheckValue(const KeyValue& value) const
{
    CheckReceived(ToMatch(value).item, *GetPeer().GetSchema());
}

void
KeyIndexProtocol::EncodeSearch(ByteWriter& writer, const OperationId& id, const Query& query)
{
    id.Encode(writer);
    EncodeQuery(writer, query);
}

void
KeyIndexProtocol::Search(RingKey key, ByteReader request, ByteWriter& answer)
{
    const OperationId id = OperationId::Decode(request);
    const Query query = DecodeQuery(request);
    CheckReceived(query, *GetPeer().GetSchema());
    std::vector<Match> matches;
    uint64_t records = 0;
    for (const StoredValue& value : GetService().GetStore().Get(key))
    {
        if (value->data && IsRecord(*value.content))
        {
            ++records;
            if (Match match = ToMatch(*value.content); query.Matches(match.item))
            {
                matches.push_back(std::move(match));
            }
        }
    }
    GetPeer().ChargeSearch([records] { return records; });
    SortMatches(matches);
    PackedMatches(GetPeer().ReportSearch(id, query, std::move(matches))).Encode(answer);
}

void
KeyIndexProtocol::DeliverMatches(const OperationId& id, ByteReader& answer)
{
    PackedMatches matches;
    matches.Decode(answer);
    GetPeer().DeliverMatches(id, matches.Unpack(*GetPeer().GetSchema()));
}

} // namespace ns3::discovery
