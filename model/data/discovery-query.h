// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_H
#define DISCOVERY_QUERY_H

#include "discovery-item.h"

namespace ns3::discovery
{

/** One end of a range. */
struct Bound
{
    Value value;    ///< where the range ends
    bool inclusive; ///< whether the value itself is inside
};

/** A test of one attribute: a range, or the prefix of a string. */
struct Predicate
{
    /** @return whether the value passes */
    bool Accepts(const Value& value) const;

    /** @return whether exactly one value passes */
    bool IsEquality() const;

    /** @return the least and the greatest number, or whole number, that a range accepts */
    std::pair<double, double> GetEnds(bool whole) const;

    AttributeId attribute{0};   ///< the attribute tested
    std::optional<Bound> lower; ///< the bottom of the range, or the prefix
    std::optional<Bound> upper; ///< the top of the range
    bool prefix{false};         ///< whether `lower` is a prefix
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

    /** @return whether the item matches; one without an attribute fails its predicates */
    bool Matches(const Item& item) const;

    /** Throws InputError unless every predicate suits its attribute. */
    void Check(const Schema& schema) const;

    /** @return text that ParseQuery() reads back as the same query */
    std::string ToString(const Schema& schema) const;

  private:
    Kind m_kind{Kind::Predicate};
    uint32_t m_depth{0};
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

  private:
    Query Checked(Predicate predicate) const;

    const Schema& m_schema;
    AttributeId m_attribute;
};

/** @return whether the character may stand in an attribute name without backticks */
bool IsNameCharacter(char c);

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_H
