// SPDX-License-Identifier: GPL-2.0-only

#include "recorder.h"

#include "explainer.h"
#include "model/transport/event-clock.h"
#include "spool-gathering.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ranks.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** A peer may hold a message back, as while its keys are in transit, but not for so long. */
constexpr double QUIET_MINUTES = 10;

/** @return the greatest that a function gives for the first peer of any rank */
int64_t
AskFirstPeer(const PeerSet& peers, int64_t (*ask)(const PeerApplication&))
{
    uint32_t first = 0;
    while (first < peers.GetN() && !peers.Find(first))
    {
        ++first;
    }
    return Ranks::GetMax(first < peers.GetN() ? ask(*peers.Find(first)) : 0);
}

int64_t
UsesBitmapIndex(const PeerApplication& peer)
{
    return peer.GetProtocol()->UsesBitmapIndex() ? 1 : 0;
}

int64_t
HasGroups(const PeerApplication& peer)
{
    return peer.GetProtocol()->HasGroups() ? 1 : 0;
}

int64_t
GetQueryTimeout(const PeerApplication& peer)
{
    TimeValue timeout;
    peer.GetAttribute("QueryTimeout", timeout);
    return timeout.Get().GetTimeStep();
}

bool
IsOfQuery(const Transfer& transfer)
{
    return (transfer.purpose == Purpose::Query || transfer.purpose == Purpose::Reply) &&
           transfer.cause.operation.serial != 0;
}

/** Each rank keeps the whole truth, and learns of the other ranks' changes only from the timeline.
 */
void
RefuseOwnChangeUnderMpi()
{
    if (Ranks::GetN() > 1)
    {
        throw InputError("under MPI only the timeline can change items or have peers come and go, "
                         "as the other ranks could not judge their answers otherwise");
    }
}

} // namespace

Recorder::Recorder(const Timeline& timeline,
                   const PeerSet& peers,
                   const std::vector<ItemId>& idOfItem,
                   const std::optional<Time>& seriesInterval)
    : m_timeline(timeline),
      m_peers(peers),
      m_usesBitmapIndex(AskFirstPeer(peers, UsesBitmapIndex) != 0),
      m_hasGroups(AskFirstPeer(peers, HasGroups) != 0),
      m_truth(timeline, m_usesBitmapIndex),
      m_directory(peers, idOfItem),
      m_nextNumber(timeline.lookups.GetN() + Ranks::GetOwn()),
      m_querySpread(peers.GetN(),
                    Minutes(QUIET_MINUTES) + TimeStep(AskFirstPeer(peers, GetQueryTimeout)),
                    [this](const OperationId& id, const QueryRecord& part) {
                        m_queries.AddSpread(id, part);
                    }),
      m_updateSpread(peers.GetN(),
                     Minutes(QUIET_MINUTES),
                     [this](const OperationId& id, const QueryRecord& part) {
                         m_updates.AddSpread(id, part);
                     }),
      m_traffic(timeline, seriesInterval)
{
    m_played.peers = timeline.peers;
    m_played.duration = timeline.duration;
    m_played.warmUp = timeline.warmUp;
    m_played.offlineAtStart = timeline.offlineAtStart;
    m_played.partitions = timeline.partitions;
}

Recorder::Recorder(const Timeline& blank, const PeerSet& peers)
    : Recorder(blank, peers, {}, std::nullopt)
{
    m_openEnded = true;
    m_traffic = {};
}

void
Recorder::Explain(const std::set<uint64_t>& queries)
{
    if (queries.empty())
    {
        return;
    }
    if (Ranks::GetN() > 1)
    {
        throw InputError("`explain` needs a single process, which sees all of a query's messages");
    }
    if (!m_explainer)
    {
        m_explainer = std::make_unique<Explainer>(m_directory, m_truth);
    }
    m_explainer->wanted.insert(queries.begin(), queries.end());
}

// Not in the constructor: if that threw, no destructor would take the observer away again.
void
Recorder::Begin()
{
    m_start = Simulator::Now().GetTimeStep();
    for (; m_watched < m_peers.GetN(); ++m_watched)
    {
        PeerApplication* peer = m_peers.Find(m_watched);
        if (!peer)
        {
            continue;
        }
        if (auto* other = dynamic_cast<Recorder*>(peer->GetObserver());
            other != nullptr && other->m_openEnded && !m_openEnded)
        {
            other->StopWatching();
            other->m_successor = weak_from_this();
            Explain(other->m_explainer ? other->m_explainer->wanted : std::set<uint64_t>());
        }
        CatchUp(m_watched, *peer);
        peer->SetObserver(this, m_watched); // throws if another recorder has it
    }
}

