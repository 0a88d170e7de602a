// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"
#include "link-options.h"
#include "model/data/text.h"
#include "model/dht/chord/chord-router.h"
#include "model/dht/foreign/foreign-router.h"
#include "model/dht/kademlia/kademlia-protocol.h"
#include "options.h"

#include "ns3/discovery-dht-helper.h"
#include "ns3/discovery-key-protocol.h"
#include "ns3/discovery-ranks.h"
#include "ns3/discovery-scenario.h"
#include "ns3/string.h"

namespace ns3::discovery
{

namespace
{

/** Beyond this share of lookups that cannot be followed, the figures by purpose are too wrong. */
constexpr double MOST_UNTRACED = 0.2;

/** Where datagrams are lost, as many lookups may go wrong in a DHT that has formed, up to this
 * share. */
constexpr double MOST_TOLERATED = 0.1;

/** Holds the name of the DHT under an index. */
struct DhtChoice : Object
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::discovery::DhtChoice")
                                .SetParent<Object>()
                                .SetGroupName("ResourceDiscovery")
                                .AddConstructor<DhtChoice>()
                                .AddAttribute("Name",
                                              "The DHT under the index.",
                                              StringValue("chord"),
                                              MakeStringAccessor(&DhtChoice::name),
                                              MakeStringChecker());
        return tid;
    }

    std::string name;
};

/** @return the mean of a metric as a whole percentage, rounded up; it leaves the run's metrics */
int
TakePercentage(ProtocolRun& run, const char* metric)
{
    const auto tally = run.records.metrics.extract(metric);
    return tally && tally.mapped().count > 0
               ? static_cast<int>(std::ceil(100 * tally.mapped().total /
                                            static_cast<double>(tally.mapped().count)))
               : 0;
}

void
FinishForeignRun(ProtocolRun& run)
{
    run.unmeasured.neighbors = run.unmeasured.retransmissions = true;
    if (const auto polling = run.records.metrics.extract(ForeignMeter::POLLING_METRIC);
        polling && run.records.churn.peerSeconds > 0)
    {
        run.note +=
            "; of the upkeep of " + run.protocol + ", " +
            FormatNumber(std::ceil(polling.mapped().total / run.records.churn.peerSeconds)) +
            " B/s a peer are not the DHT's own, but ask it whether keys have moved";
    }
    if (const auto restarts = run.records.metrics.extract(ForeignRouter::RESTART_METRIC))
    {
        run.note += "; " + run.protocol + " started a node of its DHT anew " +
                    std::to_string(restarts.mapped().count) +
                    " times, as it had not joined, had fallen silent or sent to itself without end";
    }
    if (const int repeated = TakePercentage(run, ForeignRouter::REPEATED_METRIC); repeated > 0)
    {
        run.note += "; " + run.protocol + " asked its DHT again in " + std::to_string(repeated) +
                    "% of the lookups, as no answer came within `answerTimeout`";
    }
    if (const int untraced = TakePercentage(run, ForeignRouter::UNTRACED_METRIC); untraced > 0)
    {
        run.unmeasured.purposes = untraced > 100 * MOST_UNTRACED;
        run.note += "; in " + std::to_string(untraced) + "% of the lookups of " + run.protocol +
                    " a timer of the DHT sent a packet on the way, " +
                    (run.unmeasured.purposes
                         ? "so span, radius and the traffic by purpose cannot be measured"
                         : "and the packets from there on count as upkeep");
    }
}

void
SetUpForeignDht(ProtocolRow& row)
{
    if (MpiLaunch::GetNStarted() > 1 || row.GetSettings().keepOverlay)
    {
        throw InputError("a DHT from outside needs a single process, and has no links to show for "
                         "`exportOverlay`");
    }
    if (!row.Create<PeerApplication>()->GetServiceTime().IsZero())
    {
        throw InputError(
            "a DHT from outside handles its own packets, and cannot be given a `serviceTime`");
    }
    if (std::stoul(row.Get("copies")) > 1)
    {
        throw InputError("a DHT from outside names one peer for a key, so `copies` cannot be more");
    }
    row.Note(row.setup.name + " is on a DHT from outside, whose neighbours and retransmissions "
                              "cannot be measured");
    row.Note("it keeps one copy of each key, as the module's own DHTs do with `copies=1`");
    if (!row.setup.upkeep)
    {
        row.Note("its timers never stop, so give `upkeep` to compare its total with the others'");
    }
    if (!row.GetSettings().workload.churn.Disturbs() && row.GetTimeline() != nullptr)
    {
        row.Set("pollHolders", "false"); // no key will move
        row.MarkIdle("pollHolders");
    }
    row.setup.upkeep = true;
    row.setup.finish = &FinishForeignRun;
    row.MarkIdle("converged");
}

