// SPDX-License-Identifier: GPL-2.0-only

#include "program-options.h"

#include "churn-flags.h"
#include "helper/settings/defaults.h"
#include "model/data/text.h"
#include "model/underlay/fast-network.h"
#include "result-writers.h"

#include "ns3/discovery-wheel-scheduler.h"
#include "ns3/global-value.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

constexpr uint32_t MAX_EVENTS = 100'000'000;

void
AddTraceFlag(Flags& flags, std::vector<TraceInput>& traces)
{
    flags.Add(
        "trace",
        "[NAME,...=]PATH: a file or folder of recorded values that drive attributes; repeatable",
        [&traces](const std::string& text) {
            const std::size_t equals = text.find('=');
            const bool named = equals != std::string::npos;
            const std::string path = named ? text.substr(equals + 1) : text;
            if (path.empty())
            {
                throw InputError("expected NAME=PATH, or a file that names its attributes");
            }
            traces.push_back({named ? text.substr(0, equals) : "", path});
        },
        [&traces] {
            std::vector<std::string> list;
            list.reserve(traces.size());
            for (const TraceInput& trace : traces)
            {
                const bool plain =
                    trace.attribute.empty() && trace.path.find('=') == std::string::npos;
                list.push_back(plain ? trace.path : trace.attribute + "=" + trace.path);
            }
            return list;
        });
}

void
AddRenameFlag(Flags& flags, Renames& renames)
{
    flags.Add(
        "rename",
        "OLD=NEW,...: read a column or graph key of any input under another name; repeatable",
        [&renames](const std::string& text) {
            for (const std::string_view pair : Split(text, ','))
            {
                const std::size_t equals = pair.rfind('=');
                if (equals == std::string_view::npos)
                {
                    throw InputError("expected OLD=NEW, with commas between several");
                }
                renames.Add(std::string(pair.substr(0, equals)),
                            std::string(pair.substr(equals + 1)));
            }
        },
        [&renames] { return renames.List(); });
}

Arrivals
ParseArrivals(const std::string& text)
{
    const std::vector<std::string_view> parts = Split(text, ':');
    Arrivals arrivals{static_cast<Arrivals::Kind>(
        ParseChoice(std::string(parts[0]), {"steady", "bursts", "daily"}))};
    const bool steady = arrivals.kind == Arrivals::Kind::Steady;
    if (steady ? parts.size() > 1 : parts.size() < 2 || parts.size() > 3)
    {
        throw InputError("expected steady, bursts:SIZE[:LENGTH] or daily:RATIO[:DAY]");
    }
    if (!steady)
    {
        arrivals.strength = NumberKind(1, 1e9).parse(std::string(parts[1]));
        arrivals.span = parts.size() > 2 ? TimeKind().parse(std::string(parts[2]))
                        : arrivals.kind == Arrivals::Kind::Daily ? Days(1)
                                                                 : Seconds(1);
    }
    return arrivals;
}

SettingValue
ShowArrivals(const Arrivals& arrivals)
{
    if (arrivals.kind == Arrivals::Kind::Steady)
    {
        return std::string("steady");
    }
    return (arrivals.kind == Arrivals::Kind::Daily ? "daily:" : "bursts:") +
           FormatNumber(arrivals.strength) + ":" + ToText(TimeKind().show(arrivals.span));
}

LinkFailure
ParseLinkFailure(const std::string& text)
{
    const std::string form = "A,B@FROM-UNTIL, such as London,Paris@20s-40s";
    const std::size_t at = text.rfind('@');
    const auto [from, until] =
        ParsePeriod(at == std::string::npos ? "" : text.substr(at + 1), form);
    return {text.substr(0, at), from, until};
}

SettingValue
ShowLinkFailure(const LinkFailure& failure)
{
    return failure.routers + "@" + ToText(TimeKind().show(failure.from)) + "-" +
           ToText(TimeKind().show(failure.until));
}