/** Tells the truth what has happened to a peer before it was watched. */
void
Recorder::CatchUp(uint32_t position, const PeerApplication& peer)
{
    const Repository::Items& items = peer.GetRepository().GetItems();
    std::size_t placed = 0; // of the timeline's, that are still there
    for (const auto& [id, item] : items)
    {
        const auto known = m_directory.FindItem(position, id);
        placed += known ? 1 : 0;
        if (!known || !(m_truth.GetItem(*known) == item))
        {
            NotifyItem(position, id, &item);
        }
    }
    if (!m_timeline.items.empty())
    {
        const auto [first, end] = m_peers.GetTimelineItems(position);
        for (const uint32_t* item = first; first + placed != end && item != end; ++item)
        {
            if (items.count(m_directory.GetId(*item)) == 0)
            {
                NotifyItem(position, m_directory.GetId(*item), nullptr);
            }
        }
    }
    if (const bool online = peer.IsOnline() && !peer.HasLeft();
        online != m_truth.IsOnline(position))
    {
        RefuseOwnChangeUnderMpi();
        m_strayedInPresence = true;
        m_played.offlineAtStart.resize(m_peers.GetN());
        m_played.offlineAtStart[position] = !online;
        m_truth.ApplyPresence(
            {Time(), position, online ? Timeline::Change::Join : Timeline::Change::Crash});
    }
}

void
Recorder::EndWarmUp()
{
    m_measuring = true;
    m_traffic.upkeepBytes = 0;
    for (uint32_t position = 0; position < m_peers.GetN(); ++position)
    {
        if (PeerApplication* peer = m_peers.Find(position))
        {
            peer->ResetCounters();
        }
    }
}

Recorder::~Recorder()
{
    StopWatching();
}

void
Recorder::StopWatching()
{
    while (m_watched > 0)
    {
        if (PeerApplication* peer = m_peers.Find(--m_watched))
        {
            peer->SetObserver(nullptr, 0);
        }
    }
}

Time
Recorder::GetTime() const
{
    return Simulator::Now() - TimeStep(m_start);
}

void
Recorder::PlayPresence(const Timeline::Presence& presence, const std::function<void()>& act)
{
    if (m_strayedInPresence &&
        m_truth.IsOnline(presence.peer) == (presence.change == Timeline::Change::Join))
    {
        return; // a script has done it already
    }
    m_truth.ApplyPresence(presence); // first, since a departure ends the peer's lookups
    m_played.presence.Add({presence.time, presence.peer, presence.change});
    m_playedPeer = presence.peer;
    act();
    m_playedPeer.reset();
}

void
Recorder::NotifyPresence(uint32_t peer, PresenceChange change)
{
    if (m_explainer)
    {
        m_explainer->NotifyPresence(peer, change);
    }
    if (m_playedPeer == peer || m_truth.IsOnline(peer) == (change == PresenceChange::Join))
    {
        return;
    }
    if (change == PresenceChange::Stop && Ranks::GetN() > 1)
    {
        return;
    }
    RefuseOwnChangeUnderMpi();
    m_strayedInPresence = true;
    const Timeline::Presence presence{GetTime(),
                                      peer,
                                      change == PresenceChange::Join    ? Timeline::Change::Join
                                      : change == PresenceChange::Leave ? Timeline::Change::Leave
                                                                        : Timeline::Change::Crash};
    m_truth.ApplyPresence(presence);
    if (change != PresenceChange::Stop) // which is how most scripts end, and so is no churn
    {
        m_played.presence.Add(presence);
        m_lastActive = presence.time.GetTimeStep() + 1; // so that the period includes it
    }
}

void
Recorder::NotifyRemoteUpdate(const Timeline::Update& update)
{
    m_truth.Apply(update);
}

void
Recorder::NotifyItem(uint32_t peer, ItemId id, const Item* item)
{
    if (!std::exchange(m_expectsUpdate, false))
    {
        RefuseOwnChangeUnderMpi();
        m_truth.GrowSchema(m_peers.Find(peer)->GetSchema());
    }
    const uint32_t number = m_directory.FindOrAddItem(peer, id, m_truth);
    if (m_explainer)
    {
        m_explainer->NotifyItem(number);
    }
    const Item gone;
    m_lastActive = GetTime().GetTimeStep();
    m_truth.Replace(number, item ? *item : gone, GetTime());
}

