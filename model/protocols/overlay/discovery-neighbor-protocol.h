// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NEIGHBOR_PROTOCOL_H
#define DISCOVERY_NEIGHBOR_PROTOCOL_H

#include "discovery-neighborhood.h"

namespace ns3::discovery
{

class OverlayKeeper;

/**
 * A base for a protocol that only needs to know its neighbours. Any overlay helper can link it.
 * Under upkeep it watches its links, and keeps the overlay in shape as peers join, leave and crash.
 */
class NeighborProtocol : public DiscoveryProtocol, private LinkListener
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    NeighborProtocol();
    ~NeighborProtocol() override;

    void SetNeighbors(const Neighborhood& neighborhood) override;
    void Inherit(const DiscoveryProtocol& crashed) override;
    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void KeepUp() override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    void NotifyRestarted(const PeerAddress& peer) override;
    bool SupportsNewAttributes() const override;
    std::vector<PeerAddress> GetNeighbors() const override;

  protected:
    void DoDispose() override;

    /** Handles a message that is not about the links, from any peer; throws as Receive(). */
    virtual void HandleMessage(const PeerAddress& from, ByteReader message, const Cause& cause) = 0;

    /** @return whether the peer is looking for the overlay, or for a part of it that it has lost */
    bool IsRepairing() const;

  private:
    OverlayKeeper& GetKeeper();
    const std::vector<LinkKeeper::Link>& GetLinks() const;
    void NotifyLinkMade(uint32_t link, const PeerAddress& neighbor, bool external) override;
    void NotifyLinkLost(uint32_t link) override;
    void NotifyLinkRemoved(uint32_t link) override;

    std::vector<LinkKeeper::Link> m_firstLinks; // until the keeper takes them
    uint32_t m_firstGroup{0};
    Ptr<const OverlayRules> m_rules;
    std::unique_ptr<OverlayKeeper> m_keeper; // made when first needed, as a fixed overlay has none
};

} // namespace ns3::discovery

#endif // DISCOVERY_NEIGHBOR_PROTOCOL_H
