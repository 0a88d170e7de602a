// SPDX-License-Identifier: GPL-2.0-only

#include "result-writers.h"

#include <algorithm>
#include <fstream>

namespace ns3::discovery
{

std::vector<std::pair<ProtocolMetric, Figure>>
ResultRow::ListMetrics() const
{
    Metrics recorded = run.records.metrics;
    std::vector<std::pair<ProtocolMetric, Figure>> values;
    auto add = [&values](const ProtocolMetric& metric, const MetricTally& tally) {
        values.emplace_back(metric, metric.total ? tally.total : Divide(tally.total, tally.count));
    };
    for (const ProtocolMetric& metric : metrics)
    {
        add(metric, recorded[metric.name]);
        recorded.erase(metric.name);
    }
    for (const auto& [name, tally] : recorded)
    {
        add({name, name, ""}, tally);
    }
    return values;
}

void
ReserveResultFiles(OutputFolder& folder)
{
    for (const char* name :
         {"queries.csv", "peers.csv", "series.csv", "drawing.json", "summary.json"})
    {
        folder.Reserve(name);
    }
}

void
WriteResultFiles(OutputFolder& folder, Results& results)
{
    auto write = [&](const char* name, void (*writer)(std::ostream&, const Results&)) {
        folder.Write(name, [&](std::ostream& os) { writer(os, results); });
    };
    const std::vector<ResultRow>& rows = results.rows;
    if (rows.front().run.records.jobs)
    {
        write("jobs.csv", &WriteJobsCsv);
        results.files.push_back(folder.Stamp("jobs.csv"));
    }
    if (std::any_of(rows.begin(), rows.end(), [](const ResultRow& row) {
            return !row.run.records.explanations.empty();
        }))
    {
        write("explain.json", &WriteExplainJson);
        results.files.push_back(folder.Stamp("explain.json"));
    }
    write("queries.csv", &WriteQueriesCsv);
    write("peers.csv", &WritePeersCsv);
    write("series.csv", &WriteSeriesCsv);
    write("drawing.json", &WriteDrawingJson);
    write("summary.json", &WriteSummaryJson);
    std::ifstream earlier(folder.GetPath() / "summary.json");
    folder.Commit(ReadFileStamps(earlier));
}

} // namespace ns3::discovery
