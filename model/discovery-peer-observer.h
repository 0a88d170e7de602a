// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_OBSERVER_H
#define DISCOVERY_PEER_OBSERVER_H

#include "ns3/discovery-result.h"

namespace ns3::discovery
{

/** How a peer comes or goes. */
enum class PresenceChange : uint8_t
{
    Join,  ///< it is part of the network again
    Leave, ///< it has withdrawn its items, and may still linger
    Crash, ///< it is offline: it has crashed, or has ended its lingering
    Stop   ///< its application has stopped for good
};

/**
 * Sees what the trace sources of the same names show, for many peers at no cost in memory. `peer`
 * is the number under which the observer was given to that peer.
 */
class PeerObserver
{
  public:
    virtual ~PeerObserver() = default;

    /** @return whether what begins now is for the warm-up */
    virtual bool IsWarmingUp() const = 0;

    virtual void NotifyItemChange(const OperationId& id) = 0;                      ///< ItemChange
    virtual void NotifyMessageTx(const Transfer& message) = 0;                     ///< MessageTx
    virtual void NotifyMessageRx(uint32_t peer, const Transfer& message) = 0;      ///< MessageRx
    virtual void NotifyDatagramTx(const Transfer& datagram) = 0;                   ///< DatagramTx
    virtual void NotifyQuerySearch(uint32_t peer, const SearchReport& report) = 0; ///< QuerySearch
    virtual void NotifyQueryEnd(const QueryResult& result) = 0;                    ///< QueryEnd

    /** Sees an item after each change, also at a peer that is not running; null if it is gone. */
    virtual void NotifyItem(uint32_t /* peer */, ItemId /* id */, const Item* /* item */)
    {
    }

    /** Sees a peer come or go, while its protocol still is as it was. */
    virtual void NotifyPresence(uint32_t /* peer */, PresenceChange /* change */)
    {
    }

    /** QueryStart */
    virtual void NotifyQueryStart(uint32_t /* peer */,
                                  const OperationId& /* id */,
                                  const Query& /* query */)
    {
    }

    /** Sees what a search has found, if anything, before a limit applies. */
    virtual void NotifyMatches(uint32_t /* peer */,
                               const OperationId& /* id */,
                               const std::vector<Match>& /* matches */)
    {
    }

    /** Sees a message arrive at a peer that takes time for it, and whether its queue had room. */
    virtual void NotifyMessageQueued(const Transfer& /* message */, bool /* admitted */)
    {
    }

    /** Takes what PeerContext::RecordMetric() was given. */
    virtual void NotifyMetric(std::string_view /* name */, double /* value */)
    {
    }

    /** May prefetch memory for a message of this operation that is about to arrive, in steps 0
     * to 2. */
    virtual void PrefetchOperation(Purpose /* purpose */,
                                   const OperationId& /* id */,
                                   uint32_t /* step */) const
    {
    }
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_OBSERVER_H
