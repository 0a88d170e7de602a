// SPDX-License-Identifier: GPL-2.0-only

#include "recorder.h"

#include "model/transport/event-clock.h"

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

/** Moves the elements of all ranks to the spool of rank 0. */
template <typename T>
void
GatherAtFirstRank(Spool<T>& spool)
{
    constexpr std::size_t BATCH_SIZE = 1 << 16;
    Ranks::Gather(
        [&spool](const Ranks::Sink& send) {
            Bytes batch;
            ByteWriter writer(batch);
            for (const T& element : spool)
            {
                element.Encode(writer);
                if (batch.size() >= BATCH_SIZE)
                {
                    send(batch);
                    batch.clear();
                }
            }
            send(batch);
            spool = {};
        },
        [&spool](const Bytes& batch) {
            for (ByteReader reader(batch); reader.GetRemaining() > 0;)
            {
                spool.Add(T::Decode(reader));
            }
        });
}

} // namespace

void
Recorder::Part::Encode(ByteWriter& writer) const
{
    writer.WriteVarint(operation);
    writer.WriteByte(own ? 1 : 0);
    record.Encode(writer);
}

Recorder::Part
Recorder::Part::Decode(ByteReader& reader)
{
    return {reader.ReadVarint(), reader.ReadByte() != 0, QueryRecord::Decode(reader)};
}

Recorder::Recorder(const Timeline& timeline,
                   const PeerSet& peers,
                   const std::optional<Time>& seriesInterval)
    : m_peers(peers),
      m_usesBitmapIndex(AskFirstPeer(peers, UsesBitmapIndex) != 0),
      m_hasGroups(AskFirstPeer(peers, HasGroups) != 0),
      m_duration(timeline.duration.GetTimeStep()),
      m_warmUp(timeline.warmUp),
      m_truth(timeline, m_usesBitmapIndex),
      m_firstIds(peers.GetN()),
      m_querySpread(peers.GetN(),
                    Minutes(QUIET_MINUTES) + TimeStep(AskFirstPeer(peers, GetQueryTimeout)),
                    [this](const OperationId& id, const QueryRecord& part) {
                        AddPart(m_queryParts, id, false, part);
                    }),
      m_updateSpread(peers.GetN(),
                     Minutes(QUIET_MINUTES),
                     [this](const OperationId& id, const QueryRecord& part) {
                         AddPart(m_updateParts, id, false, part);
                     }),
      m_churn(ChurnSummary::Of(timeline)),
      m_series(timeline, seriesInterval)
{
    bool evenlySpaced = true;
    for (uint32_t position = 0; position < peers.GetN(); ++position)
    {
        evenlySpaced = evenlySpaced && FindPeer(peers.GetAddress(position)) == position;
        if (const PeerApplication* peer = peers.Find(position))
        {
            const auto& items = peer->GetRepository().GetItems();
            m_firstIds[position] = items.empty() ? 0 : items.begin()->first;
        }
    }
    for (uint32_t position = 0; !evenlySpaced && position < peers.GetN(); ++position)
    {
        m_positions.emplace_back(peers.GetAddress(position), position);
    }
    std::sort(m_positions.begin(), m_positions.end());
}

// Not in the constructor: if that threw, no destructor would take the observer away again.
void
Recorder::Begin()
{
    m_start = Simulator::Now().GetTimeStep();
    for (; m_watched < m_peers.GetN(); ++m_watched)
    {
        if (PeerApplication* peer = m_peers.Find(m_watched))
        {
            peer->SetObserver(this, m_watched); // throws if another recorder has it
        }
    }
}

void
Recorder::EndWarmUp()
{
    m_measuring = true;
    m_upkeepBytes = 0;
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
    for (uint32_t position = 0; position < m_watched; ++position)
    {
        if (PeerApplication* peer = m_peers.Find(position))
        {
            peer->SetObserver(nullptr, 0);
        }
    }
}

