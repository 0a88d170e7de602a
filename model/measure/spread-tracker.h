// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SPREAD_TRACKER_H
#define DISCOVERY_SPREAD_TRACKER_H

#include "discovery-records.h"

#include <functional>
#include <unordered_map>

namespace ns3::discovery
{

/** Follows the messages that operations cause, and reports each Spread once it is final. */
class SpreadTracker
{
  public:
    /** Takes a final spread. Operations are reported in no set order. */
    using Sink = std::function<void(const OperationId&, const Spread&)>;

    /** Counts the messages of one purpose. */
    SpreadTracker(Purpose purpose, Sink sink);

    /** Starts to follow an operation. */
    void Begin(const OperationId& id);

    /** The operation is over but for messages under way, and what they set off within minutes. */
    void Release(const OperationId& id);

    /** Sees a message sent. */
    void NotifySent(const Transfer& message);

    /** Sees a message arrive. */
    void NotifyReceived(const Transfer& message);

    /** Sees a peer search. */
    void NotifySearch(const SearchReport& report);

    /** Reports all operations as they stand. */
    void Flush();

  private:
    struct Followed
    {
        int64_t outstanding{1}; // messages under way, and one until it is released
        Time lastActive;
        uint32_t radius{0};
        std::vector<PeerAddress> reached;
        std::vector<PeerAddress> searched;
        std::vector<PeerAddress> matched;
    };

    Followed* Find(const OperationId& id);
    void Report(bool settledOnly);

    Purpose m_purpose;
    Sink m_sink;
    std::unordered_map<OperationId, Followed, MemberHash> m_followed;
    std::size_t m_reportAtSize{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_SPREAD_TRACKER_H
