// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LINK_TABLE_H
#define DISCOVERY_LINK_TABLE_H

#include "discovery-send-window.h"

#include <memory>

namespace ns3::discovery::detail
{

struct ActiveLink;

/** What a transport keeps about each other peer, in a hash table of one cache line an entry. */
class LinkTable
{
  public:
    static constexpr uint32_t UNKNOWN = UINT32_MAX; ///< the incarnation of a peer not heard from

    /** One link. Most links of a large overlay are idle at any time, and then this is all of them.
     */
    struct Entry
    {
        PeerAddress peer;                   ///< at the other end
        uint32_t lastUsed{0};               ///< in seconds, from 1; 0 if there is no link here
        SendWindow::Memory sender;          ///< while idle
        uint32_t nextExpected{0};           ///< while idle: the sequence number
        uint32_t incarnation{UNKNOWN};      ///< of the peer
        std::unique_ptr<ActiveLink> active; ///< null while idle
    };

    LinkTable();
    ~LinkTable();

    /** @return the link, until the next Add(); or null */
    Entry* Find(const PeerAddress& peer) const
    {
        // Each datagram asks for its link several times.
        if (m_latest < m_capacity && m_entries[m_latest].peer == peer &&
            m_entries[m_latest].lastUsed != 0)
        {
            return &m_entries[m_latest];
        }
        for (uint32_t probes = 0, place = peer.Hash(); probes < m_capacity; ++probes, ++place)
        {
            Entry& entry = m_entries[place & (m_capacity - 1)];
            if (entry.lastUsed == 0 || entry.peer == peer)
            {
                m_latest = place & (m_capacity - 1);
                return entry.lastUsed == 0 ? nullptr : &entry;
            }
        }
        return nullptr;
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

    /** Fetches the place where a search for the link begins. */
    void Prefetch(const PeerAddress& peer) const
    {
        if (m_capacity > 0)
        {
            detail::Prefetch(&m_entries[peer.Hash() & (m_capacity - 1)], 2 * sizeof(Entry));
        }
    }

    /** Forgets all links, as a crash does. */
    void Clear();

  private:
    Entry& FindRoom(const PeerAddress& peer) const;
    void Rebuild(double forgetBefore);

    std::unique_ptr<Entry[]> m_entries;
    uint32_t m_capacity{0}; // a power of two
    uint32_t m_size{0};
    mutable uint32_t m_latest{0};
    uint32_t m_firstSequence{0}; // of new links: past all that a forgotten peer may remember
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_LINK_TABLE_H
