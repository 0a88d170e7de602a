// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_REPOSITORY_H
#define DISCOVERY_REPOSITORY_H

#include "discovery-item.h"

#include <boost/container/flat_map.hpp>

namespace ns3::discovery
{

/** The items that one peer owns. An id is never used twice; an unknown one throws InputError. */
class Repository
{
  public:
    /** Items by id. */
    using Items = boost::container::small_flat_map<ItemId, Item, 1>;

    /** @return the new item's id; ids count up from 0 */
    ItemId Insert(Item item);

    /** Overwrites the values that `changes` has. @return the item as it was */
    Item Update(ItemId id, const Item& changes);

    /** @return the item that was removed */
    Item Remove(ItemId id);

    /** Has the item with this id be the given one, or with null be gone. @return what it was */
    std::optional<Item> Replace(ItemId id, const Item* item);

    /** @return the item */
    const Item& Get(ItemId id) const;

    /** @return all items */
    const Items& GetItems() const
    {
        return m_items;
    }

  private:
    Items m_items;
    ItemId m_nextId{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_REPOSITORY_H
