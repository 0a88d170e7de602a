// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ITEM_H
#define DISCOVERY_ITEM_H

#include "discovery-schema.h"

#include <boost/container/small_vector.hpp>

namespace ns3::discovery
{

/** The number of an item among those of its owner. */
using ItemId = uint32_t;

/** Values by attribute name, as a script writes them. */
using NamedValues = std::vector<std::pair<std::string, Value>>;

/** The description of one resource: values for any subset of a schema's attributes. */
class Item
{
  public:
    /** An attribute and its value. */
    using Entry = std::pair<AttributeId, Value>;
    /** The values of an item. */
    using Entries = boost::container::small_vector<Entry, 1>;

    /** @return the item with these values; throws InputError for an unknown or repeated name */
    static Item FromNames(const Schema& schema, const NamedValues& values);

    /** Gives the attribute a value, in place of any that it had. */
    void Set(AttributeId attribute, Value value);

    /** Takes the attribute away. @return the value that it had */
    std::optional<Value> Remove(AttributeId attribute);

    /** @return the attribute's value, or null */
    const Value* Find(AttributeId attribute) const;

    /** @return the values, in the schema's order */
    const Entries& GetEntries() const
    {
        return m_entries;
    }

    /** Throws InputError unless every value suits its attribute. */
    void Check(const Schema& schema) const;

    /** @return text such as `cpu = 2.4, os = "Linux"` */
    std::string ToString(const Schema& schema) const;

    friend bool operator==(const Item& a, const Item& b)
    {
        return a.m_entries == b.m_entries;
    }

  private:
    Entries m_entries;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ITEM_H
