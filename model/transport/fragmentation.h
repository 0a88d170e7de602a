// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FRAGMENTATION_H
#define DISCOVERY_FRAGMENTATION_H

#include "discovery-peer-address.h"

#include <cstdint>

namespace ns3::discovery
{

/**
 * IP splits a packet that is larger than a link's MTU, and each further fragment has a header of
 * its own. Those can be counted if all links of the simulation have one MTU, and the packet is
 * IPv4. Otherwise they depend on the path, and the simulation throws InputError as soon as one of
 * the module's datagrams really is split.
 * @param packetSize with the IP header
 * @param ipv6 whether it is an IPv6 packet
 * @return the bytes that fragmentation adds to it
 */
uint32_t GetFragmentationOverhead(uint32_t packetSize, bool ipv6);

/** The size up to which that function is known to give 0. */
inline uint32_t g_largestUnfragmented = 0;

/** @return the bytes of a UDP datagram to or from the peer, with all IP and UDP headers */
inline uint32_t
GetSizeOnWire(uint32_t payload, const PeerAddress& peer)
{
    constexpr uint32_t UDP_HEADER = 8;
    const uint32_t size = payload + UDP_HEADER + (peer.IsIpv6() ? 40 : 20);
    return size <= g_largestUnfragmented ? size
                                         : size + GetFragmentationOverhead(size, peer.IsIpv6());
}

} // namespace ns3::discovery

#endif // DISCOVERY_FRAGMENTATION_H