void
AddItemFlags(Flags& flags, WorkloadSettings& s)
{
    flags.BeginTopic("Peers and their items:");
    flags.Add("peers",
              "Number of peers, online or not",
              s.peers,
              CountKind(1, FastNetwork::MAX_HOSTS));
    flags.Add("attributes",
              "Attributes of a synthetic item (a0, a1, ...), and of a synthetic query",
              s.attributes,
              CountKind(1, Schema::MAX_ATTRIBUTES));
    flags.Add("density", "Share of peers that hold a synthetic item", s.density, NumberKind(0, 1));
    flags.Add("items",
              "Synthetic items in all, dealt to the peers",
              s.items,
              OptionalKind(CountKind(0, MAX_EVENTS)));
    flags.Add("keywords",
              "Words or phrases with counts, to draw items (w0, w1, ...) from",
              s.keywords,
              TextKind());
    flags.Add("resources", "Table of items, dealt to the peers", s.resources, TextKind());
    flags.Add("schema", "JSON file that chooses and describes attributes", s.schema, TextKind());
    flags.Add("decimalMark",
              "point or comma, where a file's numbers do not tell",
              s.decimalMark,
              OptionalKind(ChoiceKind<DecimalMark>({"point", "comma"})));
    AddRenameFlag(flags, s.rename);
    flags.Add("bits", "Bins an attribute", s.bits, CountKind(1, Binning::MAX_COUNT));
    flags.Add("binning",
              "equal-width, logarithmic or equal-depth",
              s.binning,
              ChoiceKind<BinRule>({"equal-width", "logarithmic", "equal-depth"}));
}

void
AddQueryFlags(Flags& flags, WorkloadSettings& s)
{
    flags.BeginTopic("Queries:");
    flags.Add("queries",
              "Number of queries; beside jobs, none unless given",
              s.queries,
              CountKind(0, MAX_EVENTS));
    flags.Add("selectivity",
              "Chance that an item matches a synthetic query",
              s.selectivity,
              NumberKind(0, 1));
    flags.Add(
        "queryShape",
        "range or at-least: whether a synthetic query bounds a value on both sides, or from below",
        s.queryShape,
        ChoiceKind<QueryShape>({"range", "at-least"}));
    flags.Add("distinctQueries",
              "Take the synthetic queries from a pool of so many; unless given, each is new",
              s.distinctQueries,
              OptionalKind(CountKind(1, 10'000'000)));
    flags.Add("querySkew",
              "Exponent of the Zipf popularity in that pool; 0 makes all equally popular",
              s.querySkew,
              NumberKind(0, 100));
    flags.Add("arrivals",
              "steady; bursts:SIZE[:LENGTH]; or daily:RATIO[:DAY], where the peak rate is RATIO "
              "times the lowest",
              s.arrivals,
              {&ParseArrivals, &ShowArrivals});
    flags.Add("query", "Ask this, in place of synthetic queries", s.query, TextKind());
    flags.Add("queryList", "File of queries, each of which is asked once", s.queryList, TextKind());
    flags.Add("keywordQuery",
              "one, several or range: the kind of query for --keywords",
              s.keywordQuery,
              ChoiceKind<KeywordQuery>({"one", "several", "range"}));
    flags.Add("limit",
              "Most matches that a query wants; unless given, all",
              s.limit,
              OptionalKind(CountKind(1, UINT32_MAX)));
    flags.Add("orderBy",
              "Attribute by which they rank; unless given, any will do",
              s.orderBy,
              TextKind());
    flags.Add("order",
              "highest or lowest: the best value for --orderBy",
              s.lowestFirst,
              ChoiceKind<bool>({"highest", "lowest"}));
    flags.Add("queriesFrom", "No query before this time", s.queriesFrom, TimeKind());
    flags.Add("origin",
              "The peer that asks all queries; unless given, any",
              s.origin,
              OptionalKind(CountKind(0, FastNetwork::MAX_HOSTS)));
}

