// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-record-store.h"

#include "model/data/narrowing.h"
#include "value-index.h"

#include "ns3/assert.h"
#include "ns3/discovery-hot-memory.h"
#include "ns3/discovery-repository.h"
#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryRecordStore");

RecordStore::OwnIndex::OwnIndex() = default;
RecordStore::OwnIndex::OwnIndex(OwnIndex&& other) noexcept = default;
RecordStore::OwnIndex& RecordStore::OwnIndex::operator=(OwnIndex&& other) noexcept = default;
RecordStore::OwnIndex::~OwnIndex() = default;

RecordStore::OwnIndex::OwnIndex(const OwnIndex& /* other */)
{
}

RecordStore::OwnIndex&
RecordStore::OwnIndex::operator=(const OwnIndex& /* other */)
{
    values.reset();
    return *this;
}

bool
RecordStore::ByPlace::operator()(const Record& a, const Record& b) const
{
    return std::tie(a.filing.key, a.filing.index, a.owner, a.id) <
           std::tie(b.filing.key, b.filing.index, b.owner, b.id);
}

void
RecordStore::Apply(Record record, const Time& now)
{
    ForgetWithdrawals(now);
    auto place = m_records.lower_bound(record);
    if (place != m_records.end() && !ByPlace()(record, *place))
    {
        if (place->version >= record.version)
        {
            NS_LOG_LOGIC("item " << record.id << " of " << record.owner
                                 << " is known already in version " << place->version);
            place->age =
                place->version == record.version ? std::min(place->age, record.age) : place->age;
            return;
        }
        NoteRemoval(*place);
        place = m_records.erase(place);
    }
    if (record.item)
    {
        ++m_copies;
    }
    else
    {
        m_withdrawals.emplace_back(now + Minutes(30), record);
    }
    place = m_records.insert(place, std::move(record));
    if (m_index.values && place->item)
    {
        m_index.values->Add(*place);
    }
    NS_ASSERT(m_copies <= m_records.size());
}

void
RecordStore::NoteRemoval(const Record& record)
{
    m_copies -= record.item ? 1 : 0;
    if (m_index.values && record.item)
    {
        m_index.values->Remove(record);
    }
}

void
RecordStore::ForgetWithdrawals(const Time& now)
{
    for (; !m_withdrawals.empty() && m_withdrawals.front().first <= now; m_withdrawals.pop_front())
    {
        const Record& withdrawal = m_withdrawals.front().second;
        const auto found = m_records.find(withdrawal);
        if (found != m_records.end() && !found->item && found->version == withdrawal.version)
        {
            m_records.erase(found);
        }
    }
}

RecordStore::Records::const_iterator
RecordStore::FindFirst(RingKey key) const
{
    Record least;
    least.filing.key = key;
    return m_records.lower_bound(least);
}

/** @return the copies that match, in order; nothing if many would have to be looked at */
std::optional<std::vector<const Record*>>
RecordStore::FindByValue(const Query& query) const
{
    if (!m_index.values)
    {
        m_index.values = std::make_unique<ValueIndex>();
    }
    ValueIndex& index = *m_index.values;
    auto count = [&](const Predicate& predicate) {
        if (index.Begin(predicate.attribute))
        {
            for (const Record& record : m_records)
            {
                if (record.item)
                {
                    index.Add(record, predicate.attribute);
                }
            }
        }
        return index.Count(predicate);
    };
    std::vector<const Predicate*> plan;
    if (Narrow(query, count, plan) > m_copies / 4)
    {
        return std::nullopt;
    }
    std::vector<const Record*> records;
    for (const Predicate* predicate : plan)
    {
        index.Collect(*predicate, records);
    }
    if (plan.size() > 1) // the terms of an `or` may overlap
    {
        std::sort(records.begin(), records.end());
        records.erase(std::unique(records.begin(), records.end()), records.end());
    }
    std::vector<const Record*> matches;
    detail::VisitAhead(
        records,
        [](const Record* record) { detail::PrefetchWhole(record); },
        [&](const Record* record) {
            if (query.Matches(*record->item))
            {
                matches.push_back(record);
            }
        });
    std::sort(matches.begin(), matches.end(), [](const Record* a, const Record* b) {
        return ByPlace()(*a, *b);
    });
    return matches;
}

bool
RecordStore::IsInIndex(const Record& record, std::optional<AttributeId> index)
{
    return record.item &&
           record.filing.index == index.value_or(record.item->GetEntries().front().first);
}

std::size_t
RecordStore::Count(const KeyRange& keys, std::optional<AttributeId> index) const
{
    std::size_t count = 0;
    for (auto record = FindFirst(keys.first);
         record != m_records.end() && record->filing.key <= keys.last;
         ++record)
    {
        count += IsInIndex(*record, index) ? 1 : 0;
    }
    return count;
}

