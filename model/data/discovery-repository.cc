// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-repository.h"

#include "discovery-error.h"

namespace ns3::discovery
{

ItemId
Repository::Insert(Item item)
{
    m_items.emplace_hint(m_items.end(), m_nextId, std::move(item));
    return m_nextId++;
}

Item
Repository::Update(ItemId id, const Item& changes)
{
    Item before = Get(id);
    Item& item = m_items.at(id);
    for (const auto& [attribute, value] : changes.GetEntries())
    {
        item.Set(attribute, value);
    }
    return before;
}

Item
Repository::Remove(ItemId id)
{
    Item before = Get(id);
    m_items.erase(id);
    return before;
}

const Item&
Repository::Get(ItemId id) const
{
    auto found = m_items.find(id);
    if (found == m_items.end())
    {
        throw InputError("the peer has no item " + std::to_string(id));
    }
    return found->second;
}

std::optional<Item>
Repository::Replace(ItemId id, const Item* item)
{
    std::optional<Item> before = m_items.count(id) > 0 ? std::optional(Remove(id)) : std::nullopt;
    if (item)
    {
        m_items.emplace(id, *item);
        m_nextId = std::max(m_nextId, id + 1);
    }
    return before;
}

} // namespace ns3::discovery