void
AddUpdateFlags(Flags& flags, WorkloadSettings& s)
{
    flags.BeginTopic("Time, and changes to the items:");
    flags.Add("duration", "Time over which queries and updates arrive", s.duration, TimeKind());
    flags.Add("warmUp",
              "Share of the duration that is played but not measured",
              s.warmUp,
              NumberKind(0, 1));
    flags.Add(
        "updates",
        "Synthetic updates in all; unless given, none beside jobs or if values come from files",
        [&s](const std::string& text) { s.updates = CountKind(0, MAX_EVENTS).parse(text); },
        [&s] { return static_cast<double>(s.GetUpdates()); });
    flags.Add("drift",
              "Deviation of the step by which an update moves a value's quantile; unless given, it "
              "draws a new value",
              s.drift,
              OptionalKind(NumberKind(-1e9, 1e9))); // WorkloadHelper says what it may be
    flags.Add("updatesFrom", "No synthetic update before this time", s.updatesFrom, TimeKind());
    flags.Add("updatesUntil", "None after this time", s.updatesUntil, OptionalKind(TimeKind()));
    AddTraceFlag(flags, s.traces);
    flags.Add("traceInterval", "Time between samples of a trace", s.traceInterval, TimeKind());
    flags.Add("lastAttributeAt",
              "When the last attribute is added to the schema; unless given, it is there at once",
              s.lastAttributeAt,
              OptionalKind(TimeKind()));
}

void
AddJobFlags(Flags& flags, WorkloadSettings& s)
{
    flags.BeginTopic("Jobs, which find a machine and hold a part of it:");
    flags.Add("jobs",
              "A job log, as a table or in the Standard Workload Format, or a number of synthetic "
              "jobs. They set the duration unless that is given",
              s.jobs,
              TextKind());
    flags.Add(
        "jobLoad",
        "Share of the scarcest resource that the jobs ask for; unless given, a log's own, or 0.8",
        s.jobLoad,
        OptionalKind(NumberKind(-1e9, 1e9)));
}

void
AddExplainFlag(Flags& flags, std::set<uint64_t>& queries)
{
    flags.Add(
        "explain",
        "Q,...: trace these queries, by their numbers in queries.csv, and say why they missed "
        "items; repeatable",
        [&queries](const std::string& text) {
            for (const std::string_view number : Split(text, ','))
            {
                queries.insert(CountKind(0, UINT32_MAX).parse(std::string(Trim(number))));
            }
        },
        [&queries] {
            std::vector<std::string> texts;
            texts.reserve(queries.size());
            for (const uint64_t query : queries)
            {
                texts.push_back(std::to_string(query));
            }
            return texts;
        });
}

void
AddUnderlayFlags(Flags& flags, ScenarioSettings& s)
{
    flags.Add("underlay",
              "ip: ns-3's UDP, IPv4 and point-to-point models; fast: one event a datagram",
              s.underlay,
              ChoiceKind<UnderlayKind>({"ip", "fast"}));
    flags.Add("topology",
              "File of routers and links, or a round-trip matrix; unless given, a world backbone",
              s.topology,
              TextKind());
    flags.Add("delayUnit",
              "Unit of its delays, or none if its numbers are no delays; unless given, ms",
              s.topologyOptions.delayUnit,
              TextKind());
    flags.Add("linkDelay",
              "Delay of its links that have none; unless given, the median of the others, or 1ms",
              s.topologyOptions.linkDelay,
              OptionalKind(TimeKind()));
    flags.Add("routing",
              "table, nix or global",
              s.routing,
              ChoiceKind<Routing>({"table", "nix", "global"}));
    flags.Add("accessRate", "Rate of each host's link", s.accessRate, RateKind());
    flags.Add("accessDelay", "Delay of each host's link", s.accessDelay, TimeKind());
    flags.Add("hosts",
              "Table of host classes: count or share, and any of up, down, delay, loss, "
              "serviceTime, site",
              s.hosts,
              TextKind());
    flags.Add("coreRate", "Rate of router links that state none", s.coreRate, RateKind());
    flags.AddRepeatable("linkFailure",
                        "A,B@FROM-UNTIL: the link between two routers is down",
                        s.linkFailures,
                        {&ParseLinkFailure, &ShowLinkFailure});
    flags.Add("rerouteDelay",
              "Time until the routers learn that a link has failed or returned",
              s.rerouteDelay,
              TimeKind());
    flags.Add("jitter",
              "For --underlay=fast: most extra delay of a datagram",
              s.jitter,
              TimeKind());
    flags.Add("loss", "Chance that a datagram is lost end to end", s.loss, NumberKind(0, 1));
    flags.Add("lossBurst",
              "Mean length of a run of lost datagrams; unless given, losses are independent",
              s.lossBurst,
              OptionalKind(NumberKind(1, 1e6)));
    flags.Add("reorder", "Chance that a datagram is held back", s.reorder, NumberKind(0, 1));
    flags.Add("reorderDelay", "For how long it is held back", s.reorderDelay, TimeKind());
    flags.Add("duplicate", "Chance that a datagram arrives twice", s.duplicate, NumberKind(0, 1));
}

} // namespace

