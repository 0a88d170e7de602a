// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_PROTOCOL_H
#define DISCOVERY_OVERLAY_PROTOCOL_H

#include "discovery-link-keeper.h"
#include "discovery-overlay-rules.h"

namespace ns3::discovery
{

class Detours;
class Inquiries;
class OverlayKeeper;

/**
 * What the tree, the forest and the flood share: queries that pass from neighbour to neighbour,
 * over links that the peers make and mend by themselves. A subclass lists the links.
 */
class OverlayProtocol : public DiscoveryProtocol, protected RelayLinks, protected LinkListener
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    OverlayProtocol();
    ~OverlayProtocol() override;

    /** Sets the shape to keep, before the peer joins or keeps up; overlay helpers do so. */
    void SetRules(Ptr<const OverlayRules> rules);

    /** For a helper, once it has added the links: names the one to the parent, if any. */
    void SetParent(std::optional<uint32_t> link);

    /** @return the links as they are now */
    std::vector<LinkKeeper::Link> GetLinks() const;

    void Inherit(const DiscoveryProtocol& crashed) override;
    void Stop() override;
    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void KeepUp() override;
    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& deadline,
                    const Cause& cause) override;
    bool SupportsNewAttributes() const override;
    std::vector<Stage> PlanStages(const Query& query) const override;
    void StartStage(const OperationId& id,
                    const Stage& stage,
                    const Time& deadline,
                    const Cause& cause) override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    void NotifyRestarted(const PeerAddress& peer) override;
    bool HandleUndelivered(UndeliveredMessage& message, bool restarted) override;
    std::vector<PeerAddress> GetNeighbors() const override;
    std::size_t GetNPending() const override;
    void PrefetchState(uint32_t depth) const override;

  protected:
    void DoDispose() override;

    /** Makes the relay, or gives it new options. */
    void MakeRelay(QueryRelay::Options options);

    /** @return whether the link leads towards the root of the peer's tree */
    bool IsParent(uint32_t link) const;

    /** @return whether the peer is the root of its tree, and does not merely lack a parent */
    bool IsLeader() const;

    /** @return the most hops that a query takes; 0 for no limit */
    uint32_t GetTtl() const
    {
        return m_ttl;
    }

    /** @return the peer's open requests to peers that need be no neighbours */
    Inquiries& GetInquiries();

    /** @return the shape to keep if none was set */
    virtual OverlayRules GetDefaultRules() const = 0;

    /** @return the group that a helper put the peer in, if queries tell groups apart */
    virtual std::optional<uint32_t> GetGroup() const = 0;

    /** @return whether a link that a helper made leads to another group */
    virtual bool IsExternal(uint32_t link) const = 0;

    /** @return the link to the neighbour, if there is one */
    virtual std::optional<uint32_t> FindLink(const PeerAddress& neighbor) const = 0;

    /** Handles a message from a neighbour. This one takes queries and replies. */
    virtual void ReceiveOver(uint32_t link, ByteReader message, const Cause& cause);

    LinkState GetState(uint32_t link) const override;
    void NotifyLinkLost(uint32_t link) override;
    void NotifyLinkRemoved(uint32_t link) override;

    bool m_withDetours{false}; ///< whether queries go round the lost links of a single tree

  private:
    struct Asking;

    static constexpr uint32_t NO_PARENT = UINT32_MAX;

    OverlayKeeper& GetKeeper();
    void ApplyTtl();
    bool TakesDetours() const override;
    void TakeDetour(uint32_t link,
                    const RelayQueryHeader& query,
                    const Time& deadline,
                    const Cause& cause,
                    const DetourCallback& callback) override;
    Detours& GetDetours();
    void ReviewDetours();
    void FailInquiries(const PeerAddress& peer);

    std::unique_ptr<OverlayKeeper> m_keeper; // made when first needed, as a fixed overlay has none
    std::unique_ptr<Asking> m_asking;        // likewise
    std::optional<QueryRelay> m_relay;
    Ptr<const OverlayRules> m_rules;

    uint32_t m_parent{NO_PARENT};
    uint32_t m_ttl{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_PROTOCOL_H
