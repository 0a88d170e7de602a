// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RING_KEY_H
#define DISCOVERY_RING_KEY_H

#include <string>
#include <string_view>

namespace ns3::discovery
{

/** A place on a ring of 2^128 keys. Subtraction gives the distance clockwise. */
__extension__ using RingKey = unsigned __int128;

constexpr int RING_BITS = 128;            ///< in a key
constexpr RingKey LAST_KEY = ~RingKey{0}; ///< after which the ring starts again

/** The keys from `first` to `last`, both included. It does not wrap round. */
struct KeyRange
{
    friend bool operator==(const KeyRange& a, const KeyRange& b)
    {
        return a.first == b.first && a.last == b.last;
    }

    RingKey first{0};       ///< the least key
    RingKey last{LAST_KEY}; ///< the greatest
};

/** The keys clockwise from `after`, excluded, to `last`. If those are equal, the whole ring. */
struct KeyArc
{
    /** @return whether the key lies on the arc */
    bool Contains(RingKey key) const
    {
        return key - after - 1 <= last - after - 1;
    }

    RingKey after; ///< the key before the first
    RingKey last;  ///< the last key
};

/** @return the first 128 bits of the SHA-1 digest of the bytes */
RingKey HashToKey(std::string_view bytes);

/** @return the key as 32 hexadecimal digits */
std::string KeyToString(RingKey key);

} // namespace ns3::discovery

#endif // DISCOVERY_RING_KEY_H
