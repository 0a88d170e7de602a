// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-scenario.h"

#include "helper/protocols/options.h"
#include "helper/readers/topology/delay-checks.h"
#include "helper/workload/job-demand.h"
#include "model/data/text.h"
#include "model/transport/simulator-checks.h"
#include "model/underlay/fast-socket.h"
#include "network-checks.h"

#include "ns3/boolean.h"
#include "ns3/discovery-backbone.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/discovery-ranks.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-topology-reader.h"
#include "ns3/discovery-workload-helper.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <chrono>
#include <utility>

namespace ns3::discovery
{

namespace
{

// The first random stream of each part; the gaps let one grow without moving the others.
constexpr int64_t WORKLOAD_STREAM = 0;
constexpr int64_t UNDERLAY_STREAM = 100;
constexpr int64_t POSITION_STREAM = 200;
constexpr int64_t OVERLAY_STREAM = 300;
constexpr int64_t JOB_STREAM = 400;
constexpr int64_t PEER_STREAM = 1000;

/** Rounds of upkeep before the timeline, in which peers learn what they need for repairs. */
constexpr int64_t PRIMING_ROUNDS = 8;

/** Rounds that follow a disturbance even after the duration, as the last queries may need them. */
constexpr int64_t MENDING_ROUNDS = 6;

Time
GetEndOfUpkeep(const Timeline& timeline, const Time& interval)
{
    const std::optional<Time> disturbed = ChurnSummary::Of(timeline).lastDisturbance;
    return disturbed ? Max(timeline.duration,
                           Min(*disturbed, timeline.duration) + interval * MENDING_ROUNDS)
                     : timeline.duration;
}

/** @return one note on the file, and then each warning */
std::vector<std::string>
ListNotes(const RouterGraph& graph, const std::string& path)
{
    std::vector<std::string> plain;
    std::vector<std::string> notes;
    for (std::string note : graph.GetNotes())
    {
        const bool warning = note.compare(0, WARNING.size(), WARNING) == 0;
        (warning ? notes : plain)
            .push_back(warning ? note.insert(WARNING.size(), path + ": ") : note);
    }
    notes.insert(notes.begin(), plain.empty() ? 0 : 1, path + ": " + Join(plain, "; "));
    return notes;
}

RouterGraph
MakeGraph(const ScenarioSettings& settings)
{
    TopologyOptions options = settings.topologyOptions;
    options.decimalMark = options.decimalMark ? options.decimalMark : settings.workload.decimalMark;
    options.rename = options.rename.List().empty() ? settings.workload.rename : options.rename;
    options.hostRates &= settings.accessRate == ScenarioSettings().accessRate;
    return settings.topology.empty() ? MakeBackbone() : ReadTopology(settings.topology, options);
}

class Stopwatch
{
  public:
    /** @return the seconds since the start or the previous call */
    double Lap()
    {
        const auto now = std::chrono::steady_clock::now();
        return std::chrono::duration<double>(now - std::exchange(m_start, now)).count();
    }

