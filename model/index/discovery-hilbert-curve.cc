// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-hilbert-curve.h"

#include "ns3/discovery-error.h"

namespace ns3::discovery
{

namespace
{

/** Keys stop short of the ring's bits, so that node identifiers fit between any two of them. */
constexpr uint32_t KEY_BITS = 120;
constexpr uint32_t AXIS_BITS = 64;

} // namespace

CurveBox::CurveBox(uint32_t dimensions)
    : m_dimensions(dimensions)
{
    if (dimensions < 1 || dimensions > MAX_DIMENSIONS)
    {
        throw InputError("a Hilbert curve has 1 to " + std::to_string(MAX_DIMENSIONS) +
                         " dimensions, not " + std::to_string(dimensions));
    }
}

RingKey
CurveBox::Locate(uint32_t dimensions, const CurvePoint& point)
{
    CurveBox box(dimensions);
    while (!box.IsCell())
    {
        const uint32_t level = box.m_depth / dimensions;
        const bool upper = (point[box.GetNextAxis()] >> (AXIS_BITS - 1 - level) & 1) != 0;
        box.Descend(upper != box.IsFirstHalfUpper());
    }
    return box.m_prefix;
}

bool
CurveBox::IsCell() const
{
    return m_depth == std::min(KEY_BITS / m_dimensions, AXIS_BITS) * m_dimensions;
}

CurveBox
CurveBox::GetHalf(bool second) const
{
    CurveBox half = *this;
    half.Descend(second);
    return half;
}

uint32_t
CurveBox::GetNextAxis() const
{
    return (m_direction + m_dimensions - m_depth % m_dimensions) % m_dimensions;
}

bool
CurveBox::IsFirstHalfUpper() const
{
    // The curve visits the corners in Gray code order, mirrored to start at its entry.
    return ((m_digit ^ m_entry >> GetNextAxis()) & 1) != 0;
}

void
CurveBox::Descend(bool second)
{
    AxisRange& side = m_sides[GetNextAxis()];
    const uint64_t middle = side.first + (side.last - side.first) / 2;
    side = second != IsFirstHalfUpper() ? AxisRange{middle + 1, side.last}
                                        : AxisRange{side.first, middle};
    m_digit = m_digit << 1 | (second ? 1 : 0);
    m_prefix |= RingKey{second ? 1U : 0U} << (RING_BITS - ++m_depth);
    if (IsCube())
    {
        Turn();
    }
}

/** Orients the curve in the cube that it has just entered. */
void
CurveBox::Turn()
{
    const uint32_t n = m_dimensions;
    uint32_t axis = 0;
    if (m_digit > 0)
    {
        const uint32_t even = (m_digit - 1) & ~1U;
        const uint32_t corner = even ^ even >> 1;
        const uint32_t shift = (m_direction + 1) % n;
        m_entry ^= (corner << shift | corner >> (n - shift)) & ((1U << n) - 1);
        axis = __builtin_ctz(~((m_digit - 1) | 1));
    }
    m_direction = (m_direction + axis + 1) % n;
    m_digit = 0;
}

} // namespace ns3::discovery
