// SPDX-License-Identifier: GPL-2.0-only

#include "record-shortcuts.h"

#include <algorithm>

namespace ns3::discovery
{

uint32_t
RecordBatchHeader::MarkOf(const ChordNode& node)
{
    constexpr uint32_t MARKS = 4000; // with the purpose, one fits in two bytes
    return 2 + (static_cast<uint32_t>(node.address.Hash()) + node.slot) % MARKS;
}

void
RecordBatchHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(expected * 4 + static_cast<uint8_t>(purpose));
    for (const Record& record : records)
    {
        if (&record != &records.front())
        {
            EncodeKey(writer, record.filing.key);
        }
        record.Encode(writer);
    }
}

void
RecordBatchHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a batch of records");
    const uint32_t tag = reader.ReadVarint32();
    expected = tag / 4;
    purpose = static_cast<Purpose>(tag % 4);
    records = {Record::Decode(reader, 0)};
    while (reader.GetRemaining() > 0)
    {
        const RingKey key = DecodeKey(reader);
        records.push_back(Record::Decode(reader, key));
    }
}

void
RecordBatchHeader::Check(const Schema& schema) const
{
    for (const Record& record : records)
    {
        record.Check(schema);
    }
}

void
RecordReceiptHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    holder.Encode(writer);
    EncodeKey(writer, after);
}

void
RecordReceiptHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a receipt");
    holder = ChordNode::Decode(reader);
    after = DecodeKey(reader);
}

void
KnownHolders::Remember(const ChordNode& holder, RingKey after, std::size_t most)
{
    // Whatever was known of nodes among its keys is out of date.
    const KeyArc arc{after, holder.id};
    for (auto known = m_holders.begin(); known != m_holders.end();)
    {
        known = arc.Contains(known->first) ? m_holders.erase(known) : std::next(known);
    }
    m_holders[holder.id] = {holder, after, ++m_uses};
    if (m_holders.size() > most)
    {
        m_holders.erase(std::min_element(m_holders.begin(), m_holders.end(), [](auto& a, auto& b) {
            return a.second.used < b.second.used;
        }));
    }
}

std::optional<ChordNode>
KnownHolders::Find(RingKey key)
{
    auto next = m_holders.lower_bound(key);
    next = next == m_holders.end() ? m_holders.begin() : next;
    if (next == m_holders.end() || !KeyArc{next->second.after, next->first}.Contains(key))
    {
        return std::nullopt;
    }
    next->second.used = ++m_uses;
    return next->second.node;
}

void
KnownHolders::Forget(const PeerAddress& peer)
{
    for (auto known = m_holders.begin(); known != m_holders.end();)
    {
        known = known->second.node.address == peer ? m_holders.erase(known) : std::next(known);
    }
}

} // namespace ns3::discovery