  private:
    std::chrono::steady_clock::time_point m_start{std::chrono::steady_clock::now()};
};

/** Neighbouring rows of a table are often alike, and must not thereby be overlay neighbours. */
PeerSet
Shuffle(const PeerSet& peers)
{
    RandomSource random;
    random.AssignStreams(POSITION_STREAM);
    return peers.Select(random.Permutation(peers.GetN()));
}

void
SetUpkeep(const PeerSet* peers, bool on)
{
    for (uint32_t i = 0; i < peers->GetN(); ++i)
    {
        if (PeerApplication* peer = peers->Find(i))
        {
            peer->SetUpkeep(on);
        }
    }
}

Time
GetUpkeepInterval(const PeerSet& peers)
{
    TimeValue interval;
    if (const ApplicationContainer own = peers.GetOwn(); own.GetN() > 0)
    {
        own.Get(0)->GetAttribute("UpkeepInterval", interval);
    }
    return TimeStep(Ranks::GetMax(interval.Get().GetTimeStep()));
}

/** @return whether the peers send each datagram just once */
bool
IsBare(const PeerSet& peers)
{
    BooleanValue reliable(true);
    if (const ApplicationContainer own = peers.GetOwn(); own.GetN() > 0)
    {
        DynamicCast<PeerApplication>(own.Get(0))
            ->GetTransport()
            ->GetAttribute("Reliable", reliable);
    }
    return Ranks::GetMax(reliable.Get() ? 0 : 1) != 0;
}

/** @return the drops so far; a socket's receive buffer is a queue too */
DropCounts
CountDrops(const UnderlayHelper& underlay, const PeerSet& peers)
{
    DropCounts drops = underlay.GetDrops();
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        drops.queue += peers.Find(i) ? peers.Find(i)->GetTransport()->GetNSocketDrops() : 0;
    }
    return drops;
}

/** Fills in what was sent and never received. Under MPI, the first process gets the sums. */
void
CountUndelivered(ProtocolRun& run,
                 const PeerSet& peers,
                 const DropCounts& all,
                 const DropCounts& unmeasured)
{
    run.dropped = {all.queue - unmeasured.queue, all.loss - unmeasured.loss};
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        run.missedOffline += peers.Find(i) ? peers.Find(i)->GetTransport()->GetNMissedOffline() : 0;
    }
    const std::array counts{&run.dropped.queue, &run.dropped.loss, &run.missedOffline};
    Ranks::Gather(
        [&counts](const Ranks::Sink& sink) {
            Bytes bytes;
            for (const uint64_t* count : counts)
            {
                ByteWriter(bytes).WriteVarint(*count);
            }
            sink(bytes);
        },
        [&counts](const Bytes& bytes) {
            ByteReader reader(bytes);
            for (uint64_t* count : counts)
            {
                *count += reader.ReadVarint();
            }
        });
}

void
CheckTransport(const ScenarioSettings& settings, bool reliable)
{
    if (!reliable && settings.duplicate > 0)
    {
        throw InputError("`reliable=false` cannot go with `duplicate`: a reply that came twice "
                         "would end its query too soon");
    }
    if (!reliable && settings.workload.churn.ChangesPresence())
    {
        throw InputError("`reliable=false` cannot go with `churn`, `massFailure` or `flashCrowd`: "
                         "peers notice a failure by its missing acknowledgements");
    }
}

void
CheckExplained(const std::set<uint64_t>& queries, const Timeline& timeline)
{
    if (queries.empty())
    {
        return;
    }
    if (MpiLaunch::GetNStarted() > 1)
    {
        throw InputError("`explain` needs a single process, which sees all of a query's messages");
    }
    const uint64_t count = timeline.lookups.GetN();
    if (*queries.rbegin() >= count && timeline.jobs.GetN() == 0)
    {
        throw InputError("`explain`: there is no query " + std::to_string(*queries.rbegin()) +
                         ", as the " + std::to_string(count) + " are numbered from 0");
    }
    const auto early =
        std::count_if(timeline.lookups.begin(), timeline.lookups.end(), [&](const auto& lookup) {
            return lookup.time < timeline.warmUp;
        });
    if (*queries.begin() < static_cast<uint64_t>(early))
    {
        throw InputError("`explain`: the queries below " + std::to_string(early) +
                         " are in the warm-up, which is not measured");
    }
}

} // namespace

