// SPDX-License-Identifier: GPL-2.0-only

#include "query-lexer.h"

#include "discovery-query-parser.h"
#include "text.h"
#include "units.h"

#include <utility>

namespace ns3::discovery
{

namespace
{

using Kind = QueryToken::Kind;

} // namespace

QueryLexer::QueryLexer(std::string_view text)
    : m_text(text)
{
}

QueryToken
QueryLexer::Next()
{
    SkipSpaces();
    QueryToken token;
    token.offset = m_position;
    if (m_position == m_text.size())
    {
        return token;
    }
    const char c = m_text[m_position];
    if (c == '"' || c == '\'' || c == '`')
    {
        ReadQuoted(token);
    }
    else if (IsDigit(c) || c == '.' || c == '-' || c == '+')
    {
        ReadNumber(token);
    }
    else if (const std::string_view sign = PeekCurrencySign(); !sign.empty())
    {
        m_position += sign.size();
        SkipSpaces();
        token.offset = m_position;
        ReadNumber(token);
        if (!std::exchange(token.text, sign).empty())
        {
            throw QueryError(m_text, token.offset, "this number has two units");
        }
    }
    else if (IsNameCharacter(c))
    {
        ReadWord(token);
    }
    else
    {
        ReadOperator(token);
    }
    return token;
}

bool
QueryLexer::Skip(std::string_view symbol)
{
    const bool found = m_text.substr(m_position, symbol.size()) == symbol;
    m_position += found ? symbol.size() : 0;
    return found;
}

void
QueryLexer::SkipSpaces()
{
    do
    {
        m_position = std::min(m_text.find_first_not_of(" \t\r\n", m_position), m_text.size());
    } while (Skip("\xc2\xa0"));
}

/** Codes such as EUR may be names, so only signs go before a number. */
std::string_view
QueryLexer::PeekCurrencySign() const
{
    const std::string_view sign = FindCurrencyAtStart(m_text.substr(m_position));
    const bool code = !sign.empty() && sign.back() >= 'A' && sign.back() <= 'Z';
    return code ? std::string_view() : sign;
}

std::string_view
QueryLexer::PeekUnit() const
{
    if (const std::string_view sign = PeekCurrencySign(); !sign.empty())
    {
        return sign;
    }
    std::size_t end = m_position;
    while (end < m_text.size() && m_text.substr(end, 2) != "\xc2\xa0" &&
           (IsNameCharacter(m_text[end]) || m_text[end] == '/' || m_text[end] == '%'))
    {
        ++end;
    }
    return m_text.substr(m_position, end - m_position);
}

void
QueryLexer::ReadQuoted(QueryToken& token)
{
    const std::string_view quote = m_text.substr(m_position++, 1);
    token.kind = quote == "`" ? Kind::Name : Kind::String;
    while (!Skip(quote))
    {
        if (token.kind == Kind::Prefix && m_position < m_text.size())
        {
            throw QueryError(m_text,
                             m_position - 1,
                             "* may only end a string; write \\* for the character itself");
        }
        if (token.kind == Kind::String && Skip("*"))
        {
            token.kind = Kind::Prefix;
            continue;
        }
        // Any other backslash stands for itself, as in a Windows path.
        if (m_text.substr(m_position, 1) == "\\" && m_text.size() > m_position + 1 &&
            std::string_view("\\*\"'`").find(m_text[m_position + 1]) != std::string_view::npos)
        {
            ++m_position;
        }
        if (m_position == m_text.size())
        {
            throw QueryError(m_text, token.offset, "this quote is never closed");
        }
        token.text += m_text[m_position++];
    }
}

void
QueryLexer::ReadNumber(QueryToken& token)
{
    auto skipSigned = [this](std::size_t from, std::string_view characters) {
        const bool sign = from < m_text.size() && (m_text[from] == '-' || m_text[from] == '+');
        return std::min(m_text.find_first_not_of(characters, from + (sign ? 1 : 0)), m_text.size());
    };
    m_position = skipSigned(m_position, "0123456789.");
    if (m_position < m_text.size() && (m_text[m_position] == 'e' || m_text[m_position] == 'E'))
    {
        const std::size_t end = skipSigned(m_position + 1, "0123456789");
        m_position = IsDigit(m_text[end - 1]) ? end : m_position;
    }
    const std::string_view digits = m_text.substr(token.offset, m_position - token.offset);
    const auto number = ParseNumber(digits);
    if (!number)
    {
        throw QueryError(m_text, token.offset, Quote(digits) + " is not a number");
    }
    token.kind = Kind::Number;
    token.number = *number;

    const std::size_t end = m_position;
    SkipSpaces();
    const std::string_view unit = PeekUnit();
    if (FindUnit(unit))
    {
        token.text = unit;
        m_position += unit.size();
    }
    else if (!unit.empty() && m_position == end)
    {
        throw QueryError(m_text, end, "unknown unit " + Quote(unit));
    }
}

void
QueryLexer::ReadWord(QueryToken& token)
{
    while (m_position < m_text.size() && IsNameCharacter(m_text[m_position]) &&
           m_text.substr(m_position, 2) != "\xc2\xa0")
    {
        token.text += m_text[m_position++];
    }
    const std::string lower = ToLower(token.text);
    token.kind = lower == "and" ? Kind::And : lower == "or" ? Kind::Or : Kind::Name;
}

void
QueryLexer::ReadOperator(QueryToken& token)
{
    static constexpr std::pair<std::string_view, Kind> OPERATORS[] = {{"<", Kind::Less},
                                                                      {">", Kind::Greater},
                                                                      {"==", Kind::Equal},
                                                                      {"=", Kind::Equal},
                                                                      {"&&", Kind::And},
                                                                      {"||", Kind::Or},
                                                                      {"(", Kind::Open},
                                                                      {")", Kind::Close}};
    for (const auto& [symbol, kind] : OPERATORS)
    {
        if (Skip(symbol))
        {
            token.kind = kind;
            token.orEqual = (kind == Kind::Less || kind == Kind::Greater) && Skip("=");
            return;
        }
    }
    throw QueryError(m_text, m_position, "unexpected " + Quote(m_text.substr(m_position, 1)));
}

} // namespace ns3::discovery
