// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FEED_READER_H
#define DISCOVERY_FEED_READER_H

#include "directory-messages.h"

#include <functional>

namespace ns3::discovery::directory
{

/** Puts the messages of one feed in order, which the transport does not. */
class FeedReader
{
  public:
    /** Takes a message, and gives `apply` all that are due, in order. It may alter them. */
    void Receive(FeedMessage message, const std::function<void(FeedMessage&)>& apply);

    /** @return whether it has a snapshot, and the feed has not ended since */
    bool IsOpen() const
    {
        return m_open;
    }

    /** @return whether it has a snapshot or an end, and all steps from there to this one */
    bool HasReached(uint32_t step) const
    {
        return m_term != 0 && m_step >= step;
    }

    /** @return the term that the latest snapshot or end has named */
    uint32_t GetTerm() const
    {
        return m_term;
    }

  private:
    std::map<uint32_t, FeedMessage> m_early; // by step
    uint32_t m_incarnation{0};
    uint32_t m_step{0};
    uint32_t m_term{0};
    bool m_open{false};
};

/** Rounds of upkeep between two leases, by which the sender of a feed tells how far it has come. */
constexpr uint32_t LEASE_ROUNDS = 4;

} // namespace ns3::discovery::directory

#endif // DISCOVERY_FEED_READER_H
