// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HILBERT_CURVE_H
#define DISCOVERY_HILBERT_CURVE_H

#include "discovery-locality-hash.h"
#include "discovery-ring-key.h"

#include <array>

namespace ns3::discovery
{

/** Most dimensions of a Hilbert curve. */
constexpr uint32_t MAX_DIMENSIONS = 8;

/** A position on each axis. */
using CurvePoint = std::array<uint64_t, MAX_DIMENSIONS>;

/**
 * A stretch of a Hilbert curve whose keys share a prefix. It fills a box, and each further bit of
 * the key halves that box along one axis. The rule is that of Hamilton, "Compact Hilbert Indices".
 */
class CurveBox
{
  public:
    /** The whole curve, in 1 to 8 dimensions. */
    explicit CurveBox(uint32_t dimensions);

    /** @return the key of the cell that holds the point */
    static RingKey Locate(uint32_t dimensions, const CurvePoint& point);

    /** @return whether the box is one cell, and has no halves */
    bool IsCell() const;

    /** @return whether the box is a cube, as it is after each round of halvings */
    bool IsCube() const
    {
        return m_depth % m_dimensions == 0;
    }

    /** @return the half that the curve passes first, or second */
    CurveBox GetHalf(bool second) const;

    /** @return the bits in the prefix */
    uint32_t GetDepth() const
    {
        return m_depth;
    }

    /** @return the keys with the prefix */
    KeyRange GetKeys() const
    {
        return {m_prefix, m_prefix | LAST_KEY >> m_depth};
    }

    /** @return the side of the box */
    const AxisRange& GetSide(uint32_t axis) const
    {
        return m_sides[axis];
    }

  private:
    uint32_t GetNextAxis() const;
    bool IsFirstHalfUpper() const;
    void Descend(bool second);
    void Turn();

    RingKey m_prefix{0};
    uint32_t m_dimensions;
    uint32_t m_depth{0};
    uint32_t m_digit{0};     // the bits of the prefix since the last cube
    uint32_t m_entry{0};     // the corner of that cube at which the curve comes in
    uint32_t m_direction{0}; // the axis along which it leaves
    std::array<AxisRange, MAX_DIMENSIONS> m_sides{};
};

} // namespace ns3::discovery

#endif // DISCOVERY_HILBERT_CURVE_H
