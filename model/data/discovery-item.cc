// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-item.h"

#include "discovery-error.h"
#include "text.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

bool
IsBefore(const Item::Entry& entry, AttributeId attribute)
{
    return entry.first < attribute;
}

} // namespace

Item
Item::FromNames(const Schema& schema, const NamedValues& values)
{
    Item item;
    for (const auto& [name, value] : values)
    {
        const AttributeId attribute = schema.GetId(name);
        if (item.Find(attribute))
        {
            throw InputError("attribute " + Quote(name) + " is given twice");
        }
        item.Set(attribute, value);
    }
    return item;
}

void
Item::Set(AttributeId attribute, Value value)
{
    auto place = std::lower_bound(m_entries.begin(), m_entries.end(), attribute, IsBefore);
    if (place != m_entries.end() && place->first == attribute)
    {
        place->second = std::move(value);
    }
    else
    {
        m_entries.emplace(place, attribute, std::move(value));
    }
}

const Value*
Item::Find(AttributeId attribute) const
{
    auto place = std::lower_bound(m_entries.begin(), m_entries.end(), attribute, IsBefore);
    return place != m_entries.end() && place->first == attribute ? &place->second : nullptr;
}

void
Item::Check(const Schema& schema) const
{
    for (const auto& [attribute, value] : m_entries)
    {
        schema.Get(attribute).CheckStorable(value);
    }
}

std::string
Item::ToString(const Schema& schema) const
{
    std::vector<std::string> pieces;
    pieces.reserve(m_entries.size());
    for (const auto& [attribute, value] : m_entries)
    {
        pieces.push_back(schema.Get(attribute).name + " = " + value.ToString());
    }
    return Join(pieces, ", ");
}

std::optional<Value>
Item::Remove(AttributeId attribute)
{
    const auto found =
        std::find_if(m_entries.begin(), m_entries.end(), [attribute](const Entry& entry) {
            return entry.first == attribute;
        });
    if (found == m_entries.end())
    {
        return std::nullopt;
    }
    Value value = found->second;
    m_entries.erase(found);
    return value;
}

} // namespace ns3::discovery
