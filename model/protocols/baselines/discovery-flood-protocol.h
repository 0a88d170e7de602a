// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FLOOD_PROTOCOL_H
#define DISCOVERY_FLOOD_PROTOCOL_H

#include "ns3/discovery-overlay-protocol.h"

namespace ns3::discovery
{

/**
 * Flooding, as in Gnutella: each peer passes a new query to all its other neighbours, and replies
 * go back the way it came. There is no index, and so no update traffic.
 */
class FloodProtocol : public OverlayProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Links this peer to another, which must be linked to it in turn. */
    void AddNeighbor(const PeerAddress& neighbor);

    void Attach(PeerContext* peer) override;
    void SetNeighbors(const Neighborhood& neighborhood) override;

  private:
    void ApplyRelayOptions();
    uint32_t GetNLinks() const override;
    PeerAddress GetNeighbor(uint32_t link) const override;
    Filter MakeFilter(RelayQueryHeader& query) override;
    OverlayRules GetDefaultRules() const override;
    std::optional<uint32_t> GetGroup() const override;
    bool IsExternal(uint32_t link) const override;
    std::optional<uint32_t> FindLink(const PeerAddress& neighbor) const override;
    void NotifyLinkMade(uint32_t link, const PeerAddress& neighbor, bool external) override;
    void NotifyLinkLost(uint32_t link) override;
    void NotifyLinkRemoved(uint32_t link) override;

    bool m_mergeReplies{false};
    uint32_t m_queryCacheSize{0};
    std::vector<PeerAddress> m_neighbors;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FLOOD_PROTOCOL_H