std::vector<Match>
RecordStore::Search(const KeyRange& keys,
                    std::optional<AttributeId> index,
                    const Query& query) const
{
    std::vector<Match> matches;
    auto consider = [&](const Record& record) {
        if (record.item && query.Matches(*record.item) && IsInIndex(record, index))
        {
            matches.push_back({record.owner, record.id, *record.item});
        }
    };
    // Where all records share one key, as at a server, the keys do nothing to narrow a search.
    constexpr std::size_t MANY = 64;
    const RingKey key = m_copies >= MANY ? m_records.begin()->filing.key : 0;
    const bool underOneKey = m_copies >= MANY && key == m_records.rbegin()->filing.key &&
                             keys.first <= key && key <= keys.last;
    if (const auto few = underOneKey ? FindByValue(query) : std::nullopt)
    {
        for (const Record* record : *few)
        {
            consider(*record);
        }
    }
    else
    {
        for (auto record = FindFirst(keys.first);
             record != m_records.end() && record->filing.key <= keys.last;
             ++record)
        {
            consider(*record);
        }
    }
    // A reply names an owner once for a run of its items.
    std::stable_sort(matches.begin(), matches.end(), [](const Match& a, const Match& b) {
        return a.owner < b.owner;
    });
    return matches;
}

std::vector<RecordStore::Records::const_iterator>
RecordStore::FindOn(const KeyArc& arc) const
{
    std::vector<Records::const_iterator> found;
    for (auto record = FindFirst(arc.after + 1); found.size() < m_records.size(); ++record)
    {
        record = record == m_records.end() ? m_records.begin() : record;
        if (!arc.Contains(record->filing.key))
        {
            break;
        }
        found.push_back(record);
    }
    return found;
}

std::vector<Record>
RecordStore::Extract(const KeyArc& arc)
{
    std::vector<Record> records;
    for (const auto& record : FindOn(arc))
    {
        NoteRemoval(*record);
        records.push_back(std::move(m_records.extract(record).value()));
    }
    NS_ASSERT(m_copies <= m_records.size());
    return records;
}

std::vector<Record>
RecordStore::Copy(const KeyArc& arc) const
{
    std::vector<Record> records;
    for (const auto& record : FindOn(arc))
    {
        records.push_back(*record);
    }
    return records;
}

void
RecordStore::Age(uint32_t limit, const Time& now)
{
    ForgetWithdrawals(now);
    for (auto record = m_records.begin(); record != m_records.end();)
    {
        // A withdrawal too, since its half hour starts anew with each hand-over.
        const bool expired = record->age >= limit || ++record->age == limit;
        if (expired)
        {
            NS_LOG_INFO("the record of item " << record->id << " of " << record->owner
                                              << " expires");
            NoteRemoval(*record);
        }
        record = expired ? m_records.erase(record) : std::next(record);
    }
    NS_ASSERT(m_copies <= m_records.size());
}

std::vector<RecordStore::Records::const_iterator>
RecordStore::FindOlder(const Filing& place, const PeerAddress& owner, uint64_t version) const
{
    Record least;
    least.filing = place;
    least.owner = owner;
    std::vector<Records::const_iterator> found;
    for (auto record = m_records.lower_bound(least);
         record != m_records.end() && record->filing == place && record->owner == owner;
         ++record)
    {
        if (record->version < version)
        {
            found.push_back(record);
        }
    }
    return found;
}

void
RecordStore::DropOlder(const Filing& place, const PeerAddress& owner, uint64_t version)
{
    for (const auto& record : FindOlder(place, owner, version))
    {
        NS_LOG_LOGIC("item " << record->id << " of " << owner << " is dropped");
        NoteRemoval(*record);
        m_records.erase(record);
    }
}

std::size_t
RecordStore::CountOlder(const Filing& place, const PeerAddress& owner, uint64_t version) const
{
    return FindOlder(place, owner, version).size();
}

std::vector<RingKey>
RecordStore::GetKeys(const KeyArc& arc) const
{
    std::vector<RingKey> keys;
    for (const auto& record : FindOn(arc))
    {
        if (record->item)
        {
            keys.push_back(record->filing.key);
        }
    }
    return keys;
}

uint64_t
RecordStore::GetNBytes() const
{
    Bytes bytes;
    ByteWriter writer(bytes);
    for (const Record& record : m_records)
    {
        if (record.item)
        {
            record.Encode(writer);
        }
    }
    return bytes.size();
}

void
RecordOutbox::Add(ItemId id, const Item* before, const Item* after, const Filer& file)
{
    if (before && after && *before == *after)
    {
        return;
    }
    ++m_version;
    const std::vector<Filing> kept = after ? file(*after) : std::vector<Filing>();
    for (const Filing& filing : kept)
    {
        m_records.push_back({filing, {}, id, m_version, *after});
    }
    for (const Filing& filing : before ? file(*before) : std::vector<Filing>())
    {
        if (std::find(kept.begin(), kept.end(), filing) == kept.end())
        {
            m_records.push_back({filing, {}, id, m_version, std::nullopt});
        }
    }
}

void
RecordOutbox::AddAll(const Repository& items, bool withdraw, const Filer& file)
{
    for (const auto& [id, item] : items.GetItems())
    {
        Add(id, withdraw ? &item : nullptr, withdraw ? nullptr : &item, file);
    }
}

std::vector<Record>
RecordOutbox::Take(const PeerAddress& owner)
{
    for (Record& record : m_records)
    {
        record.owner = owner;
    }
    return std::exchange(m_records, {});
}

void
RecordStore::Visit(const std::function<void(const Record&)>& visit) const
{
    for (const Record& record : m_records)
    {
        if (record.item)
        {
            visit(record);
        }
    }
}

} // namespace ns3::discovery
