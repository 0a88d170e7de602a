// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SCENARIO_H
#define DISCOVERY_SCENARIO_H

#include "ns3/discovery-overlay-graph.h"
#include "ns3/discovery-protocol-setup.h"
#include "ns3/discovery-summary.h"

#include <functional>

namespace ns3::discovery
{

/** What one protocol made of a scenario. */
struct ProtocolRun
{
    std::string protocol;                ///< its short name
    std::string note;                    ///< from its ProtocolSetup
    RunRecords records;                  ///< by query and by peer
    RunSummary summary;                  ///< over all
    bool upkeep{false};                  ///< whether periodic traffic was on
    double setupSeconds{0};              ///< spent on building and settling the network
    double wallSeconds{0};               ///< spent in the event loop during the timeline
    std::vector<uint32_t> routerOfPeer;  ///< if the records have a drawing
    std::optional<OverlayGraph> overlay; ///< at the end, if the settings keep it
    DropCounts dropped;        ///< after the warm-up; before it too if nothing is ever sent again
    uint64_t missedOffline{0}; ///< datagrams that reached a peer while it was offline

    /** The kinds of figures that could not be measured, and so are undefined in the results. */
    struct Unmeasured
    {
        bool neighbors{false};       ///< the links of the overlay
        bool retransmissions{false}; ///< datagrams that were sent again
        bool purposes{false};        ///< traffic by purpose, and the spans and radii that follow
        bool drops{false};           ///< datagrams that the network dropped
    };

    Unmeasured unmeasured; ///< as the ProtocolSetup says
};

/**
 * Runs protocols, one after another, on one timeline and one placement of hosts. Each run is a
 * simulation of its own, which ends with Simulator::Destroy(). The random streams are fixed, so a
 * result depends on the seed and the run number, but not on what ran before.
 */
class Scenario
{
  public:
    /** Reads the files and makes the timeline; throws InputError. */
    explicit Scenario(ScenarioSettings settings);

    /** @return a protocol as MakeProtocolSetup() names it, set up for this scenario; throws
     * InputError */
    ProtocolSetup GetProtocol(const std::string& name) const;

    /** Throws InputError if the protocol cannot run in this scenario; Run() does so too. */
    void Check(const ProtocolSetup& protocol) const;

    /**
     * @param protocol one of the module's, or the user's own
     * @param pcapPath where to capture the packets, if anywhere
     * @param progress is told the share of the timeline that has been played
     * @return the measurements; during an MpiLaunch, the first process gets them all
     */
    ProtocolRun Run(const ProtocolSetup& protocol,
                    const std::string& pcapPath = "",
                    const std::function<void(double)>& progress = {}) const;

    /** Runs a protocol's self-test on the scenario's network and number of peers. @return its
     * verdict */
    bool RunSelfTest(const SelfTest& test, std::ostream& report) const;

    /** @return the settings, with upkeep on if the timeline needs it */
    const ScenarioSettings& GetSettings() const
    {
        return m_settings;
    }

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

    /** @return the classes of hosts, if the settings name a file of them */
    const std::vector<HostClass>& GetHosts() const
    {
        return m_hosts;
    }

    /** @return what was assumed about the files, or dropped from them */
    const std::vector<std::string>& GetNotes() const
    {
        return m_notes;
    }

  private:
    void Configure(UnderlayHelper& underlay) const;
    PeerSet InstallPeers(const ProtocolSetup& protocol, UnderlayHelper& underlay) const;

    ScenarioSettings m_settings;
    Timeline m_timeline;
    RouterGraph m_graph;
    std::vector<HostClass> m_hosts;
    std::vector<std::string> m_notes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_SCENARIO_H
