// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INTERNED_H
#define DISCOVERY_INTERNED_H

#include <set>

namespace ns3::discovery::detail
{

/**
 * A setting that many peers have in common, at the cost of one pointer each. Every value that has
 * ever been given is kept once, until the program ends.
 */
template <typename T>
class Interned
{
  public:
    /** Holds the value. */
    Interned(const T& value)
        : m_value(Find(value))
    {
    }

    /** Holds T's default. */
    Interned()
    {
        static const T* const DEFAULT = Find(T{});
        m_value = DEFAULT;
    }

    /** @return the value */
    operator const T&() const
    {
        return *m_value;
    }

    /** @return the value */
    const T* operator->() const
    {
        return m_value;
    }

    friend bool operator!=(const Interned& a, const Interned& b)
    {
        return a.m_value != b.m_value;
    }

  private:
    static const T* Find(const T& value)
    {
        static auto* values = new std::set<T>; // never destroyed, so any destructor may use it
        return &*values->insert(value).first;
    }

    const T* m_value;
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_INTERNED_H
