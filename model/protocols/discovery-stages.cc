// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-stages.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

/** A stage aims at so many times the limit, as one too small costs a round trip. */
constexpr double STAGE_MARGIN = 2;

/** After an empty stage, the next is so many times as large. */
constexpr double MAX_STAGE_GROWTH = 16;

/** The first stage by value is sized for so many items, spread evenly. */
constexpr double PRESUMED_ITEMS = 10'000;

constexpr uint32_t MAX_STAGE_HOPS = 16;

/** @return the least range of bins that holds the attribute of every match which has it */
BitRange
FindHull(const Query& query, AttributeId attribute, const Bins& bins)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        const Predicate& predicate = query.GetPredicate();
        return predicate.attribute == attribute ? bins.Cover(predicate) : BitRange{0, bins.GetN()};
    }
    const bool all = query.GetKind() == Query::Kind::And;
    BitRange hull = all ? BitRange{0, bins.GetN()} : BitRange{bins.GetN(), 0};
    for (const Query& operand : query.GetOperands())
    {
        const auto [begin, end] = FindHull(operand, attribute, bins);
        hull = all ? BitRange{std::max(hull.begin, begin), std::min(hull.end, end)}
                   : BitRange{std::min(hull.begin, begin), std::max(hull.end, end)};
    }
    return hull;
}

/** @return about the share of a bin of the attribute that the query leaves */
double
FindShare(const Query& query, AttributeId attribute, const Bins& bins, uint32_t bin)
{
    const auto [begin, end] = FindHull(query, attribute, bins);
    if (bin < begin || bin >= end)
    {
        return 0;
    }
    if (query.GetKind() == Query::Kind::Predicate)
    {
        const Predicate& predicate = query.GetPredicate();
        return predicate.attribute == attribute ? bins.GetShareInside(bin, predicate) : 1;
    }
    std::vector<double> shares;
    for (const Query& operand : query.GetOperands())
    {
        shares.push_back(FindShare(operand, attribute, bins, bin));
    }
    const auto [least, most] = std::minmax_element(shares.begin(), shares.end());
    return query.GetKind() == Query::Kind::And ? *least : *most;
}

/**
 * A bitmap passes two ranges of one attribute even if different items meet them, so the bound must
 * go into the query's own ranges.
 * @return the query with the bound, or nothing if they cannot both hold
 */
std::optional<Query>
Restrict(const Query& query, const Predicate& bound)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        const Predicate& own = query.GetPredicate();
        if (own.attribute != bound.attribute || own.prefix)
        {
            return Query(own) && Query(bound);
        }
        const auto both = own.Intersect(bound);
        return both ? std::optional(Query(*both)) : std::nullopt;
    }
    const bool all = query.GetKind() == Query::Kind::And;
    bool bounded = !all;
    std::vector<Query> operands;
    for (const Query& operand : query.GetOperands())
    {
        if (all && operand.GetKind() == Query::Kind::Predicate &&
            operand.GetPredicate().attribute != bound.attribute)
        {
            operands.push_back(operand);
        }
        else if (const auto restricted = Restrict(operand, bound))
        {
            operands.push_back(*restricted);
            bounded = true;
        }
        else if (all)
        {
            return std::nullopt;
        }
    }
    if (!bounded)
    {
        operands.emplace_back(bound);
    }
    return operands.empty() ? std::nullopt
                            : std::optional(Query::Combine(query.GetKind(), std::move(operands)));
}

