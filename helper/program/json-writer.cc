// SPDX-License-Identifier: GPL-2.0-only

#include "effective-settings.h"
#include "result-writers.h"

#include <nlohmann/json.hpp>

namespace ns3::discovery
{

namespace
{

using Json = nlohmann::ordered_json;

constexpr int RESULTS_FORMAT = 1;

Json
ToJson(const Figure& figure)
{
    return figure ? Json(*figure) : Json();
}

Json
ToJson(const SampleSummary& sample)
{
    return {{"mean", ToJson(sample.mean)},
            {"p50", ToJson(sample.p50)},
            {"p95", ToJson(sample.p95)},
            {"p99", ToJson(sample.p99)}};
}

Json
Unless(bool unmeasured, uint64_t count)
{
    return unmeasured ? Json() : Json(count);
}

Json
ToJson(const TrafficCounters& counters, bool unmeasured)
{
    Json traffic;
    for (std::size_t purpose = 0; purpose < PURPOSE_NAMES.size(); ++purpose)
    {
        const Traffic& sent = counters.sent[purpose];
        traffic[std::string(PURPOSE_NAMES[purpose])] = {
            {"messages", Unless(unmeasured, sent.messages)},
            {"datagrams", Unless(unmeasured, sent.datagrams)},
            {"bytes", Unless(unmeasured, sent.bytes)}};
    }
    return traffic;
}

Json
ToJson(const ChurnSummary& churn)
{
    return {{"joins", churn.joins},
            {"leaves", churn.leaves},
            {"crashes", churn.crashes},
            {"meanOnlinePeers", ToJson(churn.meanOnlinePeers)}};
}

Json
ToJson(const ServiceSummary& service)
{
    return {
        {"served", service.served},
        {"refused", service.refused},
        {"waitMs", {{"mean", ToJson(service.meanWaitMs)}, {"max", ToJson(service.longestWaitMs)}}},
        {"busiest",
         {{"peer",
           service.busiestPeer ? Json(static_cast<uint32_t>(*service.busiestPeer)) : Json()},
          {"utilisation", ToJson(service.utilisation)},
          {"waitMs", ToJson(service.busiestWaitMs)}}}};
}

Json
ToJson(const ProtocolRun& run)
{
    const RunSummary& summary = run.summary;
    return {{"queries", summary.queries},
            {"completed", summary.completed},
            {"retried", summary.retried},
            {"matches", ToJson(summary.matches)},
            {"found", ToJson(summary.found)},
            {"recall", ToJson(summary.recall)},
            {"stale", ToJson(summary.stale)},
            {"indexPrecision", ToJson(summary.indexPrecision)},
            {"estimateError", ToJson(summary.estimateError)},
            {"span", ToJson(summary.span)},
            {"radius", ToJson(summary.radius)},
            {"processingPeers", ToJson(summary.processingPeers)},
            {"dataPeers", ToJson(summary.dataPeers)},
            {"groupHops", ToJson(summary.groupHops)},
            {"latencyMs", ToJson(summary.latencyMs)},
            {"firstResultMs", ToJson(summary.firstResultMs)},
            {"updates", summary.updates},
            {"updateSpan", ToJson(summary.updateSpan)},
            {"updateRadius", ToJson(summary.updateRadius)},
            {"updateEscape", ToJson(summary.updateEscape)},
            {"traffic", ToJson(summary.traffic, run.unmeasured.purposes)},
            {"totalBytes", summary.traffic.GetTotalSent().bytes},
            {"retransmissions",
             Unless(run.unmeasured.retransmissions, summary.traffic.retransmissions)},
            {"malformed", summary.traffic.malformed},
            {"dropped", {{"queue", run.dropped.queue}, {"loss", run.dropped.loss}}},
            {"missedOffline", run.missedOffline},
            {"service", ToJson(summary.service)},
            {"peerBytes",
             {{"mean", ToJson(summary.peerBytesMean)}, {"max", ToJson(summary.peerBytesMax)}}},
            {"peerRecords",
             {{"mean", ToJson(summary.peerRecordsMean)},
              {"deviation", ToJson(summary.peerRecordsDeviation)},
              {"max", ToJson(summary.peerRecordsMax)}}},
            {"upkeep", run.upkeep},
            {"upkeepBytes", Unless(run.unmeasured.purposes, summary.upkeepBytes)},
            {"upkeepBytesPerPeerSecond", ToJson(summary.upkeepBytesPerPeerSecond)},
            {"recoverySeconds", ToJson(summary.recoverySeconds)},
            {"setupSeconds", run.setupSeconds},
            {"wallSeconds", run.wallSeconds}};
}

void
Dump(std::ostream& os, const Json& json, int indent)
{
    // A path or a name need not be valid UTF-8, and must not cost the user the results.
    os << json.dump(indent, ' ', false, Json::error_handler_t::replace) << '\n';
}

struct SettingToJson
{
    Json operator()(std::monostate /* unset */) const
    {
        return {};
    }

