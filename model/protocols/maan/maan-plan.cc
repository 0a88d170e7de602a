// SPDX-License-Identifier: GPL-2.0-only

#include "maan-plan.h"

#include "ns3/discovery-locality-hash.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace ns3::discovery
{

namespace
{

using Walks = std::vector<Walk>;

RingKey
ToKey(uint64_t position)
{
    return RingKey{position} << 64;
}

std::optional<Walks>
PlanPredicate(const Predicate& predicate, const AttributeSpec& attribute, bool uniform)
{
    if (attribute.IsNumeric())
    {
        const AxisRange range = LocalityHash(attribute, uniform).Cover(predicate);
        return Walks{{predicate.attribute, {ToKey(range.first), ToKey(range.last) | UINT64_MAX}}};
    }
    if (!predicate.IsEquality())
    {
        return std::nullopt;
    }
    const RingKey key = GetMaanKey(attribute, predicate.lower->value, uniform);
    return Walks{{predicate.attribute, {key, key}}};
}

/** @return the share of the ring that the walks cover, and then their number */
std::pair<double, std::size_t>
GetCost(const Walks& walks)
{
    return {GetShareOfRing(walks), walks.size()};
}

std::optional<Walks>
PlanAnd(const std::vector<std::optional<Walks>>& operands)
{
    std::vector<Walks> choices;
    std::map<AttributeId, KeyRange> narrowed; // so that `x >= 1 and x <= 2` is one short walk
    for (const auto& walks : operands)
    {
        if (walks && walks->size() == 1)
        {
            KeyRange& keys = narrowed[walks->front().attribute];
            keys = {std::max(keys.first, walks->front().keys.first),
                    std::min(keys.last, walks->front().keys.last)};
        }
        else if (walks)
        {
            choices.push_back(*walks);
        }
    }
    for (const auto& [attribute, keys] : narrowed)
    {
        choices.push_back(keys.first <= keys.last ? Walks{{attribute, keys}} : Walks());
    }
    const auto best =
        std::min_element(choices.begin(), choices.end(), [](const Walks& a, const Walks& b) {
            return GetCost(a) < GetCost(b);
        });
    return best == choices.end() ? std::nullopt : std::optional(*best);
}

std::optional<Walks>
PlanOr(const std::vector<std::optional<Walks>>& operands)
{
    Walks all;
    for (const auto& walks : operands)
    {
        if (!walks)
        {
            return std::nullopt;
        }
        all.insert(all.end(), walks->begin(), walks->end());
    }
    std::sort(all.begin(), all.end(), [](const Walk& a, const Walk& b) {
        return std::tie(a.attribute, a.keys.first) < std::tie(b.attribute, b.keys.first);
    });
    Walks merged;
    for (const Walk& walk : all)
    {
        if (!merged.empty() && merged.back().attribute == walk.attribute &&
            walk.keys.first <= merged.back().keys.last)
        {
            merged.back().keys.last = std::max(merged.back().keys.last, walk.keys.last);
        }
        else
        {
            merged.push_back(walk);
        }
    }
    return merged;
}

} // namespace

RingKey
GetMaanKey(const AttributeSpec& attribute, const Value& value, bool uniform)
{
    return value.IsNumber() ? ToKey(LocalityHash(attribute, uniform).Locate(value))
                            : HashToKey(value.GetText());
}

std::optional<std::vector<Walk>>
PlanWalks(const Query& query, const Schema& schema, bool uniform)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        return PlanPredicate(query.GetPredicate(),
                             schema.Get(query.GetPredicate().attribute),
                             uniform);
    }
    std::vector<std::optional<Walks>> operands;
    for (const Query& operand : query.GetOperands())
    {
        operands.push_back(PlanWalks(operand, schema, uniform));
    }
    return query.GetKind() == Query::Kind::And ? PlanAnd(operands) : PlanOr(operands);
}

double
GetShareOfRing(const std::vector<Walk>& walks)
{
    double width = 0;
    for (const Walk& walk : walks)
    {
        width += static_cast<double>(walk.keys.last - walk.keys.first);
    }
    return width / static_cast<double>(LAST_KEY);
}

} // namespace ns3::discovery
