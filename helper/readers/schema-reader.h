// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SCHEMA_READER_H
#define DISCOVERY_SCHEMA_READER_H

#include "discovery-reading-options.h"

#include "ns3/discovery-schema.h"

#include <map>

namespace ns3::discovery
{

/** What a synthetic update does to the value of an attribute. */
enum class ChangeRule
{
    Never,  ///< it leaves the attribute alone
    Redraw, ///< it draws a new value from the attribute's distribution
    Drift   ///< it moves the value's quantile by a small step
};

/** The whole numbers from 1, of which k has a weight of k to the power of -`skew`. */
struct Zipf
{
    static constexpr uint32_t MAX_COUNT = 10'000'000; ///< most numbers
    static constexpr double MAX_SKEW = 100;           ///< beyond which only 1 would come up

    uint32_t count; ///< of the numbers
    double skew;    ///< 0 makes them equally likely
};

/** What is known of an attribute before its data is seen. The data decides the rest. */
struct AttributeOutline
{
    /**
     * @param sample the attribute's values
     * @param defaultRule for numbers, if the outline has none; strings get equal depth
     * @param defaultCount bins, if the outline does not say
     * @return the whole attribute
     */
    AttributeSpec Complete(const std::vector<Value>& sample,
                           BinRule defaultRule,
                           uint32_t defaultCount) const;

    std::string name;                             ///< the column or trace that it stands for
    std::optional<AttributeType> type{};          ///< what it holds
    std::optional<double> min{};                  ///< the bottom of its domain
    std::optional<double> max{};                  ///< the top of its domain
    std::string unit{};                           ///< of its numbers
    std::optional<BinRule> rule{};                ///< for its bins
    std::optional<uint32_t> bins{};               ///< how many
    std::optional<std::vector<Value>> cuts{};     ///< in place of a rule and a number
    std::optional<Distribution> distribution{};   ///< of its numbers
    std::optional<ChangeRule> change{};           ///< what synthetic updates do to it
    double drift{0};                              ///< the deviation of a step of ChangeRule::Drift
    std::optional<double> changeRate{};           ///< of its updates, relative to the others'
    std::optional<Zipf> zipf{};                   ///< in place of a distribution
    std::map<std::string, double> correlations{}; ///< of its ranks with those of other attributes
};

/** @return the attributes that a schema file lists; throws InputError */
std::vector<AttributeOutline> ReadSchemaFile(const std::string& path);

} // namespace ns3::discovery

#endif // DISCOVERY_SCHEMA_READER_H
