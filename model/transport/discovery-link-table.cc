// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-link-table.h"

#include "active-link.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery::detail
{

namespace
{

/** A small table may be full; a large one needs gaps, at which a search can stop. */
uint32_t
GetRoom(uint32_t capacity)
{
    return capacity <= 8 ? capacity : capacity / 4 * 3;
}

bool
HasNothingToSend(const LinkTable::Entry& entry)
{
    return !entry.active || entry.active->HasNothingToSend();
}

/** @return the cache lines of a table, with the tags that do not fit into the object */
std::size_t
CountLines(uint32_t capacity)
{
    return capacity <= 8 ? capacity : capacity + (capacity + CACHE_LINE - 1) / CACHE_LINE;
}

} // namespace

LinkTable::LinkTable() = default;

LinkTable::~LinkTable()
{
    Clear();
}

void*
LinkTable::TakePlace(const PeerAddress& peer)
{
    uint8_t* tags = GetTags();
    const uint64_t hash = peer.HashQuickly();
    uint32_t place = GetHome(hash);
    while (tags[place] != 0)
    {
        place = (place + 1) & (m_capacity - 1);
    }
    tags[place] = ToTag(hash);
    return &m_entries[place];
}

LinkTable::Entry&
LinkTable::Add(const PeerAddress& peer, uint32_t now, double lifetime)
{
    if (m_size == GetRoom(m_capacity))
    {
        Rebuild(now - lifetime);
    }
    ++m_size;
    Entry& entry = *new (TakePlace(peer)) Entry;
    entry.peer = peer;
    entry.lastUsed = now;
    entry.sender.sequence = m_firstSequence;
    return entry;
}

void
LinkTable::Rebuild(double forgetBefore)
{
    Prefetch(m_entries, std::min(m_capacity, 64U) * sizeof(Entry));
    boost::container::small_vector<Entry*, 64> kept;
    Visit([&](Entry& entry) {
        if (entry.lastUsed >= forgetBefore || !HasNothingToSend(entry))
        {
            kept.push_back(&entry);
            return;
        }
        const SendWindow* sender = entry.active ? entry.active->sender.get() : nullptr;
        m_firstSequence =
            std::max(m_firstSequence, sender ? sender->GetOldest() : entry.sender.sequence);
        entry.~Entry();
    });
    Entry* const old = m_entries;
    const uint32_t oldCapacity = m_capacity;
    m_size = kept.size();
    for (m_capacity = 1; GetRoom(m_capacity) <= m_size + m_size / 4;)
    {
        m_capacity *= 2;
    }
    m_entries = static_cast<Entry*>(LinePool::Take(CountLines(m_capacity)));
    std::fill_n(GetTags(), m_capacity, 0);
    for (Entry* entry : kept)
    {
        new (TakePlace(entry->peer)) Entry(std::move(*entry));
        entry->~Entry();
    }
    LinePool::Give(old, CountLines(oldCapacity));
    ++m_epoch;
}

bool
LinkTable::IsIdle() const
{
    bool idle = true;
    Visit([&idle](const Entry& entry) { idle = idle && HasNothingToSend(entry); });
    return idle;
}

void
LinkTable::Clear()
{
    Visit([](Entry& entry) { entry.~Entry(); });
    LinePool::Give(std::exchange(m_entries, nullptr), CountLines(m_capacity));
    m_capacity = m_size = m_firstSequence = 0;
    ++m_epoch;
}

} // namespace ns3::discovery::detail
