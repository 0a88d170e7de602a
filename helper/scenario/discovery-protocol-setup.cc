// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-protocol-setup.h"

#include "default-axes.h"
#include "defaults.h"
#include "model/data/text.h"

#include "ns3/boolean.h"
#include "ns3/discovery-baseline-helpers.h"
#include "ns3/discovery-chord-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

namespace
{

/** The Squid paper suggests 5 to 10. */
constexpr uint32_t JOIN_PROBES = 8;

ProtocolSetup
WithOverlay(const std::string& type,
            std::shared_ptr<OverlayHelper> helper,
            const ScenarioSettings& settings)
{
    if (!settings.overlay.empty())
    {
        auto edges = std::make_shared<EdgeListOverlayHelper>();
        edges->Load(settings.overlay);
        if (edges->Generate(settings.workload.peers).GetNGroups() > 1 && type != "ForestProtocol")
        {
            throw InputError(settings.overlay + ": external links need --protocol=forest");
        }
        helper = edges;
    }
    helper->SetConverged(settings.converged);
    ProtocolSetup setup{"", type, [helper](const PeerSet& peers, int64_t stream) {
                            helper->AssignStreams(stream);
                            helper->Install(peers);
                        }};
    setup.keepOrder = !settings.overlay.empty();
    setup.configure = [index = settings.index,
                       axes = settings.jointAxes,
                       adaptive = settings.adaptiveRefresh,
                       direct = settings.directReplies](PeerHelper& peers) {
        peers.SetProtocolAttribute("JointAxes", StringValue(axes));
        if (index)
        {
            peers.SetProtocolAttribute("UseIndex", BooleanValue(index != IndexKind::None));
            peers.SetProtocolAttribute("JointIndex", BooleanValue(index == IndexKind::Joint));
            peers.SetProtocolAttribute("Histogram", BooleanValue(index == IndexKind::Histogram));
        }
        if (adaptive)
        {
            peers.SetProtocolAttribute("AdaptiveRefresh", BooleanValue(*adaptive));
        }
        if (direct)
        {
            peers.SetProtocolAttribute("DirectReplies", BooleanValue(*direct));
        }
    };
    if (settings.index ? settings.index == IndexKind::Joint
                       : IsDefaultOn("ns3::discovery::RoutingIndexProtocol::UseIndex") &&
                             IsDefaultOn("ns3::discovery::" + type + "::JointIndex"))
    {
        setup.note =
            " has a joint index of " +
            (settings.jointAxes.empty() ? "the first attributes, up to 4" : settings.jointAxes);
        setup.note.insert(0, ToLower(type.substr(0, type.rfind("Protocol"))));
    }
    return setup;
}

/** @return a warning, if the graph of so many groups is wider than upkeep can tell from a divided
 * one */
std::string
NoteWidth(const std::string& name, double groups, double degree, bool upkeep)
{
    // Such a graph is nearly a circle.
    return upkeep && degree < 2.5 && groups > 25
               ? name + " is so many hops across at this degree that upkeep may add links to it"
               : "";
}

ProtocolSetup
MakeTree(const ScenarioSettings& settings)
{
    return WithOverlay("TreeProtocol",
                       std::make_shared<TreeOverlayHelper>(settings.treeShape, settings.degree),
                       settings);
}

ProtocolSetup
MakeAdaptive(const ScenarioSettings& settings)
{
    return WithOverlay("AdaptiveProtocol",
                       std::make_shared<TreeOverlayHelper>(settings.treeShape, settings.degree),
                       settings);
}

ProtocolSetup
MakeForest(const ScenarioSettings& settings)
{
    const auto helper = std::make_shared<ForestOverlayHelper>(settings.groupGraph,
                                                              settings.groupSize,
                                                              settings.groupDegree);
    if (settings.linkProbability)
    {
        helper->SetLinkProbability(*settings.linkProbability);
    }
    helper->SetEqualGroups(settings.equalGroups);
    const bool chain = settings.groupGraph == GroupGraph::Chain;
    if (chain && settings.upkeep)
    {
        throw InputError("--groupGraph=chain cannot go with upkeep, which would add links to it");
    }
    // What is meant for the trees among all protocols should not stop the run.
    ScenarioSettings own = settings;
    std::vector<std::string> notes;
    if (own.index == IndexKind::Histogram)
    {
        own.index.reset();
        notes.emplace_back("forest has no histogram, which needs a tree");
    }
    if (own.adaptiveRefresh == true &&
        GetDefault("ns3::discovery::ForestProtocol::ReachAll") == SettingValue(false))
    {
        own.adaptiveRefresh.reset();
        notes.emplace_back("forest refreshes eagerly, unless you set --forestReach=all");
    }
    ProtocolSetup setup = WithOverlay("ForestProtocol", helper, own);
    notes.insert(notes.end(), setup.note.empty() ? 0 : 1, setup.note);
    const std::string width =
        NoteWidth("forest",
                  settings.workload.peers / settings.groupSize,
                  settings.groupDegree,
                  settings.upkeep && settings.groupGraph == GroupGraph::Uniform);
    notes.insert(notes.end(), width.empty() ? 0 : 1, width);
    setup.note = Join(notes, "; ");
    setup.keepOrder |= chain; // so that --origin=0 is at its end
    return setup;
}

ChordHelper
MakeRingHelper(const PeerSet& peers, bool converged, bool lateJoins)
{
    ChordHelper helper;
    helper.SetConverged(converged);
    if (lateJoins)
    {
        helper.SetInitialMembers(std::max(1U, peers.GetN() / 10));
    }
    return helper;
}

ProtocolSetup
OnRing(const std::string& type, const ScenarioSettings& settings, bool lateJoins)
{
    const bool converged = settings.converged;
    ProtocolSetup setup{"", type, [=](const PeerSet& peers, int64_t) {
                            MakeRingHelper(peers, converged, lateJoins).Install(peers);
                        }};
    const WorkloadSettings& workload = settings.workload;
    const Time period =
        (workload.queriesFrom.IsZero() ? workload.duration : workload.queriesFrom) / 2;
    setup.begin = [=](const PeerSet& peers) {
        MakeRingHelper(peers, converged, lateJoins).ScheduleJoins(peers, period);
    };
    // Load is balanced in the rounds of upkeep.
    setup.upkeep = IsDefaultOn("ns3::discovery::DhtProtocol::BalanceNeighbors") ||
                   IsDefaultOn("ns3::discovery::DhtProtocol::BalanceVirtualNodes");
    return setup;
}

ProtocolSetup
MakeMaan(const ScenarioSettings& settings)
{
    return OnRing("MaanProtocol", settings, false);
}

ProtocolSetup
MakeSquid(const ScenarioSettings& settings)
{
    const SquidBalance balance = settings.squidBalance;
    ProtocolSetup setup = OnRing("SquidProtocol", settings, balance.join);
    setup.upkeep |= balance.join || balance.neighbors || balance.virtualNodes;
    setup.configure = [balance, axes = settings.squidAxes](PeerHelper& helper) {
        helper.SetProtocolAttribute("Axes", StringValue(axes));
        if (balance.join)
        {
            helper.SetProtocolAttribute("JoinProbes", UintegerValue(JOIN_PROBES));
        }
        if (balance.neighbors)
        {
            helper.SetProtocolAttribute("BalanceNeighbors", BooleanValue(true));
        }
        if (balance.virtualNodes)
        {
            helper.SetProtocolAttribute("BalanceVirtualNodes", BooleanValue(true));
        }
    };
    setup.note = "squid indexes " + (settings.squidAxes.empty() ? "the first attributes, up to 8"
                                                                : settings.squidAxes);
    if (balance.join && !settings.converged)
    {
        setup.note += "; with --converged=false all peers join before the timeline, unmeasured";
    }
    else if (balance.join && settings.workload.queriesFrom.IsZero())
    {
        setup.note += "; its early queries meet a ring that most peers have not joined, unless you "
                      "set --queriesFrom";
    }
    return setup;
}

ProtocolSetup
MakeFlood(const ScenarioSettings& settings)
{
    ProtocolSetup setup{"",
                        "FloodProtocol",
                        [degree = settings.floodDegree](const PeerSet& peers, int64_t stream) {
                            FloodOverlayHelper helper(degree);
                            helper.AssignStreams(stream);
                            helper.Install(peers);
                        }};
    setup.note = NoteWidth("flood", settings.workload.peers, settings.floodDegree, settings.upkeep);
    return setup;
}

ProtocolSetup
MakeCentral(const ScenarioSettings& settings)
{
    CentralHelper helper;
    helper.SetConverged(settings.converged);
    ProtocolSetup setup{"", "CentralProtocol", [helper](const PeerSet& peers, int64_t) {
                            helper.Install(peers);
                        }};
    setup.keepOrder = true; // the first peer is the first that churn spares
    return setup;
}

constexpr std::pair<std::string_view, ProtocolSetup (*)(const ScenarioSettings&)> PROTOCOLS[] = {
    {"tree", &MakeTree},
    {"forest", &MakeForest},
    {"maan", &MakeMaan},
    {"squid", &MakeSquid},
    {"flood", &MakeFlood},
    {"central", &MakeCentral},
    {"adaptive", &MakeAdaptive}};

} // namespace