Scenario::Scenario(ScenarioSettings settings)
    : m_settings(std::move(settings)),
      m_graph(MakeGraph(m_settings))
{
    CheckTimeResolution();
    // Until a simulation first runs, ns-3 keeps a list of every Time, which is slow and large.
    if (Ranks::GetN() == 1 && Simulator::GetEventCount() == 0 && Simulator::IsFinished())
    {
        RunUntilIdle();
    }
    m_graph.KeepLargestComponent();
    m_notes = ListNotes(m_graph, m_settings.topology);
    CheckUnderlay(m_settings, m_graph);
    m_hosts = ReadCheckedHosts(m_settings, m_graph, m_notes);
    UnderlayHelper trial(m_settings.underlay);
    Configure(trial); // which checks the settings
    trial.SetGraph(m_graph);
    if (!m_settings.workload.jobs.empty())
    {
        RefuseJobsUnderMpi(MpiLaunch::GetNStarted());
    }
    ChurnSettings& churn = m_settings.workload.churn;
    m_settings.upkeep |= churn.Disturbs();
    churn.contacts |= m_settings.upkeep;
    WorkloadHelper workload(m_settings.workload);
    workload.AssignStreams(WORKLOAD_STREAM);
    m_timeline = workload.Generate();
    m_settings.workload.duration = m_timeline.duration; // which jobs may have set
    TimeSeries::ChooseInterval(m_timeline.duration, m_settings.seriesInterval);
    for (const LinkFailure& failure : m_settings.linkFailures)
    {
        FindFailingLink(failure, m_settings, m_graph);
    }
    CheckExplained(m_settings.explain, m_timeline);
    m_notes.insert(m_notes.end(), workload.GetNotes().begin(), workload.GetNotes().end());
    if (churn.ChangesPresence() && m_settings.workload.origin >= churn.stablePeers)
    {
        throw InputError("`origin` must stay online, so it must be below `stablePeers`");
    }
}

ProtocolSetup
Scenario::GetProtocol(const std::string& name) const
{
    return ProtocolRow(FindProtocolEntry(name), name, m_settings, &m_timeline).setup;
}

void
Scenario::Check(const ProtocolSetup& protocol) const
{
    if (m_settings.workload.churn.ChangesPresence() && !protocol.survivesChurn)
    {
        throw InputError("protocol " + Quote(protocol.name) +
                         " cannot run under `churn`, `massFailure` or `flashCrowd`: its "
                         "ProtocolSetup does not say that it survives churn");
    }
    const PeerHelper helper = protocol.MakeHelper(m_timeline.schema);
    BooleanValue reliable;
    helper.CreateTransport()->GetAttribute("Reliable", reliable);
    CheckTransport(m_settings, reliable.Get());
    if (m_timeline.lastAttributeAt)
    {
        if (!helper.CreateProtocol()->SupportsNewAttributes())
        {
            throw InputError("`lastAttributeAt`: the schema of protocol " + Quote(protocol.name) +
                             " cannot grow; choose others with `protocol`");
        }
    }
}

void
Scenario::Configure(UnderlayHelper& underlay) const
{
    underlay.SetJitter(m_settings.jitter);
    underlay.SetRouting(m_settings.routing);
    underlay.SetAccessLink(m_settings.accessRate, m_settings.accessDelay);
    underlay.SetCoreRate(m_settings.coreRate);
    underlay.SetHosts(m_hosts);
    underlay.SetRerouteDelay(m_settings.rerouteDelay);
    underlay.SetLoss(m_settings.loss, m_settings.lossBurst);
    underlay.SetReordering(m_settings.reorder, m_settings.reorderDelay);
    underlay.SetDuplication(m_settings.duplicate);
}

PeerSet
Scenario::InstallPeers(const ProtocolSetup& protocol, UnderlayHelper& underlay) const
{
    Configure(underlay);
    underlay.SetGraph(m_graph);
    underlay.AssignStreams(UNDERLAY_STREAM);
    const PeerHelper helper = protocol.MakeHelper(m_timeline.GetFirstSchema());
    const NodeContainer nodes = underlay.Install(m_timeline.peers);
    // The module's own protocols ask for no TCP, and a refusal would cost each of their hosts
    // memory.
    if (helper.CreateProtocol()->GetInstanceTypeId().GetGroupName() != "ResourceDiscovery")
    {
        std::for_each(nodes.Begin(), nodes.End(), &FastSocketFactory::RefuseTcp);
    }
    return {helper.Install(nodes), underlay.GetAddresses()};
}

bool
Scenario::RunSelfTest(const SelfTest& test, std::ostream& report) const
{
    const SimulationScope scope;
    UnderlayHelper underlay(m_settings.underlay);
    auto linkNone = [](const PeerSet& /* peers */, int64_t /* firstStream */) {};
    const PeerSet peers =
        InstallPeers({test.subject, test.typeId, linkNone, test.configure}, underlay);
    PeerHelper::AssignStreams(peers, PEER_STREAM);
    return test.run(peers, report);
}

