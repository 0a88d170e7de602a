// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_ADDRESS_H
#define DISCOVERY_PEER_ADDRESS_H

#include "discovery-bytes.h"

#include <array>
#include <cstring>
#include <iosfwd>
#include <tuple>

namespace ns3
{
class Address;
}

namespace ns3::discovery
{

/** The IPv4 or IPv6 address and UDP port of a peer, which are also its identity. */
class PeerAddress
{
  public:
    PeerAddress() = default;

    /** Takes an InetSocketAddress or Inet6SocketAddress; anything else throws InputError. */
    explicit PeerAddress(const Address& socketAddress);

    /** @return the IPv4 address, given as a number, with the port */
    static PeerAddress FromIpv4(uint32_t ip, uint16_t port)
    {
        PeerAddress address;
        address.m_words[0] = ip;
        address.m_port = port;
        return address;
    }

    /** @return the IPv4 address as a number; it means nothing for IPv6 */
    uint32_t GetIpv4() const
    {
        return m_words[0];
    }

    /** @return the UDP port */
    uint16_t GetPort() const
    {
        return m_port;
    }

    /** @return the address as a socket wants it */
    Address ToSocketAddress() const;

    /** @return whether this is an IPv6 address */
    bool IsIpv6() const
    {
        return m_ipv6 != 0;
    }

    /** Writes 7 bytes for IPv4, or 19 for IPv6. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote */
    static PeerAddress Decode(ByteReader& reader);

    /** @return a hash whose 64 bits are all good */
    uint64_t Hash() const
    {
        auto mix = [](uint64_t bits) {
            bits *= 0x9e3779b97f4a7c15;
            return bits ^ bits >> 32;
        };
        const auto [high, low, port] = Key();
        return mix(mix(mix(high) + low) + port);
    }

    /** @return a hash that is quicker for IPv4, and of which only the upper 32 bits are good */
    uint64_t HashQuickly() const
    {
        return IsIpv6() ? Hash() : (uint64_t{m_port} << 32 | m_words[0]) * 0x9e3779b97f4a7c15;
    }

    friend bool operator==(const PeerAddress& a, const PeerAddress& b)
    {
        return std::memcmp(&a, &b, sizeof(a)) == 0;
    }

    friend bool operator!=(const PeerAddress& a, const PeerAddress& b)
    {
        return !(a == b);
    }

    friend bool operator<(const PeerAddress& a, const PeerAddress& b)
    {
        return a.Key() < b.Key();
    }

  private:
    std::tuple<uint64_t, uint64_t, uint32_t> Key() const
    {
        return {uint64_t{m_words[0]} << 32 | m_words[1],
                uint64_t{m_words[2]} << 32 | m_words[3],
                m_port * 2U + m_ipv6};
    }

    std::array<uint32_t, 4> m_words{}; // IPv4 uses the first alone
    uint16_t m_port{0};
    uint16_t m_ipv6{0}; // as wide as to leave no padding
};

/** Prints `10.0.0.2:4700` or `[2001:db8::1]:4700`. @return the stream */
std::ostream& operator<<(std::ostream& os, const PeerAddress& address);

/** Hashes whatever has a Hash() method. */
struct MemberHash
{
    /** @return the key's hash */
    template <typename Key>
    std::size_t operator()(const Key& key) const
    {
        return key.Hash();
    }
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_ADDRESS_H
