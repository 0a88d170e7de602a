// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-datagram-header.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(DatagramHeader);

namespace
{

constexpr uint8_t DATA = 1;
constexpr uint8_t ACK = 2;
constexpr uint8_t PART = 4;
constexpr uint8_t BARE = 8;
constexpr uint8_t KNOWN = 0x40;
constexpr uint8_t INCARNATIONS = 0x80;

constexpr uint32_t MAX_SEQUENCE = UINT32_MAX - SEQUENCE_WINDOW;

} // namespace

TypeId
DatagramHeader::GetTypeId()
{
    static TypeId tid = Register<DatagramHeader>("ns3::discovery::DatagramHeader");
    return tid;
}

TypeId
DatagramHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
DatagramHeader::Print(std::ostream& os) const
{
    os << "version " << int{VERSION};
    if (from > 0)
    {
        os << " incarnation " << from;
    }
    if (ack)
    {
        os << " ack " << ack->next;
    }
    if (segment)
    {
        os << (segment->reliable ? " seq " : " bare ") << segment->sequence << " part "
           << segment->index + 1 << '/' << segment->count;
    }
}

void
DatagramHeader::Encode(ByteWriter& writer) const
{
    Write(writer);
}

void
DatagramHeader::Decode(ByteReader& reader)
{
    Read(reader);
}

void
DatagramFields::Write(ByteWriter& writer) const
{
    std::array<uint8_t, 2 * DatagramHeader::MAX_SIZE>
        bytes{}; // a user may exceed the fields' limits
    writer.WriteBytes(bytes.data(),
                      Write(bytes.data(), segment ? &*segment : nullptr) - bytes.data());
}

uint8_t*
DatagramFields::Write(uint8_t* bytes, const SegmentInfo* info) const
{
    const bool part = info && info->count > 1;
    const bool reliable = info && info->reliable;
    const bool later = from > 0 || to.value_or(0) > 0;
    *bytes++ = (later ? INCARNATIONS : 0) | (to && !ack ? KNOWN : 0) |
               DatagramHeader::VERSION << 4 | (info ? DATA : 0) | (ack ? ACK : 0) |
               (part ? PART : 0) | (info && !reliable ? BARE : 0);
    if (later)
    {
        bytes = detail::PutVarint(bytes, from);
        if (to || ack)
        {
            bytes = detail::PutVarint(bytes, to.value_or(0));
        }
    }
    if (ack)
    {
        bytes = detail::PutVarint(bytes, ack->next);
        bytes = detail::PutVarint(bytes, ack->beyond);
    }
    if (reliable || part)
    {
        bytes = detail::PutVarint(bytes, info->sequence);
    }
    if (reliable)
    {
        bytes = detail::PutVarint(bytes, info->sequence - info->oldest);
    }
    if (part)
    {
        bytes = detail::PutVarint(bytes, info->index);
        bytes = detail::PutVarint(bytes, info->count);
    }
    return bytes;
}

void
DatagramFields::Read(ByteReader& reader)
{
    const uint8_t first = reader.ReadByte();
    ByteReader::Require((first >> 4 & 3) == DatagramHeader::VERSION, "unknown version");
    const bool later = (first & INCARNATIONS) != 0;
    ByteReader::Require((first & DATA) != 0 || (first & 0x0f) == ACK ||
                            (later && (first & 0x0f) == 0),
                        "impossible flags");
    from = later ? reader.ReadVarint32(MAX_INCARNATION) : 0;
    to.reset();
    if ((first & (KNOWN | ACK)) != 0)
    {
        to = later ? reader.ReadVarint32(MAX_INCARNATION) : 0;
    }
    ByteReader::Require(!later || from > 0 || to.value_or(0) > 0, "impossible incarnations");
    ack.reset();
    segment.reset();
    if ((first & ACK) != 0)
    {
        ack = {reader.ReadVarint32(MAX_SEQUENCE), reader.ReadVarint(UINT64_MAX >> 1)};
    }
    if ((first & DATA) == 0)
    {
        return;
    }
    SegmentInfo& info = segment.emplace();
    const bool part = (first & PART) != 0;
    info.reliable = (first & BARE) == 0;
    if (info.reliable || part)
    {
        info.sequence = reader.ReadVarint32(MAX_SEQUENCE);
    }
    if (info.reliable)
    {
        info.oldest =
            info.sequence - reader.ReadVarint32(std::min(info.sequence, SEQUENCE_WINDOW - 1));
    }
    if (part)
    {
        info.index = reader.ReadVarint32(info.sequence);
        info.count = reader.ReadVarint32(SegmentInfo::MAX_COUNT);
        ByteReader::Require(info.count > 1 && info.index < info.count, "impossible part");
    }
}

} // namespace ns3::discovery
