// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-keyword-space.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <set>

namespace ns3::discovery
{

namespace
{

/** Appends keys, to the last range if that is at or after position `from` and they follow it. */
void
Append(std::vector<KeyRange>& ranges, const KeyRange& keys, std::size_t from = 0)
{
    if (ranges.size() > from && ranges.back().last + 1 == keys.first)
    {
        ranges.back().last = keys.last;
    }
    else
    {
        ranges.push_back(keys);
    }
}

std::vector<KeyRange>
JoinRuns(const std::vector<CurveBox>& boxes)
{
    std::vector<KeyRange> runs;
    for (const CurveBox& box : boxes)
    {
        Append(runs, box.GetKeys());
    }
    return runs;
}

} // namespace

KeywordSpace::KeywordSpace(const Schema& schema, std::vector<AttributeId> axes, bool uniform)
    : m_schema(schema),
      m_axes(std::move(axes)),
      m_uniform(uniform)
{
    if (m_axes.empty() || m_axes.size() > MAX_DIMENSIONS ||
        std::set(m_axes.begin(), m_axes.end()).size() != m_axes.size())
    {
        throw InputError("a curve runs through 1 to " + std::to_string(MAX_DIMENSIONS) +
                         " different attributes");
    }
}

LocalityHash
KeywordSpace::GetHash(uint32_t axis) const
{
    return {m_schema.Get(m_axes[axis]), m_uniform};
}

RingKey
KeywordSpace::Locate(const Item& item) const
{
    CurvePoint point{};
    for (uint32_t axis = 0; axis < m_axes.size(); ++axis)
    {
        const Value* value = item.Find(m_axes[axis]);
        point[axis] = value ? GetHash(axis).Locate(*value) : 0;
    }
    return CurveBox::Locate(m_axes.size(), point);
}

CurveRegion::CurveRegion(const KeywordSpace& space, const Query& query)
    : m_whole(space.m_axes.size()),
      m_condition(Compile(space, query))
{
}

CurveRegion::Condition
CurveRegion::Compile(const KeywordSpace& space, const Query& query)
{
    Condition condition{query.GetKind()};
    for (const Query& operand : query.GetOperands())
    {
        condition.operands.push_back(Compile(space, operand));
    }
    const auto& axes = space.m_axes;
    const auto axis = std::find(axes.begin(), axes.end(), query.GetPredicate().attribute);
    if (query.GetKind() == Query::Kind::Predicate && axis != axes.end())
    {
        condition.axis = axis - axes.begin();
        condition.range = space.GetHash(condition.axis).Cover(query.GetPredicate());
    }
    return condition;
}

CurveRegion::Overlap
CurveRegion::Compare(const Condition& condition, const CurveBox& box)
{
    if (condition.kind == Query::Kind::Predicate)
    {
        const AxisRange& side = box.GetSide(condition.axis);
        const AxisRange& range = condition.range;
        if (side.last < range.first || side.first > range.last)
        {
            return Overlap::None;
        }
        return side.first >= range.first && side.last <= range.last ? Overlap::All : Overlap::Some;
    }
    const bool both = condition.kind == Query::Kind::And;
    Overlap overlap = both ? Overlap::All : Overlap::None;
    for (const Condition& operand : condition.operands)
    {
        const Overlap other = Compare(operand, box);
        overlap = both ? std::min(overlap, other) : std::max(overlap, other);
    }
    return overlap;
}

std::vector<KeyRange>
CurveRegion::FindClusters(uint32_t maxDepth, std::size_t maxClusters) const
{
    // A long cluster can have many boxes along its edge, so those are limited too.
    constexpr std::size_t BOXES_A_CLUSTER = 16;
    std::vector<CurveBox> boxes{m_whole};
    for (uint32_t depth = 0; depth < maxDepth; ++depth)
    {
        std::vector<CurveBox> finer;
        for (const CurveBox& box : boxes)
        {
            if (box.IsCell() || Compare(m_condition, box) == Overlap::All)
            {
                finer.push_back(box);
                continue;
            }
            for (const CurveBox& half : {box.GetHalf(false), box.GetHalf(true)})
            {
                if (Compare(m_condition, half) != Overlap::None)
                {
                    finer.push_back(half);
                }
            }
        }
        if (finer.size() / BOXES_A_CLUSTER > maxClusters || JoinRuns(finer).size() > maxClusters)
        {
            break;
        }
        boxes = std::move(finer);
    }
    return JoinRuns(boxes);
}

/** Collects the cubes of the next approximation that touch both the region and the range. */
void
CurveRegion::CollectCubes(const CurveBox& box,
                          const KeyRange& range,
                          std::vector<CurveBox>& cubes) const
{
    for (const CurveBox& half : {box.GetHalf(false), box.GetHalf(true)})
    {
        const KeyRange keys = half.GetKeys();
        if (keys.last < range.first || keys.first > range.last ||
            Compare(m_condition, half) == Overlap::None)
        {
            continue;
        }
        if (half.IsCube())
        {
            cubes.push_back(half);
        }
        else
        {
            CollectCubes(half, range, cubes);
        }
    }
}

std::vector<KeyRange>
CurveRegion::FindFirstClusters() const
{
    std::vector<CurveBox> cubes{m_whole};
    while (cubes.size() == 1 && !cubes[0].IsCell())
    {
        const CurveBox cube = cubes[0];
        cubes.clear();
        CollectCubes(cube, {}, cubes);
    }
    return JoinRuns(cubes);
}

std::vector<KeyRange>
CurveRegion::Refine(const KeyRange& range) const
{
    std::vector<KeyRange> found;
    RefineCube(m_whole, range, found);
    return found;
}

void
CurveRegion::RefineCube(const CurveBox& cube,
                        const KeyRange& range,
                        std::vector<KeyRange>& found) const
{
    std::vector<CurveBox> cubes;
    CollectCubes(cube, range, cubes);
    std::size_t ownFrom = found.size(); // sub-clusters of different cubes stay apart
    for (const CurveBox& inner : cubes)
    {
        const KeyRange keys = inner.GetKeys();
        if (keys.first >= range.first)
        {
            Append(found, {keys.first, std::min(keys.last, range.last)}, ownFrom);
        }
        else if (!inner.IsCell()) // a cell has its items at its first key
        {
            RefineCube(inner, range, found);
            ownFrom = found.size();
        }
    }
}

} // namespace ns3::discovery
