// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-summary.h"

#include <cmath>
#include <numeric>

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
SampleSummary::Of(std::vector<double> sample)
{
    if (sample.empty())
    {
        return {};
    }
    std::sort(sample.begin(), sample.end());
    auto percentile = [&sample](std::size_t p) {
        return sample[(sample.size() * p + 99) / 100 - 1];
    };
    return {Divide(std::accumulate(sample.begin(), sample.end(), 0.0), sample.size()),
            percentile(50),
            percentile(95),
            percentile(99)};
}

namespace
{

void
SummarizePeers(const std::vector<PeerRecord>& peers, RunSummary& summary)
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
    summary.peerBytesMean = Divide(bytes, peers.size());
    summary.peerRecordsMean = Divide(records, peers.size());
    double squares = 0;
    for (const PeerRecord& peer : peers)
    {
        squares += std::pow(peer.records - *summary.peerRecordsMean, 2);
    }
    if (!peers.empty())
    {
        summary.peerRecordsDeviation = std::sqrt(squares / peers.size());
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
    std::vector<double> latencies;
    std::vector<double> firstResults;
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
        latencies.push_back(ToMilliseconds(query.latency));
        if (query.firstResult)
        {
            firstResults.push_back(ToMilliseconds(*query.firstResult));
        }
    }

    RunSummary summary;
    summary.queries = records.queries.size();
    summary.completed = latencies.size();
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
    summary.latencyMs = SampleSummary::Of(std::move(latencies));
    summary.firstResultMs = SampleSummary::Of(std::move(firstResults));
    summary.updates = records.updates;
    summary.updateSpan = Divide(records.updateSpanTotal, records.updates);
    summary.updateRadius = Divide(records.updateRadiusTotal, records.updates);

    SummarizePeers(records.peers, summary);
    return summary;
}

} // namespace ns3::discovery
