// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORDER_H
#define DISCOVERY_RECORDER_H

#include "metric-recorder.h"
#include "overlay-snapshot.h"
#include "spread-tracker.h"

#include "ns3/discovery-peer-set.h"

namespace ns3::discovery
{

/**
 * Turns what the peers do during a timeline into RunRecords. What it learns of an operation goes to
 * disk in parts, which are joined at the end with those of the other MPI ranks.
 */
class Recorder : private PeerObserver
{
  public:
    /** Prepares for peers that hold the timeline's items. It asks the other ranks. */
    Recorder(const Timeline& timeline,
             const PeerSet& peers,
             const std::optional<Time>& seriesInterval);
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;
    ~Recorder() override;

    /** Starts to watch the peers, as the timeline begins. It may run in an event. */
    void Begin();

    /** Resets the peers' traffic counters, and measures the operations from now on. */
    void EndWarmUp();

    /** The last lookup of the timeline is about to be made, on whatever rank. */
    void NotifyLastLookup(uint32_t origin);

    /** A peer of the timeline is about to come or go, on whatever rank. */
    void NotifyPresence(const Timeline::Presence& presence);

    /** An update of the timeline has been made, on whatever rank. */
    void NotifyUpdate(const Timeline::Update& update);

    /** A lookup of the timeline has been made on this rank, and got this id. */
    void NotifyLookup(uint64_t number, const Query& query, const OperationId& id);

    /** @return whether a lookup of the timeline on this rank has yet to end */
    bool HasOpenLookups() const
    {
        return !m_openLookups.empty();
    }

    /** @return the records, on rank 0; throws InputError unless all lookups have ended */
    RunRecords Finish();

  private:
    /** Some of what is known of an operation. */
    struct Part
    {
        uint64_t GetKey() const
        {
            return operation;
        }

        void Encode(ByteWriter& writer) const;
        static Part Decode(ByteReader& reader);

        uint64_t operation; // its origin's position, and its serial number
        bool own;           // whether it comes from the origin, and has all but spread and traffic
        QueryRecord record;
    };

    bool IsWarmingUp() const override;
    void NotifyItemChange(const OperationId& id) override;
    void NotifyMessageTx(const Transfer& message) override;
    void NotifyMessageRx(uint32_t peer, const Transfer& message) override;
    void NotifyDatagramTx(const Transfer& datagram) override;
    void NotifyQuerySearch(uint32_t peer, const SearchReport& report) override;
    void NotifyQueryEnd(const QueryResult& result) override;
    void NotifyMetric(std::string_view name, double value) override;
    void PrefetchOperation(Purpose purpose, const OperationId& id, uint32_t step) const override;

    std::optional<uint32_t> FindPeer(const PeerAddress& address) const;
    void AddPart(Spool<Part>& parts, const OperationId& id, bool own, const QueryRecord& record);
    static void Join(const Spool<Part>& parts, const std::function<void(const QueryRecord&)>& take);
    void GatherBytes();
    void AddLinks(uint32_t position, const PeerApplication& peer);

    const PeerSet& m_peers;
    bool m_usesBitmapIndex;
    bool m_hasGroups;
    bool m_measuring{false};
    int64_t m_duration; // in time steps
    Time m_warmUp;
    GroundTruth m_truth;
    std::vector<std::pair<PeerAddress, uint32_t>> m_positions; // sorted; empty if not needed
    std::vector<ItemId> m_firstIds; // by peer; the timeline's items have consecutive ids there
    std::unordered_map<OperationId, QueryRecord, MemberHash> m_openLookups;
    Spool<Part> m_queryParts;
    Spool<Part> m_updateParts;
    SpreadTracker m_querySpread;
    SpreadTracker m_updateSpread;
    uint32_t m_watched{0}; // the first so many peers have this as their observer
    int64_t m_start{0};    // of the timeline, in time steps
    ChurnSummary m_churn;
    TimeSeries m_series;
    uint64_t m_upkeepBytes{0};
    MetricRecorder m_metrics;
    OverlaySnapshot m_snapshot;
};

} // namespace ns3::discovery

#endif // DISCOVERY_RECORDER_H
