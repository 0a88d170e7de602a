// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_VALUE_H
#define DISCOVERY_VALUE_H

#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>
#include <string>
#include <type_traits>
#include <utility>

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
        : m_number(static_cast<double>(number))
    {
    }

    Value(char) = delete; ///< would be its code

    /** Holds a string. */
    Value(std::string text);

    /** Holds a string. */
    Value(const char* text)
        : Value(std::string(text))
    {
    }

    /** @return whether this is a number */
    bool IsNumber() const
    {
        return !m_text;
    }

    /** @return whether this is a whole number small enough to be exact: at most 2^53 */
    bool IsInteger() const;

    /** @return the number, which this must be */
    double GetNumber() const
    {
        if (m_text)
        {
            RefuseKind();
        }
        return m_number;
    }

    /** @return the string, which this must be */
    const std::string& GetText() const
    {
        if (!m_text)
        {
            RefuseKind();
        }
        return m_text->text;
    }

    /** @return the value as a query would write it */
    std::string ToString() const;

    friend bool operator==(const Value& a, const Value& b)
    {
        return a.m_text && b.m_text ? a.m_text->text == b.m_text->text
                                    : !a.m_text && !b.m_text && a.m_number == b.m_number;
    }

    friend bool operator!=(const Value& a, const Value& b)
    {
        return !(a == b);
    }

    friend bool operator<(const Value& a, const Value& b)
    {
        if (a.m_text)
        {
            return b.m_text && a.m_text->text < b.m_text->text;
        }
        return b.m_text || a.m_number < b.m_number;
    }

  private:
    /** Copies share it, so that a value takes 16 bytes. */
    struct Text : boost::intrusive_ref_counter<Text, boost::thread_unsafe_counter>
    {
        explicit Text(std::string content)
            : text(std::move(content))
        {
        }

        std::string text;
    };

    [[noreturn]] void RefuseKind() const;

    double m_number{0};
    boost::intrusive_ptr<const Text> m_text;
};

} // namespace ns3::discovery

#endif // DISCOVERY_VALUE_H
