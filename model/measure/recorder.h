// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORDER_H
#define DISCOVERY_RECORDER_H

#include "metric-recorder.h"
#include "operation-log.h"
#include "overlay-snapshot.h"
#include "peer-directory.h"
#include "spread-tracker.h"
#include "traffic-log.h"

#include <set>

namespace ns3::discovery
{

class Explainer;

/**
 * Turns what the peers do into RunRecords, whether a timeline or a script has them do it.
 */
class Recorder : public PeerObserver, public std::enable_shared_from_this<Recorder>
{
  public:
    /** Prepares for peers that hold the timeline's items under these ids. It asks the other ranks.
     */
    Recorder(const Timeline& timeline,
             const PeerSet& peers,
             const std::vector<ItemId>& idOfItem,
             const std::optional<Time>& seriesInterval);

    /**
     * Prepares for a run of unknown length, whose timeline has only peers and a schema. Such a
     * recorder gives way to that of a real timeline.
     */
    Recorder(const Timeline& blank, const PeerSet& peers);
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;
    ~Recorder() override;

    /** Has the queries with these numbers explained too; throws InputError under MPI. */
    void Explain(const std::set<uint64_t>& queries);

    /** Starts to watch the peers as they are now. It may run in an event. */
    void Begin();

    /** Resets the peers' traffic counters, and measures the operations from now on. */
    void EndWarmUp();

    /** The last lookup of the timeline is about to be made, on whatever rank. */
    void NotifyLastLookup(uint32_t origin);

    /** A peer of the timeline comes or goes, on whatever rank. `act` makes it do so. */
    void PlayPresence(const Timeline::Presence& presence, const std::function<void()>& act);

    /** An update of the timeline has been made on another rank. */
    void NotifyRemoteUpdate(const Timeline::Update& update);

    /** The next change of an item is one of the timeline. */
    void ExpectUpdate()
    {
        m_expectsUpdate = true;
    }

    /** The next lookup is that of the timeline with this number. */
    void ExpectLookup(uint64_t number)
    {
        m_expectedLookup = number;
    }

    /** @return the number that the next lookup will get, unless it is one of the timeline */
    uint64_t GetNextNumber() const
    {
        return m_nextNumber;
    }

    /** @return whether a lookup of the timeline on this rank has yet to end */
    bool HasOpenLookups() const
    {
        return m_openOfTimeline > 0;
    }

    /** @return the timeline */
    const Timeline& GetTimeline() const
    {
        return m_timeline;
    }

    /** @return the numbers of the peers and items */
    const PeerDirectory& GetDirectory() const
    {
        return m_directory;
    }

    /** @return the recorder to which this one has given way, if it has */
    const std::optional<std::weak_ptr<Recorder>>& GetSuccessor() const
    {
        return m_successor;
    }

    /**
     * Throws InputError unless the timeline's lookups have ended. Any other counts as stopped.
     * @return the records, on rank 0
     */
    RunRecords Finish();

    /** Adds to the records what others have measured; optional. */
    std::function<void(RunRecords&)> complete;

  private:
    bool IsWarmingUp() const override;
    void NotifyItem(uint32_t peer, ItemId id, const Item* item) override;
    void NotifyPresence(uint32_t peer, PresenceChange change) override;
    void NotifyQueryStart(uint32_t peer, const OperationId& id, const Query& query) override;
    void NotifyMatches(uint32_t peer,
                       const OperationId& id,
                       const std::vector<Match>& matches) override;
    void NotifyMessageQueued(const Transfer& message, bool admitted) override;
    void NotifyItemChange(const OperationId& id) override;
    void NotifyMessageTx(const Transfer& message) override;
    void NotifyMessageRx(uint32_t peer, const Transfer& message) override;
    void NotifyDatagramTx(const Transfer& datagram) override;
    void NotifyQuerySearch(uint32_t peer, const SearchReport& report) override;
    void NotifyQueryEnd(const QueryResult& result) override;
    void NotifyMetric(std::string_view name, double value) override;
    void PrefetchOperation(Purpose purpose, const OperationId& id, uint32_t step) const override;

    Time GetTime() const;
    void CatchUp(uint32_t position, const PeerApplication& peer);
    void StopWatching();
    void StopOpenLookups();
    void AddPeers(RunRecords& records);

    const Timeline& m_timeline;
    const PeerSet& m_peers;
    bool m_usesBitmapIndex;
    bool m_hasGroups;
    bool m_measuring{false};
    bool m_openEnded{false};
    bool m_expectsUpdate{false};
    bool m_strayedInPresence{false}; // whether a script has had a peer come or go
    std::optional<uint64_t> m_expectedLookup;
    std::optional<uint32_t> m_playedPeer; // whose presence the timeline is changing
    Timeline m_played;                    // who was online when, as it really went
    GroundTruth m_truth;
    PeerDirectory m_directory;
    std::unique_ptr<Explainer> m_explainer;
    std::optional<std::weak_ptr<Recorder>> m_successor;
    std::unordered_map<OperationId, QueryRecord, MemberHash> m_openLookups;
    uint64_t m_openOfTimeline{0};
    uint64_t m_nextNumber;
    OperationLog m_queries{m_directory};
    OperationLog m_updates{m_directory};
    SpreadTracker m_querySpread;
    SpreadTracker m_updateSpread;
    uint32_t m_watched{0};   // the first so many peers have this as their observer
    int64_t m_start{0};      // of the timeline, in time steps
    int64_t m_lastActive{0}; // when a peer last did anything, in steps from then
    TrafficLog m_traffic;
    MetricRecorder m_metrics;
    OverlaySnapshot m_snapshot;
};

} // namespace ns3::discovery

#endif // DISCOVERY_RECORDER_H
