// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-timeline.h"

#include "ns3/discovery-codec.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::discovery
{

namespace
{

uint64_t
ToKey(const Time& time)
{
    if (time.IsStrictlyNegative())
    {
        throw InputError("an event cannot come before the start of its timeline");
    }
    return time.GetTimeStep();
}

} // namespace

uint64_t
Timeline::Update::GetKey() const
{
    return ToKey(time);
}

void
Timeline::Update::Encode(ByteWriter& writer) const
{
    if (value.IsNumber() && !std::isfinite(value.GetNumber()))
    {
        throw InputError("an update of a timeline needs a finite number");
    }
    writer.WriteVarint(GetKey());
    writer.WriteVarint(item);
    EncodeValue(writer, attribute, value);
}

Timeline::Update
Timeline::Update::Decode(ByteReader& reader)
{
    Update update{TimeStep(reader.ReadVarint()), reader.ReadVarint32(), 0, {}};
    std::tie(update.attribute, update.value) = DecodeValue(reader);
    return update;
}

uint64_t
Timeline::Lookup::GetKey() const
{
    return ToKey(time);
}

void
Timeline::Lookup::Encode(ByteWriter& writer) const
{
    writer.WriteVarint(GetKey());
    writer.WriteVarint(origin);
    EncodeQuery(writer, query);
}

Timeline::Lookup
Timeline::Lookup::Decode(ByteReader& reader)
{
    return {TimeStep(reader.ReadVarint()), reader.ReadVarint32(), DecodeQuery(reader)};
}

uint64_t
Timeline::Job::GetKey() const
{
    return ToKey(time);
}

void
Timeline::Job::Encode(ByteWriter& writer) const
{
    if (duration.IsStrictlyNegative())
    {
        throw InputError("a job of a timeline needs a duration of 0 or more");
    }
    writer.WriteVarint(GetKey());
    writer.WriteVarint(origin);
    EncodeQuery(writer, needs);
    EncodeItem(writer, amounts);
    writer.WriteVarint(duration.GetTimeStep());
}

Timeline::Job
Timeline::Job::Decode(ByteReader& reader)
{
    return {TimeStep(reader.ReadVarint()),
            reader.ReadVarint32(),
            DecodeQuery(reader),
            DecodeItem(reader),
            TimeStep(reader.ReadVarint())};
}

uint64_t
Timeline::Presence::GetKey() const
{
    return ToKey(time);
}

void
Timeline::Presence::Encode(ByteWriter& writer) const
{
    writer.WriteVarint(GetKey());
    writer.WriteVarint(peer);
    writer.WriteByte(static_cast<uint8_t>(change));
    writer.WriteVarint(contacts.size());
    for (uint32_t contact : contacts)
    {
        writer.WriteVarint(contact);
    }
}

Timeline::Presence
Timeline::Presence::Decode(ByteReader& reader)
{
    Presence presence{TimeStep(reader.ReadVarint()),
                      reader.ReadVarint32(),
                      static_cast<Change>(reader.ReadByte())};
    for (uint64_t left = reader.ReadVarint(Contacts::static_capacity); left > 0; --left)
    {
        presence.contacts.push_back(reader.ReadVarint32());
    }
    return presence;
}

uint32_t
Timeline::CountOnlineAtStart() const
{
    return peers - std::count(offlineAtStart.begin(), offlineAtStart.end(), true);
}

} // namespace ns3::discovery
