// SPDX-License-Identifier: GPL-2.0-only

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
        if (static_cast<Purpose>(purpose) == Purpose::Application && sent.datagrams == 0)
        {
            continue;
        }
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
            {"dropped",
             {{"queue", Unless(run.unmeasured.drops, run.dropped.queue)},
              {"loss", Unless(run.unmeasured.drops, run.dropped.loss)}}},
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

Json
ToJson(const JobSummary& jobs, const ProtocolRun& run)
{
    return {
        {"submitted", jobs.submitted},
        {"placed", jobs.placed},
        {"rejected", jobs.rejected},
        {"claims", jobs.claims},
        {"refusedClaims", jobs.refusedClaims},
        {"utilisation", ToJson(jobs.utilisation)},
        {"placementMs", ToJson(jobs.placementMs)},
        {"resource",
         run.records.jobs && jobs.utilisation ? Json(run.records.jobs->resource) : Json()},
        {"lookups", jobs.lookups},
        {"refusedJobs", jobs.refusedJobs},
        {"abandoned", jobs.abandoned},
        {"killed", jobs.killed},
        {"bytesPerJob", ToJson(Divide(run.summary.traffic.GetTotalSent().bytes, jobs.submitted))}};
}

Json
ToMs(const std::optional<Time>& time)
{
    return time ? Json(ToMilliseconds(*time)) : Json();
}

Json
ToJson(const std::vector<Explanation::WrongItem>& items)
{
    Json list = Json::array();
    for (const auto& [item, owner, id, values, reason, detail] : items)
    {
        list.push_back({{"item", item},
                        {"owner", owner},
                        {"reason", ToString(reason)},
                        {"detail", detail},
                        {"id", id},
                        {"values", values}});
    }
    return list;
}

Json
ToJson(const Explanation& explanation)
{
    Json messages = Json::array();
    for (const Explanation::Message& message : explanation.messages)
    {
        Json resent = Json::array();
        std::transform(message.resent.begin(),
                       message.resent.end(),
                       std::back_inserter(resent),
                       ToMilliseconds);
        messages.push_back({{"from", message.from},
                            {"to", message.to},
                            {"purpose", PURPOSE_NAMES[static_cast<std::size_t>(message.purpose)]},
                            {"bytes", message.bytes},
                            {"sentMs", ToMs(message.sent)},
                            {"receivedMs", ToMs(message.received)},
                            {"retransmissions", message.resent.size()},
                            {"departedMs", ToMs(message.departed)},
                            {"handledMs", ToMs(message.handled)},
                            {"resentMs", resent}});
    }
    const auto [atPeers, sending, network, queued] = explanation.GetTimeSpent();
    return {{"query", explanation.query},
            {"origin", explanation.origin},
            {"text", explanation.text},
            {"status", ToString(explanation.status)},
            {"issuedSeconds", ToMilliseconds(explanation.issued) / 1000},
            {"latencyMs", ToMs(explanation.latency)},
            {"found", explanation.found},
            {"messages", messages},
            {"slowestChain", explanation.slowestChain},
            {"spentMs",
             {{"network", ToMs(network)},
              {"sending", ToMs(sending)},
              {"queued", ToMs(queued)},
              {"atPeers", ToMs(atPeers)}}},
            {"missed", ToJson(explanation.missed)},
            {"stale", ToJson(explanation.stale)}};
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

void
WriteSummaryJson(std::ostream& os, const Results& results)
{
    const RouterGraph* graph = results.graph;
    Json summary = {{"format", RESULTS_FORMAT},
                    {"settings", Json::object()},
                    {"underlay",
                     {{"routers", graph ? Json(graph->GetRouters().size()) : Json()},
                      {"links", graph ? Json(graph->GetLinks().size()) : Json()}}},
                    {"items", results.items},
                    {"churn", ToJson(results.rows.front().run.records.churn)},
                    {"notes", results.notes},
                    {"protocols", Json::object()}};
    for (const auto& [name, value] : results.settings)
    {
        summary["settings"][name] = std::visit(SettingToJson(), value);
    }
    for (const ResultRow& row : results.rows)
    {
        Json figures = ToJson(row.run);
        Json legend = {{"color", row.color.empty() ? Json() : Json(row.color)},
                       {"metrics", Json::object()}};
        figures["options"] = figures["metrics"] = Json::object();
        for (const auto& [name, value] : row.options)
        {
            figures["options"][name] = std::visit(SettingToJson(), value);
        }
        for (const auto& [metric, value] : row.ListMetrics())
        {
            figures["metrics"][metric.name] = ToJson(value);
            legend["metrics"][metric.name] = {{"label", metric.label}, {"unit", metric.unit}};
        }
        if (const std::optional<JobSummary>& jobs = row.run.summary.jobs)
        {
            figures["jobs"] = ToJson(*jobs, row.run);
        }
        summary["protocols"][row.run.protocol] = std::move(figures);
        summary["legend"][row.run.protocol] = std::move(legend);
    }
    for (const auto& [name, bytes, crc] : results.files)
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
WriteDrawingJson(std::ostream& os, const Results& results)
{
    const std::vector<uint32_t>& routerOfPeer = results.rows.front().run.routerOfPeer;
    Json drawing = {{"format", RESULTS_FORMAT}, {"protocols", Json::object()}};
    if (results.graph != nullptr && !routerOfPeer.empty())
    {
        drawing["routers"] = drawing["links"] = Json::array();
        for (const auto& [name, position] : results.graph->GetRouters())
        {
            drawing["routers"].push_back(
                {{"name", name},
                 {"latitude", position ? Json(position->latitude) : Json()},
                 {"longitude", position ? Json(position->longitude) : Json()}});
        }
        for (const RouterGraph::Link& link : results.graph->GetLinks())
        {
            drawing["links"].push_back({link.a, link.b});
        }
        drawing["routerOfPeer"] = routerOfPeer;
        for (const ResultRow& row : results.rows)
        {
            const ProtocolRun& run = row.run;
            drawing["protocols"][run.protocol] = {{"links", run.records.drawing.links},
                                                  {"path", run.records.drawing.path}};
        }
    }
    Dump(os, drawing, -1);
}

void
WriteExplainJson(std::ostream& os, const Results& results)
{
    Json all = {{"format", RESULTS_FORMAT}, {"protocols", Json::object()}};
    for (const ResultRow& row : results.rows)
    {
        Json& list = all["protocols"][row.run.protocol] = Json::array();
        for (const Explanation& explanation : row.run.records.explanations)
        {
            list.push_back(ToJson(explanation));
        }
    }
    Dump(os, all, 1);
}

} // namespace ns3::discovery
