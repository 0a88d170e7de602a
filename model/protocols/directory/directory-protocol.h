// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DIRECTORY_PROTOCOL_H
#define DISCOVERY_DIRECTORY_PROTOCOL_H

#include "directory-hub.h"
#include "directory-lookups.h"
#include "hub-chooser.h"
#include "hub-trial.h"
#include "item-publisher.h"

#include "ns3/discovery-adaptive-protocol.h"

namespace ns3::discovery
{

/**
 * A directory at a few hubs, which the peers of a tree choose among themselves. It copies items as
 * widely and as precisely as their queries pay for. The tree keeps no index: it spreads the list of
 * hubs, and carries a query only while there are none.
 */
class DirectoryProtocol : public AdaptiveProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @return whether it keeps a directory, or is the adaptive tree */
    bool HasDirectory() const
    {
        return m_withDirectory && HasAdaptiveDefaults();
    }

    /** @return the hubs as this peer knows them; null if it knows of none */
    const directory::HubGrid* GetGrid() const
    {
        return m_wave ? m_wave->GetGrid().get() : nullptr;
    }

    /** @return the peer's work as a hub; null if it is none */
    const directory::Hub* GetHub() const
    {
        return m_hub.get();
    }

    void Attach(PeerContext* peer) override;
    void SetNeighbors(const Neighborhood& neighborhood) override;
    void Start() override;
    void Stop() override;
    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void KeepUp() override;
    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override;
    std::vector<Stage> PlanStages(const Query& query) const override;
    void StartStage(const OperationId& id,
                    const Stage& stage,
                    const Time& deadline,
                    const Cause& cause) override;
    void NotifyQueryEnded(const OperationId& id) override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    void NotifyRestarted(const PeerAddress& peer) override;
    uint64_t GetIndexBytes() const override;
    uint64_t GetNRecords() const override;
    void VisitRecords(const std::function<void(const Record&)>& visit) const override;
    bool UsesBitmapIndex() const override;

  protected:
    void DoDispose() override;
    void NotifyLinkLive(uint32_t link) override;

  private:
    using Message = directory::ControlMessage;

    bool HasHubs() const;
    std::vector<PeerAddress> ListNeighbors(bool parent) const;
    void Review();
    void ReviewLead();
    void TakeGrid(directory::HubGrid grid);
    void ReceiveControl(const PeerAddress& from, const Message& message, const Cause& cause);
    void ReceiveAsCandidate(const PeerAddress& from, const Message& message);
    void ReceiveFeed(const PeerAddress& from, ByteReader bytes, const Cause& cause);
    bool ReceiveRequest(const PeerAddress& from, ByteReader bytes, const Cause& cause);
    void NotifyGone(const PeerAddress& peer);
    void Tell(const PeerAddress& to, const Message& message);
    void DropAll();

    bool m_withDirectory{true};
    bool m_withTolerances{true};
    bool m_withTrials{true};
    bool m_active{false}; // whether the peer is running, and has not left
    int m_mirroring{0};
    uint32_t m_rows{0};
    std::unique_ptr<directory::GridWave> m_wave;
    std::unique_ptr<directory::ItemPublisher> m_publisher;
    std::unique_ptr<directory::Lookups> m_lookups;
    std::unique_ptr<directory::Hub> m_hub;
    std::unique_ptr<directory::HubChooser> m_chooser;
    std::unique_ptr<directory::HubTrial> m_trial;
    Alarm m_review; // for one that cannot be made from within the call that calls for it
};

} // namespace ns3::discovery

#endif // DISCOVERY_DIRECTORY_PROTOCOL_H
