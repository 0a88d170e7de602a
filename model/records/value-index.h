// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_VALUE_INDEX_H
#define DISCOVERY_VALUE_INDEX_H

#include "discovery-record.h"

#include "ns3/discovery-query.h"

#include <boost/multi_index/identity.hpp>
#include <boost/multi_index/ranked_index.hpp>
#include <boost/multi_index_container.hpp>
#include <set>

namespace ns3::discovery
{

/** Lists records by their values, for the attributes that have been asked about. */
class ValueIndex
{
  public:
    /** Lists an attribute from now on. @return whether it is new, so that all records must be added
     */
    bool Begin(AttributeId attribute);

    /** Lists a record that has an item, and that stays where it is until Remove(). */
    void Add(const Record& record);

    /** Lists it under one attribute. */
    void Add(const Record& record, AttributeId attribute);

    /** Takes a record out. */
    void Remove(const Record& record);

    /** @return how many records a predicate on a listed attribute accepts */
    uint64_t Count(const Predicate& predicate) const;

    /** Appends those records, in no particular order. */
    void Collect(const Predicate& predicate, std::vector<const Record*>& records) const;

  private:
    struct Entry
    {
        friend bool operator<(const Entry& a, const Entry& b)
        {
            return std::tie(a.attribute, a.value, a.record) <
                   std::tie(b.attribute, b.value, b.record);
        }

        AttributeId attribute;
        Value value;
        const Record* record;
    };

    using Entries = boost::multi_index_container<
        Entry,
        boost::multi_index::indexed_by<
            boost::multi_index::ranked_unique<boost::multi_index::identity<Entry>>>>;

    std::pair<Entries::const_iterator, Entries::const_iterator> Find(
        const Predicate& predicate) const;

    std::set<AttributeId> m_attributes;
    Entries m_entries;
};

} // namespace ns3::discovery

#endif // DISCOVERY_VALUE_INDEX_H
