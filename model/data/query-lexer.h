// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_LEXER_H
#define DISCOVERY_QUERY_LEXER_H

#include <string>
#include <string_view>

namespace ns3::discovery
{

/** One word of a query. */
struct QueryToken
{
    /** What the word is. */
    enum class Kind
    {
        Name,
        Number,
        String,
        Prefix,
        Less,
        Greater,
        Equal,
        And,
        Or,
        Open,
        Close,
        End
    };

    Kind kind{Kind::End};  ///< what the word is
    std::size_t offset{0}; ///< its first byte in the query
    std::string text;      ///< a name or string without its quotes, or a number's unit
    double number{0};      ///< of Kind::Number
    bool orEqual{false};   ///< of Kind::Less and Kind::Greater
};

/** Cuts query text into words. */
class QueryLexer
{
  public:
    /** The text must outlive the lexer. */
    explicit QueryLexer(std::string_view text);

    /** @return the next word; throws QueryError */
    QueryToken Next();

  private:
    bool Skip(std::string_view symbol);
    void SkipSpaces();
    std::string_view PeekCurrencySign() const;
    std::string_view PeekUnit() const;
    void ReadQuoted(QueryToken& token);
    void ReadNumber(QueryToken& token);
    void ReadWord(QueryToken& token);
    void ReadOperator(QueryToken& token);

    std::string_view m_text;
    std::size_t m_position{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_LEXER_H
