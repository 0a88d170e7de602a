// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-peer-address.h"

#include "ns3/discovery-error.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"

#include <ostream>

namespace ns3::discovery
{

PeerAddress::PeerAddress(const Address& socketAddress)
{
    if (InetSocketAddress::IsMatchingType(socketAddress))
    {
        const auto inet = InetSocketAddress::ConvertFrom(socketAddress);
        m_words[0] = inet.GetIpv4().Get();
        m_port = inet.GetPort();
        return;
    }
    if (!Inet6SocketAddress::IsMatchingType(socketAddress))
    {
        throw InputError("a peer's address must be an InetSocketAddress or Inet6SocketAddress");
    }
    const auto inet = Inet6SocketAddress::ConvertFrom(socketAddress);
    std::array<uint8_t, 16> bytes{};
    inet.GetIpv6().GetBytes(bytes.data());
    ByteReader reader(bytes.data(), bytes.size());
    for (uint32_t& word : m_words)
    {
        word = static_cast<uint32_t>(reader.ReadFixed(4));
    }
    m_port = inet.GetPort();
    m_ipv6 = 1;
}

Address
PeerAddress::ToSocketAddress() const
{
    if (!IsIpv6())
    {
        return InetSocketAddress(Ipv4Address(m_words[0]), m_port);
    }
    Bytes bytes;
    ByteWriter writer(bytes);
    for (uint32_t word : m_words)
    {
        writer.WriteFixed(word, 4);
    }
    return Inet6SocketAddress(Ipv6Address(bytes.data()), m_port);
}

void
PeerAddress::Encode(ByteWriter& writer) const
{
    if (!IsIpv6())
    {
        writer.WriteFixed(uint64_t{4} << 48 | uint64_t{m_words[0]} << 16 | m_port, 7);
        return;
    }
    writer.WriteByte(6);
    for (uint32_t word : m_words)
    {
        writer.WriteFixed(word, 4);
    }
    writer.WriteFixed(m_port, 2);
}

PeerAddress
PeerAddress::Decode(ByteReader& reader)
{
    const uint8_t family = reader.ReadByte();
    ByteReader::Require(family == 4 || family == 6, "unknown address family");
    if (family == 4)
    {
        const uint8_t* bytes = reader.ReadBytes(6);
        return FromIpv4(boost::endian::load_big_u32(bytes), boost::endian::load_big_u16(bytes + 4));
    }
    PeerAddress address;
    address.m_ipv6 = 1;
    for (uint32_t& word : address.m_words)
    {
        word = static_cast<uint32_t>(reader.ReadFixed(4));
    }
    address.m_port = static_cast<uint16_t>(reader.ReadFixed(2));
    return address;
}

std::ostream&
operator<<(std::ostream& os, const PeerAddress& address)
{
    if (address.IsIpv6())
    {
        const auto inet = Inet6SocketAddress::ConvertFrom(address.ToSocketAddress());
        return os << '[' << inet.GetIpv6() << "]:" << inet.GetPort();
    }
    const auto inet = InetSocketAddress::ConvertFrom(address.ToSocketAddress());
    return os << inet.GetIpv4() << ':' << inet.GetPort();
}

} // namespace ns3::discovery
