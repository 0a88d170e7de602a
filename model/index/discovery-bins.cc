// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-bins.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

/** FNV-1a, because std::hash differs between standard libraries and results must not. */
uint32_t
HashText(const std::string& text)
{
    uint32_t hash = 2166136261U;
    for (char c : text)
    {
        hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
    }
    return hash ^ (hash >> 16);
}

double
PlaceCut(const AttributeSpec& attribute, uint32_t i)
{
    const double min = attribute.min;
    const double max = attribute.max;
    const double count = attribute.binning.count;
    if (attribute.binning.kind == Binning::Kind::EqualWidth)
    {
        return min + (max - min) * i / count;
    }
    const double cut = std::exp(std::log(min) + (std::log(max) - std::log(min)) * i / count);
    // So that 1 to 1000 in three bins is cut at 10 and 100, and not a rounding error beside them.
    return std::abs(cut - std::round(cut)) < cut * 1e-13 ? std::round(cut) : cut;
}

} // namespace

Bins::Bins(const AttributeSpec& attribute)
    : m_count(attribute.binning.count),
      m_hashed(attribute.binning.kind == Binning::Kind::Hashed),
      m_integer(attribute.type == AttributeType::Integer)
{
    if (attribute.binning.kind == Binning::Kind::CutPoints)
    {
        m_cuts = attribute.binning.cuts;
    }
    else if (!m_hashed)
    {
        for (uint32_t i = 1; i < m_count; ++i)
        {
            m_cuts.emplace_back(PlaceCut(attribute, i));
        }
        std::sort(m_cuts.begin(), m_cuts.end()); // rounding can swap the cuts of a tiny domain
    }
}

uint32_t
Bins::Locate(const Value& value) const
{
    if (m_hashed)
    {
        return HashText(value.GetText()) % m_count;
    }
    return std::upper_bound(m_cuts.begin(), m_cuts.end(), value) - m_cuts.begin();
}

uint32_t
Bins::CountCutsBelow(const Value& value) const
{
    return std::lower_bound(m_cuts.begin(), m_cuts.end(), value) - m_cuts.begin();
}

BitRange
Bins::Cover(const Predicate& predicate) const
{
    if (m_integer)
    {
        const auto [low, high] = predicate.GetEnds(true);
        return low <= high ? BitRange{Locate(low), Locate(high) + 1} : BitRange{};
    }
    if (m_hashed && !predicate.IsEquality())
    {
        return {0, m_count};
    }
    BitRange range{predicate.lower ? Locate(predicate.lower->value) : 0, m_count};
    if (predicate.prefix)
    {
        range.end = range.begin + 1;
        while (range.end < m_count && predicate.Accepts(m_cuts[range.end - 1]))
        {
            ++range.end;
        }
    }
    else if (const auto& upper = predicate.upper)
    {
        range.end = 1 + (upper->inclusive ? Locate(upper->value) : CountCutsBelow(upper->value));
    }
    return range;
}

} // namespace ns3::discovery