void
Recorder::NotifyLastLookup(uint32_t origin)
{
    if (m_measuring && m_peers.GetN() <= Drawing::MAX_PEERS)
    {
        m_snapshot.Watch(m_peers.GetAddress(origin));
    }
}

void
Recorder::NotifyQueryStart(uint32_t peer, const OperationId& id, const Query& query)
{
    const std::optional<uint64_t> planned = std::exchange(m_expectedLookup, std::nullopt);
    const uint64_t number =
        planned ? *planned : std::exchange(m_nextNumber, m_nextNumber + Ranks::GetN());
    if (!m_measuring)
    {
        return;
    }
    if (!planned && m_timeline.lookups.GetN() == 0 && Ranks::GetN() == 1)
    {
        NotifyLastLookup(peer); // as far as anyone knows
    }
    if (m_snapshot.Wants(id) && (planned || m_timeline.lookups.GetN() == 0))
    {
        m_snapshot.SetQuery(id);
    }
    const PeerApplication& origin = *m_peers.Find(peer);
    QueryRecord& record = m_openLookups[id];
    record.number = number;
    record.origin = peer;
    record.issued = GetTime();
    record.estimate = origin.EstimateCount(query);
    m_openOfTimeline += planned ? 1 : 0;
    if (!planned)
    {
        record.text = query.ToString(*origin.GetSchema());
        m_truth.GrowSchema(origin.GetSchema());
    }
    m_truth.Open(number, query, record.issued);
    if (m_explainer)
    {
        m_explainer->Open(id, record, query);
    }
}

void
Recorder::NotifyMatches(uint32_t peer, const OperationId& id, const std::vector<Match>& matches)
{
    if (m_explainer)
    {
        m_explainer->NotifyMatches(peer, id, matches);
    }
}

void
Recorder::NotifyMessageQueued(const Transfer& message, bool admitted)
{
    if (m_explainer)
    {
        m_explainer->NotifyQueued(message, admitted);
    }
}

bool
Recorder::IsWarmingUp() const
{
    return !m_measuring;
}

void
Recorder::NotifyItemChange(const OperationId& id)
{
    if (m_explainer)
    {
        m_explainer->NotifyAnnounced(id);
    }
    if (m_measuring)
    {
        m_updates.AddOwn(id, {});
    }
}

void
Recorder::NotifyMessageTx(const Transfer& message)
{
    if (m_explainer)
    {
        m_explainer->NotifySent(message);
    }
    if (IsOfQuery(message))
    {
        m_querySpread.Charge(message, {1, 0, 0});
    }
    if (message.purpose == Purpose::Query && m_snapshot.Wants(message.cause.operation))
    {
        const auto from = m_directory.FindPeer(message.from);
        const auto to = m_directory.FindPeer(message.to);
        if (from && to)
        {
            m_snapshot.AddMessage(message.cause.operation, *from, *to);
        }
    }
}

void
Recorder::NotifyDatagramTx(const Transfer& datagram)
{
    if (m_explainer)
    {
        m_explainer->NotifyDatagram(datagram);
    }
    if (datagram.cause.warmUp)
    {
        return;
    }
    if (IsOfQuery(datagram))
    {
        m_querySpread.Charge(datagram, {0, 1, datagram.bytes});
    }
    m_lastActive = detail::EventClock::GetSteps() - m_start;
    m_traffic.Add(m_lastActive, datagram);
}

void
Recorder::NotifyMessageRx(uint32_t peer, const Transfer& message)
{
    if (m_explainer)
    {
        m_explainer->NotifyHandled(message);
    }
    if (m_openEnded)
    {
        m_lastActive = GetTime().GetTimeStep();
    }
    if (message.cause.operation.serial != 0 &&
        (message.purpose == Purpose::Query || message.purpose == Purpose::Update))
    {
        (message.purpose == Purpose::Query ? m_querySpread : m_updateSpread)
            .NotifyReceived(peer,
                            message,
                            m_hasGroups &&
                                m_peers.Find(peer)->GetProtocol()->IsInOtherGroup(message.from));
    }
}

void
Recorder::PrefetchOperation(Purpose purpose, const OperationId& id, uint32_t step) const
{
    (purpose == Purpose::Update ? m_updateSpread : m_querySpread).Prefetch(id, step);
}

