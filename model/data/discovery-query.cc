// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-query.h"

#include "discovery-error.h"
#include "text.h"
#include "units.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::discovery
{

namespace
{

std::string
FormatName(const std::string& name)
{
    const std::string lower = ToLower(name);
    if (std::all_of(name.begin(), name.end(), IsNameCharacter) && !IsDigit(name[0]) &&
        name[0] != '.' && FindCurrencyAtStart(name).empty() &&
        name.find("\xc2\xa0") == std::string::npos && lower != "and" && lower != "or")
    {
        return name;
    }
    std::string quoted = "`";
    for (char c : name)
    {
        quoted.append(c == '`' || c == '\\' ? "\\" : "").push_back(c);
    }
    return quoted + '`';
}

std::string
FormatPredicate(const Predicate& predicate, const Schema& schema)
{
    const std::string name = FormatName(schema.Get(predicate.attribute).name);
    const auto& lower = predicate.lower;
    const auto& upper = predicate.upper;
    if (!lower && (!upper || predicate.prefix))
    {
        throw InputError("the test of " + name + " has no bound");
    }
    if (predicate.prefix || predicate.IsEquality())
    {
        std::string text = name + " = " + lower->value.ToString();
        return predicate.prefix ? text.insert(text.size() - 1, "*") : text;
    }
    if (!upper)
    {
        return name + (lower->inclusive ? " >= " : " > ") + lower->value.ToString();
    }
    return (lower ? lower->value.ToString() + (lower->inclusive ? " <= " : " < ") : "") + name +
           (upper->inclusive ? " <= " : " < ") + upper->value.ToString();
}

std::string
FormatSelection(const Selection& selection, const Schema& schema)
{
    std::string text;
    if (selection.orderBy)
    {
        text = " order by " + FormatName(schema.Get(*selection.orderBy).name) +
               (selection.lowestFirst ? " asc" : " desc");
    }
    return selection.limit > 0 ? text + " limit " + std::to_string(selection.limit) : text;
}

void
CheckPredicate(const Predicate& predicate, const AttributeSpec& attribute)
{
    const auto& lower = predicate.lower;
    const auto& upper = predicate.upper;
    if (lower)
    {
        attribute.CheckComparable(lower->value);
    }
    if (upper)
    {
        attribute.CheckComparable(upper->value);
    }
    if (!lower && !upper)
    {
        throw InputError("a range of " + Quote(attribute.name) + " needs at least one end");
    }
    if (predicate.prefix && (upper || attribute.IsNumeric()))
    {
        throw InputError("a prefix of " + Quote(attribute.name) + " must be a single string");
    }
    if (lower && upper && upper->value < lower->value)
    {
        throw InputError("the range of " + Quote(attribute.name) + " runs backwards, from " +
                         lower->value.ToString() + " to " + upper->value.ToString());
    }
}

Query
CombineTwo(Query::Kind kind, Query a, Query b)
{
    std::vector<Query> operands;
    operands.push_back(std::move(a));
    operands.push_back(std::move(b));
    return Query::Combine(kind, std::move(operands));
}

} // namespace

bool
Predicate::Accepts(const Value& value) const
{
    if (prefix)
    {
        const std::string& start = lower->value.GetText();
        return value.GetText().compare(0, start.size(), start) == 0;
    }
    if (lower && (lower->inclusive ? value < lower->value : !(lower->value < value)))
    {
        return false;
    }
    return !upper || (upper->inclusive ? !(upper->value < value) : value < upper->value);
}

bool
Predicate::IsEquality() const
{
    return lower && upper && lower->inclusive && upper->inclusive && lower->value == upper->value;
}

std::optional<Predicate>
Predicate::Intersect(const Predicate& other) const
{
    Predicate both = *this;
    if (other.lower && (!lower || lower->value < other.lower->value ||
                        (lower->value == other.lower->value && lower->inclusive)))
    {
        both.lower = other.lower;
    }
    if (other.upper && (!upper || other.upper->value < upper->value ||
                        (upper->value == other.upper->value && upper->inclusive)))
    {
        both.upper = other.upper;
    }
    const bool empty =
        both.lower && both.upper && !(both.lower->value < both.upper->value) && !both.IsEquality();
    return empty ? std::nullopt : std::optional(both);
}

std::pair<double, double>
Predicate::GetEnds(bool whole) const
{
    constexpr double MAX = std::numeric_limits<double>::max();
    auto getEnd = [](const std::optional<Bound>& bound, double inwards) {
        if (!bound)
        {
            return -inwards;
        }
        const double number = bound->value.GetNumber();
        return bound->inclusive ? number : std::nextafter(number, inwards);
    };
    const double low = getEnd(lower, MAX);
    const double high = getEnd(upper, -MAX);
    return {whole ? std::ceil(low) : low, whole ? std::floor(high) : high};
}

Query::Query(Predicate predicate)
    : m_predicate(std::move(predicate))
{
}

Query
Query::Combine(Kind kind, std::vector<Query> operands)
{
    if (kind == Kind::Predicate || operands.empty())
    {
        throw InputError("only one or more queries can be joined, by 'and' or by 'or'");
    }
    if (operands.size() == 1)
    {
        return std::move(operands.front());
    }
    Query query;
    query.m_kind = kind;
    for (Query& operand : operands)
    {
        if (!operand.m_selection.IsPlain())
        {
            throw InputError("a limit or an order belongs to a whole query, not to a part");
        }
        if (operand.m_kind == kind)
        {
            query.m_depth = std::max(query.m_depth, operand.m_depth);
            for (Query& inner : operand.m_operands)
            {
                query.m_operands.push_back(std::move(inner));
            }
        }
        else
        {
            query.m_depth = std::max(query.m_depth, operand.m_depth + 1);
            query.m_operands.push_back(std::move(operand));
        }
    }
    if (query.m_depth > MAX_DEPTH)
    {
        throw InputError("a query nests at most " + std::to_string(MAX_DEPTH) + " deep");
    }
    return query;
}

Query
Query::Select(const Selection& selection) const
{
    Query query = *this;
    query.m_selection = selection;
    return query;
}

bool
Query::Matches(const Item& item) const
{
    if (m_kind == Kind::Predicate)
    {
        const Value* value = item.Find(m_predicate.attribute);
        return value != nullptr && m_predicate.Accepts(*value);
    }
    auto matches = [&item](const Query& operand) { return operand.Matches(item); };
    return m_kind == Kind::And ? std::all_of(m_operands.begin(), m_operands.end(), matches)
                               : std::any_of(m_operands.begin(), m_operands.end(), matches);
}

void
Query::Check(const Schema& schema) const
{
    if (m_selection.orderBy)
    {
        schema.Get(*m_selection.orderBy);
    }
    if (m_kind == Kind::Predicate)
    {
        CheckPredicate(m_predicate, schema.Get(m_predicate.attribute));
    }
    for (const Query& operand : m_operands)
    {
        operand.Check(schema);
    }
}

std::string
Query::ToString(const Schema& schema) const
{
    if (m_kind == Kind::Predicate)
    {
        return FormatPredicate(m_predicate, schema) + FormatSelection(m_selection, schema);
    }
    std::vector<std::string> pieces;
    for (const Query& operand : m_operands)
    {
        const std::string text = operand.ToString(schema);
        pieces.push_back(operand.m_kind == Kind::Or ? "(" + text + ")" : text);
    }
    return Join(pieces, m_kind == Kind::And ? " and " : " or ") +
           FormatSelection(m_selection, schema);
}

Query
operator&&(Query a, Query b)
{
    return CombineTwo(Query::Kind::And, std::move(a), std::move(b));
}

Query
operator||(Query a, Query b)
{
    return CombineTwo(Query::Kind::Or, std::move(a), std::move(b));
}

Where::Where(const Schema& schema, std::string_view attribute)
    : m_schema(schema),
      m_attribute(schema.GetId(attribute))
{
}

Query
Where::Equals(const Value& value) const
{
    return Between(value, value);
}

Query
Where::AtLeast(Value value) const
{
    return InRange(Bound{std::move(value), true}, std::nullopt);
}

Query
Where::AtMost(Value value) const
{
    return InRange(std::nullopt, Bound{std::move(value), true});
}

Query
Where::Above(Value value) const
{
    return InRange(Bound{std::move(value), false}, std::nullopt);
}

Query
Where::Below(Value value) const
{
    return InRange(std::nullopt, Bound{std::move(value), false});
}

Query
Where::Between(Value low, Value high) const
{
    return InRange(Bound{std::move(low), true}, Bound{std::move(high), true});
}

Query
Where::StartsWith(std::string prefix) const
{
    return Checked({m_attribute, Bound{std::move(prefix), true}, std::nullopt, true});
}

Query
Where::InRange(std::optional<Bound> lower, std::optional<Bound> upper) const
{
    return Checked({m_attribute, std::move(lower), std::move(upper), false});
}

Selection
Where::Highest(uint32_t limit) const
{
    return {limit, m_attribute, false};
}

Selection
Where::Lowest(uint32_t limit) const
{
    return {limit, m_attribute, true};
}

Query
Where::Checked(Predicate predicate) const
{
    CheckPredicate(predicate, m_schema.Get(m_attribute));
    return Query(std::move(predicate));
}

bool
IsNameCharacter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || IsDigit(c) || c == '_' || c == '.' ||
           static_cast<unsigned char>(c) >= 0x80;
}

} // namespace ns3::discovery
