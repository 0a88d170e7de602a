// SPDX-License-Identifier: GPL-2.0-only

#include "model/data/text.h"
#include "result-writers.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace ns3::discovery
{

namespace
{

using Row = std::vector<std::string>;

std::string
Format(const Figure& figure, int decimals)
{
    if (!figure)
    {
        return "-";
    }
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << *figure;
    return text.str();
}

/** Rounds down, so that only an answer that lacks nothing shows as 1.000. */
std::string
FormatRecall(const Figure& recall)
{
    return Format(recall && *recall < 1 ? std::min(*recall, 0.999) : recall, 3);
}

/** Rounds up, so that only answers with nothing stale show as 0.000. */
std::string
FormatStale(const Figure& stale)
{
    return Format(stale && *stale > 0 ? std::max(*stale, 0.001) : stale, 3);
}

std::string
FormatKilobytes(double bytes)
{
    return Format(bytes / 1000, 1);
}

Row
MakeRow(const ProtocolRun& run)
{
    const RunSummary& summary = run.summary;
    auto sent = [&](Purpose purpose) {
        return run.unmeasured.purposes ? "-"
                                       : FormatKilobytes(summary.traffic.GetSent(purpose).bytes);
    };
    return {run.protocol,
            std::to_string(summary.completed) + "/" + std::to_string(summary.queries),
            FormatRecall(summary.recall),
            Format(summary.matches, 1),
            Format(summary.span, 1),
            Format(summary.radius, 1),
            Format(summary.latencyMs.p50, 1),
            Format(summary.latencyMs.p95, 1),
            sent(Purpose::Query),
            sent(Purpose::Reply),
            sent(Purpose::Update),
            FormatKilobytes(summary.traffic.GetTotalSent().bytes),
            FormatKilobytes(summary.peerBytesMax.value_or(0)),
            FormatStale(summary.stale)};
}

Row
MakeJobRow(const ProtocolRun& run)
{
    const JobSummary jobs = run.summary.jobs.value_or(JobSummary());
    return {run.protocol,
            std::to_string(jobs.placed) + "/" + std::to_string(jobs.submitted),
            std::to_string(jobs.rejected),
            std::to_string(jobs.claims),
            std::to_string(jobs.refusedClaims),
            Format(jobs.placementMs.p50, 1),
            Format(jobs.placementMs.p95, 1),
            Format(jobs.utilisation, 3),
            Format(Divide(run.summary.traffic.GetTotalSent().bytes, 1000.0 * jobs.submitted), 2)};
}

/** Each heading is a name and a unit. */
void
WriteTable(std::ostream& os,
           const Results& results,
           Row (*makeRow)(const ProtocolRun&),
           std::initializer_list<std::pair<const char*, const char*>> headings)
{
    std::vector<Row> rows(2);
    for (const auto& [name, unit] : headings)
    {
        rows[0].emplace_back(name);
        rows[1].emplace_back(unit);
    }
    for (const ResultRow& result : results.rows)
    {
        rows.push_back(makeRow(result.run));
    }
    std::vector<int> widths(rows[0].size());
    for (const Row& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], static_cast<int>(row[i].size()));
        }
    }
    for (const Row& row : rows)
    {
        os << std::left << std::setw(widths[0]) << row[0] << std::right;
        for (std::size_t i = 1; i < row.size(); ++i)
        {
            os << std::setw(widths[i] + 2) << row[i];
        }
        os << '\n';
    }
}

void
WriteJobs(std::ostream& os, const Results& results, const std::string& resource)
{
    os << '\n';
    WriteTable(os,
               results,
               &MakeJobRow,
               {{"protocol", ""},
                {"placed", "jobs"},
                {"rejected", "jobs"},
                {"claims", ""},
                {"refused", "claims"},
                {"to place", "p50 ms"},
                {"to place", "p95 ms"},
                {"utilisation", "share"},
                {"traffic", "kB a job"}});
    os << (resource.empty()
               ? ""
               : "\nUtilisation is that of " + resource + ", the scarcest resource.\n");
    for (const ResultRow& row : results.rows)
    {
        if (const JobSummary jobs = row.run.summary.jobs.value_or(JobSummary());
            jobs.abandoned + jobs.killed > 0)
        {
            os << row.run.protocol << ": departures of peers ended " << jobs.killed
               << " running jobs, and the searches of " << jobs.abandoned
               << " that count as rejected.\n";
        }
    }
}

} // namespace

