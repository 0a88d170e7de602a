// SPDX-License-Identifier: GPL-2.0-only

#include "operation-log.h"

#include "spool-gathering.h"

#include <algorithm>

namespace ns3::discovery
{

void
OperationLog::Part::Encode(ByteWriter& writer) const
{
    writer.WriteVarint(operation);
    writer.WriteByte(own ? 1 : 0);
    record.Encode(writer);
}

OperationLog::Part
OperationLog::Part::Decode(ByteReader& reader)
{
    return {reader.ReadVarint(), reader.ReadByte() != 0, QueryRecord::Decode(reader)};
}

void
OperationLog::AddOwn(const OperationId& id, const QueryRecord& record)
{
    Add(id, true, record);
}

void
OperationLog::AddSpread(const OperationId& id, const QueryRecord& part)
{
    Add(id, false, part);
}

void
OperationLog::Add(const OperationId& id, bool own, const QueryRecord& record)
{
    if (const auto origin = m_directory.FindPeer(id.origin))
    {
        m_parts.Add({uint64_t{*origin} << 32 | id.serial, own, record});
    }
}

void
OperationLog::Join(const std::function<void(const QueryRecord&)>& take)
{
    GatherAtFirstRank(m_parts);
    for (auto part = m_parts.begin(); part != m_parts.end();)
    {
        std::optional<QueryRecord> whole;
        QueryRecord sum;
        for (const uint64_t operation = part->operation;
             part != m_parts.end() && part->operation == operation;
             ++part)
        {
            const QueryRecord& record = part->record;
            if (part->own)
            {
                whole = record;
            }
            sum.spread.span += record.spread.span;
            sum.spread.radius = std::max(sum.spread.radius, record.spread.radius);
            sum.spread.processingPeers += record.spread.processingPeers;
            sum.spread.dataPeers += record.spread.dataPeers;
            sum.spread.groupHops += record.spread.groupHops;
            sum.query += record.query;
            sum.reply += record.reply;
        }
        if (whole)
        {
            whole->spread = sum.spread;
            whole->query = sum.query;
            whole->reply = sum.reply;
            take(*whole);
        }
    }
}

} // namespace ns3::discovery