ProtocolRun
Scenario::Run(const ProtocolSetup& protocol,
              const std::string& pcapPath,
              const std::function<void(double)>& progress) const
{
    Check(protocol);
    const SimulationScope scope;
    Stopwatch stopwatch;
    UnderlayHelper underlay(m_settings.underlay);
    underlay.EnablePcap(pcapPath);
    TimelinePlayer player(m_timeline, InstallPeers(protocol, underlay));
    const PeerSet& peers = player.GetPeers();
    PeerHelper::AssignStreams(peers, PEER_STREAM);
    player.SetProgressCallback(progress);
    player.AssignStreams(JOB_STREAM);
    player.Explain(m_settings.explain);
    for (const auto& [name, value] : protocol.jobAttributes)
    {
        player.SetJobAttribute(name, *value);
    }
    player.SetSeriesInterval(TimeSeries::ChooseInterval(m_timeline.duration - m_timeline.warmUp,
                                                        m_settings.seriesInterval));

    auto order = [&] { return protocol.keepOrder ? peers : Shuffle(peers); };
    protocol.link(order(), OVERLAY_STREAM);
    SetUpkeep(&peers, false);
    player.Settle();

    ProtocolRun run;
    run.protocol = protocol.name;
    run.note = protocol.note;
    run.upkeep = protocol.upkeep || m_settings.upkeep;
    // Under MPI a run cannot be stopped and taken up again while datagrams are under way, so the
    // priming and the timeline are one run.
    const Time priming = run.upkeep ? GetUpkeepInterval(peers) * PRIMING_ROUNDS : Time();
    const Time start = Simulator::Now() + priming;
    for (const Timeline::Partition& partition : m_timeline.partitions)
    {
        underlay.AddPartition(partition.peers, start + partition.from, start + partition.until);
    }
    for (const LinkFailure& failure : m_settings.linkFailures)
    {
        const auto [a, b] = FindFailingLink(failure, m_settings, m_graph);
        underlay.AddLinkFailure(a, b, start + failure.from, start + Min(failure.until, Days(3650)));
    }
    player.Start(priming);
    // Without retransmissions, what the set-up has lost is still missing in the measured period.
    DropCounts unmeasured;
    if (!IsBare(peers))
    {
        unmeasured = CountDrops(underlay, peers);
        if (const Time wait = priming + m_timeline.warmUp; !wait.IsZero())
        {
            Simulator::Schedule(wait, [&] { unmeasured = CountDrops(underlay, peers); });
        }
    }
    auto begin = [&] {
        if (protocol.begin)
        {
            protocol.begin(order());
        }
        run.setupSeconds = stopwatch.Lap();
    };
    const Time upkeepTime =
        run.upkeep ? GetEndOfUpkeep(m_timeline, GetUpkeepInterval(peers)) : Time();
    if (run.upkeep)
    {
        Simulator::Schedule(priming, begin);
        Simulator::Schedule(priming + upkeepTime, &SetUpkeep, &peers, false);
        SetUpkeep(&peers, true);
    }
    else
    {
        begin();
    }
    player.RunToEnd(start + upkeepTime);
    run.wallSeconds = stopwatch.Lap();
    run.records = player.Finish();
    run.summary = RunSummary::Of(run.records);
    CountUndelivered(run, peers, CountDrops(underlay, peers), unmeasured);
    run.dropped.queue += run.summary.service.refused;
    underlay.ClosePcap();
    if (m_settings.keepOverlay)
    {
        run.overlay = OverlayGraph::Of(peers.GetAll());
    }
    if (m_timeline.peers <= Drawing::MAX_PEERS)
    {
        run.routerOfPeer = underlay.GetRouterOfHost();
    }
    if (protocol.finish)
    {
        protocol.finish(run);
    }
    if (RunSummary& summary = run.summary; run.unmeasured.purposes)
    {
        summary.span = summary.radius = summary.updateSpan = summary.updateRadius = {};
        summary.upkeepBytesPerPeerSecond = {};
    }
    return run;
}

} // namespace ns3::discovery
