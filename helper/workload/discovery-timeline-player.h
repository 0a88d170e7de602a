// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TIMELINE_PLAYER_H
#define DISCOVERY_TIMELINE_PLAYER_H

#include "ns3/discovery-peer-set.h"
#include "ns3/discovery-records.h"
#include "ns3/event-id.h"

#include <functional>
#include <set>

namespace ns3::discovery
{

class JobRunner;
class Recorder;

/**
 * Has peers act out a Timeline, and measures them, also in what a script has them do beside it. Its
 * partitions are for the underlay to make.
 *
 * @code
 * TimelinePlayer player(timeline, peers);
 * TreeOverlayHelper().Install(peers);
 * RunSummary summary = RunSummary::Of(player.Run());
 * @endcode
 */
class TimelinePlayer
{
  public:
    /**
     * Gives the peers their items and first contacts, and takes those offline that start so. They
     * must be as many as the timeline's, have its first schema, and have no items yet, or
     * InputError is thrown. The timeline must outlive the player.
     */
    TimelinePlayer(const Timeline& timeline, PeerSet peers);
    TimelinePlayer(const Timeline&& timeline, PeerSet peers) = delete;
    TimelinePlayer(const TimelinePlayer&) = delete;
    TimelinePlayer& operator=(const TimelinePlayer&) = delete;
    ~TimelinePlayer();

    /** @return the peers, for an overlay helper; under MPI, with the items of the other ranks */
    const PeerSet& GetPeers() const
    {
        return m_peers;
    }

    /** Sets a function that is told, after each event, the share of them that has been played. */
    void SetProgressCallback(std::function<void(double)> progress);

    /** Sets the length of a row of RunRecords::series, before Start(). */
    void SetSeriesInterval(const Time& interval);

    /** Sets an attribute of ns3::discovery::JobPolicy for the timeline's jobs, if it has any. */
    void SetJobAttribute(const std::string& name, const AttributeValue& value);

    /** Has RunRecords::explanations cover the queries with these numbers; before Start(). */
    void Explain(const std::set<uint64_t>& queries);

    /** Fixes the random stream by which jobs choose machines. @return 1, the streams taken */
    int64_t AssignStreams(int64_t stream);

    /**
     * Runs the simulation until no event is left, so that the peers have started and their indexes
     * have settled. That would pass a stop time, so peers with one throw InputError.
     */
    void Settle();

    /** Begins the timeline after the delay. Under MPI, not in an event. */
    void Start(const Time& delay = Time());

    /**
     * After Start(), runs the simulation until no event is left. Peers with endless timers run
     * until the timeline has been played, the given time has come, and nothing is pending.
     */
    void RunToEnd(const Time& notBefore = Time());

    /** @return the records, once all lookups have ended; under MPI, rank 0 gets all of them */
    RunRecords Finish();

    /**
     * Settles, then plays the timeline until no event is left, and so without upkeep or repair.
     * With partitions, stop times, or traffic that never ends, use Start() and Finish().
     * @return the records
     */
    RunRecords Run();

  private:
    bool HasEndlessTimers() const;
    void Begin();
    class NextEvent;

    void ScheduleNext();
    void PlayNext();
    void PlayPresence();
    void PlayUpdate();
    void PlayLookup();
    void PlayJob();
    void AddLastAttribute(uint32_t peer) const;
    std::vector<PeerAddress> GetAddresses(const Timeline::Contacts& contacts) const;

    const Timeline& m_timeline;
    PeerSet m_peers;
    std::vector<ItemId> m_idOfItem;
    std::unique_ptr<JobRunner> m_jobs;
    std::shared_ptr<Recorder> m_recorder; // which a PeerMonitor may watch
    std::set<uint64_t> m_explained;
    std::function<void(double)> m_progress;
    std::optional<Time> m_seriesInterval;
    Time m_start;
    Spool<Timeline::Presence>::Iterator m_nextPresence;
    Spool<Timeline::Update>::Iterator m_nextUpdate;
    Spool<Timeline::Lookup>::Iterator m_nextLookup;
    Spool<Timeline::Job>::Iterator m_nextJob;
    void (TimelinePlayer::*m_playNext)(){nullptr};
    uint64_t m_played{0};
    uint64_t m_playedLookups{0};
    EventId m_event;
    EventId m_warmUpEvent;
    EventId m_attributeEvent;
};

} // namespace ns3::discovery

#endif // DISCOVERY_TIMELINE_PLAYER_H
