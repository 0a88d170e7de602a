// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"

#include "options.h"

#include "ns3/discovery-joint-grid.h"
#include "ns3/discovery-keyword-space.h"

namespace ns3::discovery
{

ProtocolEntry
MakeRoutingIndexEntry(std::string name, const TypeId& type, std::string summary, Linking linking)
{
    const std::string base = "ns3::discovery::RoutingIndexProtocol::";
    ProtocolEntry entry{std::move(name), type, std::move(summary), std::move(linking)};
    entry.options = {{"index", base + "Index", {"UseIndex", "JointIndex", "Histogram"}},
                     {"refresh", base + "Refresh", {"AdaptiveRefresh"}},
                     {"replies", base + "Replies", {"DirectReplies"}}};
    entry.setUp = &SetUpRoutingIndex;
    entry.survivesChurn = true;
    return entry;
}

void
SetUpRoutingIndex(ProtocolRow& row)
{
    FitAxes(row,
            "jointAxes",
            JointGrid::DEFAULT_AXES,
            [](const Schema& schema, const std::string& axes) {
                JointGrid(schema, schema.GetIds(axes, 0), Binning::MAX_COUNT);
            });
    const std::string index = row.Get("index");
    const bool joint = index.find("joint") != std::string::npos;
    if (joint)
    {
        const std::string axes = row.Get("jointAxes");
        row.Note(row.setup.name + " has a joint index of " +
                 (axes.empty() ? "the first attributes, up to 4" : axes));
    }
    row.MarkIdle("jointAxes", !joint);
    row.MarkIdle("jointCells", !joint);
    row.MarkIdle("histogramError", index.find("histogram") == std::string::npos);
    row.MarkIdle("refresh", index == "none");
    row.MarkIdle("sendToAll", index == "none");
    row.MarkIdle("detours", !row.setup.upkeep);
    row.MarkIdle("sequentialRelay", row.Get("replies") == "direct");
}

void
FitCurveAxes(ProtocolRow& row, const std::string& option)
{
    FitAxes(row, option, MAX_DIMENSIONS, [](const Schema& schema, const std::string& axes) {
        KeywordSpace(schema, schema.GetIds(axes, MAX_DIMENSIONS), false);
    });
    const std::string axes = row.Get(option);
    row.Note(row.setup.name + " indexes " +
             (axes.empty() ? "the first attributes, up to 8" : axes));
}

ProtocolEntry
MakeDhtEntry(std::string name, const TypeId& type, std::string summary)
{
    ProtocolEntry entry{std::move(name), type, std::move(summary), LinkInRing()};
    entry.options = {{"fingers", "ns3::discovery::ChordProtocol::Fingers", {"ProximityFingers"}}};
    entry.survivesChurn = true;
    return entry;
}

void
SetUpDht(ProtocolRow& row, bool lateJoins)
{
    if (const std::string successors = row.Get("successors");
        std::stoul(row.Get("replicas")) > std::stoul(successors))
    {
        throw InputError(row.Get("replicas") +
                         " replicas need as many successors, and `successors` is " + successors);
    }
    // Load is balanced in the rounds of upkeep.
    const bool balances =
        row.Get("balanceNeighbors") == "true" || row.Get("balanceVirtualNodes") == "true";
    row.setup.upkeep |= balances || lateJoins;
    const bool fixed = !row.setup.upkeep && !row.linksWithUpkeep;
    row.MarkIdle("refreshInterval", fixed);
    row.MarkIdle("replicas", fixed);
    row.MarkIdle("joinProbes", fixed);
    row.MarkIdle("balanceTolerance", !balances);
    row.MarkIdle("keyLookupTimeout"); // which is for scripts that look up keys themselves
}

} // namespace ns3::discovery
