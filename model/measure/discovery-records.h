// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORDS_H
#define DISCOVERY_RECORDS_H

#include "discovery-explanation.h"
#include "discovery-ground-truth.h"
#include "discovery-job-records.h"
#include "discovery-series.h"

#include "ns3/discovery-result.h"

#include <map>

namespace ns3::discovery
{

/** How far one lookup or change travelled. */
struct Spread
{
    uint32_t span{0};            ///< peers that it reached, other than its origin
    uint32_t radius{0};          ///< its longest chain of forwards
    uint32_t processingPeers{0}; ///< that searched what they keep for it, the origin included
    uint32_t dataPeers{0};       ///< of those, the ones that found a match
    uint32_t groupHops{0};       ///< its messages over links between groups
};

/** What became of one query. */
struct QueryRecord
{
    /** @return its place in a Spool */
    uint64_t GetKey() const
    {
        return number;
    }

    /** Writes it for a Spool. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote */
    static QueryRecord Decode(ByteReader& reader);

    QueryStatus status{QueryStatus::Stopped}; ///< how it ended
    Time latency;                             ///< from issue to end
    std::optional<Time> firstResult;          ///< from issue to the first match at the origin
    Verdict verdict;                          ///< its answer against the truth
    Spread spread;                            ///< of the query messages
    Traffic query;                            ///< sent to spread it
    Traffic reply;                            ///< sent to answer it
    uint64_t number{0};   ///< its position among the timeline's lookups; others follow those
    uint32_t attempts{1}; ///< more than 1 if its origin asked again
    Time issued{};        ///< from the start of the timeline
    std::optional<CountEstimate> estimate{}; ///< of its matches, by its origin as it was issued
    uint32_t origin{0};                      ///< the peer that asked
    std::string text{};                      ///< what it asked, unless the timeline has that
};

/** The state of one peer at the end, and its load. */
struct PeerRecord
{
    /** @return its place in a Spool */
    uint64_t GetKey() const
    {
        return number;
    }

    /** Writes it for a Spool. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote */
    static PeerRecord Decode(ByteReader& reader);

    /** @return the bytes that it sent and received */
    uint64_t GetBytes() const
    {
        return traffic.GetTotalSent().bytes + traffic.received.bytes;
    }

    uint32_t items{0};         ///< that it owns
    uint32_t neighbors{0};     ///< in the overlay
    uint64_t indexBytes{0};    ///< that it keeps about others
    TrafficCounters traffic;   ///< over the measured period
    uint64_t records{0};       ///< copies of items that it keeps for an index
    uint32_t number{0};        ///< its position among the peers
    bool online{true};         ///< at the end
    ServiceCounters service{}; ///< over the measured period
};

/** The overlay at the end of a run, and the way of the last query. Peers are named by position. */
struct Drawing
{
    /** Larger networks are not drawn. */
    static constexpr uint32_t MAX_PEERS = 2000;

    /** The two peers at the ends of a link or a message. */
    using Line = std::pair<uint32_t, uint32_t>;

    std::vector<Line> links; ///< each once, with the lower peer first; sorted
    std::vector<Line> path;  ///< from sender to receiver, for each query message; sorted
};

/** The values that were recorded under one name. */
struct MetricTally
{
    uint64_t count{0}; ///< how many
    double total{0};   ///< their sum
};

/** Named metrics. */
using Metrics = std::map<std::string, MetricTally>;

/** All that was measured while one protocol ran through a timeline. */
struct RunRecords
{
    Spool<QueryRecord> queries;              ///< in the order of their numbers
    Spool<PeerRecord> peers;                 ///< in the container's order
    uint64_t updates{0};                     ///< changes to items
    uint64_t updateSpanTotal{0};             ///< the sum of their spans
    uint64_t updateRadiusTotal{0};           ///< the sum of their radii
    bool usesBitmapIndex{false};             ///< whether Verdict::candidates means anything
    uint64_t upkeepBytes{0};                 ///< of the datagrams with Transfer::upkeep
    ChurnSummary churn;                      ///< of the timeline
    TimeSeries series;                       ///< interval by interval
    bool hasGroups{false};                   ///< whether Spread::groupHops means anything
    uint64_t escapedUpdates{0};              ///< changes that reached another group
    Drawing drawing;                         ///< empty for a large network
    Metrics metrics;                         ///< from PeerContext::RecordMetric()
    Time measured{};                         ///< the timeline's duration, less its warm-up
    std::optional<JobRecords> jobs{};        ///< if the timeline has any
    std::vector<Explanation> explanations{}; ///< of the queries that were to be explained
};

} // namespace ns3::discovery

#endif // DISCOVERY_RECORDS_H
