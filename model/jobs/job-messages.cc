// SPDX-License-Identifier: GPL-2.0-only

#include "job-messages.h"

#include "ns3/discovery-codec.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

void
JobRequest::Check(const Schema& schema) const
{
    needs.Check(schema);
    CheckAmounts(schema);
}

void
JobRequest::CheckAmounts(const Schema& schema) const
{
    amounts.Check(schema);
    for (const auto& [attribute, amount] : amounts.GetEntries())
    {
        if (!amount.IsNumber() || amount.GetNumber() <= 0)
        {
            throw InputError("a job holds only numbers above 0");
        }
    }
}

Bytes
JobMessage::Encode() const
{
    Bytes bytes;
    ByteWriter writer(bytes);
    writer.WriteByte(static_cast<uint8_t>(kind));
    writer.WriteVarint(token);
    if (kind == Kind::Claim)
    {
        writer.WriteVarint(item);
        EncodeQuery(writer, request.needs);
        EncodeItem(writer, request.amounts);
        writer.WriteVarint(request.duration.GetNanoSeconds());
    }
    return bytes;
}

JobMessage
JobMessage::Decode(const Bytes& bytes)
{
    ByteReader reader(bytes);
    JobMessage message{static_cast<Kind>(reader.ReadByte()), reader.ReadVarint()};
    ByteReader::Require(message.kind <= Kind::Cancel, "not a message about a job");
    if (message.kind == Kind::Claim)
    {
        message.item = reader.ReadVarint32();
        message.request = {DecodeQuery(reader),
                           DecodeItem(reader),
                           NanoSeconds(reader.ReadVarint(INT64_MAX))};
    }
    ByteReader::Require(reader.GetRemaining() == 0, "bytes after a message about a job");
    return message;
}

double
RoundFree(double free)
{
    constexpr double STEPS = 1e9;
    return std::max(0.0, free < 1e6 ? std::round(free * STEPS) / STEPS : free);
}

} // namespace ns3::discovery