void
Recorder::NotifyMetric(std::string_view name, double value)
{
    m_metrics.Add(name, value);
}

void
Recorder::NotifyQuerySearch(uint32_t peer, const SearchReport& report)
{
    m_querySpread.NotifySearch(peer, report);
}

void
Recorder::NotifyQueryEnd(const QueryResult& result)
{
    const auto lookup = m_openLookups.extract(result.id);
    if (!lookup)
    {
        return; // it began before the measured period
    }
    std::vector<uint32_t> returned;
    returned.reserve(result.matches.size());
    for (const Match& match : result.matches)
    {
        const auto owner = m_directory.FindPeer(match.owner);
        if (!owner)
        {
            throw InputError("a query returned an item of a peer that is not among those measured");
        }
        returned.push_back(m_directory.FindOrAddItem(*owner, match.id, m_truth));
    }
    QueryRecord record = lookup.mapped();
    m_openOfTimeline -= record.number < m_timeline.lookups.GetN() ? 1 : 0;
    m_lastActive = GetTime().GetTimeStep() + 1; // so that the period includes its issue
    record.status = result.status;
    record.attempts = result.attempts;
    record.latency = result.GetLatency();
    if (result.firstResult)
    {
        record.firstResult = *result.firstResult - result.issued;
    }
    if (m_explainer && m_explainer->wanted.count(record.number) > 0)
    {
        m_explainer->Close(result, m_truth.ListWrong(record.number, returned));
    }
    record.verdict = m_truth.Close(record.number, returned);
    m_queries.AddOwn(result.id, record);
}

void
Recorder::StopOpenLookups()
{
    while (!m_openLookups.empty())
    {
        const auto& [id, record] = *m_openLookups.begin();
        QueryResult result;
        result.id = id;
        result.status = QueryStatus::Stopped;
        result.issued = TimeStep(m_start) + record.issued;
        result.ended = Simulator::Now();
        NotifyQueryEnd(result);
    }
}

void
Recorder::AddPeers(RunRecords& records)
{
    for (uint32_t position = 0; position < m_peers.GetN(); ++position)
    {
        if (const PeerApplication* peer = m_peers.Find(position))
        {
            const PeerRecord record = DescribePeer(position, *peer);
            records.peers.Add(record);
            if (record.online && m_peers.GetN() <= Drawing::MAX_PEERS)
            {
                m_snapshot.AddLinks(position, peer->GetProtocol()->GetNeighbors(), m_directory);
            }
        }
    }
}

RunRecords
Recorder::Finish()
{
    if (Ranks::GetMax(m_openOfTimeline) > 0)
    {
        throw InputError("the simulation stopped before all lookups of the timeline had ended");
    }
    StopOpenLookups();
    // The clock of a simulation without a stop time runs on through timers that were cancelled.
    m_played.duration = m_openEnded ? TimeStep(m_lastActive) : m_played.duration;
    m_querySpread.Flush();
    m_updateSpread.Flush();
    RunRecords records;
    records.usesBitmapIndex = m_usesBitmapIndex;
    records.hasGroups = m_hasGroups;
    records.measured = m_played.duration - m_played.warmUp;
    AddPeers(records);
    GatherAtFirstRank(records.peers);
    m_traffic.Gather();
    records.metrics = m_metrics.Finish();
    records.drawing = m_snapshot.Finish();
    records.upkeepBytes = m_traffic.upkeepBytes;
    records.churn = ChurnSummary::Of(m_played);
    records.series = m_traffic.MakeSeries(m_played);
    m_queries.Join([&records](const QueryRecord& query) {
        records.queries.Add(query);
        if (SeriesRow* row = records.series.Find(query.issued.GetTimeStep()))
        {
            ++row->queries;
            row->completed += query.status == QueryStatus::Complete ? 1 : 0;
            row->expected += query.verdict.expected;
            row->recalled += query.verdict.recalled;
        }
    });
    m_updates.Join([&records](const QueryRecord& update) {
        ++records.updates;
        records.updateSpanTotal += update.spread.span;
        records.updateRadiusTotal += update.spread.radius;
        records.escapedUpdates += update.spread.groupHops > 0 ? 1 : 0;
    });
    if (m_explainer)
    {
        records.explanations = m_explainer->Finish();
    }
    if (complete)
    {
        complete(records);
    }
    return records;
}

} // namespace ns3::discovery
