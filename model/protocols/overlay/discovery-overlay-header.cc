// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-overlay-header.h"

#include <array>
#include <utility>

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(OverlayHeader);

namespace
{

using Self = OverlayHeader;

constexpr std::array NUMBERS = {&Self::link,
                                &Self::size,
                                &Self::depth,
                                &Self::group,
                                &Self::degree,
                                &Self::landmark,
                                &Self::age,
                                &Self::token,
                                &Self::hops,
                                &Self::urgent};
constexpr std::array ADDRESSES = {&Self::leader, &Self::subject};
constexpr uint32_t HAS_PEERS = 1 << (NUMBERS.size() + ADDRESSES.size());
constexpr std::array LAST_NUMBERS = {&Self::site,
                                     &Self::capacity,
                                     &Self::leafCapacity,
                                     &Self::parentCapacity};

} // namespace

TypeId
OverlayHeader::GetTypeId()
{
    static TypeId tid = Register<OverlayHeader>("ns3::discovery::OverlayHeader");
    return tid;
}

TypeId
OverlayHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
OverlayHeader::Print(std::ostream& os) const
{
    os << "overlay message " << static_cast<int>(kind) << " on link " << link;
}

void
OverlayHeader::Encode(ByteWriter& writer) const
{
    uint32_t present = peers.empty() ? 0 : HAS_PEERS;
    uint32_t bit = 0;
    Bytes fields;
    ByteWriter fieldWriter(fields);
    for (const auto number : NUMBERS)
    {
        if (this->*number != 0)
        {
            present |= 1U << bit;
            fieldWriter.WriteVarint(this->*number);
        }
        ++bit;
    }
    for (const auto address : ADDRESSES)
    {
        if (this->*address != PeerAddress())
        {
            present |= 1U << bit;
            (this->*address).Encode(fieldWriter);
        }
        ++bit;
    }
    for (const auto number : LAST_NUMBERS)
    {
        present |= (this->*number != 0 ? 1U : 0U) << ++bit;
    }
    writer.WriteByte(TYPE);
    writer.WriteByte(static_cast<uint8_t>(kind));
    writer.WriteVarint(present);
    writer.WriteBytes(fields.data(), fields.size());
    if (!peers.empty())
    {
        writer.WriteVarint(peers.size());
    }
    for (const PeerAddress& peer : peers)
    {
        peer.Encode(writer);
    }
    for (const auto number : LAST_NUMBERS)
    {
        if (this->*number != 0)
        {
            writer.WriteVarint(this->*number);
        }
    }
}

void
OverlayHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not about the overlay");
    kind = static_cast<Kind>(reader.ReadVarint(static_cast<uint8_t>(Kind::Placed)));
    uint32_t present = reader.ReadVarint32((2 * HAS_PEERS << LAST_NUMBERS.size()) - 1);
    auto next = [&present] { return (std::exchange(present, present >> 1) & 1) != 0; };
    for (const auto number : NUMBERS)
    {
        this->*number = next() ? reader.ReadVarint32() : 0;
    }
    for (const auto address : ADDRESSES)
    {
        this->*address = next() ? PeerAddress::Decode(reader) : PeerAddress();
    }
    peers.clear();
    for (std::size_t count = next() ? reader.ReadCount() : 0; count > 0; --count)
    {
        peers.push_back(PeerAddress::Decode(reader));
    }
    for (const auto number : LAST_NUMBERS)
    {
        this->*number = next() ? reader.ReadVarint32() : 0;
    }
}

} // namespace ns3::discovery
