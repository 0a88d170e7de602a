// SPDX-License-Identifier: GPL-2.0-only

#include "pht-prefix.h"

#include <algorithm>

namespace ns3::discovery
{

uint32_t
PhtPrefix::CountShared(const PhtPrefix& other) const
{
    const uint32_t length = std::min(depth, other.depth);
    const uint64_t different = GetAncestor(length).bits ^ other.GetAncestor(length).bits;
    return different == 0 ? length : length - (64 - __builtin_clzll(different));
}

RingKey
PhtPrefix::GetKey() const
{
    return HashToKey("node " + std::to_string(bits | uint64_t{1} << depth));
}

PhtPrefix
PhtPrefix::Decode(ByteReader& reader)
{
    const uint64_t marked = reader.ReadVarint((uint64_t{2} << MAX_DEPTH) - 1);
    ByteReader::Require(marked > 0, "not a prefix");
    const uint32_t length = 63 - __builtin_clzll(marked);
    return {marked ^ uint64_t{1} << length, length};
}

std::ostream&
operator<<(std::ostream& os, const PhtPrefix& prefix)
{
    for (uint32_t length = 0; length < prefix.depth; ++length)
    {
        os << prefix.GetSide(length);
    }
    return os << '*';
}

PhtPathSearch::PhtPathSearch(uint32_t deepest, uint32_t hint)
    : m_end(deepest + 1),
      m_next(std::min(hint, deepest))
{
}

std::optional<uint32_t>
PhtPathSearch::GetNext() const
{
    return m_begin < m_end ? std::optional(m_next) : std::nullopt;
}

/** @return 1, 1, 2, 4 and so on, since most hints are off by little */
uint32_t
PhtPathSearch::TakeStep()
{
    return 1U << (std::max(m_steps++, 1U) - 1);
}

void
PhtPathSearch::GoUp()
{
    m_end = m_next;
    m_wentUp = true;
    m_next = m_wentDown ? (m_begin + m_end) / 2 : m_end - std::min(m_end, TakeStep());
}

void
PhtPathSearch::GoDown()
{
    m_begin = m_next + 1;
    m_wentDown = true;
    m_next = m_wentUp ? (m_begin + m_end) / 2 : std::min(m_next + TakeStep(), m_end - 1);
}

} // namespace ns3::discovery
