// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-locality-hash.h"

#include "discovery-ring-key.h"

#include <algorithm>
#include <array>

namespace ns3::discovery
{

namespace
{

/** For each byte, the weight of all bytes before it; last, the weight of all. */
constexpr std::array<uint32_t, 257> WEIGHT_BEFORE = [] {
    std::array<uint32_t, 257> sums{};
    for (int c = 0; c < 256; ++c)
    {
        const bool common = (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
        sums[c + 1] = sums[c] + (c >= 'a' && c <= 'z' ? 64 : common ? 4 : 1);
    }
    return sums;
}();

/** @return the positions of all strings that start so; each letter narrows them down */
AxisRange
CoverPrefix(const std::string& prefix)
{
    RingKey start = 0;
    RingKey width = LAST_KEY;
    for (std::size_t i = 0; i < prefix.size() && width > 0; ++i)
    {
        const auto c = static_cast<unsigned char>(prefix[i]);
        const RingKey unit = width / WEIGHT_BEFORE.back();
        start += unit * WEIGHT_BEFORE[c];
        width = unit * (WEIGHT_BEFORE[c + 1] - WEIGHT_BEFORE[c]);
    }
    return {static_cast<uint64_t>(start >> 64), static_cast<uint64_t>((start + width) >> 64)};
}

} // namespace

LocalityHash::LocalityHash(const AttributeSpec& attribute, bool uniform)
    : m_attribute(attribute),
      m_byDistribution(uniform && attribute.distribution)
{
}

uint64_t
LocalityHash::Locate(const Value& value) const
{
    if (!value.IsNumber())
    {
        return CoverPrefix(value.GetText()).first;
    }
    const double number = value.GetNumber();
    const double min = m_attribute.min;
    const double share = m_byDistribution ? m_attribute.distribution->GetCdf(number)
                         : number <= min  ? 0
                                          : (number - min) / (m_attribute.max - min);
    return share < 1 ? static_cast<uint64_t>(share * 0x1p64) : UINT64_MAX;
}

AxisRange
LocalityHash::Cover(const Predicate& predicate) const
{
    if (predicate.prefix)
    {
        return CoverPrefix(predicate.lower->value.GetText());
    }
    if (!m_attribute.IsNumeric())
    {
        return {predicate.lower ? Locate(predicate.lower->value) : 0,
                predicate.upper ? Locate(predicate.upper->value) : UINT64_MAX};
    }
    // A distribution may leave the ends of the axis empty, and the gaps between whole numbers.
    const auto [low, high] = predicate.GetEnds(m_attribute.type == AttributeType::Integer);
    return {Locate(low), Locate(std::max(low, high))};
}

} // namespace ns3::discovery