/** The results show the number that a default of 0 stands for. */
void
ChooseCopies(ProtocolRow& row, const TypeId& dht)
{
    if (row.Get("copies") != "0")
    {
        return;
    }
    const bool spare = dht == ChordRouter::GetTypeId() && row.setup.upkeep;
    row.Set("copies",
            dht == KademliaProtocol::GetTypeId() ? row.Get("bucketSize")
            : spare                              ? "2"
                                                 : "1");
    if (spare)
    {
        row.Note(row.setup.name + " keeps 2 `copies` of each key, as upkeep is on");
    }
}

void
SetUpKeyIndex(ProtocolRow& row)
{
    DhtHelper dht(row.Get("dht"));
    const TypeId type = dht.GetType();
    const bool converged = row.Create<IndexedLinks>()->converged;
    dht.SetConverged(converged);
    row.linksWithUpkeep = !converged;
    const double loss = row.GetSettings().loss;
    dht.SetTolerance(std::min(loss, MOST_TOLERATED));
    if (type == ForeignRouter::GetTypeId())
    {
        SetUpForeignDht(row);
    }
    std::string subject = row.Get("dht");
    for (const auto& [name, value] : row.GetValuesFor(type))
    {
        dht.SetAttribute(name, *value);
    }
    for (const ProtocolOption& option : row.GetEntry().linking.options)
    {
        const TypeId holder = SplitAttribute(option.attribute).first;
        const bool used = type == holder || type.IsChildOf(holder);
        row.MarkIdle(option.name, holder.IsChildOf(DiscoveryProtocol::GetTypeId()) && !used);
        subject += used ? ":" + row.Get(option.name) : "";
    }
    ChooseCopies(row, type);
    if (type == ChordRouter::GetTypeId() &&
        std::stoul(row.Get("copies")) > std::stoul(row.Get("successors")) + 1)
    {
        throw InputError(row.Get("copies") +
                         " `copies` on Chord need an owner and its successors, and "
                         "`successors` is " +
                         row.Get("successors"));
    }
    const bool fixed = !row.setup.upkeep && !row.linksWithUpkeep;
    row.MarkIdle("refreshInterval", fixed);
    row.MarkIdle("bucketRefreshInterval", fixed);
    row.setup.configure = [dht](PeerHelper& helper) { dht.Configure(helper); };
    row.setup.link = [dht](const PeerSet& peers, int64_t /* firstStream */) { dht.Install(peers); };
    row.setup.selfTest = {
        subject,
        KeyProtocol::GetTypeId().GetName(),
        [dht, loss](const PeerSet& peers, std::ostream& report) {
            if (loss > 0)
            {
                throw InputError(
                    "`selfTest` cannot go with `loss`, whose effects it would take for faults");
            }
            return dht.RunSelfTest(peers, report);
        },
        row.setup.configure};
}

} // namespace

ProtocolEntry
MakeKeyIndexEntry(std::string name, const TypeId& type, std::string summary)
{
    const std::string chord = ChordProtocol::GetTypeId().GetName() + "::";
    const std::string kademlia = KademliaProtocol::GetTypeId().GetName() + "::";
    const std::string foreign = ForeignRouter::GetTypeId().GetName() + "::";
    const Linking linking{
        &SetUpKeyIndex,
        {{"dht", DhtChoice::GetTypeId().GetName() + "::Name", {"Dht"}, {}, true, &GetDhtNames},
         IndexedLinks::GetOption(),
         {"fingers", chord + "Fingers", {"ProximityFingers"}},
         {"virtualNodes", chord + "VirtualNodes"},
         {"successors", chord + "Successors"},
         {"routeBySuccessors", chord + "RouteBySuccessors"},
         {"hopLimit", chord + "HopLimit"},
         {"keyLookupTimeout", chord + "KeyLookupTimeout"},
         {"kademliaPreset", kademlia + "Preset"},
         {"bucketSize", kademlia + "BucketSize"},
         {"parallelism", kademlia + "Parallelism"},
         {"requestTimeout", kademlia + "RequestTimeout"},
         {"bucketRefreshInterval", kademlia + "BucketRefreshInterval"},
         {"answerTimeout", foreign + "AnswerTimeout"},
         {"answerTries", foreign + "AnswerTries"},
         {"pollHolders", foreign + "PollHolders"}}};
    ProtocolEntry entry{std::move(name), type, std::move(summary), linking};
    entry.survivesChurn = true;
    return entry;
}

} // namespace ns3::discovery
