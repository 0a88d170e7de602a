// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NARROWING_H
#define DISCOVERY_NARROWING_H

#include "discovery-query.h"

namespace ns3::discovery
{

/**
 * Chooses the predicates under which an index must look to find all matches of a query: those of
 * the narrowest operand of each `and`, and of all operands of each `or`.
 * @param query the query
 * @param count gives the number of items that the index has under a predicate
 * @param plan gets the predicates
 * @return the sum of their numbers
 */
template <typename Count>
uint64_t
Narrow(const Query& query, const Count& count, std::vector<const Predicate*>& plan)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        plan.push_back(&query.GetPredicate());
        return count(query.GetPredicate());
    }
    const bool narrowest = query.GetKind() == Query::Kind::And;
    const std::size_t start = plan.size();
    uint64_t total = narrowest ? UINT64_MAX : 0;
    for (const Query& operand : query.GetOperands())
    {
        const std::size_t before = plan.size();
        const uint64_t cost = Narrow(operand, count, plan);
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

} // namespace ns3::discovery

#endif // DISCOVERY_NARROWING_H
