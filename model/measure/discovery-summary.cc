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

namespace
{

void
SummarizePeers(const Spool<PeerRecord>& peers, RunSummary& summary)
{
    uint64_t bytes = 0;
    uint64_t records = 0;
    for (const PeerRecord& peer : peers)
    {
        summary.traffic += peer.traffic;
        bytes += peer.GetBytes();
        records += peer.records;
        summary.peerRecordsMax = std::max<double>(summary.peerRecordsMax.value_or(0), peer.records);
        summary.peerBytesMax = std::max<double>(summary.peerBytesMax.value_or(0), peer.GetBytes());
    }
    summary.peerBytesMean = Divide(bytes, peers.GetN());
    summary.peerRecordsMean = Divide(records, peers.GetN());
    double squares = 0;
    for (const PeerRecord& peer : peers)
    {
        squares += std::pow(peer.records - *summary.peerRecordsMean, 2);
    }
    if (peers.GetN() > 0)
    {
        summary.peerRecordsDeviation = std::sqrt(squares / peers.GetN());
    }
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
        if (query.status != QueryStatus::Complete)
        {
            continue;
        }
        spans += query.spread.span;
        radii += query.spread.radius;
        processing += query.spread.processingPeers;
        withData += query.spread.dataPeers;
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

    SummarizePeers(records.peers, summary);
    return summary;
}

} // namespace ns3::discovery
