// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_H
#define DISCOVERY_QUERY_H

#include "discovery-item.h"

namespace ns3::discovery
{

/** One end of a range. */
struct Bound
{
    Value value;          ///< where the range ends
    bool inclusive{true}; ///< whether the value itself is inside
};

/** A test of one attribute: a range, or the prefix of a string. */
struct Predicate
{
    /** @return whether the value passes */
    bool Accepts(const Value& value) const;

    /** @return whether exactly one value passes */
    bool IsEquality() const;

    /** @return what this range and another of its attribute both accept; nothing if none is left */
    std::optional<Predicate> Intersect(const Predicate& other) const;

    /** @return the least and the greatest number, or whole number, that a range accepts */
    std::pair<double, double> GetEnds(bool whole) const;

    AttributeId attribute{0};   ///< the attribute tested
    std::optional<Bound> lower; ///< the bottom of the range, or the prefix
    std::optional<Bound> upper; ///< the top of the range
    bool prefix{false};         ///< whether `lower` is a prefix
};

/** Which of a query's matches are wanted: all, any few, or the best few. */
struct Selection
{
    /** @return a selection of any so many */
    static Selection Any(uint32_t limit)
    {
        return {limit, std::nullopt, false};
    }

    /** @return whether it takes all matches, in no order */
    bool IsPlain() const
    {
        return limit == 0 && !orderBy;
    }

    /** @return the value by which an item ranks, or null */
    const Value* GetRank(const Item& item) const
    {
        return orderBy ? item.Find(*orderBy) : nullptr;
    }

    /** @return whether the first rank is strictly the better; null is the worst */
    bool Prefers(const Value* a, const Value* b) const
    {
        return a != nullptr && (b == nullptr || (lowestFirst ? *a < *b : *b < *a));
    }

    uint32_t limit{0};                  ///< the most matches; 0 for all
    std::optional<AttributeId> orderBy; ///< by which they rank
    bool lowestFirst{false};            ///< or else the highest value is the best
};

/** Predicates joined by `and` and `or`. Build one with Where or ParseQuery(). */
class Query
{
  public:
    static constexpr uint32_t MAX_DEPTH = 64; ///< deepest alternation of `and` and `or`

    /** What the top of the query is. */
    enum class Kind
    {
        Predicate,
        And,
        Or
    };

    /** A query of one predicate. */
    explicit Query(Predicate predicate = {});

    /** @return the operands, at least one, joined by Kind::And or Kind::Or */
    static Query Combine(Kind kind, std::vector<Query> operands);

    /** @return what the top of the query is */
    Kind GetKind() const
    {
        return m_kind;
    }

    /** @return the predicate of a Kind::Predicate */
    const Predicate& GetPredicate() const
    {
        return m_predicate;
    }

    /** @return the operands of a Kind::And or Kind::Or */
    const std::vector<Query>& GetOperands() const
    {
        return m_operands;
    }

    /** @return the levels of `and` and `or` */
    uint32_t GetDepth() const
    {
        return m_depth;
    }

    /** @return this query, for those matches only; it can then be joined with no other */
    Query Select(const Selection& selection) const;

    /** @return which matches are wanted */
    const Selection& GetSelection() const
    {
        return m_selection;
    }

    /** @return whether the item matches; one without an attribute fails its predicates */
    bool Matches(const Item& item) const;

    /** Throws InputError unless every predicate suits its attribute. */
    void Check(const Schema& schema) const;

    /** @return text that ParseQuery() reads back as the same query */
    std::string ToString(const Schema& schema) const;

  private:
    Kind m_kind{Kind::Predicate};
    uint32_t m_depth{0};
    Selection m_selection;
    Predicate m_predicate;
    std::vector<Query> m_operands;
};

/** @return a query for what matches both */
Query operator&&(Query a, Query b);

/** @return a query for what matches either */
Query operator||(Query a, Query b);

/**
 * Builds queries in C++. A name or value that does not suit the schema throws InputError.
 *
 * @code
 * Query query = Where(schema, "cpu").AtLeast(2) && Where(schema, "os").Equals("Linux");
 * @endcode
 */
class Where
{
  public:
    /** Chooses the attribute. The schema must outlive this object. */
    Where(const Schema& schema, std::string_view attribute);

    Query Equals(const Value& value) const;     ///< @return `attribute = value`
    Query AtLeast(Value value) const;           ///< @return `attribute >= value`
    Query AtMost(Value value) const;            ///< @return `attribute <= value`
    Query Above(Value value) const;             ///< @return `attribute > value`
    Query Below(Value value) const;             ///< @return `attribute < value`
    Query Between(Value low, Value high) const; ///< @return `low <= attribute <= high`
    Query StartsWith(std::string prefix) const; ///< @return `attribute = "prefix*"`

    /** @return a range with these ends, of which one may be absent */
    Query InRange(std::optional<Bound> lower, std::optional<Bound> upper) const;

    Selection Highest(uint32_t limit) const; ///< @return `order by attribute desc limit`
    Selection Lowest(uint32_t limit) const;  ///< @return `order by attribute asc limit`

  private:
    Query Checked(Predicate predicate) const;

    const Schema& m_schema;
    AttributeId m_attribute;
};

/** @return whether the character may stand in an attribute name without backticks */
bool IsNameCharacter(char c);

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_H
