// SPDX-License-Identifier: GPL-2.0-only

#include "item-finder.h"

#include <algorithm>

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
ItemFinder::NotifyChange(uint32_t item, AttributeId attribute, const Value& value)
{
    const auto found = m_columns.find(attribute);
    if (found == m_columns.end())
    {
        return;
    }
    Column& column = found->second;
    if (const Value* old = m_items[item]->Find(attribute))
    {
        std::vector<uint32_t>& members = column.members[column.bins.Locate(*old)];
        column.positions[members.back()] = column.positions[item];
        members[column.positions[item]] = members.back();
        members.pop_back();
    }
    Insert(column, item, value);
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

/** Adds the predicates whose bins must be searched. @return the items in those bins */
uint64_t
ItemFinder::Plan(const Query& query, std::vector<const Predicate*>& plan)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        plan.push_back(&query.GetPredicate());
        return Count(query.GetPredicate());
    }
    const bool narrowest = query.GetKind() == Query::Kind::And;
    const std::size_t start = plan.size();
    uint64_t total = narrowest ? UINT64_MAX : 0;
    for (const Query& operand : query.GetOperands())
    {
        const std::size_t before = plan.size();
        const uint64_t cost = Plan(operand, plan);
        if (!narrowest)
        {
            total += cost;
        }
        else if (cost < total)
        {
            total = cost;
            plan.erase(plan.begin() + start, plan.begin() + before);
        }
        else
        {
            plan.resize(before);
        }
    }
    return total;
}

std::vector<uint32_t>
ItemFinder::Find(const Query& query, const std::function<bool(const Item&)>& test)
{
    std::vector<const Predicate*> plan;
    Plan(query, plan);
    std::vector<uint32_t> found;
    for (const Predicate* predicate : plan)
    {
        const Column& column = GetColumn(predicate->attribute);
        const BitRange bins = column.bins.Cover(*predicate);
        for (uint32_t bin = bins.begin; bin < bins.end; ++bin)
        {
            std::copy_if(column.members[bin].begin(),
                         column.members[bin].end(),
                         std::back_inserter(found),
                         [&](uint32_t item) { return test(*m_items[item]); });
        }
    }
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

} // namespace ns3::discovery
