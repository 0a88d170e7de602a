// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LINK_TABLE_H
#define DISCOVERY_LINK_TABLE_H

#include "discovery-send-window.h"

#include <memory>

namespace ns3::discovery::detail
{

struct ActiveLink;

/**
 * What a transport keeps about each other peer, in a hash table of one cache line an entry. A byte
 * of each entry's hash lies apart, so that a search touches no entry but the one that it finds.
 */
class LinkTable
{
  public:
    static constexpr uint32_t UNKNOWN = UINT32_MAX; ///< the incarnation of a peer not heard from

    /** One link. Most links of a large overlay are idle at any time, and then this is all of them.
     */
    struct alignas(CACHE_LINE) Entry
    {
        PeerAddress peer;                   ///< at the other end
        uint32_t lastUsed{0};               ///< in seconds, from 1
        SendWindow::Memory sender;          ///< while idle
        uint32_t nextExpected{0};           ///< while idle: the sequence number
        uint32_t incarnation{UNKNOWN};      ///< of the peer
        std::unique_ptr<ActiveLink> active; ///< null while idle
    };

    /** A peer's entry, if it has one, for as long as one event deals with that peer. */
    class Handle
    {
      public:
        /** The table and the address must outlive the handle. */
        Handle(const LinkTable& table, const PeerAddress& address)
            : peer(address),
              m_table(table)
        {
        }

        /** @return the entry, wherever it has moved meanwhile; or null */
        Entry* Get()
        {
            if (m_entry == nullptr || m_epoch != m_table.m_epoch)
            {
                Set(m_table.Find(peer));
            }
            return m_entry;
        }

        /** Takes note of the entry that has just been added. */
        void Set(Entry* entry)
        {
            m_entry = entry;
            m_epoch = m_table.m_epoch;
        }

        const PeerAddress& peer; ///< at the other end

      private:
        const LinkTable& m_table;
        Entry* m_entry{nullptr};
        uint32_t m_epoch{0};
    };

    LinkTable();
    LinkTable(const LinkTable&) = delete;
    LinkTable& operator=(const LinkTable&) = delete;
    ~LinkTable();

    /** @return the link, until the next Add(); or null */
    Entry* Find(const PeerAddress& peer) const
    {
        return Search(peer.HashQuickly(),
                      [&peer](const Entry& entry) { return entry.peer == peer; });
    }

    /** @return the link, or rarely another or null, without reading any entry */
    const Entry* Guess(uint64_t quickHash) const
    {
        return Search(quickHash, [](const Entry& /* entry */) { return true; });
    }

    /**
     * Adds a link that is not there yet. Before the table grows, it forgets the links with nothing
     * to send that were last used over `lifetime` seconds before `now`.
     */
    Entry& Add(const PeerAddress& peer, uint32_t now, double lifetime);

    /** @return whether no link has anything left to send */
    bool IsIdle() const;

    /** @return the number of links */
    uint32_t GetN() const
    {
        return m_size;
    }

    /** Fetches what searches need: all of a small table, and the hashes of a larger one. */
    void PrefetchForSearches() const
    {
        const bool small = IsSmall();
        const auto* start = small ? static_cast<const void*>(m_entries) : m_entries + m_capacity;
        const std::size_t lines =
            small ? m_capacity : std::min<std::size_t>(LinePool::CountLines(m_capacity), 4);
        for (std::size_t line = 0; line < lines; ++line)
        {
            Prefetch(static_cast<const char*>(start) + line * CACHE_LINE);
        }
    }

    /** @return whether a search needs no memory outside this object */
    bool IsSmall() const
    {
        return m_capacity <= SMALL;
    }

    /** Fetches the hashes among which a search begins. */
    void PrefetchForSearch(uint64_t quickHash) const
    {
        Prefetch(GetTags() + GetHome(quickHash));
    }

    /** Calls a function for each link. */
    template <typename Visitor>
    void Visit(Visitor visit) const
    {
        const uint8_t* tags = GetTags();
        for (uint32_t place = 0; place < m_capacity; ++place)
        {
            if (tags[place] != 0)
            {
                visit(m_entries[place]);
            }
        }
    }

    /** Forgets all links, as a crash does. */
    void Clear();

  private:
    static constexpr uint32_t SMALL = 8; // the capacity up to which the tags lie in this object

    /** @return a byte of the hash; never 0, which marks a place without an entry */
    static uint8_t ToTag(uint64_t hash)
    {
        return hash >> 32 | 0x80;
    }

    /** @return the place where a search begins */
    uint32_t GetHome(uint64_t hash) const
    {
        return (hash >> 32) * m_capacity >> 32;
    }

    uint8_t* GetTags() const
    {
        return m_capacity <= SMALL ? m_fewTags.data()
                                   : reinterpret_cast<uint8_t*>(m_entries + m_capacity);
    }

    template <typename Test>
    Entry* Search(uint64_t hash, Test test) const
    {
        const uint8_t* tags = GetTags();
        for (uint32_t left = m_capacity, place = GetHome(hash); left > 0;
             --left, place = (place + 1) & (m_capacity - 1))
        {
            if (tags[place] == ToTag(hash) && test(m_entries[place]))
            {
                return &m_entries[place];
            }
            if (tags[place] == 0)
            {
                break;
            }
        }
        return nullptr;
    }

    void* TakePlace(const PeerAddress& peer);
    void Rebuild(double forgetBefore);

    Entry* m_entries{nullptr}; // constructed only where there is a tag
    mutable std::array<uint8_t, SMALL> m_fewTags{};
    uint32_t m_capacity{0}; // a power of two
    uint32_t m_size{0};
    uint32_t m_epoch{0};         // changes whenever entries move or go
    uint32_t m_firstSequence{0}; // of new links: past all that a forgotten peer may remember
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_LINK_TABLE_H
