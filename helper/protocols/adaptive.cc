// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"
#include "helper/settings/defaults.h"
#include "model/protocols/directory/directory-protocol.h"

namespace ns3::discovery
{

namespace
{

/** @return whether the row, a flag or a default of ns-3 gives the attribute a value */
bool
IsGiven(const ProtocolRow& row, const std::string& attribute)
{
    TypeId type = DirectoryProtocol::GetTypeId();
    const bool own = row.GetValuesFor(type).count(attribute) > 0;
    while (!HasDefault(type.GetName() + "::" + attribute))
    {
        type = type.GetParent();
    }
    return own || IsDefaultChanged(type.GetName() + "::" + attribute);
}

/** @return a setting that has a meaning only for an index on the links of a tree; or nothing */
std::string
FindTreeSetting(const ProtocolRow& row)
{
    for (const char* attribute : {"Index",
                                  "UseIndex",
                                  "JointIndex",
                                  "Histogram",
                                  "JointAxes",
                                  "JointCells",
                                  "Refresh",
                                  "AdaptiveRefresh",
                                  "Replies",
                                  "DirectReplies",
                                  "SendToAll",
                                  "Ttl"})
    {
        if (IsGiven(row, attribute))
        {
            return attribute;
        }
    }
    return "";
}

void
SetUpAdaptive(ProtocolRow& row)
{
    const bool bare = row.Get("reliable") == "false";
    if (const std::string setting = bare ? "Reliable" : FindTreeSetting(row);
        !setting.empty() &&
        (!IsGiven(row, "Directory") ||
         (row.Get("directory") == "true" && !row.Create<DirectoryProtocol>()->HasDirectory())))
    {
        row.Set("directory", "false");
        row.Note(row.setup.name + " runs without its directory, as a tree with an index, because " +
                 setting + " is set");
    }
    const bool withHubs = row.Get("directory") == "true";
    if (withHubs && (bare || row.Get("ttl") != "0"))
    {
        throw InputError("`directory` cannot go with `ttl` or `reliable=false`");
    }
    for (const char* option : {"hubRows", "hubTrials", "mirrors", "tolerances"})
    {
        row.MarkIdle(option, !withHubs);
    }
    if (!withHubs)
    {
        SetUpRoutingIndex(row);
        return;
    }
    for (const char* option : {"index",
                               "jointAxes",
                               "jointCells",
                               "histogramError",
                               "refresh",
                               "sendToAll",
                               "replies",
                               "sequentialRelay",
                               "converged"})
    {
        row.MarkIdle(option);
    }
    row.MarkIdle("detours", !row.setup.upkeep);
    if (directory::HubGrid::CountHubs(std::stoul(row.Get("hubRows"))) >
        row.GetSettings().workload.peers)
    {
        row.Note(row.setup.name + " has only as many of its `hubRows` as the peers can fill");
    }
}

const ProtocolRegistration g_adaptive = [] {
    ProtocolEntry entry = MakeRoutingIndexEntry(
        "adaptive",
        DirectoryProtocol::GetTypeId(),
        "A directory at a few hubs, with as many and as exact copies as the queries pay for",
        LinkInTree());
    entry.setUp = &SetUpAdaptive;
    entry.color = "#0072b2";
    entry.place = 7;
    return entry;
}();

} // namespace

} // namespace ns3::discovery
