// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROUTING_INDEX_PROTOCOL_H
#define DISCOVERY_ROUTING_INDEX_PROTOCOL_H

#include "discovery-routing-index.h"

#include "ns3/discovery-overlay-protocol.h"

namespace ns3::discovery
{

/** What TreeProtocol and ForestProtocol share: a tree is a forest of one group. */
class RoutingIndexProtocol : public OverlayProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @return whether the protocol can work across groups */
    virtual bool SupportsGroups() const = 0;

    /** @return the peer's bitmaps and links */
    const RoutingIndex& GetIndex() const
    {
        return m_index.value();
    }

    /** @return the peer's bitmaps and links, for a helper to set up */
    RoutingIndex& GetIndex()
    {
        return m_index.value();
    }

    /** Sends each neighbour what it has not been told, if the application is running. */
    void Announce();

    void Attach(PeerContext* peer) override;
    void Start() override;
    void Stop() override;
    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;

    uint64_t GetIndexBytes() const override;
    bool UsesBitmapIndex() const override;
    void ListHotMemory(uint32_t node) const override;

  protected:
    void DoDispose() override;

    bool m_withExternalIndex{false}; ///< whether links keep IndexPlane::External too
    uint32_t m_queryCacheSize{0};    ///< query ids to remember

  private:
    uint32_t GetNLinks() const override;
    PeerAddress GetNeighbor(uint32_t link) const override;
    Filter MakeFilter(RelayQueryHeader& query) override;
    OverlayRules GetDefaultRules() const override;
    std::optional<uint32_t> GetGroup() const override;
    bool IsExternal(uint32_t link) const override;
    std::optional<uint32_t> FindLink(const PeerAddress& neighbor) const override;
    void ReceiveOver(uint32_t link, ByteReader message, const Cause& cause) override;
    void NotifyLinkMade(uint32_t link, const PeerAddress& neighbor, bool external) override;
    void NotifyLinkLive(uint32_t link) override;
    void NotifyLinkLost(uint32_t link) override;
    void NotifyLinkRemoved(uint32_t link) override;
    void NotifyGroup(std::optional<uint32_t> link, uint32_t group) override;

    void Propagate(const RoutingIndex::Parts& changed,
                   std::optional<uint32_t> source,
                   const Cause& cause);
    void SendUpdate(uint32_t link, const RoutingIndex::Parts& regardless, const Cause& cause);

    bool m_sendToAll{false};
    bool m_sequentialRelay{false};
    bool m_running{false};
    std::optional<RoutingIndex> m_index;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ROUTING_INDEX_PROTOCOL_H