PeerHelper
ProtocolSetup::MakeHelper(const Schema& schema) const
{
    PeerHelper helper(typeId, schema);
    if (!link)
    {
        throw InputError("protocol " + Quote(name) + " needs a function that links its peers");
    }
    if (configure)
    {
        configure(helper);
    }
    return helper;
}

std::vector<std::string>
GetProtocolNames()
{
    std::vector<std::string> names;
    for (const auto& [name, make] : PROTOCOLS)
    {
        names.emplace_back(name);
    }
    return names;
}

ProtocolSetup
MakeProtocolSetup(const std::string& name, const ScenarioSettings& settings)
{
    for (const auto& [known, make] : PROTOCOLS)
    {
        if (known == name)
        {
            ProtocolSetup setup = make(WithDefaultAxes(settings));
            setup.name = name;
            setup.survivesChurn = true;
            if ((name == "maan" || name == "squid" || name == "central") &&
                GetDefault("ns3::discovery::OverlayProtocol::Ttl") != SettingValue(0.0))
            {
                setup.note += (setup.note.empty() ? "" : "; ") + name + " is not limited by --ttl";
            }
            setup.upkeep |= settings.upkeep;
            setup.typeId.insert(0, "ns3::discovery::");
            return setup;
        }
    }
    throw InputError("unknown protocol " + Quote(name) + "; there are " +
                     Join(GetProtocolNames(), ", "));
}

} // namespace ns3::discovery
