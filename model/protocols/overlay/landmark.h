// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LANDMARK_H
#define DISCOVERY_LANDMARK_H

#include "discovery-overlay-header.h"

#include "ns3/nstime.h"

namespace ns3::discovery
{

/**
 * Names a connected network by the least hash of its peers' addresses, so that two peers can tell
 * whether they are in the same one. The name travels with the age of the news that its peer lives,
 * and so lapses everywhere at about the same time once that peer is gone or cut off.
 */
class Landmark
{
  public:
    static constexpr int64_t TRANSIT = 2; ///< tenths of a second by which a hop ages the news

    /** A name lapses at the age of `life`, and is trusted once it has stood for `patience`. */
    Landmark(const PeerAddress& self, const Time& life, const Time& patience, const Time& now)
        : m_own(static_cast<uint32_t>(self.Hash()) | 1),
          m_name(m_own),
          m_life(life),
          m_patience(patience),
          m_since(now)
    {
    }

    /** Takes the life and the patience of another. */
    void SetTimes(const Landmark& other)
    {
        m_life = other.m_life;
        m_patience = other.m_patience;
    }

    /** Takes the name in a neighbour's heartbeat, if that is less or fresher. */
    void Hear(const OverlayHeader& message, const Time& now)
    {
        const Time age = MilliSeconds(100 * (message.age + TRANSIT));
        if (message.landmark == m_name)
        {
            m_heard = Max(m_heard, now - age);
        }
        else if (message.landmark != 0 && message.landmark < m_name && age < m_life - m_patience)
        {
            m_name = message.landmark;
            m_heard = now - age;
            m_since = now;
        }
    }

    /** Goes back to the peer's own name, if the other has lapsed. */
    void Expire(const Time& now)
    {
        if (m_name != m_own && now - m_heard > m_life)
        {
            m_name = m_own;
            m_since = now;
        }
    }

    /** Puts the name into a heartbeat. */
    void Tell(OverlayHeader& message, const Time& now) const
    {
        message.landmark = m_name;
        message.age = m_name == m_own
                          ? 0
                          : std::min<int64_t>((now - m_heard).GetMilliSeconds() / 100, UINT32_MAX);
    }

    /** @return the name, or 0 while the network may not have agreed on it yet */
    uint32_t GetTrusted(const Time& now) const
    {
        return now - m_since >= m_patience ? m_name : 0;
    }

  private:
    uint32_t m_own;
    uint32_t m_name;
    Time m_life;
    Time m_patience;
    Time m_since;
    Time m_heard; // when its peer was last known to live
};

} // namespace ns3::discovery

#endif // DISCOVERY_LANDMARK_H
