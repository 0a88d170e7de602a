// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_KEEPER_H
#define DISCOVERY_OVERLAY_KEEPER_H

#include "capacity-maintenance.h"
#include "gateway-maintenance.h"
#include "landmark.h"
#include "radio-maintenance.h"

#include <memory>

namespace ns3::discovery
{

/** One peer's link maintenance in a tree, forest or flood: heartbeats, joins and repairs. */
class OverlayKeeper
{
  public:
    /**
     * Starts in the group, with the links that the listener has. It and the peer must last. For
     * `detours`, the peers of a single tree tell their parents of their children.
     */
    OverlayKeeper(PeerContext& peer,
                  LinkListener& listener,
                  const OverlayRules& rules,
                  std::vector<LinkKeeper::Link> links,
                  std::optional<uint32_t> group,
                  bool detours);

    /** Looks for a place through the peer's contacts, or starts a network if it is `alone`. */
    void Join(bool alone);

    /** Breaks all links, and takes no more. */
    void Leave();

    /** Does a round of upkeep. */
    void KeepUp();

    /** Handles an OverlayHeader; throws MalformedError. */
    void Receive(const PeerAddress& from, ByteReader bytes);

    /** Gives up a peer that is silent, or that has `restarted`. */
    void NotifyGone(const PeerAddress& peer, bool restarted);

    /** Sees a message from a peer without a link. @return whether it has one now */
    bool Welcome(const PeerAddress& from);

    /** @return whether a query can be taken round a lost link */
    bool AllowsDetours() const
    {
        return m_detours;
    }

    /** @return whether the peer is the root of its tree, and does not merely lack a parent */
    bool IsLeader();

    /** @return the children, and the peers behind those that are lost */
    std::vector<PeerAddress> ListBelow() const;

    /** @return the links */
    const std::vector<LinkKeeper::Link>& GetLinks() const
    {
        return m_links.GetAll();
    }

  private:
    using Kind = OverlayHeader::Kind;
    using Link = LinkKeeper::Link;

    OverlayHeader MakeHeartbeat(LinkRole role) const;
    void SendHeartbeats(bool all, const PeerAddress& newNeighbor = {});
    void Review(const PeerAddress& newNeighbor = {});
    void HandleHeartbeat(const PeerAddress& from, const OverlayHeader& message);
    void HandleUnlink(const PeerAddress& from, const OverlayHeader& message);
    void HandleConnect(const PeerAddress& from, const OverlayHeader& message);
    void HandleProbe(const PeerAddress& from, const OverlayHeader& message);
    void BreakInnerLinks();
    void Probe();

    PeerContext& m_peer;
    OverlayRules m_rules;
    LinkKeeper m_links;
    GroupMaintenance m_group;
    GatewayMaintenance m_gateways;
    Landmark m_landmark;
    std::unique_ptr<CapacityMaintenance> m_capacity; // if the rules ask for it
    std::unique_ptr<RadioMaintenance>
        m_radio;                         // likewise, and then in place of all other maintenance
    std::array<OverlayHeader, 3> m_told; // by LinkRole
    uint32_t m_rounds{0};
    bool m_left{false};
    bool m_detours;
    PeerAddress m_grandparent; // which takes detours to this peer if the parent is lost
    PeerAddress m_heir;        // to which a peer that has left sends orphans on
    bool m_linked{false};      // whether a peer of the flood had a link at the last look
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_KEEPER_H
