// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ITEM_PUBLISHER_H
#define DISCOVERY_ITEM_PUBLISHER_H

#include "feed-reader.h"

#include "ns3/discovery-protocol.h"

namespace ns3::discovery::directory
{

/** Keeps the copies of a peer's items at its hub within their tolerances. */
class ItemPublisher
{
  public:
    /** The peer must outlive this object. */
    explicit ItemPublisher(PeerContext& peer)
        : m_peer(peer)
    {
    }

    /** Sends all items to this hub, unless it has them. An empty post is no hub. */
    void SetHub(const Post& hub);

    /** Takes the items back from the hub. */
    void Withdraw();

    /** @return whether a new hub has yet to say that it has the items, or to fail */
    bool AwaitsWelcome() const
    {
        return m_awaitsWelcome;
    }

    /** Tells the hub of a change, unless the tolerances cover it. Either item may be null. */
    void NotifyItemChanged(ItemId id, const Item* before, const Item* after, const Cause& cause);

    /** A hub had to ask this peer. Tolerances that cost more than they save are given up. */
    void NotifyAsked(const Query& query, const Cause& cause);

    /** Handles Welcome, Advice or Resend. */
    void Receive(const PeerAddress& from, const ControlMessage& message, const Cause& cause);

    /** What was sent to this peer may not have arrived. */
    void NotifyGone(const PeerAddress& peer);

    /** Does a round of upkeep. */
    void KeepUp();

  private:
    /** An item that has tolerances. */
    struct Loose
    {
        ItemCopy copy;
        uint32_t updates{0}; // since the hub was last told
        double savings{0};   // in bytes, of late
        uint32_t askings{0}; // since it got its tolerances
    };

    void Publish(Change change, const Cause& cause);
    void PublishLoose(ItemId id, Loose& loose, const Item& item, const Cause& cause);
    void MakeExact(ItemId id, const Cause& cause);
    void SendState(const Post& hub, const Cause& cause);
    void TakeAdvice(const ControlMessage& advice, const Cause& cause);

    PeerContext& m_peer;
    Post m_hub;
    std::map<ItemId, Loose> m_loose;
    uint32_t m_step{0};
    uint32_t m_rounds{0};
    bool m_awaitsWelcome{false};
    bool m_inDoubt{false}; // whether the hub may lack a step
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_ITEM_PUBLISHER_H