std::optional<uint32_t>
Recorder::FindPeer(const PeerAddress& address) const
{
    if (m_positions.empty() && m_peers.GetN() > 0)
    {
        // The module's own underlays give their hosts evenly spaced addresses.
        const uint32_t first = m_peers.GetAddress(0).GetIpv4();
        const uint32_t gap = m_peers.GetN() > 1 ? m_peers.GetAddress(1).GetIpv4() - first : 1;
        const uint32_t position = (address.GetIpv4() - first) / std::max(gap, 1U);
        return position < m_peers.GetN() && m_peers.GetAddress(position) == address
                   ? std::optional(position)
                   : std::nullopt;
    }
    const auto found =
        std::partition_point(m_positions.begin(), m_positions.end(), [&address](const auto& entry) {
            return entry.first < address;
        });
    return found != m_positions.end() && found->first == address ? std::optional(found->second)
                                                                 : std::nullopt;
}

void
Recorder::AddPart(Spool<Part>& parts, const OperationId& id, bool own, const QueryRecord& record)
{
    if (const auto origin = FindPeer(id.origin))
    {
        parts.Add({uint64_t{*origin} << 32 | id.serial, own, record});
    }
}

void
Recorder::NotifyPresence(const Timeline::Presence& presence)
{
    m_truth.ApplyPresence(presence);
}

void
Recorder::NotifyUpdate(const Timeline::Update& update)
{
    m_truth.Apply(update);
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
Recorder::NotifyLookup(uint64_t number, const Query& query, const OperationId& id)
{
    if (!m_measuring)
    {
        return;
    }
    if (m_snapshot.Wants(id))
    {
        m_snapshot.SetQuery(id);
    }
    QueryRecord& record = m_openLookups[id];
    record.number = number;
    if (const auto origin = FindPeer(id.origin))
    {
        record.estimate = m_peers.Find(*origin)->EstimateCount(query);
    }
    m_truth.Open(number, query, Simulator::Now() - TimeStep(m_start));
}

bool
Recorder::IsWarmingUp() const
{
    return !m_measuring;
}

void
Recorder::NotifyItemChange(const OperationId& id)
{
    if (m_measuring)
    {
        AddPart(m_updateParts, id, true, {});
    }
}

void
Recorder::NotifyMessageTx(const Transfer& message)
{
    if (IsOfQuery(message))
    {
        m_querySpread.Charge(message, {1, 0, 0});
    }
    if (message.purpose == Purpose::Query && m_snapshot.Wants(message.cause.operation))
    {
        const auto from = FindPeer(message.from);
        const auto to = FindPeer(message.to);
        if (from && to)
        {
            m_snapshot.AddMessage(message.cause.operation, *from, *to);
        }
    }
}

void
Recorder::NotifyDatagramTx(const Transfer& datagram)
{
    if (datagram.cause.warmUp)
    {
        return;
    }
    if (IsOfQuery(datagram))
    {
        m_querySpread.Charge(datagram, {0, 1, datagram.bytes});
    }
    const int64_t time = detail::EventClock::GetSteps() - m_start;
    const uint32_t upkeep = datagram.upkeep && time < m_duration ? datagram.bytes : 0;
    m_upkeepBytes += upkeep;
    if (SeriesRow* row = m_series.Find(time))
    {
        row->upkeepBytes += upkeep;
        row->totalBytes += datagram.bytes;
    }
}

void
Recorder::NotifyMessageRx(uint32_t peer, const Transfer& message)
{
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
        return; // the user's own, beside the timeline
    }
    std::vector<uint32_t> returned;
    returned.reserve(result.matches.size());
    for (const Match& match : result.matches)
    {
        const auto owner = FindPeer(match.owner);
        const auto [first, end] = m_peers.GetTimelineItems(owner.value_or(0));
        if (!owner || match.id - m_firstIds[*owner] >= static_cast<std::size_t>(end - first))
        {
            throw InputError("a query returned an item that the timeline does not have");
        }
        returned.push_back(first[match.id - m_firstIds[*owner]]);
    }
    QueryRecord record = lookup.mapped();
    record.status = result.status;
    record.attempts = result.attempts;
    record.issued = result.issued - TimeStep(m_start);
    record.latency = result.GetLatency();
    if (result.firstResult)
    {
        record.firstResult = *result.firstResult - result.issued;
    }
    record.verdict = m_truth.Close(record.number, returned);
    AddPart(m_queryParts, result.id, true, record);
}

