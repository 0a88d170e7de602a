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
    return !entry.active || entry.active->sender.IsIdle();
}

} // namespace

LinkTable::LinkTable() = default;

LinkTable::~LinkTable() = default;

LinkTable::Entry&
LinkTable::FindRoom(const PeerAddress& peer) const
{
    uint32_t place = peer.Hash();
    while (m_entries[place & (m_capacity - 1)].lastUsed != 0)
    {
        ++place;
    }
    return m_entries[place & (m_capacity - 1)];
}

LinkTable::Entry&
LinkTable::Add(const PeerAddress& peer, uint32_t now, double lifetime)
{
    if (m_size == GetRoom(m_capacity))
    {
        Rebuild(now - lifetime);
    }
    ++m_size;
    Entry& entry = FindRoom(peer);
    entry.peer = peer;
    entry.lastUsed = now;
    entry.sender.sequence = m_firstSequence;
    return entry;
}

void
LinkTable::Rebuild(double forgetBefore)
{
    const std::unique_ptr<Entry[]> old = std::move(m_entries);
    Entry* const end = old.get() + m_capacity;
    for (Entry* entry = old.get(); entry != end; ++entry)
    {
        if (entry->lastUsed != 0 && entry->lastUsed < forgetBefore && HasNothingToSend(*entry))
        {
            m_firstSequence = std::max(
                m_firstSequence,
                (entry->active ? entry->active->sender.GetMemory() : entry->sender).sequence);
            entry->lastUsed = 0;
            --m_size;
        }
    }
    for (m_capacity = 1; GetRoom(m_capacity) <= m_size + m_size / 4;)
    {
        m_capacity *= 2;
    }
    m_entries = std::make_unique<Entry[]>(m_capacity);
    for (Entry* entry = old.get(); entry != end; ++entry)
    {
        if (entry->lastUsed != 0)
        {
            FindRoom(entry->peer) = std::move(*entry);
        }
    }
}

bool
LinkTable::IsIdle() const
{
    return std::all_of(m_entries.get(), m_entries.get() + m_capacity, HasNothingToSend);
}

void
LinkTable::Clear()
{
    m_entries.reset();
    m_capacity = m_size = m_firstSequence = 0;
}

} // namespace ns3::discovery::detail
