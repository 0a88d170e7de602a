// SPDX-License-Identifier: GPL-2.0-only

#include "program-options.h"

#include "churn-flags.h"
#include "defaults.h"
#include "idle-flags.h"
#include "model/data/text.h"
#include "model/underlay/fast-network.h"

#include "ns3/discovery-wheel-scheduler.h"
#include "ns3/global-value.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

constexpr uint32_t MAX_EVENTS = 100'000'000;

FlagKind<std::vector<std::string>>
ProtocolListKind(const std::vector<std::string>& known)
{
    return {[known](const std::string& text) {
                std::vector<std::string> words = known;
                words.emplace_back("all");
                std::vector<std::string> chosen;
                for (std::string_view word : Split(text, ','))
                {
                    const std::size_t choice = ParseChoice(std::string(word), words);
                    for (std::size_t i = 0; i < known.size(); ++i)
                    {
                        if ((choice == i || choice == known.size()) &&
                            std::count(chosen.begin(), chosen.end(), known[i]) == 0)
                        {
                            chosen.push_back(known[i]);
                        }
                    }
                }
                return chosen;
            },
            [](const std::vector<std::string>& names) { return names; }};
}

void
AddTraceFlag(Flags& flags, std::vector<TraceInput>& traces)
{
    flags.Add(
        "trace",
        "NAME=PATH of samples that drive an attribute, or a FILE in long form; repeatable",
        [&traces](const std::string& text) {
            const std::size_t equals = text.find('=');
            const bool named = equals != std::string::npos;
            const std::string path = named ? text.substr(equals + 1) : text;
            if (path.empty())
            {
                throw InputError("expected NAME=PATH, or a file in long form");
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
AddWorkloadFlags(Flags& flags, WorkloadSettings& s)
{
    const auto share = NumberKind(0, 1);
    flags.Add("peers",
              "Number of peers, online or not",
              s.peers,
              CountKind(1, FastNetwork::MAX_HOSTS));
    flags.Add("attributes",
              "Attributes of a synthetic item (a0, a1, ...), and of a synthetic query",
              s.attributes,
              CountKind(1, Schema::MAX_ATTRIBUTES));
    flags.Add("density", "Share of peers that hold a synthetic item", s.density, share);
    flags.Add("items",
              "Synthetic items in all, dealt to the peers",
              s.items,
              OptionalKind(CountKind(0, MAX_EVENTS)));
    flags.Add("keywords",
              "Words or phrases with counts, to draw items (w0, w1, ...) from",
              s.keywords,
              TextKind());
    flags.Add("keywordQuery",
              "one, several or range: the kind of query for --keywords",
              s.keywordQuery,
              ChoiceKind<KeywordQuery>({"one", "several", "range"}));
    flags.Add("resources", "CSV table of items, dealt to the peers", s.resources, TextKind());
    flags.Add("schema", "JSON file that chooses and describes attributes", s.schema, TextKind());
    flags.Add("decimalMark",
              "point or comma, where a file's numbers do not tell",
              s.decimalMark,
              OptionalKind(ChoiceKind<DecimalMark>({"point", "comma"})));
    flags.Add("bits", "Bins an attribute", s.bits, CountKind(1, Binning::MAX_COUNT));
    flags.Add("binning",
              "equal-width, logarithmic or equal-depth",
              s.binning,
              ChoiceKind<BinRule>({"equal-width", "logarithmic", "equal-depth"}));
    AddTraceFlag(flags, s.traces);
    flags.Add("traceInterval", "Time between samples of a trace", s.traceInterval, TimeKind());
    flags.Add("queries", "Number of queries", s.queries, CountKind(0, MAX_EVENTS));
    flags.Add("selectivity", "Chance that an item matches a synthetic query", s.selectivity, share);
    flags.Add("query", "Ask this, in place of synthetic queries", s.query, TextKind());
    flags.Add("queryList", "File of queries, each of which is asked once", s.queryList, TextKind());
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
    flags.Add(
        "updates",
        "Synthetic updates in all; unless given, none if values come from files",
        [&s](const std::string& text) { s.updates = CountKind(0, MAX_EVENTS).parse(text); },
        [&s] { return static_cast<double>(s.GetUpdates()); });
    flags.Add("duration", "Time over which queries and updates arrive", s.duration, TimeKind());
    flags.Add("queriesFrom", "No query before this time", s.queriesFrom, TimeKind());
    flags.Add("updatesFrom", "No synthetic update before this time", s.updatesFrom, TimeKind());
    flags.Add("updatesUntil", "None after this time", s.updatesUntil, OptionalKind(TimeKind()));
    flags.Add("lastAttributeAt",
              "When the last attribute is added to the schema; unless given, it is there at once",
              s.lastAttributeAt,
              OptionalKind(TimeKind()));
    flags.Add("warmUp", "Share of the duration that is played but not measured", s.warmUp, share);
    flags.Add("origin",
              "The peer that asks all queries; unless given, any",
              s.origin,
              OptionalKind(CountKind(0, FastNetwork::MAX_HOSTS)));
    AddChurnFlags(flags, s.churn);
}

void
AddOverlayFlags(Flags& flags, ScenarioSettings& s)
{
    flags.Add("treeShape",
              "balanced, random or proximity",
              s.treeShape,
              ChoiceKind<TreeShape>({"balanced", "random", "proximity"}));
    flags.Add("degree", "Children a peer in a balanced tree", s.degree, CountKind(1, 1'000'000));
    flags.Add("groupGraph",
              "scale-free, uniform, random or chain",
              s.groupGraph,
              ChoiceKind<GroupGraph>({"scale-free", "uniform", "random", "chain"}));
    flags.Add("groupSize", "Mean peers a group of the forest", s.groupSize, NumberKind(1, 1e7));
    flags.Add("equalGroups", "Give all groups that size", s.equalGroups, SwitchKind());
    flags.Add("groupDegree", "Mean external links a group", s.groupDegree, NumberKind(2, 1e6));
    flags.Add("linkProbability",
              "For --groupGraph=random: chance of a link between two peers of different groups",
              s.linkProbability,
              OptionalKind(NumberKind(0, 1)));
    flags.Add("overlay", "Edge list for the tree or the forest", s.overlay, TextKind());
    flags.Add("converged",
              "Install the indexes whole; if false, messages build them before the timeline",
              s.converged,
              SwitchKind());

    const std::string module = "ns3::discovery::";
    flags.AddAttribute("externalIndex", module + "ForestProtocol::ExternalIndex");
    flags.AddAttribute("sendToAll", module + "RoutingIndexProtocol::SendToAll");
    flags.AddAttribute("sequentialRelay", module + "RoutingIndexProtocol::SequentialRelay");
    flags.AddAttribute("ttl", module + "OverlayProtocol::Ttl");
    flags.AddAttribute("queryTimeout", module + "PeerApplication::QueryTimeout");
    flags.AddAttribute("replyValues", module + "PeerApplication::ReplyValues");
    flags.AddAttribute("reliable", module + "MessageTransport::Reliable");
}

void
AddIndexFlags(Flags& flags, ScenarioSettings& s)
{
    const std::string module = "ns3::discovery::";
    flags.Add("index",
              "bitmap, joint, histogram or none; unless given, joint for adaptive and else bitmap",
              s.index,
              OptionalKind(ChoiceKind<IndexKind>({"bitmap", "joint", "histogram", "none"})));
    flags.Add(
        "jointAxes",
        "Comma list of attributes for a joint index; unless given, up to 4 that are asked about",
        s.jointAxes,
        TextKind());
    flags.AddAttribute("jointCells", module + "RoutingIndexProtocol::JointCells");
    flags.AddAttribute("histogramError", module + "RoutingIndexProtocol::HistogramError");
    flags.Add(
        "refresh",
        "eager or adaptive: when a link is told news; unless given, eager for tree and forest",
        s.adaptiveRefresh,
        OptionalKind(ChoiceKind<bool>({"eager", "adaptive"})));
    flags.Add(
        "replies",
        "path or direct: how replies reach the origin; unless given, path for tree and forest",
        s.directReplies,
        OptionalKind(ChoiceKind<bool>({"path", "direct"})));
    flags.AddAttribute("forestReach", module + "ForestProtocol::ReachAll", {"matching", "all"});
}

FlagKind<SquidBalance>
BalanceKind()
{
    static const std::vector<std::string> words = {"join", "neighbors", "virtual", "none"};
    return {[](const std::string& text) {
                std::array<bool, 4> on{};
                for (std::string_view word : Split(text, ','))
                {
                    on[ParseChoice(std::string(word), words)] = true;
                }
                return SquidBalance{on[0], on[1], on[2]};
            },
            [](const SquidBalance& balance) {
                const std::array on{balance.join, balance.neighbors, balance.virtualNodes};
                std::vector<std::string> chosen;
                for (std::size_t i = 0; i < on.size(); ++i)
                {
                    chosen.insert(chosen.end(), on[i] ? 1 : 0, words[i]);
                }
                return chosen;
            }};
}

void
AddRivalFlags(Flags& flags, ScenarioSettings& s)
{
    const std::string module = "ns3::discovery::";
    flags.AddAttribute("virtualNodes", module + "ChordProtocol::VirtualNodes");
    flags.AddAttribute("fingers",
                       module + "ChordProtocol::ProximityFingers",
                       {"exact", "proximity"});
    flags.AddAttribute("maanUniformHash", module + "MaanProtocol::UniformHash");
    flags.AddAttribute("maanIterative", module + "MaanProtocol::Iterative");
    flags.AddAttribute("maanCarryMatches", module + "MaanProtocol::CarryMatches");
    flags.AddAttribute("maanRange", module + "MaanProtocol::ParallelRange", {"walk", "parallel"});
    flags.AddAttribute("maanBroadcastAbove", module + "MaanProtocol::BroadcastAbove");
    flags.Add("squidAxes",
              "Comma list of 1 to 8 attributes to index; unless given, those that are asked about",
              s.squidAxes,
              TextKind());
    flags.AddAttribute("squidNaive", module + "SquidProtocol::Naive");
    flags.AddAttribute("squidUniformHash", module + "SquidProtocol::UniformHash");
    flags.Add("squidBalance",
              "Comma list of join, neighbors and virtual, or none",
              s.squidBalance,
              BalanceKind());
    flags.Add("floodDegree", "Mean links a peer of the flood", s.floodDegree, NumberKind(2, 1e4));

    flags.AddAttribute("floodMergeReplies", module + "FloodProtocol::MergeReplies");
}

void
AddUpkeepFlags(Flags& flags, ScenarioSettings& s)
{
    const std::string module = "ns3::discovery::";
    flags.Add("upkeep",
              "Have peers watch and repair their overlay, even without churn or events",
              s.upkeep,
              SwitchKind());
    flags.AddAttribute("upkeepInterval", module + "PeerApplication::UpkeepInterval");
    flags.AddAttribute("failureTimeout", module + "MessageTransport::FailureTimeout");
    flags.AddAttribute("queryRetries", module + "PeerApplication::QueryRetries");
    flags.AddAttribute("replicas", module + "DhtProtocol::Replicas");
    flags.AddAttribute("refreshInterval", module + "DhtProtocol::RefreshInterval");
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
    flags.Add("coreRate", "Rate of router links that state none", s.coreRate, RateKind());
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

ProgramOptions::ProgramOptions(const std::vector<std::string>& arguments,
                               const std::vector<std::string>& knownProtocols)
    : protocols(knownProtocols)
{
    GlobalValue::Bind("SchedulerType", TypeIdValue(WheelScheduler::GetTypeId()));
    Flags flags;
    flags.Add("protocol",
              "Comma list of protocols, or all",
              protocols,
              ProtocolListKind(knownProtocols));
    AddWorkloadFlags(flags, scenario.workload);
    AddOverlayFlags(flags, scenario);
    AddIndexFlags(flags, scenario);
    AddRivalFlags(flags, scenario);
    AddUpkeepFlags(flags, scenario);
    AddUnderlayFlags(flags, scenario);
    flags.Add("seriesInterval",
              "Length of a row of series.csv; unless given, a sixtieth of the duration",
              scenario.seriesInterval,
              OptionalKind(TimeKind()));
    // The rest say where the results go, not what they are.
    Flags outputless = flags;
    flags.Add("out", "Folder for the result files", out, TextKind());
    flags.Add("pcap", "Capture each protocol's packets there too", pcap, SwitchKind());
    flags.Add("exportOverlay",
              "graphml or dot: write each protocol's overlay there too, as it is at the end",
              exportOverlay,
              OptionalKind(ChoiceKind<GraphFormat>({"graphml", "dot"})));
    flags.Add("describe",
              "Print what is made of the inputs, and run nothing",
              describe,
              SwitchKind());
    flags.Parse(arguments,
                "Runs resource discovery protocols on one workload and one network, and compares "
                "them.\n--RngRun=N gives another random sample.");

    constexpr uint32_t MAX_SEED = 4294944442; // of MRG32k3a, beyond which ns-3 aborts
    if (RngSeedManager::GetSeed() == 0 || RngSeedManager::GetSeed() > MAX_SEED)
    {
        throw InputError("--RngSeed: expected 1 to " + std::to_string(MAX_SEED));
    }
    if (describe && scenario.workload.query.empty())
    {
        scenario.workload.queries = 0; // a table that no range fits needs describing most
    }
    scenario.keepOverlay = exportOverlay.has_value();
    idleFlags = FindIdleFlags(flags, scenario, protocols);
    foreignFlags = FindForeignFlags(flags, protocols);
    givenDefaults = flags.GetGivenDefaults();
    record = {{"version", std::string(DISCOVERY_VERSION)},
              {"ns3Version", std::string(DISCOVERY_NS3_VERSION)}};
    for (const SettingList& list : {outputless.GetValues(), GetRelevantDefaults()})
    {
        record.insert(record.end(), list.begin(), list.end());
    }
}

} // namespace ns3::discovery