/** Hands on each operation that has a part from its origin, with the sum of all its parts. */
void
Recorder::Join(const Spool<Part>& parts, const std::function<void(const QueryRecord&)>& take)
{
    for (auto part = parts.begin(); part != parts.end();)
    {
        std::optional<QueryRecord> whole;
        QueryRecord sum;
        for (const uint64_t operation = part->operation;
             part != parts.end() && part->operation == operation;
             ++part)
        {
            const QueryRecord& record = part->record;
            if (part->own)
            {
                whole = record;
            }
            sum.spread.span += record.spread.span;
            sum.spread.radius = std::max(sum.spread.radius, record.spread.radius);
            sum.spread.processingPeers += record.spread.processingPeers;
            sum.spread.dataPeers += record.spread.dataPeers;
            sum.spread.groupHops += record.spread.groupHops;
            sum.query += record.query;
            sum.reply += record.reply;
        }
        if (whole)
        {
            whole->spread = sum.spread;
            whole->query = sum.query;
            whole->reply = sum.reply;
            take(*whole);
        }
    }
}

/** Adds the bytes that the other ranks counted to those of rank 0. */
void
Recorder::GatherBytes()
{
    std::vector<uint64_t*> counts{&m_upkeepBytes};
    for (SeriesRow& row : m_series.rows)
    {
        counts.insert(counts.end(), {&row.upkeepBytes, &row.totalBytes});
    }
    Ranks::Gather(
        [&counts](const Ranks::Sink& send) {
            Bytes batch;
            ByteWriter writer(batch);
            for (uint64_t* count : counts)
            {
                writer.WriteVarint(std::exchange(*count, 0));
            }
            send(batch);
        },
        [&counts](const Bytes& batch) {
            ByteReader reader(batch);
            for (uint64_t* count : counts)
            {
                *count += reader.ReadVarint();
            }
        });
}

void
Recorder::AddLinks(uint32_t position, const PeerApplication& peer)
{
    for (const PeerAddress& address : peer.GetProtocol()->GetNeighbors())
    {
        if (const auto neighbor = FindPeer(address))
        {
            m_snapshot.AddLink(position, *neighbor);
        }
    }
}

RunRecords
Recorder::Finish()
{
    if (Ranks::GetMax(m_openLookups.size()) > 0)
    {
        throw InputError("the simulation stopped before all lookups of the timeline had ended");
    }
    m_querySpread.Flush();
    m_updateSpread.Flush();
    RunRecords records;
    records.usesBitmapIndex = m_usesBitmapIndex;
    records.hasGroups = m_hasGroups;
    records.measured = TimeStep(m_duration) - m_warmUp;
    for (uint32_t position = 0; position < m_peers.GetN(); ++position)
    {
        if (const PeerApplication* peer = m_peers.Find(position))
        {
            const bool online = m_truth.IsOnline(position);
            const auto protocol = peer->GetProtocol();
            const ServiceCounters service = peer->GetServiceCounters();
            TrafficCounters traffic = peer->GetTransport()->CopyCounters();
            traffic.received.datagrams -= service.refused; // as those count as dropped
            traffic.received.messages -= service.refused;
            records.peers.Add({static_cast<uint32_t>(peer->GetRepository().GetItems().size()),
                               online ? protocol->GetNNeighbors() : 0,
                               online ? protocol->GetIndexBytes() : 0,
                               traffic,
                               online ? protocol->GetNRecords() : 0,
                               position,
                               online,
                               service});
            if (online && m_peers.GetN() <= Drawing::MAX_PEERS)
            {
                AddLinks(position, *peer);
            }
        }
    }
    GatherAtFirstRank(records.peers);
    GatherAtFirstRank(m_queryParts);
    GatherAtFirstRank(m_updateParts);
    GatherBytes();
    records.metrics = m_metrics.Finish();
    records.drawing = m_snapshot.Finish();
    records.upkeepBytes = m_upkeepBytes;
    records.churn = m_churn;
    records.series = m_series;
    Join(m_queryParts, [&records](const QueryRecord& query) {
        records.queries.Add(query);
        if (SeriesRow* row = records.series.Find(query.issued.GetTimeStep()))
        {
            ++row->queries;
            row->completed += query.status == QueryStatus::Complete ? 1 : 0;
            row->expected += query.verdict.expected;
            row->recalled += query.verdict.recalled;
        }
    });
    Join(m_updateParts, [&records](const QueryRecord& update) {
        ++records.updates;
        records.updateSpanTotal += update.spread.span;
        records.updateRadiusTotal += update.spread.radius;
        records.escapedUpdates += update.spread.groupHops > 0 ? 1 : 0;
    });
    return records;
}

} // namespace ns3::discovery
