// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_STAGES_H
#define DISCOVERY_STAGES_H

#include "ns3/discovery-bins.h"

#include <functional>

namespace ns3::discovery
{

/**
 * A cheaper form of a query with a limit. The origin sends out ever wider ones until it has enough
 * matches, and the query itself if none gives them.
 */
struct Stage
{
    Query query;         ///< whatever matches it ranks no lower than whatever does not
    uint32_t maxHops{0}; ///< the most forwards between neighbours; 0 for any
    double size{1};      ///< about proportional to its matches
};

/** @return stages for any few matches, which look ever further round the origin */
std::vector<Stage> PlanStagesByHops(const Query& query);

/** @return stages that take ever more of the attribute's bins, from the best end of the query on */
std::vector<Stage> PlanStagesByValue(const Query& query, AttributeId attribute, const Bins& bins);

/**
 * For any few matches. If all lookups began at one end of the range, all would find the same items.
 * @param query has a limit and no order
 * @param attribute is numeric
 * @param bins of the attribute
 * @param distribution of its values, if known
 * @param place the share of the values in the query's range that lie below the first stage
 * @return stages that take ever more bins, from there towards the farther end of the range
 */
std::vector<Stage> PlanStagesFromPlace(const Query& query,
                                       AttributeId attribute,
                                       const Bins& bins,
                                       const std::optional<Distribution>& distribution,
                                       double place);

/**
 * For an index that orders items by a numeric attribute.
 * @param query has a limit
 * @param attribute by which the query is ordered, if it has an order
 * @param spec of that attribute
 * @param bins into which the index can cut it; if absent, it can tell all values apart
 * @param draw gives a random number between 0 and 1
 * @return the stages by value, or for a query without an order those from a random place
 */
std::vector<Stage> PlanStagesOnAxis(const Query& query,
                                    AttributeId attribute,
                                    AttributeSpec spec,
                                    std::optional<Bins> bins,
                                    const std::function<double()>& draw);

/** @return the stage after one that left too few matches; `stages.size()` for the query itself */
std::size_t ChooseNextStage(const std::vector<Stage>& stages, std::size_t done, std::size_t found);

} // namespace ns3::discovery

#endif // DISCOVERY_STAGES_H
