// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-joint-grid.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

JointGrid::JointGrid(const Schema& schema, std::vector<AttributeId> axes, uint32_t maxCells)
{
    // Those with few values come first, and leave the others what they cannot use.
    auto getKey = [&schema](AttributeId id) {
        return std::pair(Bins::GetCapacity(schema.Get(id)), id);
    };
    std::sort(axes.begin(), axes.end(), [&](AttributeId a, AttributeId b) {
        return getKey(a) < getKey(b);
    });
    if (axes.empty() || axes.size() > MAX_AXES ||
        std::adjacent_find(axes.begin(), axes.end()) != axes.end())
    {
        throw InputError("a joint index needs 1 to " + std::to_string(MAX_AXES) +
                         " different attributes");
    }
    if (maxCells >> axes.size() == 0)
    {
        throw InputError("a joint index over " + std::to_string(axes.size()) +
                         " attributes needs at least " + std::to_string(1U << axes.size()) +
                         " cells");
    }
    for (AttributeId attribute : axes)
    {
        const uint32_t room = std::clamp(maxCells, 1U, Binning::MAX_COUNT) / m_cells;
        const double even =
            std::pow(room + 0.5, 1.0 / static_cast<double>(axes.size() - m_axes.size()));
        const uint32_t side = std::min(static_cast<uint32_t>(even), getKey(attribute).first);
        m_axes.push_back({attribute, Bins(schema.Get(attribute), side), m_cells});
        m_cells *= side;
    }
}

const JointGrid::Axis*
JointGrid::FindAxis(AttributeId attribute) const
{
    const auto found = std::find_if(m_axes.begin(), m_axes.end(), [attribute](const Axis& axis) {
        return axis.attribute == attribute;
    });
    return found == m_axes.end() ? nullptr : &*found;
}

const Bins*
JointGrid::FindBins(AttributeId attribute) const
{
    const Axis* axis = FindAxis(attribute);
    return axis ? &axis->bins : nullptr;
}

uint32_t
JointGrid::Locate(const Item& item) const
{
    uint32_t cell = 0;
    for (const Axis& axis : m_axes)
    {
        const Value* value = item.Find(axis.attribute);
        cell += value ? axis.bins.Locate(*value) * axis.stride : 0;
    }
    return cell;
}

Bitmap
JointGrid::Cover(const Query& query) const
{
    if (query.GetKind() != Query::Kind::Predicate)
    {
        const std::vector<Query>& operands = query.GetOperands();
        Bitmap cells = Cover(operands.front());
        for (auto operand = operands.begin() + 1; operand != operands.end(); ++operand)
        {
            const Bitmap other = Cover(*operand);
            const bool all = query.GetKind() == Query::Kind::And;
            std::transform(cells.GetWords().begin(),
                           cells.GetWords().end(),
                           other.GetWords().begin(),
                           cells.GetWords().begin(),
                           [all](uint64_t a, uint64_t b) { return all ? a & b : a | b; });
        }
        return cells;
    }
    Bitmap cells(m_cells);
    const Axis* axis = FindAxis(query.GetPredicate().attribute);
    if (!axis)
    {
        cells.SetAll({0, m_cells});
        return cells;
    }
    const auto [begin, end] = axis->bins.Cover(query.GetPredicate());
    for (uint32_t slab = 0; slab < m_cells; slab += axis->stride * axis->bins.GetN())
    {
        cells.SetAll({slab + begin * axis->stride, slab + end * axis->stride});
    }
    return cells;
}

} // namespace ns3::discovery
