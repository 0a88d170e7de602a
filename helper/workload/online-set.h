// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ONLINE_SET_H
#define DISCOVERY_ONLINE_SET_H

#include "ns3/discovery-random-source.h"
#include "ns3/discovery-timeline.h"

#include <algorithm>

namespace ns3::discovery
{

/** The peers that are online, from which some can be drawn in constant time. */
class OnlineSet
{
  public:
    /** Starts as the timeline does. */
    explicit OnlineSet(const Timeline& timeline)
        : m_positions(timeline.peers, ABSENT)
    {
        for (uint32_t peer = 0; peer < timeline.peers; ++peer)
        {
            Set(peer, timeline.IsOnlineAtStart(peer));
        }
    }

    /** @return whether the peer is online */
    bool Has(uint32_t peer) const
    {
        return m_positions[peer] != ABSENT;
    }

    /** @return those that are, in no particular order */
    const std::vector<uint32_t>& GetPeers() const
    {
        return m_peers;
    }

    /** Adds or removes a peer. */
    void Set(uint32_t peer, bool online)
    {
        if (online && !Has(peer))
        {
            m_positions[peer] = m_peers.size();
            m_peers.push_back(peer);
        }
        else if (!online && Has(peer))
        {
            m_positions[m_peers.back()] = m_positions[peer];
            m_peers[m_positions[peer]] = m_peers.back();
            m_peers.pop_back();
            m_positions[peer] = ABSENT;
        }
    }

    /** @return as many distinct others as fit, uniformly chosen and in random order */
    Timeline::Contacts DrawContacts(uint32_t peer, RandomSource& random) const
    {
        const std::size_t others = m_peers.size() - (Has(peer) ? 1 : 0);
        Timeline::Contacts contacts;
        while (contacts.size() < others && contacts.size() < Timeline::Contacts::static_capacity)
        {
            const uint32_t other = random.Pick(m_peers);
            if (other != peer && std::count(contacts.begin(), contacts.end(), other) == 0)
            {
                contacts.push_back(other);
            }
        }
        return contacts;
    }

  private:
    static constexpr uint32_t ABSENT = UINT32_MAX;

    std::vector<uint32_t> m_peers;
    std::vector<uint32_t> m_positions; // by peer, among those
};

} // namespace ns3::discovery

#endif // DISCOVERY_ONLINE_SET_H
