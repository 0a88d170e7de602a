// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ITEM_FINDER_H
#define DISCOVERY_ITEM_FINDER_H

#include "ns3/discovery-bins.h"
#include "ns3/discovery-item.h"

#include <functional>
#include <map>

namespace ns3::discovery
{

/** Lists changing items by the bins of their values, to narrow a query down to some of them. */
class ItemFinder
{
  public:
    /** Gives the bins of an attribute. It is called when a query first asks about that one. */
    using Binner = std::function<Bins(AttributeId)>;

    /** The items must outlive the finder. */
    ItemFinder(const std::vector<const Item*>& items, Binner binner);

    /** An item is about to get these values, in place of all that it has. */
    void NotifyChange(uint32_t item, const Item& values);

    /** @return how many items lie in the bins that the predicate covers */
    uint64_t Count(const Predicate& predicate);

    /**
     * Looks in the bins of the narrowest operand of each `and`, and of all operands of each `or`.
     * @return the items there that pass the test, in rising order
     */
    std::vector<uint32_t> Find(const Query& query, const std::function<bool(const Item&)>& test);

  private:
    struct Column
    {
        Bins bins;
        std::vector<std::vector<uint32_t>> members; // by bin
        std::vector<uint32_t> positions;            // by item, among the members of its bin
    };

    Column& GetColumn(AttributeId attribute);
    static void Insert(Column& column, uint32_t item, const Value& value);
    std::vector<uint32_t> Collect(const std::vector<const Predicate*>& predicates);

    const std::vector<const Item*>& m_items;
    Binner m_binner;
    std::map<AttributeId, Column> m_columns;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ITEM_FINDER_H
