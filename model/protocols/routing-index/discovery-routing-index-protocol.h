// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROUTING_INDEX_PROTOCOL_H
#define DISCOVERY_ROUTING_INDEX_PROTOCOL_H

#include "discovery-link-counts.h"
#include "discovery-routing-index.h"

#include "ns3/discovery-interned.h"
#include "ns3/discovery-overlay-protocol.h"

namespace ns3::discovery
{

class RefreshTuner;

/**
 * What TreeProtocol, ForestProtocol and AdaptiveProtocol share: a tree is a forest of one group. It
 * ties together what a link summarises (IndexLayout, LinkCounts), when that is refreshed
 * (RefreshTuner) and how a query spreads (QueryRelay), as its attributes choose them.
 */
class RoutingIndexProtocol : public OverlayProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    RoutingIndexProtocol();
    ~RoutingIndexProtocol() override;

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
    void Inherit(const DiscoveryProtocol& crashed) override;
    void SetNeighbors(const Neighborhood& neighborhood) override;
    bool HasGroups() const override;
    bool IsInOtherGroup(const PeerAddress& neighbor) const override;
    void Start() override;
    void Stop() override;
    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    std::vector<Stage> PlanStages(const Query& query) const override;
    std::optional<CountEstimate> EstimateCount(const Query& query) const override;
    void NotifySchemaGrown() override;

    uint64_t GetIndexBytes() const override;
    bool UsesBitmapIndex() const override;
    void PrefetchState(uint32_t depth) const override;

  protected:
    void DoDispose() override;
    void NotifyLinkLive(uint32_t link) override;

    /** Adds the attributes whose default is the subclass's to choose. @return the TypeId */
    static TypeId AddParts(TypeId type, bool onByDefault);

    /** Has the attributes that shape the index take effect; throws InputError if they cannot. */
    void ApplyIndexOptions();

    /** @return whether the attributes that shape the index are as AdaptiveProtocol has them */
    bool HasAdaptiveDefaults() const;

    /** Has those about the spreading of queries take effect. */
    void ApplyRelayOptions();

    bool m_withExternalIndex{false}; ///< whether links keep IndexPlane::External too
    bool m_reachAll{false};          ///< whether queries go to all groups, and vectors to none
    uint32_t m_queryCacheSize{0};    ///< query ids to remember

  private:
    uint32_t GetNLinks() const override;
    PeerAddress GetNeighbor(uint32_t link) const override;
    Filter MakeFilter(RelayQueryHeader& query) override;
    void NotifyAsked(uint32_t link, const Query& query, const Cause& cause) override;
    OverlayRules GetDefaultRules() const override;
    std::optional<uint32_t> GetGroup() const override;
    bool IsExternal(uint32_t link) const override;
    std::optional<uint32_t> FindLink(const PeerAddress& neighbor) const override;
    void ReceiveOver(uint32_t link, ByteReader message, const Cause& cause) override;
    void NotifyLinkMade(uint32_t link, const PeerAddress& neighbor, bool external) override;
    void NotifyLinkLost(uint32_t link) override;
    void NotifyLinkRemoved(uint32_t link) override;
    void NotifyGroup(std::optional<uint32_t> link, uint32_t group) override;

    void Propagate(const RoutingIndex::Parts& changed,
                   std::optional<uint32_t> source,
                   const Cause& cause);
    void SendUpdate(uint32_t link, const RoutingIndex::Parts& regardless, const Cause& cause);
    void ReceiveUpdate(uint32_t link, ByteReader message, const Cause& cause);
    void SendCounts(const LinkCounts::Counters* changed, const Cause& cause);
    void MakeTunerAndCounts();
    int GetIndexKind() const;
    bool SetIndexKind(int kind);

    bool m_sendToAll{false};
    bool m_sequentialRelay{false};
    bool m_running{false};
    bool m_started{false};     // in this incarnation or an earlier one
    bool m_awaitsItems{false}; // an offline peer reports its items when it returns
    bool m_useIndex{true};
    bool m_jointIndex{false};
    bool m_histogram{false};
    bool m_adaptiveRefresh{false};
    bool m_directReplies{false};
    uint32_t m_jointCells{0};
    std::unique_ptr<RefreshTuner> m_tuner;
    std::optional<RoutingIndex> m_index;
    std::unique_ptr<LinkCounts> m_counts;
    double m_histogramError{0};
    detail::Interned<std::string> m_jointAxes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ROUTING_INDEX_PROTOCOL_H
