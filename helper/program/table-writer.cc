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

} // namespace

void
WriteComparison(std::ostream& os,
                const std::vector<ProtocolRow>& protocols,
                const ProtocolRuns& runs)
{
    const std::pair<std::string, std::string> headings[] = {{"protocol", ""},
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
                                                            {"stale", "share"}};
    std::vector<Row> rows(2);
    for (const auto& [name, unit] : headings)
    {
        rows[0].push_back(name);
        rows[1].push_back(unit);
    }
    std::transform(runs.begin(), runs.end(), std::back_inserter(rows), MakeRow);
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
    std::vector<std::string> withUpkeep;
    for (const ProtocolRun& run : runs)
    {
        withUpkeep.insert(withUpkeep.end(), run.upkeep ? 1 : 0, run.protocol);
    }
    os << "\nThe total includes acknowledgements and maintenance. Upkeep traffic is "
       << (withUpkeep.empty() ? "off" : "on for " + Join(withUpkeep, ", ")) << ".\n";
    for (const ProtocolRun& run : runs)
    {
        if (const uint64_t bytes = run.summary.traffic.GetSent(Purpose::Maintenance).bytes;
            bytes > 0 && !run.unmeasured.purposes)
        {
            os << run.protocol << ": " << FormatKilobytes(bytes)
               << " kB of the total are maintenance.\n";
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
        for (const auto& [metric, value] : ListMetrics(protocols[&run - runs.data()], run))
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
}

} // namespace ns3::discovery
