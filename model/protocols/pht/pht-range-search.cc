// SPDX-License-Identifier: GPL-2.0-only

#include "pht-range-search.h"

#include <deque>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** More would save rounds, but cost a lookup each where the tree is shallower than expected. */
constexpr std::size_t MAX_FIRST_CELLS = 32;

/** Of one node. A child that stays missing so long has been lost in a crash. */
constexpr uint32_t MAX_READS = 3;

} // namespace

PhtRangeSearch::PhtRangeSearch(CurveRegion region, const Hint& hint)
    : m_region(std::move(region))
{
    std::deque<Cell> cells;
    if (m_region.Touches(m_region.GetWhole()))
    {
        cells.push_back({m_region.GetWhole(), {}, 0});
    }
    std::vector<Cell> first;
    for (; !cells.empty(); cells.pop_front())
    {
        Cell& cell = cells.front();
        cell.hint = hint(cell.prefix);
        const bool deepest = cell.prefix.depth == PhtPrefix::MAX_DEPTH;
        const std::vector<Cell> halves = deepest ? std::vector<Cell>() : Halve(cell);
        const bool cuts = halves.size() == 2;
        if (deepest || (cuts && (cell.prefix.depth >= cell.hint ||
                                 first.size() + cells.size() >= MAX_FIRST_CELLS)))
        {
            first.push_back(cell);
        }
        else
        {
            cells.insert(cells.end(), halves.begin(), halves.end());
        }
    }
    for (const Cell& cell : first)
    {
        Resolve(cell);
    }
}

/** @return the halves that touch the region */
std::vector<PhtRangeSearch::Cell>
PhtRangeSearch::Halve(const Cell& cell) const
{
    std::vector<Cell> halves;
    for (const bool side : {false, true})
    {
        if (const CurveBox half = cell.box.GetHalf(side); m_region.Touches(half))
        {
            halves.push_back({half, cell.prefix.GetChild(side), cell.prefix.depth + 1});
        }
    }
    return halves;
}

/** Goes as far as the answers so far allow, and has the cell wait for the next that it needs. */
void
PhtRangeSearch::Resolve(const Cell& cell)
{
    PhtPathSearch path(cell.prefix.depth, cell.hint);
    while (const std::optional<uint32_t> depth = path.GetNext())
    {
        const PhtPrefix prefix = cell.prefix.GetAncestor(*depth);
        const Node& node = m_nodes[prefix];
        if (node.reading || node.reads == 0)
        {
            Read(prefix, cell);
            return;
        }
        if (!node.state)
        {
            return;
        }
        if (!node.state->exists)
        {
            path.GoUp();
        }
        else if (*depth == cell.prefix.depth)
        {
            const auto hasChild = node.state->hasChild;
            for (const Cell& half :
                 *depth < PhtPrefix::MAX_DEPTH ? Halve(cell) : std::vector<Cell>())
            {
                if (hasChild[half.prefix.bits % 2])
                {
                    Resolve(half);
                }
            }
            return;
        }
        else if (node.state->hasChild[cell.prefix.GetSide(*depth) ? 1 : 0])
        {
            path.GoDown();
        }
        else
        {
            return; // that node keeps all records of the cell
        }
    }
    if (path.GetAbsent() == 0)
    {
        return; // the tree is empty
    }
    // A parent names a child that says it does not exist. The older word may be out of date.
    const PhtPrefix child = cell.prefix.GetAncestor(path.GetAbsent());
    const PhtPrefix parent = child.GetAncestor(child.depth - 1);
    const PhtPrefix older = m_nodes[parent].asked < m_nodes[child].answered ? parent : child;
    if (m_nodes[older].reads < MAX_READS)
    {
        Read(older, cell);
    }
    else
    {
        m_failed = true;
    }
}

void
PhtRangeSearch::Read(const PhtPrefix& prefix, const Cell& cell)
{
    Node& node = m_nodes[prefix];
    node.waiting.push_back(cell);
    if (!std::exchange(node.reading, true))
    {
        ++node.reads;
        node.asked = ++m_clock;
        ++m_missing;
        m_reads.push_back(prefix);
    }
}

std::vector<PhtPrefix>
PhtRangeSearch::TakeReads()
{
    return std::exchange(m_reads, {});
}

void
PhtRangeSearch::NoteAnswer(const PhtPrefix& prefix, const std::optional<PhtNodeState>& state)
{
    Node& node = m_nodes.at(prefix);
    node.state = state;
    node.reading = false;
    node.answered = ++m_clock;
    --m_missing;
    m_failed |= !state;
    for (const Cell& cell : std::exchange(node.waiting, {}))
    {
        Resolve(cell);
    }
}

} // namespace ns3::discovery