void
WriteComparison(std::ostream& os, const Results& results)
{
    for (const ResultRow& row : results.rows)
    {
        for (const Explanation& explanation : row.run.records.explanations)
        {
            os << row.run.protocol << ": " << explanation << '\n';
        }
    }
    WriteTable(os,
               results,
               &MakeRow,
               {{"protocol", ""},
                {"complete", "queries"},
                {"recall", ""},
                {"matches", "items"},
                {"span", "peers"},
                {"radius", "hops"},
                {"latency", "p50 ms"},
                {"latency", "p95 ms"},
                {"query", "kB"},
                {"reply", "kB"},
                {"update", "kB"},
                {"total", "kB"},
                {"busiest", "peer kB"},
                {"stale", "share"}});
    std::vector<std::string> withUpkeep;
    for (const ResultRow& row : results.rows)
    {
        const ProtocolRun& run = row.run;
        withUpkeep.insert(withUpkeep.end(), run.upkeep ? 1 : 0, run.protocol);
    }
    os << "\nThe total includes acknowledgements and maintenance. Upkeep traffic is "
       << (withUpkeep.empty() ? "off" : "on for " + Join(withUpkeep, ", ")) << ".\n";
    for (const ResultRow& row : results.rows)
    {
        const ProtocolRun& run = row.run;
        if (const uint64_t bytes = run.summary.traffic.GetSent(Purpose::Maintenance).bytes;
            bytes > 0 && !run.unmeasured.purposes)
        {
            os << run.protocol << ": " << FormatKilobytes(bytes)
               << " kB of the total are maintenance.\n";
        }
        if (const uint64_t bytes = run.summary.traffic.GetSent(Purpose::Application).bytes;
            bytes > 0)
        {
            os << run.protocol << ": " << FormatKilobytes(bytes) << " kB of the total are "
               << (run.summary.jobs ? "claims and other " : "") << "messages of applications.\n";
        }
        if (run.upkeep && run.summary.upkeepBytesPerPeerSecond)
        {
            os << run.protocol << ": upkeep takes "
               << Format(run.summary.upkeepBytesPerPeerSecond, 1) << " bytes a second a peer.\n";
        }
        if (run.summary.estimateError)
        {
            os << run.protocol << ": estimates of the matches are off by "
               << Format(*run.summary.estimateError * 100, 1) << "% on average.\n";
        }
        if (run.summary.recoverySeconds)
        {
            os << run.protocol << ": answers are whole again within "
               << Format(run.summary.recoverySeconds, 1) << " s of the last disturbance.\n";
        }
        for (const auto& [metric, value] : row.ListMetrics())
        {
            os << run.protocol << ": " << metric.label
               << (metric.total ? ", in all: " : ", on average: ")
               << Format(value, value && std::abs(*value) < 10 ? 3 : 1)
               << (metric.unit.empty() ? "" : " " + metric.unit) << ".\n";
        }
        if (const ServiceSummary& service = run.summary.service; service.busiestPeer)
        {
            os << run.protocol << ": the busiest peer has a utilisation of "
               << Format(service.utilisation, 3) << ", and a message waits "
               << Format(service.busiestWaitMs, 2)
               << " ms there on average; the longest wait at any peer is "
               << Format(service.longestWaitMs, 1) << " ms.\n";
        }
        if (run.dropped.queue + run.dropped.loss > 0)
        {
            os << run.protocol << ": " << run.dropped.queue
               << " datagrams were dropped by full queues, and " << run.dropped.loss
               << " were lost on links.\n";
        }
        if (const uint64_t again = run.summary.traffic.retransmissions;
            again > 0 && !run.unmeasured.retransmissions)
        {
            os << run.protocol << ": " << again
               << " datagrams were sent again, which adds to latency and bytes.\n";
        }
        if (const uint64_t partial = run.summary.queries - run.summary.completed; partial > 0)
        {
            os << run.protocol << ": " << partial
               << " queries ended partial, and are not in span, radius or latency; queries.csv "
                  "says why. --queryTimeout sets their time.\n";
        }
    }
    if (const std::optional<JobRecords>& jobs = results.rows.front().run.records.jobs)
    {
        WriteJobs(os, results, jobs->resource);
    }
}

} // namespace ns3::discovery
