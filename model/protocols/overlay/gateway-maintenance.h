// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GATEWAY_MAINTENANCE_H
#define DISCOVERY_GATEWAY_MAINTENANCE_H

#include "group-maintenance.h"

#include <map>

namespace ns3::discovery
{

/**
 * Keeps a group linked to as many others as its degree says. A leader that lacks a link offers one
 * to the group that it has just lost, which lacks one too, and otherwise along a random walk. Each
 * of the two groups then draws a member as its gateway.
 *
 * While a partition lasts, each part fills up its links from within. So a gateway keeps calling the
 * one that it lost. If that answers, their groups link again, and each gives up another link.
 */
class GatewayMaintenance
{
  public:
    /** All must outlive this object. */
    GatewayMaintenance(PeerContext& peer, LinkKeeper& links, GroupMaintenance& group);

    /** Does a round of upkeep. */
    void KeepUp();

    /** Reacts to the loss of a neighbouring group, if there has been one. */
    void Review();

    /** Offers the links that the group lacks. */
    void MakeOffers();

    /** Offers to be the gateway to a leader in another network. */
    void Bridge(const PeerAddress& leader);

    /** The peer at the other end of an external link has fallen silent. */
    void NotifySevered(const PeerAddress& gateway);

    /** Handles Offer, Choose, Gateway, Link, Recall or Shed. */
    void Receive(const PeerAddress& from, OverlayHeader message);

  private:
    using Kind = OverlayHeader::Kind;

    /** Leaders, each with the rounds for which it is still kept. */
    using Leaders = std::map<PeerAddress, uint32_t>;

    uint32_t CountLacking() const;
    bool IsBorder(const PeerAddress& leader) const;
    void HandleOffer(const PeerAddress& from, OverlayHeader message);
    void HandleGateway(OverlayHeader message);
    void DrawGateway(const OverlayHeader& message);
    void RecallSevered();
    void HandleRecall(const PeerAddress& from, const OverlayHeader& message);
    void HandleShed(OverlayHeader message);

    PeerContext& m_peer;
    LinkKeeper& m_links;
    GroupMaintenance& m_group;
    std::vector<PeerAddress> m_borders; // as last seen, by a leader
    Leaders m_lost;
    Leaders m_promised;
    Leaders m_restored;
    std::vector<std::pair<PeerAddress, uint32_t>> m_severed; // each with the rounds since
    uint32_t m_roundsLacking{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_GATEWAY_MAINTENANCE_H
