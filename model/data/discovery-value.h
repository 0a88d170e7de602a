// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_VALUE_H
#define DISCOVERY_VALUE_H

#include <string>
#include <type_traits>
#include <utility>
#include <variant>

namespace ns3::discovery
{

/** The value of one attribute: a number or a string. Strings compare byte by byte. */
class Value
{
  public:
    Value() = default;

    /** Holds a number. */
    template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
    Value(Number number)
        : m_value(static_cast<double>(number))
    {
    }

    /** Holds a string. */
    Value(std::string text)
        : m_value(std::move(text))
    {
    }

    /** Holds a string. */
    Value(const char* text)
        : m_value(std::string(text))
    {
    }

    /** @return whether this is a number */
    bool IsNumber() const
    {
        return m_value.index() == 0;
    }

    /** @return whether this is a whole number small enough to be exact: at most 2^53 */
    bool IsInteger() const;

    /** @return the number, which this must be */
    double GetNumber() const
    {
        return std::get<double>(m_value);
    }

    /** @return the string, which this must be */
    const std::string& GetText() const
    {
        return std::get<std::string>(m_value);
    }

    /** @return the value as a query would write it */
    std::string ToString() const;

    friend bool operator==(const Value& a, const Value& b)
    {
        return a.m_value == b.m_value;
    }

    friend bool operator!=(const Value& a, const Value& b)
    {
        return !(a == b);
    }

    friend bool operator<(const Value& a, const Value& b)
    {
        return a.m_value < b.m_value;
    }

  private:
    std::variant<double, std::string> m_value;
};

} // namespace ns3::discovery

#endif // DISCOVERY_VALUE_H
