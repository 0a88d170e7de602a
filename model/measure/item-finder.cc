// SPDX-License-Identifier: GPL-2.0-only

#include "item-finder.h"

#include "model/data/narrowing.h"

#include "ns3/discovery-hot-memory.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace ns3::discovery
{

ItemFinder::ItemFinder(const std::vector<const Item*>& items, Binner binner)
    : m_items(items),
      m_binner(std::move(binner))
{
}

void
ItemFinder::Insert(Column& column, uint32_t item, const Value& value)
{
    std::vector<uint32_t>& members = column.members[column.bins.Locate(value)];
    column.positions[item] = members.size();
    members.push_back(item);
}

ItemFinder::Column&
ItemFinder::GetColumn(AttributeId attribute)
{
    if (const auto found = m_columns.find(attribute); found != m_columns.end())
    {
        return found->second;
    }
    Column& column =
        m_columns.emplace(attribute, Column{m_binner(attribute), {}, {}}).first->second;
    column.members.resize(column.bins.GetN());
    column.positions.resize(m_items.size());
    for (uint32_t item = 0; item < m_items.size(); ++item)
    {
        if (const Value* value = m_items[item]->Find(attribute))
        {
            Insert(column, item, *value);
        }
    }
    return column;
}

void
ItemFinder::NotifyChange(uint32_t item, const Item& values)
{
    for (auto& [attribute, column] : m_columns)
    {
        const Value* old = m_items[item]->Find(attribute);
        const Value* value = values.Find(attribute);
        if (old && value && *old == *value)
        {
            continue;
        }
        if (old)
        {
            std::vector<uint32_t>& members = column.members[column.bins.Locate(*old)];
            column.positions[members.back()] = column.positions[item];
            members[column.positions[item]] = members.back();
            members.pop_back();
        }
        if (value)
        {
            column.positions.resize(m_items.size());
            Insert(column, item, *value);
        }
    }
}

uint64_t
ItemFinder::Count(const Predicate& predicate)
{
    const Column& column = GetColumn(predicate.attribute);
    const BitRange bins = column.bins.Cover(predicate);
    uint64_t count = 0;
    for (uint32_t bin = bins.begin; bin < bins.end; ++bin)
    {
        count += column.members[bin].size();
    }
    return count;
}

/** @return the items in the bins that the predicates cover, each once */
std::vector<uint32_t>
ItemFinder::Collect(const std::vector<const Predicate*>& predicates)
{
    std::vector<std::tuple<AttributeId, uint32_t, uint32_t>> ranges;
    ranges.reserve(predicates.size());
    for (const Predicate* predicate : predicates)
    {
        const BitRange bins = GetColumn(predicate->attribute).bins.Cover(*predicate);
        ranges.emplace_back(predicate->attribute, bins.begin, bins.end);
    }
    std::sort(ranges.begin(), ranges.end());
    std::vector<uint32_t> items;
    const Column* column = nullptr;
    uint32_t bin = 0; // the ranges may overlap
    for (const auto& [attribute, begin, end] : ranges)
    {
        const Column* previous = std::exchange(column, &GetColumn(attribute));
        for (bin = column == previous ? std::max(bin, begin) : begin; bin < end; ++bin)
        {
            items.insert(items.end(), column->members[bin].begin(), column->members[bin].end());
        }
    }
    if (m_columns.size() > 1 && ranges.size() > 1) // an item may be in a bin of each attribute
    {
        std::sort(items.begin(), items.end());
        items.erase(std::unique(items.begin(), items.end()), items.end());
    }
    return items;
}

std::vector<uint32_t>
ItemFinder::Find(const Query& query, const std::function<bool(const Item&)>& test)
{
    std::vector<const Predicate*> plan;
    Narrow(
        query,
        [this](const Predicate& predicate) { return Count(predicate); },
        plan);
    std::vector<uint32_t> found;
    detail::VisitAhead(
        Collect(plan),
        [this](uint32_t item) { detail::PrefetchWhole(m_items[item]); },
        [&](uint32_t item) {
            if (test(*m_items[item]))
            {
                found.push_back(item);
            }
        });
    std::sort(found.begin(), found.end());
    return found;
}

} // namespace ns3::discovery
