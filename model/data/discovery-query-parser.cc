// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-query-parser.h"

#include "query-lexer.h"
#include "text.h"
#include "units.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::discovery
{

namespace
{

using Kind = QueryToken::Kind;

std::size_t
CountCharacters(std::string_view text)
{
    return text.size() - std::count_if(text.begin(), text.end(), IsContinuationByte);
}

std::string
PointAt(std::string_view text, std::size_t offset, const std::string& cause)
{
    const std::size_t column = CountCharacters(text.substr(0, offset)) + 1;
    std::size_t first = offset > 100 ? offset - 100 : 0;
    while (first < offset && IsContinuationByte(text[first]))
    {
        ++first;
    }
    std::string shown(text.substr(first, 200));
    std::replace_if(
        shown.begin(),
        shown.end(),
        [](unsigned char c) { return c < ' '; },
        ' ');
    return "column " + std::to_string(column) + ": " + cause + "\n  " + shown + "\n  " +
           std::string(CountCharacters(text.substr(first, offset - first)), ' ') + "^";
}

/** @return a number written with a unit, in the attribute's own */
double
ToAttributeUnit(double number, const std::string& symbol, const AttributeSpec& attribute)
{
    const Unit written = FindUnit(symbol).value();
    if (const auto own = FindUnit(attribute.unit))
    {
        if (own->base != written.base)
        {
            throw InputError(Quote(attribute.name) + " is in " + attribute.unit + ", which " +
                             symbol + " does not convert to");
        }
        return ConvertUnit(number, written, *own);
    }
    // Without a stated unit the values can only be in the base unit. A bound far off their scale
    // shows that they are not, and would match all or nothing without a word.
    const double inBase = ConvertUnit(number, written, {written.base, 1});
    const double scale = std::max(std::abs(attribute.min), std::abs(attribute.max));
    const bool fractions = written.base == "%" && scale <= 1;
    if (written.factor < 1 || std::abs(inBase) > 10 * scale || fractions)
    {
        throw InputError(Quote(attribute.name) + " has no unit, and its values do not look like " +
                         std::string(written.base) +
                         "; write a plain number or give the attribute a unit");
    }
    return inBase;
}

class Parser
{
  public:
    Parser(std::string_view text, const Schema& schema)
        : m_text(text),
          m_schema(schema),
          m_lexer(text),
          m_next(m_lexer.Next())
    {
    }

    Query ParseAll()
    {
        Query query = ParseJoined(Query::Kind::Or, 0);
        const Selection selection = ParseSelection();
        Expect({Kind::End},
               selection.IsPlain() ? "'and', 'or' or the end of the query"
                                   : "the end of the query");
        return query.Select(selection);
    }

  private:
    bool NextIs(std::initializer_list<Kind> kinds) const
    {
        return std::find(kinds.begin(), kinds.end(), m_next.kind) != kinds.end();
    }

    QueryToken Take()
    {
        return std::exchange(m_next, m_lexer.Next());
    }

    QueryToken Expect(std::initializer_list<Kind> kinds, const std::string& what)
    {
        if (!NextIs(kinds))
        {
            throw QueryError(m_text, m_next.offset, "expected " + what);
        }
        return Take();
    }

    /** Runs a step that checks meaning, and pins its complaint on a place in the text. */
    template <typename Step>
    auto WithErrorContext(std::size_t offset, Step step) const
    {
        try
        {
            return step();
        }
        catch (const InputError& error)
        {
            throw QueryError(m_text, offset, error.what());
        }
    }

    /** These words are not reserved, as no name can stand where they do. */
    bool SkipWord(std::string_view word)
    {
        const bool found = NextIs({Kind::Name}) && ToLower(m_next.text) == word;
        if (found)
        {
            Take();
        }
        return found;
    }

    Selection ParseSelection()
    {
        Selection selection;
        if (SkipWord("order"))
        {
            if (!SkipWord("by"))
            {
                Expect({}, "'by'");
            }
            const QueryToken name = Expect({Kind::Name}, "an attribute name");
            selection.orderBy =
                WithErrorContext(name.offset, [&] { return m_schema.GetId(name.text); });
            selection.lowestFirst = SkipWord("asc");
            if (!selection.lowestFirst && !SkipWord("desc"))
            {
                Expect({}, "'desc' for the highest first, or 'asc' for the lowest");
            }
        }
        if (SkipWord("limit"))
        {
            const bool count = m_next.text.empty() && Value(m_next.number).IsInteger() &&
                               m_next.number >= 1 && m_next.number <= UINT32_MAX;
            if (!NextIs({Kind::Number}) || !count)
            {
                Expect({}, "a whole number from 1");
            }
            selection.limit = static_cast<uint32_t>(Take().number);
        }
        return selection;
    }

    Query ParseJoined(Query::Kind kind, uint32_t depth)
    {
        const bool isOr = kind == Query::Kind::Or;
        const std::size_t offset = m_next.offset;
        std::vector<Query> operands;
        while (true)
        {
            operands.push_back(isOr ? ParseJoined(Query::Kind::And, depth) : ParseTerm(depth));
            if (!NextIs({isOr ? Kind::Or : Kind::And}))
            {
                return WithErrorContext(offset,
                                        [&] { return Query::Combine(kind, std::move(operands)); });
            }
            Take();
        }
    }

    Query ParseTerm(uint32_t depth)
    {
        if (!NextIs({Kind::Open}))
        {
            return ParseComparison();
        }
        if (depth == Query::MAX_DEPTH)
        {
            throw QueryError(m_text, m_next.offset, "too many nested parentheses");
        }
        Take();
        Query query = ParseJoined(Query::Kind::Or, depth + 1);
        Expect({Kind::Close}, "'and', 'or' or ')'");
        return query;
    }

    Query ParseComparison()
    {
        const QueryToken first = Expect({Kind::Name, Kind::Number, Kind::String, Kind::Prefix},
                                        "a comparison, such as cpu >= 2");
        const bool nameFirst = first.kind == Kind::Name;
        const QueryToken relation = Expect({Kind::Less, Kind::Greater, Kind::Equal},
                                           "<, <=, =, >= or >; an odd name needs `backticks`");
        const QueryToken name = nameFirst ? first : Expect({Kind::Name}, "an attribute name");

        Predicate predicate;
        predicate.attribute =
            WithErrorContext(name.offset, [&] { return m_schema.GetId(name.text); });
        Apply(predicate, relation, nameFirst, nameFirst ? ExpectValue() : first);
        if (!nameFirst && relation.kind != Kind::Equal && NextIs({Kind::Less, Kind::Greater}))
        {
            const QueryToken second = Expect({relation.kind}, "a sign that points the same way");
            Apply(predicate, second, true, ExpectValue());
        }
        Query query(std::move(predicate));
        WithErrorContext(first.offset, [&] { query.Check(m_schema); });
        return query;
    }

    QueryToken ExpectValue()
    {
        return Expect({Kind::Number, Kind::String, Kind::Prefix},
                      "a number or a string in \"quotes\"");
    }

    void Apply(Predicate& predicate,
               const QueryToken& relation,
               bool nameFirst,
               const QueryToken& literal) const
    {
        const AttributeSpec& attribute = m_schema.Get(predicate.attribute);
        const Value value =
            WithErrorContext(literal.offset, [&] { return ToValue(literal, attribute); });
        if (relation.kind == Kind::Equal)
        {
            predicate.prefix = literal.kind == Kind::Prefix;
            predicate.lower = Bound{value, true};
            predicate.upper = predicate.prefix ? std::nullopt : predicate.lower;
            return;
        }
        if (literal.kind == Kind::Prefix)
        {
            throw QueryError(m_text, literal.offset, "a prefix goes with = only");
        }
        const bool isUpper = (relation.kind == Kind::Less) == nameFirst;
        (isUpper ? predicate.upper : predicate.lower) = Bound{value, relation.orEqual};
    }

    static Value ToValue(const QueryToken& literal, const AttributeSpec& attribute)
    {
        Value value = literal.kind == Kind::Number ? Value(literal.number) : Value(literal.text);
        attribute.CheckComparable(value);
        if (value.IsNumber() && !literal.text.empty())
        {
            return ToAttributeUnit(literal.number, literal.text, attribute);
        }
        return value;
    }

    std::string_view m_text;
    const Schema& m_schema;
    QueryLexer m_lexer;
    QueryToken m_next;
};

} // namespace

QueryError::QueryError(std::string_view text, std::size_t offset, const std::string& cause)
    : InputError(PointAt(text, offset, cause)),
      m_column(CountCharacters(text.substr(0, offset)) + 1)
{
}

Query
ParseQuery(std::string_view text, const Schema& schema)
{
    return Parser(text, schema).ParseAll();
}

} // namespace ns3::discovery
