// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-summary.h"

#include <cmath>

namespace ns3::discovery
{

Figure
Divide(double dividend, double divisor)
{
    return divisor == 0 ? std::nullopt : Figure(dividend / divisor);
}

double
ToMilliseconds(const Time& time)
{
    return static_cast<double>(time.GetNanoSeconds()) / 1e6;
}

SampleSummary
SampleSummary::Of(const Spool<Duration>& sample)
{
    SampleSummary summary;
    double sum = 0;
    uint64_t rank = 0;
    for (const Duration& duration : sample)
    {
        sum += ToMilliseconds(duration.time);
        ++rank;
        for (const auto& [figure, percent] :
             {std::pair(&summary.p50, 50), {&summary.p95, 95}, {&summary.p99, 99}})
        {
            if (rank == (sample.GetN() * percent + 99) / 100)
            {
                *figure = ToMilliseconds(duration.time);
            }
        }
    }
    summary.mean = Divide(sum, rank);
    return summary;
}

JobSummary
JobSummary::Of(const JobRecords& records)
{
    JobSummary summary;
    Spool<Duration> waits;
    for (const JobRecord& job : records.submitted)
    {
        summary.abandoned += job.outcome == JobOutcome::Abandoned ? 1 : 0;
        summary.lookups += job.lookups;
        summary.claims += job.claims;
        summary.refusedClaims += job.refusedClaims;
        summary.refusedJobs += job.refusedClaims > 0 ? 1 : 0;
        if (job.outcome == JobOutcome::Placed)
        {
            waits.Add({job.waited});
        }
    }
    summary.submitted = records.submitted.GetN();
    summary.placed = waits.GetN();
    summary.rejected = summary.submitted - summary.placed;
    summary.killed = records.killed;
    summary.utilisation = records.utilisation;
    summary.placementMs = SampleSummary::Of(waits);
    return summary;
}

namespace
{

void
SummarizePeers(const Spool<PeerRecord>& peers, RunSummary& summary)
{
    uint64_t bytes = 0;
    uint64_t records = 0;
    uint64_t online = 0;
    for (const PeerRecord& peer : peers)
    {
        summary.traffic += peer.traffic;
        bytes += peer.GetBytes();
        if (peer.online)
        {
            ++online;
            records += peer.records;
            summary.peerRecordsMax =
                std::max<double>(summary.peerRecordsMax.value_or(0), peer.records);
        }
        summary.peerBytesMax = std::max<double>(summary.peerBytesMax.value_or(0), peer.GetBytes());
    }
    summary.peerBytesMean = Divide(bytes, peers.GetN());
    summary.peerRecordsMean = Divide(records, online);
    double squares = 0;
    for (const PeerRecord& peer : peers)
    {
        squares +=
            peer.online ? std::pow(peer.records - summary.peerRecordsMean.value_or(0), 2) : 0;
    }
    if (online > 0)
    {
        summary.peerRecordsDeviation = std::sqrt(squares / online);
    }
}

ServiceSummary
SummarizeService(const RunRecords& records)
{
    ServiceSummary summary;
    double waited = 0;
    uint64_t longestWait = 0;
    uint64_t mostBusy = 0;
    for (const PeerRecord& peer : records.peers)
    {
        const ServiceCounters& own = peer.service;
        summary.served += own.served;
        summary.refused += own.refused;
        waited += static_cast<double>(own.waited);
        longestWait = std::max(longestWait, own.longestWait);
        if (own.busy > mostBusy)
        {
            mostBusy = own.busy;
            summary.busiestPeer = peer.number;
            summary.utilisation = Divide(own.busy, records.measured.GetNanoSeconds());
            summary.busiestWaitMs = Divide(own.waited, 1e6 * static_cast<double>(own.served));
        }
    }
    summary.meanWaitMs = Divide(waited, 1e6 * static_cast<double>(summary.served));
    summary.longestWaitMs = Divide(longestWait, summary.served > 0 ? 1e6 : 0);
    return summary;
}

/** Puts records in the order of time, which a script's lookups beside a timeline are not in. */
struct QueryByIssue : QueryRecord
{
    uint64_t GetKey() const
    {
        return issued.GetTimeStep();
    }