/** @return stages of ever more bins from the first on, up to half of those that the query covers */
std::vector<Stage>
PlanWindows(const Query& query,
            AttributeId attribute,
            const Bins& bins,
            uint32_t first,
            bool upwards)
{
    std::vector<Stage> stages;
    const Selection& selection = query.GetSelection();
    if (bins.GetCuts().empty() || query.GetDepth() == Query::MAX_DEPTH || selection.limit == 0)
    {
        return stages;
    }
    const auto [begin, end] = FindHull(query, attribute, bins);
    const double edge = FindShare(query, attribute, bins, first);
    const double least = STAGE_MARGIN * selection.limit / PRESUMED_ITEMS * bins.GetN();
    for (auto width = static_cast<uint64_t>(std::ceil(least)); begin + 2 * width <= end; width *= 2)
    {
        const uint64_t low = upwards ? first : first + 1 - width;
        Predicate bound{attribute, std::nullopt, std::nullopt, false};
        if (low > begin)
        {
            bound.lower = Bound{bins.GetCuts()[low - 1], true};
        }
        if (low + width < end)
        {
            bound.upper = Bound{bins.GetCuts()[low + width - 1], false};
        }
        if (const auto restricted = Restrict(query, bound))
        {
            stages.push_back(
                {restricted->Select(selection), 0, static_cast<double>(width - 1) + edge});
        }
    }
    return stages;
}

} // namespace

std::vector<Stage>
PlanStagesByHops(const Query& query)
{
    std::vector<Stage> stages;
    for (uint32_t hops = 1; hops <= MAX_STAGE_HOPS; ++hops)
    {
        if (const double peers = std::exp2(hops); peers >= query.GetSelection().limit)
        {
            stages.push_back({query, hops, peers});
        }
    }
    return stages;
}

std::vector<Stage>
PlanStagesByValue(const Query& query, AttributeId attribute, const Bins& bins)
{
    const BitRange hull = FindHull(query, attribute, bins);
    const bool upwards = query.GetSelection().lowestFirst;
    return PlanWindows(query, attribute, bins, upwards ? hull.begin : hull.end - 1, upwards);
}

std::vector<Stage>
PlanStagesFromPlace(const Query& query,
                    AttributeId attribute,
                    const Bins& bins,
                    const std::optional<Distribution>& distribution,
                    double place)
{
    const BitRange hull = FindHull(query, attribute, bins);
    if (bins.GetCuts().empty() || hull.begin >= hull.end)
    {
        return {};
    }
    auto getShareBelow = [&](uint32_t bin) {
        return !distribution || bin == 0 || bin == bins.GetN()
                   ? static_cast<double>(bin) / bins.GetN()
                   : distribution->GetCdf(
                         std::nextafter(bins.GetCuts()[bin - 1].GetNumber(), -HUGE_VAL));
    };
    const double bottom = getShareBelow(hull.begin);
    const double wanted = bottom + place * (getShareBelow(hull.end) - bottom);
    uint32_t first = hull.begin;
    for (uint32_t beyond = hull.end; first + 1 < beyond;)
    {
        const uint32_t middle = (first + beyond) / 2;
        (getShareBelow(middle) <= wanted ? first : beyond) = middle;
    }
    return PlanWindows(query, attribute, bins, first, 2 * first < hull.begin + hull.end);
}

std::vector<Stage>
PlanStagesOnAxis(const Query& query,
                 AttributeId attribute,
                 AttributeSpec spec,
                 std::optional<Bins> bins,
                 const std::function<double()>& draw)
{
    if (!bins)
    {
        spec.binning = Binning::EqualWidth();
        bins.emplace(spec, Bins::GetCapacity(spec));
    }
    return query.GetSelection().orderBy
               ? PlanStagesByValue(query, attribute, *bins)
               : PlanStagesFromPlace(query, attribute, *bins, spec.distribution, draw());
}

std::size_t
ChooseNextStage(const std::vector<Stage>& stages, std::size_t done, std::size_t found)
{
    const double wanted = STAGE_MARGIN * stages[done].query.GetSelection().limit;
    const double growth = found == 0
                              ? MAX_STAGE_GROWTH
                              : std::min(MAX_STAGE_GROWTH, wanted / static_cast<double>(found));
    // The widest stage is never left out: in skewed data it is far cheaper than the whole query.
    std::size_t next = done + 1;
    while (next + 1 < stages.size() && stages[next].size < stages[done].size * growth)
    {
        ++next;
    }
    return next;
}

} // namespace ns3::discovery
