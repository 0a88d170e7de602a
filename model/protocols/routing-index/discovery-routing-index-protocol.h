// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROUTING_INDEX_PROTOCOL_H
#define DISCOVERY_ROUTING_INDEX_PROTOCOL_H

#include "discovery-routing-index.h"

#include "ns3/discovery-query-relay.h"

namespace ns3::discovery
{

/** What TreeProtocol and ForestProtocol share: a tree is a forest of one group. */
class RoutingIndexProtocol : public DiscoveryProtocol, private RelayLinks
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

    /** @return the number of queries that wait here for replies */
    std::size_t GetNPendingQueries() const;

    void Attach(PeerContext* peer) override;
    void Start() override;
    void Stop() override;
    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override;
    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& deadline,
                    const Cause& cause) override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    uint32_t GetNNeighbors() const override;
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
    Filter MakeFilter(RelayQueryHeader& query) const override;
    void Propagate(const RoutingIndex::Parts& changed,
                   std::optional<uint32_t> source,
                   const Cause& cause);
    void SendUpdate(uint32_t link, const RoutingIndex::Parts& regardless, const Cause& cause);

    bool m_sendToAll{false};
    bool m_sequentialRelay{false};
    bool m_running{false};
    std::optional<RoutingIndex> m_index;
    std::optional<QueryRelay> m_relay;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ROUTING_INDEX_PROTOCOL_H
