// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-bins.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>
#include <limits>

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
PlaceCut(const AttributeSpec& attribute, uint32_t i, double count)
{
    const double min = attribute.min;
    const double max = attribute.max;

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
    : Bins(attribute, attribute.binning.count)
{
}

Bins::Bins(const AttributeSpec& attribute, uint32_t count)
    : m_count(count),
      m_hashed(attribute.binning.kind == Binning::Kind::Hashed),
      m_integer(attribute.type == AttributeType::Integer),
      m_numeric(attribute.IsNumeric()),
      m_min(attribute.min),
      m_max(attribute.max)
{
    if (count == 0)
    {
        throw InputError("an attribute needs at least one bin");
    }
    if (const Binning& binning = attribute.binning; binning.kind == Binning::Kind::CutPoints)
    {
        m_count = std::min(count, binning.count);
        for (uint32_t i = 1; i < m_count; ++i)
        {
            m_cuts.push_back(binning.cuts[i * binning.count / m_count - 1]);
        }
    }
    else if (!m_hashed)
    {
        for (uint32_t i = 1; i < m_count; ++i)
        {
            m_cuts.emplace_back(PlaceCut(attribute, i, count));
        }
        std::sort(m_cuts.begin(), m_cuts.end()); // rounding can swap the cuts of a tiny domain
    }
}

uint32_t
Bins::GetCapacity(const AttributeSpec& attribute)
{
    if (attribute.binning.kind == Binning::Kind::CutPoints)
    {
        return attribute.binning.count;
    }
    const bool whole = attribute.type == AttributeType::Integer &&
                       attribute.binning.kind == Binning::Kind::EqualWidth;
    return whole ? static_cast<uint32_t>(
                       std::min<double>(attribute.max - attribute.min + 1, Binning::MAX_COUNT))
                 : Binning::MAX_COUNT;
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

/** @return the least and the greatest number in a bin; the outer bins end where they are told */
std::pair<double, double>
Bins::GetEnds(uint32_t bin, double bottom, double top) const
{
    const double low = bin == 0 ? bottom : m_cuts[bin - 1].GetNumber();
    const double high =
        bin + 1 == m_count ? top : std::nextafter(m_cuts[bin].GetNumber(), -HUGE_VAL);
    return m_integer ? std::pair(std::ceil(low), std::floor(high)) : std::pair(low, high);
}

bool
Bins::IsInside(uint32_t bin, const Predicate& predicate) const
{
    if (m_hashed)
    {
        return false;
    }
    if (m_numeric)
    {
        constexpr double MAX = std::numeric_limits<double>::max();
        const auto [low, high] = predicate.GetEnds(m_integer);
        const auto [first, last] = GetEnds(bin, -MAX, MAX);
        return low <= first && last <= high;
    }
    const bool fromStart = bin == 0 ? !predicate.lower : predicate.Accepts(m_cuts[bin - 1]);
    if (bin + 1 == m_count)
    {
        return fromStart && !predicate.upper && !predicate.prefix;
    }
    return fromStart &&
           (predicate.prefix ? predicate.Accepts(m_cuts[bin])
                             : !predicate.upper || !(predicate.upper->value < m_cuts[bin]));
}

double
Bins::GetShareInside(uint32_t bin, const Predicate& predicate) const
{
    if (IsInside(bin, predicate) || (!m_integer && predicate.IsEquality()))
    {
        return 1;
    }
    if (!m_numeric)
    {
        return 0.5;
    }
    const auto [low, high] = predicate.GetEnds(m_integer);
    const auto [first, last] = GetEnds(bin, m_min, m_max);
    const double unit = m_integer ? 1 : 0;
    const double width = last - first + unit;
    return width > 0
               ? std::clamp((std::min(high, last) - std::max(low, first) + unit) / width, 0.0, 1.0)
               : 1;
}

} // namespace ns3::discovery
