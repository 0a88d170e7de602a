// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SCENARIO_SETTINGS_H
#define DISCOVERY_SCENARIO_SETTINGS_H

#include "ns3/discovery-forest-overlay-helper.h"
#include "ns3/discovery-underlay-helper.h"
#include "ns3/discovery-workload-settings.h"

#include <set>

namespace ns3::discovery
{

/** Which of Squid's load-balancing methods run during the timeline. */
struct SquidBalance
{
    bool join{false};         ///< nine peers in ten join late, each where the load is most
    bool neighbors{false};    ///< neighbours move the border between them
    bool virtualNodes{false}; ///< nodes split and migrate
};

/** What the links of a tree or forest summarise. */
enum class IndexKind
{
    Bitmap,    ///< the bins of each attribute
    Joint,     ///< those, and a grid over several
    Histogram, ///< those, and their counts
    None       ///< nothing, so queries flood the overlay
};

/** The link between two routers is down for a while. Times count from the timeline's start. */
struct LinkFailure
{
    std::string routers; ///< their names or ids, with a comma between
    Time from;           ///< when it fails
    Time until;          ///< when it returns
};

/**
 * Describes a whole experiment. The fields are discovery-sim's flags of the same names. Those about
 * protocols are another way to give options: one that is changed overrules the attribute's default.
 */
struct ScenarioSettings
{
    WorkloadSettings workload;                    ///< what the users do
    TreeShape treeShape{TreeShape::Balanced};     ///< of the tree
    uint32_t degree{5};                           ///< children a peer in a balanced tree
    GroupGraph groupGraph{GroupGraph::ScaleFree}; ///< of the forest
    double groupSize{20};                         ///< mean peers a group
    bool equalGroups{false};                      ///< whether all have that size
    double groupDegree{4};                        ///< mean external links a group
    std::optional<double> linkProbability;        ///< for GroupGraph::Random
    double floodDegree{4};                        ///< mean links a peer of the flood
    std::string squidAxes;                        ///< if empty, chosen to suit the queries
    SquidBalance squidBalance;                    ///< how Squid evens out its records
    bool upkeep{false};                           ///< periodic traffic, even without churn
    std::string overlay;                          ///< an edge list, for the tree and the forest
    bool converged{true};                         ///< or else indexes are built by messages
    UnderlayKind underlay{UnderlayKind::Ip};      ///< what carries the datagrams
    std::string topology;                         ///< a file, in place of the built-in backbone
    TopologyOptions topologyOptions;              ///< how to read that file
    Routing routing{Routing::Table};              ///< of the underlay
    DataRate accessRate{100'000'000};             ///< of each host's link
    Time accessDelay{MilliSeconds(1)};            ///< of each host's link
    DataRate coreRate{10'000'000'000};            ///< of router links that have none
    Time jitter;                                  ///< most extra delay, on the fast underlay
    double loss{0};                               ///< the chance that a datagram is lost
    std::optional<double> lossBurst;              ///< the mean length of a run of losses
    double reorder{0};                            ///< the chance that a datagram is held back
    Time reorderDelay{MilliSeconds(50)};          ///< for how long
    double duplicate{0};                          ///< the chance that one arrives twice
    std::optional<Time> seriesInterval;           ///< of a row of the time series
    std::optional<IndexKind> index;               ///< if unset, as each protocol has it
    std::string jointAxes;                        ///< if empty, chosen to suit the queries
    std::optional<bool>
        adaptiveRefresh;               ///< the option `refresh`; if unset, as each protocol has it
    std::optional<bool> directReplies; ///< the option `replies`; likewise
    bool keepOverlay{false};           ///< whether a ProtocolRun gets its overlay
    std::string hosts{};               ///< a file of host classes
    std::vector<LinkFailure> linkFailures{}; ///< of links between routers
    Time rerouteDelay{Seconds(1)};           ///< until the paths follow such a change
    std::set<uint64_t> explain{};            ///< the numbers of the queries to explain
};

} // namespace ns3::discovery

#endif // DISCOVERY_SCENARIO_SETTINGS_H