    Json operator()(double number) const
    {
        return Value(number).IsInteger() ? Json(static_cast<int64_t>(number)) : Json(number);
    }

    template <typename T>
    Json operator()(const T& value) const
    {
        return value;
    }
};

} // namespace

std::vector<std::pair<ProtocolMetric, Figure>>
ListMetrics(const ProtocolRow& row, const ProtocolRun& run)
{
    Metrics recorded = run.records.metrics;
    std::vector<std::pair<ProtocolMetric, Figure>> metrics;
    auto add = [&metrics](const ProtocolMetric& metric, const MetricTally& tally) {
        metrics.emplace_back(metric,
                             metric.total ? Figure(tally.total)
                             : tally.count > 0
                                 ? Figure(tally.total / static_cast<double>(tally.count))
                                 : Figure());
    };
    for (const ProtocolMetric& metric : row.GetEntry().metrics)
    {
        add(metric, recorded[metric.name]);
        recorded.erase(metric.name);
    }
    for (const auto& [name, tally] : recorded)
    {
        add({name, name, ""}, tally);
    }
    return metrics;
}

void
WriteSummaryJson(std::ostream& os,
                 const SummaryFacts& facts,
                 const Scenario& scenario,
                 const std::vector<ProtocolRow>& rows,
                 const ProtocolRuns& runs)
{
    Json summary = {{"format", RESULTS_FORMAT},
                    {"settings", Json::object()},
                    {"underlay",
                     {{"routers", scenario.GetGraph().GetRouters().size()},
                      {"links", scenario.GetGraph().GetLinks().size()}}},
                    {"items", scenario.GetTimeline().items.size()},
                    {"churn", ToJson(ChurnSummary::Of(scenario.GetTimeline()))},
                    {"notes", facts.notes},
                    {"protocols", Json::object()}};
    for (const auto& [name, value] : facts.settings)
    {
        summary["settings"][name] = std::visit(SettingToJson(), value);
    }
    for (std::size_t i = 0; i < runs.size(); ++i)
    {
        Json figures = ToJson(runs[i]);
        // A row with options of its own must not look like the plain one.
        const ProtocolEntry& entry = rows[i].GetEntry();
        const bool colored = !entry.color.empty() && entry.name == runs[i].protocol;
        Json legend = {{"color", colored ? Json(entry.color) : Json()},
                       {"metrics", Json::object()}};
        figures["options"] = figures["metrics"] = Json::object();
        for (const auto& [name, value] : ListOptionValues(rows[i]))
        {
            figures["options"][name] = std::visit(SettingToJson(), value);
        }
        for (const auto& [metric, value] : ListMetrics(rows[i], runs[i]))
        {
            figures["metrics"][metric.name] = ToJson(value);
            legend["metrics"][metric.name] = {{"label", metric.label}, {"unit", metric.unit}};
        }
        summary["protocols"][runs[i].protocol] = std::move(figures);
        summary["legend"][runs[i].protocol] = std::move(legend);
    }
    for (const auto& [name, bytes, crc] : facts.files)
    {
        summary["files"][name] = {{"bytes", bytes}, {"crc32", crc}};
    }
    Dump(os, summary, 2);
}

std::vector<FileStamp>
ReadFileStamps(std::istream& summary)
{
    std::vector<FileStamp> stamps;
    try
    {
        const Json files = Json::parse(summary).at("files");
        for (const auto& file : files.items())
        {
            stamps.push_back({file.key(), file.value().at("bytes"), file.value().at("crc32")});
        }
    }
    catch (const Json::exception&)
    {
        return {}; // so nothing is known to be the program's own
    }
    return stamps;
}

void
WriteDrawingJson(std::ostream& os, const Scenario& scenario, const ProtocolRuns& runs)
{
    Json drawing = {{"format", RESULTS_FORMAT}, {"protocols", Json::object()}};
    if (!runs.empty() && !runs.front().routerOfPeer.empty())
    {
        drawing["routers"] = drawing["links"] = Json::array();
        for (const auto& [name, position] : scenario.GetGraph().GetRouters())
        {
            drawing["routers"].push_back(
                {{"name", name},
                 {"latitude", position ? Json(position->latitude) : Json()},
                 {"longitude", position ? Json(position->longitude) : Json()}});
        }
        for (const RouterGraph::Link& link : scenario.GetGraph().GetLinks())
        {
            drawing["links"].push_back({link.a, link.b});
        }
        drawing["routerOfPeer"] = runs.front().routerOfPeer;
        for (const ProtocolRun& run : runs)
        {
            drawing["protocols"][run.protocol] = {{"links", run.records.drawing.links},
                                                  {"path", run.records.drawing.path}};
        }
    }
    Dump(os, drawing, -1);
}

} // namespace ns3::discovery
