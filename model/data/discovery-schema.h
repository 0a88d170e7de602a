// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SCHEMA_H
#define DISCOVERY_SCHEMA_H

#include "discovery-distribution.h"
#include "discovery-value.h"

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace ns3::discovery
{

/** The position of an attribute in its schema. */
using AttributeId = uint16_t;

/** What an attribute holds. */
enum class AttributeType
{
    Real,
    Integer,
    String
};

/** How a bitmap index divides the values of an attribute. Bins are half-open. */
struct Binning
{
    static constexpr uint32_t DEFAULT_COUNT = 32; ///< bins, unless told otherwise
    static constexpr uint32_t MAX_COUNT = 4096;   ///< most bins an attribute

    /** The rule that places the cut points. */
    enum class Kind
    {
        EqualWidth,
        Logarithmic,
        CutPoints,
        Hashed
    };

    /** @return bins of one width over the domain */
    static Binning EqualWidth(uint32_t count = DEFAULT_COUNT);

    /** @return bins of one ratio of top to bottom; the domain must be positive */
    static Binning Logarithmic(uint32_t count = DEFAULT_COUNT);

    /** @return bins with equal shares of the sample; fewer if it has fewer distinct values */
    static Binning EqualDepth(std::vector<Value> sample, uint32_t count = DEFAULT_COUNT);

    /** @return one bin below the first cut and one from each cut on; the cuts must rise */
    static Binning CutPoints(std::vector<Value> cuts);

    /** @return bins chosen by a hash of the string; they prune for equality only */
    static Binning Hashed(uint32_t count = DEFAULT_COUNT);

    Kind kind{Kind::EqualWidth};   ///< the rule
    uint32_t count{DEFAULT_COUNT}; ///< the number of bins
    std::vector<Value> cuts;       ///< for Kind::CutPoints
};

/** One attribute of a schema. */
struct AttributeSpec
{
    /** @return whether the attribute holds numbers */
    bool IsNumeric() const
    {
        return type != AttributeType::String;
    }

    /** Throws InputError unless the value is a string or finite number, as the attribute is. */
    void CheckComparable(const Value& value) const;

    /** Throws InputError unless an item can hold the value. */
    void CheckStorable(const Value& value) const;

    std::string name;                        ///< as queries write it
    AttributeType type{AttributeType::Real}; ///< what it holds
    double min{0};    ///< bottom of the domain; lower values go to the first bin
    double max{1};    ///< top of the domain; higher values go to the last bin
    Binning binning;  ///< its bins
    std::string unit; ///< the unit of its numbers, or empty
    std::optional<Distribution> distribution{}; ///< of its numbers, for hashes that even them out
};

/** The attributes that all peers agree on. Whatever it cannot accept throws InputError. */
class Schema
{
  public:
    static constexpr uint32_t MAX_ATTRIBUTES = 4096; ///< most attributes

    /** Adds an attribute. @return this schema */
    Schema& Add(AttributeSpec attribute);

    /** Adds an attribute of real numbers. @return this schema */
    Schema& AddReal(std::string name,
                    double min,
                    double max,
                    Binning binning = Binning::EqualWidth(),
                    std::string unit = "");

    /** Adds an attribute of whole numbers. @return this schema */
    Schema& AddInteger(std::string name,
                       int64_t min,
                       int64_t max,
                       Binning binning = Binning::EqualWidth(),
                       std::string unit = "");

    /** Adds an attribute of strings. @return this schema */
    Schema& AddString(std::string name, Binning binning = Binning::Hashed());

    /** Says how the numbers of an attribute are spread. @return this schema */
    Schema& SetDistribution(std::string_view name, Distribution distribution);

    /** @return the number of attributes */
    AttributeId GetN() const
    {
        return static_cast<AttributeId>(m_attributes.size());
    }

    /** @return a schema of the first so many */
    Schema GetFirst(AttributeId count) const;

    /** @return the attribute */
    const AttributeSpec& Get(AttributeId id) const;

    /** @return the attribute that FindName() takes this name for */
    std::optional<AttributeId> Find(std::string_view name) const;

    /** @return what Find() gives, which must be something */
    AttributeId GetId(std::string_view name) const;

    /** @return the attributes in a list with commas between; for an empty one, the first few */
    std::vector<AttributeId> GetIds(const std::string& names, std::size_t few) const;

    /** @return whether all attributes, with their bins, are the same */
    bool operator==(const Schema& other) const;

  private:
    std::vector<AttributeSpec> m_attributes;
};

/** @return where the name stands, or else the only one alike but for case, gaps or a unit */
std::optional<std::size_t> FindName(const std::vector<std::string>& names, std::string_view name);

} // namespace ns3::discovery

#endif // DISCOVERY_SCHEMA_H
