// SPDX-License-Identifier: GPL-2.0-only

#include "value-index.h"

namespace ns3::discovery
{

bool
ValueIndex::Begin(AttributeId attribute)
{
    return m_attributes.insert(attribute).second;
}

void
ValueIndex::Add(const Record& record)
{
    for (AttributeId attribute : m_attributes)
    {
        Add(record, attribute);
    }
}

void
ValueIndex::Add(const Record& record, AttributeId attribute)
{
    if (const Value* value = record.item->Find(attribute))
    {
        m_entries.insert({attribute, *value, &record});
    }
}

void
ValueIndex::Remove(const Record& record)
{
    for (AttributeId attribute : m_attributes)
    {
        if (const Value* value = record.item->Find(attribute))
        {
            m_entries.erase({attribute, *value, &record});
        }
    }
}

std::pair<ValueIndex::Entries::const_iterator, ValueIndex::Entries::const_iterator>
ValueIndex::Find(const Predicate& predicate) const
{
    auto isNotBelow = [&predicate](const Entry& entry) {
        const auto& lower = predicate.lower;
        return entry.attribute != predicate.attribute
                   ? entry.attribute > predicate.attribute
                   : !lower || lower->value < entry.value ||
                         (lower->inclusive && lower->value == entry.value);
    };
    auto isNotAbove = [&](const Entry& entry) {
        return !isNotBelow(entry) ||
               (entry.attribute == predicate.attribute && predicate.Accepts(entry.value));
    };
    return m_entries.range(isNotBelow, isNotAbove);
}

uint64_t
ValueIndex::Count(const Predicate& predicate) const
{
    const auto [first, end] = Find(predicate);
    return m_entries.rank(end) - m_entries.rank(first);
}

void
ValueIndex::Collect(const Predicate& predicate, std::vector<const Record*>& records) const
{
    for (auto [entry, end] = Find(predicate); entry != end; ++entry)
    {
        records.push_back(entry->record);
    }
}

} // namespace ns3::discovery