ProgramOptions::ProgramOptions(const std::vector<ProtocolSetup>& extra)
    : entries(ListEntries(extra))
{
    flags.BeginTopic("Protocols:");
    AddProtocolFlag(flags, entries, rows);
    AddItemFlags(flags, scenario.workload);
    AddQueryFlags(flags, scenario.workload);
    AddUpdateFlags(flags, scenario.workload);
    AddJobFlags(flags, scenario.workload);
    flags.BeginTopic("Churn and failures:");
    AddChurnFlags(flags, scenario.workload.churn);
    flags.Add("upkeep",
              "Have peers watch and repair their overlay, even without churn or events",
              scenario.upkeep,
              SwitchKind());
    flags.BeginTopic("The network:");
    AddUnderlayFlags(flags, scenario);
    flags.BeginTopic("Output:");
    flags.Add("seriesInterval",
              "Length of a row of series.csv; unless given, a sixtieth of the duration",
              scenario.seriesInterval,
              OptionalKind(TimeKind()));
    flags.Add("out", "Folder for the result files", out, TextKind());
    flags.Add("pcap", "Capture each protocol's packets there too", pcap, SwitchKind());
    flags.Add("exportOverlay",
              "graphml or dot: write each protocol's overlay there too, as it is at the end",
              exportOverlay,
              OptionalKind(ChoiceKind<GraphFormat>({"graphml", "dot"})));
    AddExplainFlag(flags, scenario.explain);
    flags.Add("describe",
              "Print what is made of the inputs, and run nothing",
              describe,
              SwitchKind());
    flags.Add(
        "selfTest",
        "Check what the protocols rest on, such as the distributed hash table, and compare nothing",
        selfTest,
        SwitchKind());
    flags.BeginTopic("Options of every protocol:");
    AddPeerFlags(flags);
    AddOptionFlags(flags, entries);
}

void
ProgramOptions::Parse(const std::vector<std::string>& arguments)
{
    GlobalValue::Bind("SchedulerType", TypeIdValue(WheelScheduler::GetTypeId()));
    flags.Parse(
        arguments,
        "Runs resource discovery protocols on one workload and one network, and compares them.");

    constexpr uint32_t MAX_SEED = 4294944442; // of MRG32k3a, beyond which ns-3 aborts
    if (RngSeedManager::GetSeed() == 0 || RngSeedManager::GetSeed() > MAX_SEED)
    {
        throw InputError("--RngSeed: expected 1 to " + std::to_string(MAX_SEED));
    }
    WorkloadSettings& workload = scenario.workload;
    workload.fixedDuration = flags.WasGiven("duration");
    if (!workload.jobs.empty() && !flags.WasGiven("queries") && workload.query.empty())
    {
        workload.queries = 0;
    }
    if (describe)
    {
        scenario.explain.clear();
    }
    if (describe && scenario.workload.query.empty())
    {
        scenario.workload.queries = 0; // a table that no range fits needs describing most
    }
    scenario.keepOverlay = exportOverlay.has_value();
    scenario.topologyOptions.hostRates = !flags.WasGiven("accessRate");
}

SettingList
ListVersions()
{
    return {{"version", std::string(DISCOVERY_VERSION)},
            {"ns3Version", std::string(DISCOVERY_NS3_VERSION)}};
}

SettingList
ProgramOptions::GetRecord(const Time& duration) const
{
    SettingList record = ListVersions();
    const std::set<std::string> aboutOutput{"out",
                                            "pcap",
                                            "exportOverlay",
                                            "describe",
                                            "selfTest",
                                            "explain"};
    for (const SettingList& list : {flags.GetValues(), GetRelevantDefaults()})
    {
        std::copy_if(list.begin(),
                     list.end(),
                     std::back_inserter(record),
                     [&](const auto& setting) { return aboutOutput.count(setting.first) == 0; });
    }
    for (auto& [name, value] : record)
    {
        value = name == "duration" ? TimeKind().show(duration) : value;
    }
    return record;
}

} // namespace ns3::discovery
