// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-scenario.h"

#include "model/data/text.h"

#include "ns3/discovery-backbone.h"
#include "ns3/discovery-forest-protocol.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-topology-reader.h"
#include "ns3/discovery-tree-protocol.h"
#include "ns3/discovery-workload-helper.h"

#include <chrono>

namespace ns3::discovery
{

namespace
{

// The first random stream of each part; the gaps let one grow without moving the others.
constexpr int64_t WORKLOAD_STREAM = 0;
constexpr int64_t UNDERLAY_STREAM = 100;
constexpr int64_t POSITION_STREAM = 200;
constexpr int64_t OVERLAY_STREAM = 300;
constexpr int64_t PEER_STREAM = 1000;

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

/** Ends the simulation however its scope is left. */
struct SimulationGuard
{
    ~SimulationGuard()
    {
        Simulator::Destroy();
    }
};

/** Neighbouring rows of a table are often alike, and must not thereby be overlay neighbours. */
ApplicationContainer
Shuffle(const ApplicationContainer& peers)
{
    RandomSource random;
    random.AssignStreams(POSITION_STREAM);
    ApplicationContainer shuffled;
    for (uint32_t peer : random.Permutation(peers.GetN()))
    {
        shuffled.Add(peers.Get(peer));
    }
    return shuffled;
}

} // namespace

std::vector<std::string>
Scenario::GetProtocolNames()
{
    return {"tree", "forest"};
}

Scenario::Scenario(ScenarioSettings settings)
    : m_settings(std::move(settings)),
      m_graph(m_settings.topology.empty() ? MakeBackbone() : ReadTopology(m_settings.topology))
{
    m_graph.KeepLargestComponent();
    for (const std::string& note : m_graph.GetNotes())
    {
        m_notes.push_back(m_settings.topology + ": " + note);
    }
    WorkloadHelper workload(m_settings.workload);
    workload.AssignStreams(WORKLOAD_STREAM);
    m_timeline = workload.Generate();
    m_notes.insert(m_notes.end(), workload.GetNotes().begin(), workload.GetNotes().end());
    if (!m_settings.overlay.empty())
    {
        EdgeListOverlayHelper edges;
        edges.Load(m_settings.overlay);
        m_givenOverlay = edges.Generate(m_timeline.peers);
    }
    if (m_settings.linkProbability && m_settings.groupGraph != GroupGraph::Random)
    {
        throw InputError("--linkProbability needs --groupGraph=random");
    }
}

void
Scenario::Check(const std::string& protocol) const
{
    const auto names = GetProtocolNames();
    if (std::find(names.begin(), names.end(), protocol) == names.end())
    {
        throw InputError("unknown protocol " + Quote(protocol) + "; there are " +
                         Join(names, ", "));
    }
    if (protocol == "tree" && m_givenOverlay && m_givenOverlay->GetNGroups() > 1)
    {
        throw InputError(m_settings.overlay + ": external links need --protocol=forest");
    }
}

std::unique_ptr<OverlayHelper>
Scenario::MakeOverlayHelper(const std::string& protocol) const
{
    if (m_givenOverlay)
    {
        return std::make_unique<EdgeListOverlayHelper>(m_givenOverlay->GetLinks());
    }
    if (protocol == "tree")
    {
        return std::make_unique<TreeOverlayHelper>(m_settings.treeShape, m_settings.degree);
    }
    auto forest = std::make_unique<ForestOverlayHelper>(m_settings.groupGraph,
                                                        m_settings.groupSize,
                                                        m_settings.groupDegree);
    if (m_settings.linkProbability)
    {
        forest->SetLinkProbability(*m_settings.linkProbability);
    }
    return forest;
}

NodeContainer
Scenario::InstallUnderlay(const std::string& pcapPath) const
{
    UnderlayHelper underlay;
    underlay.SetGraph(m_graph);
    underlay.SetRouting(m_settings.routing);
    underlay.SetAccessLink(m_settings.accessRate, m_settings.accessDelay);
    underlay.SetCoreRate(m_settings.coreRate);
    underlay.SetLoss(m_settings.loss);
    underlay.EnablePcap(pcapPath);
    underlay.AssignStreams(UNDERLAY_STREAM);
    return underlay.Install(m_timeline.peers);
}

ProtocolRun
Scenario::Run(const std::string& protocol,
              const std::string& pcapPath,
              const std::function<void(double)>& progress) const
{
    Check(protocol);
    const SimulationGuard guard;
    Stopwatch stopwatch;
    const TypeId type =
        protocol == "tree" ? TreeProtocol::GetTypeId() : ForestProtocol::GetTypeId();
    const ApplicationContainer peers =
        PeerHelper(type.GetName(), m_timeline.schema).Install(InstallUnderlay(pcapPath));
    PeerHelper::AssignStreams(peers, PEER_STREAM);
    TimelinePlayer player(m_timeline, peers);
    player.SetProgressCallback(progress);

    const auto overlay = MakeOverlayHelper(protocol);
    overlay->SetConverged(m_settings.converged);
    overlay->AssignStreams(OVERLAY_STREAM);
    overlay->Install(m_givenOverlay ? peers : Shuffle(peers));
    player.Settle();
    player.Start();

    ProtocolRun run;
    run.protocol = protocol;
    run.setupSeconds = stopwatch.Lap();
    Simulator::Run();
    run.wallSeconds = stopwatch.Lap();
    run.records = player.Finish();
    run.summary = RunSummary::Of(run.records);
    return run;
}

} // namespace ns3::discovery
