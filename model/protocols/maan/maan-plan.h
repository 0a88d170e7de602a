// SPDX-License-Identifier: GPL-2.0-only

#ifndef MAAN_PLAN_H
#define MAAN_PLAN_H

#include "ns3/discovery-query.h"
#include "ns3/discovery-ring-key.h"

namespace ns3::discovery
{

/** Keys to search in the index of one attribute. */
struct Walk
{
    AttributeId attribute; ///< the index
    KeyRange keys;         ///< the keys
};

/** @return the key of a value: by a locality-preserving hash for a number, by SHA-1 for a string */
RingKey GetMaanKey(const AttributeSpec& attribute, const Value& value, bool uniform);

/**
 * Chooses where to look: for an `and` the cheapest operand, and for an `or` all of them. There are
 * never more walks than predicates.
 * @return walks that together pass every match; nothing if only a broadcast would
 */
std::optional<std::vector<Walk>> PlanWalks(const Query& query, const Schema& schema, bool uniform);

/** @return the share of the ring that the walks cover; above 1 if they overlap */
double GetShareOfRing(const std::vector<Walk>& walks);

} // namespace ns3::discovery

#endif // MAAN_PLAN_H
