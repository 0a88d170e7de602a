// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"

#include "ns3/discovery-forest-protocol.h"

namespace ns3::discovery
{

namespace
{

/** A value that is meant for the trees among all rows should not stop the run. */
void
FallBack(ProtocolRow& row,
         const std::string& option,
         const std::string& value,
         const std::string& reason)
{
    if (row.IsOwn(option))
    {
        throw InputError(reason);
    }
    row.Set(option, value);
    row.Note(reason);
}

void
SetUpForestIndex(ProtocolRow& row)
{
    const bool reachesAll = row.Get("forestReach") == "all";
    const std::string index = row.Get("index");
    if (index == "histogram" || index == "joint-histogram")
    {
        FallBack(row,
                 "index",
                 index == "histogram" ? "bitmap" : "joint",
                 row.setup.name + " has no histogram, which needs a tree");
    }
    if (row.Get("refresh") == "adaptive" && !reachesAll)
    {
        FallBack(row,
                 "refresh",
                 "eager",
                 row.setup.name + " refreshes eagerly, unless you set `forestReach=all`");
    }
    if (row.Get("groupBy") == "site" && !reachesAll && index != "none")
    {
        row.Note(row.setup.name + " misses many matches where sites are small, unless you set "
                                  "`forestReach=all`");
    }
    SetUpRoutingIndex(row);
    row.MarkIdle("externalIndex", reachesAll || index == "none");
    row.MarkIdle("detours");
    row.setup.findsAll = reachesAll || index == "none";
}

const ProtocolRegistration g_forest = [] {
    ProtocolEntry entry =
        MakeRoutingIndexEntry("forest",
                              ForestProtocol::GetTypeId(),
                              "The Forest of Trees: such trees as groups, with links between them",
                              LinkInForest());
    entry.options.push_back({"forestReach", "ns3::discovery::ForestProtocol::Reach", {"ReachAll"}});
    entry.setUp = &SetUpForestIndex;
    entry.findsAll = false;
    entry.color = "#56b4e9";
    entry.place = 2;
    return entry;
}();

} // namespace

} // namespace ns3::discovery