    static QueryByIssue Decode(ByteReader& reader)
    {
        return {QueryRecord::Decode(reader)};
    }
};

Figure
MeasureRecovery(const Spool<QueryRecord>& records, const Time& disturbance)
{
    Spool<QueryByIssue> queries;
    for (const QueryRecord& query : records)
    {
        queries.Add({query});
    }
    // A few good answers at the end of a run may be luck.
    constexpr uint64_t MIN_WITNESSES = 10;
    std::optional<Time> recovered;
    uint64_t witnesses = 0;
    uint64_t longestSpell = 0; // of good answers that did not last
    bool watched = false;      // or else the figure would be the wait for the first query
    for (const QueryRecord& query : queries)
    {
        if (query.issued < disturbance || query.status != QueryStatus::Complete ||
            query.verdict.recalled + query.verdict.inFlux < query.verdict.expected)
        {
            longestSpell = std::max(longestSpell, witnesses);
            recovered.reset();
            witnesses = 0;
            watched = true;
            continue;
        }
        recovered = recovered.value_or(query.issued + query.latency);
        witnesses += query.verdict.expected > 0 ? 1 : 0;
    }
    return watched && recovered && witnesses >= std::max(MIN_WITNESSES, 3 * longestSpell)
               ? Divide((*recovered - disturbance).GetNanoSeconds(), 1e9)
               : std::nullopt;
}

} // namespace

RunSummary
RunSummary::Of(const RunRecords& records)
{
    Verdict total;
    uint64_t spans = 0;
    uint64_t radii = 0;
    uint64_t processing = 0;
    uint64_t withData = 0;
    uint64_t groupHops = 0;
    uint64_t retried = 0;
    uint64_t estimateErrors = 0;
    uint64_t estimatedMatches = 0;
    Spool<Duration> latencies;
    Spool<Duration> firstResults;
    for (const QueryRecord& query : records.queries)
    {
        total.matches += query.verdict.matches;
        total.candidates += query.verdict.candidates;
        total.expected += query.verdict.expected;
        total.found += query.verdict.found;
        total.recalled += query.verdict.recalled;
        total.stale += query.verdict.stale;
        retried += query.attempts > 1 ? 1 : 0;
        if (query.estimate)
        {
            const auto [less, more] = std::minmax(query.estimate->likely, query.verdict.matches);
            estimateErrors += more - less;
            estimatedMatches += query.verdict.matches;
        }
        if (query.status != QueryStatus::Complete)
        {
            continue;
        }
        spans += query.spread.span;
        radii += query.spread.radius;
        processing += query.spread.processingPeers;
        withData += query.spread.dataPeers;
        groupHops += query.spread.groupHops;
        latencies.Add({query.latency});
        if (query.firstResult)
        {
            firstResults.Add({*query.firstResult});
        }
    }

    RunSummary summary;
    summary.queries = records.queries.GetN();
    summary.completed = latencies.GetN();
    summary.matches = Divide(total.matches, summary.queries);
    summary.found = Divide(total.found, summary.queries);
    summary.recall = Divide(total.recalled, total.expected);
    summary.stale = Divide(total.stale, total.found);
    if (records.usesBitmapIndex)
    {
        summary.indexPrecision = Divide(total.matches, total.candidates);
    }
    summary.span = Divide(spans, summary.completed);
    summary.radius = Divide(radii, summary.completed);
    summary.processingPeers = Divide(processing, summary.completed);
    summary.dataPeers = Divide(withData, summary.completed);
    summary.latencyMs = SampleSummary::Of(latencies);
    summary.firstResultMs = SampleSummary::Of(firstResults);
    summary.updates = records.updates;
    summary.updateSpan = Divide(records.updateSpanTotal, records.updates);
    summary.updateRadius = Divide(records.updateRadiusTotal, records.updates);
    if (records.hasGroups)
    {
        summary.groupHops = Divide(groupHops, summary.completed);
        summary.updateEscape = Divide(records.escapedUpdates, records.updates);
    }
    summary.retried = retried;
    summary.estimateError = Divide(estimateErrors, estimatedMatches);
    summary.upkeepBytes = records.upkeepBytes;
    summary.upkeepBytesPerPeerSecond = Divide(records.upkeepBytes, records.churn.peerSeconds);
    if (records.churn.lastDisturbance)
    {
        summary.recoverySeconds = MeasureRecovery(records.queries, *records.churn.lastDisturbance);
    }

    SummarizePeers(records.peers, summary);
    summary.service = SummarizeService(records);
    if (records.jobs)
    {
        summary.jobs = JobSummary::Of(*records.jobs);
    }
    return summary;
}

} // namespace ns3::discovery
