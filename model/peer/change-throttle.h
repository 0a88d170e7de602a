// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHANGE_THROTTLE_H
#define DISCOVERY_CHANGE_THROTTLE_H

#include "model/peer-application.h"

#include "ns3/discovery-alarm.h"

#include <map>
#include <set>

namespace ns3::discovery
{

/**
 * Tells a peer's protocol of each item's changes at most once in a set time. A change after a quiet
 * spell goes at once. Later ones wait, and then go as one, under the cause of the latest.
 */
class ChangeThrottle
{
  public:
    /** The peer owns this object. It starts with the items as the protocol knows them. */
    ChangeThrottle(PeerApplication& peer, Repository published);

    /** An item of the peer has been inserted, updated or removed. `interval` is the set time. */
    void NotifyChange(ItemId id, const Cause& cause, const Time& interval);

    /** @return the items as the protocol knows them */
    const Repository& GetPublished() const
    {
        return m_published;
    }

    /** Drops the changes that wait. */
    void Clear();

    /** @return whether none does */
    bool IsIdle() const
    {
        return m_due.empty();
    }

  private:
    /** What is known of an item that has been published. */
    struct Pace
    {
        Time published;
        Cause cause{};             // of the latest change
        std::optional<Time> due{}; // if that waits
    };

    void Publish(ItemId id);
    void PublishDue();

    PeerApplication& m_peer;
    Repository m_published;
    std::map<ItemId, Pace> m_paces;
    std::set<std::pair<Time, ItemId>> m_due;
    Alarm m_alarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHANGE_THROTTLE_H
