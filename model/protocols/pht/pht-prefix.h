// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PHT_PREFIX_H
#define DISCOVERY_PHT_PREFIX_H

#include "ns3/discovery-bytes.h"
#include "ns3/discovery-ring-key.h"

#include <optional>
#include <ostream>
#include <tuple>

namespace ns3::discovery
{

/** The label of a node of a prefix hash tree: the first bits of the positions below it. */
struct PhtPrefix
{
    /** The bits in a position. Records that agree in all of them stay together. */
    static constexpr uint32_t MAX_DEPTH = 48;

    /** The bytes that a position takes. */
    static constexpr uint32_t POSITION_SIZE = MAX_DEPTH / 8;

    /** @return the position of a key on the curve, as the longest prefix */
    static PhtPrefix Of(RingKey onCurve)
    {
        return {static_cast<uint64_t>(onCurve >> (RING_BITS - MAX_DEPTH)), MAX_DEPTH};
    }

    /** @return the first so many of its bits */
    PhtPrefix GetAncestor(uint32_t length) const
    {
        return {bits >> (depth - length), length};
    }

    /** @return the prefix with one more bit */
    PhtPrefix GetChild(bool side) const
    {
        return {bits * 2 + (side ? 1 : 0), depth + 1};
    }

    /** @return on which side of its ancestor of that length it lies */
    bool GetSide(uint32_t length) const
    {
        return GetAncestor(length + 1).bits % 2 == 1;
    }

    /** @return how many bits it shares with another */
    uint32_t CountShared(const PhtPrefix& other) const;

    /** @return the key in the DHT under which its node is kept */
    RingKey GetKey() const;

    /** Writes the prefix. */
    void Encode(ByteWriter& writer) const
    {
        writer.WriteVarint(bits | uint64_t{1} << depth);
    }

    /** @return what Encode() wrote */
    static PhtPrefix Decode(ByteReader& reader);

    friend bool operator<(const PhtPrefix& a, const PhtPrefix& b)
    {
        return std::tie(a.depth, a.bits) < std::tie(b.depth, b.bits);
    }

    friend std::ostream& operator<<(std::ostream& os, const PhtPrefix& prefix);

    uint64_t bits{0};  ///< the last is the lowest
    uint32_t depth{0}; ///< how many they are; 0 for the root
};

/** What a node says of itself. */
struct PhtNodeState
{
    /** @return the state as one byte */
    uint8_t ToByte() const
    {
        return (exists ? 1 : 0) + (hasChild[0] ? 2 : 0) + (hasChild[1] ? 4 : 0);
    }

    /** @return what ToByte() gave */
    static PhtNodeState Decode(ByteReader& reader)
    {
        const uint32_t byte = reader.ReadVarint32(7);
        return {(byte & 1) != 0, {(byte & 2) != 0, (byte & 4) != 0}};
    }

    bool exists{false};             ///< whether it is part of the tree
    std::array<bool, 2> hasChild{}; ///< by side; on a side without one, it keeps the records itself
};

/**
 * Looks for the deepest node on one path from the root. It tries a likely depth first, goes on in
 * ever longer steps, and ends with a binary search.
 */
class PhtPathSearch
{
  public:
    /** Searches from the root to `deepest`, and begins at `hint`. */
    PhtPathSearch(uint32_t deepest, uint32_t hint);

    /** @return the depth to try; nothing if a node names a child that does not exist */
    std::optional<uint32_t> GetNext() const;

    /** The node at that depth does not exist. */
    void GoUp();

    /** The node at that depth has a child on the path. */
    void GoDown();

    /** @return the least depth at which no node was found */
    uint32_t GetAbsent() const
    {
        return m_end;
    }

  private:
    uint32_t TakeStep();

    uint32_t m_begin{0}; // the depths that are left
    uint32_t m_end;
    uint32_t m_next;
    uint32_t m_steps{0};
    bool m_wentUp{false};
    bool m_wentDown{false};
};

} // namespace ns3::discovery

#endif // DISCOVERY_PHT_PREFIX_H
