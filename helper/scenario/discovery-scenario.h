// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SCENARIO_H
#define DISCOVERY_SCENARIO_H

#include "ns3/discovery-forest-overlay-helper.h"
#include "ns3/discovery-summary.h"
#include "ns3/discovery-underlay-helper.h"
#include "ns3/discovery-workload-settings.h"

#include <functional>

namespace ns3::discovery
{

/** Describes a whole experiment. The fields are discovery-sim's flags of the same names. */
struct ScenarioSettings
{
    WorkloadSettings workload;                    ///< what the users do
    TreeShape treeShape{TreeShape::Balanced};     ///< of the tree
    uint32_t degree{5};                           ///< children a peer in a balanced tree
    GroupGraph groupGraph{GroupGraph::ScaleFree}; ///< of the forest
    double groupSize{20};                         ///< mean peers a group
    double groupDegree{4};                        ///< mean external links a group
    std::optional<double> linkProbability;        ///< for GroupGraph::Random
    std::string overlay;                          ///< an edge list, in place of the above
    bool converged{true};                         ///< or else indexes are built by messages
    std::string topology;                         ///< a file, in place of the built-in backbone
    Routing routing{Routing::Table};              ///< of the underlay
    DataRate accessRate{100'000'000};             ///< of each host's link
    Time accessDelay{MilliSeconds(1)};            ///< of each host's link
    DataRate coreRate{10'000'000'000};            ///< of router links that have none
    double loss{0};                               ///< the chance that a datagram is lost
};

/** What one protocol made of a scenario. */
struct ProtocolRun
{
    std::string protocol;   ///< its short name
    RunRecords records;     ///< by query and by peer
    RunSummary summary;     ///< over all
    double setupSeconds{0}; ///< spent on building and settling the network
    double wallSeconds{0};  ///< spent in the event loop during the timeline
};

/**
 * Runs protocols, one after another, on one timeline and one placement of hosts. Each run is a
 * simulation of its own, which ends with Simulator::Destroy(). The random streams are fixed, so a
 * result depends on the seed and the run number, but not on what ran before.
 */
class Scenario
{
  public:
    /** @return the short names of the protocols */
    static std::vector<std::string> GetProtocolNames();

    /** Reads the files and makes the timeline; throws InputError. */
    explicit Scenario(ScenarioSettings settings);

    /** Throws InputError if Run() would refuse the protocol. */
    void Check(const std::string& protocol) const;

    /**
     * @param protocol its short name
     * @param pcapPath where to capture the packets, if anywhere
     * @param progress is told the share of the timeline that has been played
     * @return the measurements
     */
    ProtocolRun Run(const std::string& protocol,
                    const std::string& pcapPath = "",
                    const std::function<void(double)>& progress = {}) const;

    /** @return the timeline */
    const Timeline& GetTimeline() const
    {
        return m_timeline;
    }

    /** @return the routers in use */
    const RouterGraph& GetGraph() const
    {
        return m_graph;
    }

    /** @return what was assumed about the files, or dropped from them */
    const std::vector<std::string>& GetNotes() const
    {
        return m_notes;
    }

  private:
    std::unique_ptr<OverlayHelper> MakeOverlayHelper(const std::string& protocol) const;
    NodeContainer InstallUnderlay(const std::string& pcapPath) const;

    ScenarioSettings m_settings;
    Timeline m_timeline;
    RouterGraph m_graph;
    std::optional<Overlay> m_givenOverlay;
    std::vector<std::string> m_notes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_SCENARIO_H
