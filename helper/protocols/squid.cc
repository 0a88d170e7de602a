// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"
#include "options.h"

#include "ns3/discovery-chord-helper.h"
#include "ns3/discovery-squid-protocol.h"
#include "ns3/string.h"

namespace ns3::discovery
{

namespace
{

/** The Squid paper suggests 5 to 10. */
constexpr const char* JOIN_PROBES = "8";

/** Holds the choice among the paper's methods of load balancing. */
struct SquidBalancing : Object
{
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::discovery::SquidBalancing")
                .SetParent<Object>()
                .SetGroupName("ResourceDiscovery")
                .AddConstructor<SquidBalancing>()
                .AddAttribute(
                    "Methods",
                    "How Squid evens out its records: nine peers in ten join late where the load "
                    "is most, neighbours move their border, or virtual nodes migrate.",
                    StringValue(""),
                    MakeStringAccessor(&SquidBalancing::methods),
                    MakeStringChecker());
        return tid;
    }

    std::string methods;
};

/** Has a tenth of the peers start the ring, and the others join before the queries or among them.
 */
void
JoinLate(ProtocolRow& row)
{
    const WorkloadSettings& workload = row.GetSettings().workload;
    if (row.linksWithUpkeep)
    {
        row.Note("with `converged=false` all peers join before the timeline, unmeasured");
        return;
    }
    if (workload.queriesFrom.IsZero())
    {
        row.Note("its early queries meet a ring that most peers have not joined, unless you set "
                 "`queriesFrom`");
    }
    auto makeHelper = [](const PeerSet& peers) {
        ChordHelper helper;
        helper.SetInitialMembers(std::max(1U, peers.GetN() / 10));
        return helper;
    };
    const Time period =
        (workload.queriesFrom.IsZero() ? workload.duration : workload.queriesFrom) / 2;
    row.setup.link = [=](const PeerSet& peers, int64_t /* stream */) {
        makeHelper(peers).Install(peers);
    };
    row.setup.begin = [=](const PeerSet& peers) { makeHelper(peers).ScheduleJoins(peers, period); };
}

void
SetUpSquid(ProtocolRow& row)
{
    FitCurveAxes(row, "squidAxes");
    if (!row.Get("squidBalance").empty())
    {
        row.Set("squidBalance", row.Get("squidBalance")); // which checks a default's words
    }
    auto uses = [methods = row.Get("squidBalance")](const char* method) {
        return methods.find(method) != std::string::npos;
    };
    if (uses("join"))
    {
        if (!row.IsOwn("joinProbes") && row.Get("joinProbes") == "1")
        {
            row.Set("joinProbes", JOIN_PROBES);
        }
        JoinLate(row);
    }
    for (const auto& [method, option] :
         {std::pair("neighbors", "balanceNeighbors"), std::pair("virtual", "balanceVirtualNodes")})
    {
        if (uses(method) && !row.IsOwn(option))
        {
            row.Set(option, "true");
            row.MarkIdle(option);
        }
    }
    SetUpDht(row, uses("join"));
    row.MarkIdle("squidMaxClusters", row.Get("squidNaive") == "false");
}

const ProtocolRegistration g_squid = [] {
    ProtocolEntry entry =
        MakeDhtEntry("squid",
                     SquidProtocol::GetTypeId(),
                     "Squid: an item at its place on a Hilbert curve, on a Chord ring");
    const std::string type = "ns3::discovery::SquidProtocol::";
    entry.options.insert(entry.options.end(),
                         {{"squidAxes", type + "Axes"},
                          {"squidNaive", type + "Naive"},
                          {"squidMaxClusters", type + "MaxClusters"},
                          {"squidUniformHash", type + "UniformHash"},
                          {"squidBalance",
                           SquidBalancing::GetTypeId().GetName() + "::Methods",
                           {},
                           {"join", "neighbors", "virtual"}}});
    entry.setUp = &SetUpSquid;
    entry.color = "#cc79a7";
    entry.place = 4;
    return entry;
}();

const ProtocolRegistration g_squidTuned = MakeNamedRow(
    "squid-tuned",
    "squid:squidUniformHash=true:fingers=proximity:rememberHolders=true:combineUpdates=true",
    "#8e3a6b");

} // namespace

} // namespace ns3::discovery
