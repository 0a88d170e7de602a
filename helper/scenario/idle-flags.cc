// SPDX-License-Identifier: GPL-2.0-only

#include "idle-flags.h"

#include "defaults.h"
#include "discovery-protocol-setup.h"
#include "model/data/text.h"

#include <algorithm>
#include <set>

namespace ns3::discovery
{

namespace
{

/** @return whether an option of the routing indexes is at this value for any that may run */
bool
HasAnyIndex(const std::vector<std::string>& protocols, const std::string& attribute, bool on)
{
    const std::vector<std::string> own = GetProtocolNames();
    const std::pair<std::string, std::string> types[] = {{"tree", "Tree"},
                                                         {"forest", "Forest"},
                                                         {"adaptive", "Adaptive"}};
    for (const std::string& protocol : protocols)
    {
        for (const auto& [name, type] : types)
        {
            // A user's protocol may be built on any of the module's.
            if ((protocol == name || std::count(own.begin(), own.end(), protocol) == 0) &&
                IsDefaultOn(Join({"ns3::discovery::", type, "Protocol::", attribute}, "")) == on)
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace

std::vector<std::string>
FindIdleFlags(const Flags& flags,
              const ScenarioSettings& settings,
              const std::vector<std::string>& protocols)
{
    const ScenarioSettings& s = settings;
    const std::string module = "ns3::discovery::";
    const bool indexed = s.index ? s.index != IndexKind::None
                                 : IsDefaultOn(module + "RoutingIndexProtocol::UseIndex");
    const bool joint = s.index ? s.index == IndexKind::Joint
                               : indexed && HasAnyIndex(protocols, "JointIndex", true);
    const bool histogram = s.index ? s.index == IndexKind::Histogram
                                   : indexed && HasAnyIndex(protocols, "Histogram", true);
    const bool direct = s.directReplies.value_or(HasAnyIndex(protocols, "DirectReplies", true) &&
                                                 !HasAnyIndex(protocols, "DirectReplies", false));
    const bool overlay = !s.overlay.empty();
    const bool given = !s.workload.query.empty() || !s.workload.queryList.empty();
    const auto& traces = s.workload.traces;
    const ChurnSettings& churn = s.workload.churn;
    const bool shaped = churn.model == ChurnModel::Weibull || churn.model == ChurnModel::Pareto;
    const bool byMeans = shaped || churn.model == ChurnModel::Exponential;
    const bool upkeep = s.upkeep || churn.Disturbs() || s.squidBalance.join ||
                        s.squidBalance.neighbors || s.squidBalance.virtualNodes ||
                        IsDefaultOn(module + "DhtProtocol::BalanceNeighbors") ||
                        IsDefaultOn(module + "DhtProtocol::BalanceVirtualNodes");
    const bool fixed = !upkeep && s.converged; // a ring that is built by messages needs upkeep too
    const std::pair<std::string, bool> candidates[] = {
        {"treeShape", overlay},
        {"degree", overlay || (s.treeShape == TreeShape::Random && !upkeep)},
        {"groupGraph", overlay},
        {"groupSize", overlay},
        {"equalGroups", overlay},
        {"groupDegree",
         overlay || (s.linkProbability && !upkeep) || s.groupGraph == GroupGraph::Chain},
        {"linkProbability", overlay},
        {"queries", !s.workload.queryList.empty()},
        {"selectivity",
         given || (!s.workload.keywords.empty() && s.workload.keywordQuery != KeywordQuery::Range)},
        {"keywordQuery", given || s.workload.keywords.empty()},
        {"order", s.workload.orderBy.empty()},
        {"jointAxes", !joint},
        {"jointCells", !joint},
        {"histogramError", !histogram},
        {"refresh", !indexed},
        {"sendToAll", !indexed},
        {"sequentialRelay", direct},
        {"externalIndex", !indexed || IsDefaultOn(module + "ForestProtocol::ReachAll")},
        {"updatesFrom", s.workload.GetUpdates() == 0},
        {"updatesUntil", s.workload.GetUpdates() == 0},
        {"maanCarryMatches", IsDefaultOn(module + "MaanProtocol::ParallelRange")},
        {"traceInterval", traces.empty() || (traces.size() == 1 && traces[0].attribute.empty())},
        {"meanOnline", !byMeans},
        {"meanOffline", !byMeans},
        {"churnShape", !shaped},
        {"crashShare", churn.model == ChurnModel::None},
        {"churnUntil", churn.model == ChurnModel::None},
        {"churnOffset", churn.model != ChurnModel::Trace},
        {"stablePeers", !churn.Disturbs()},
        {"upkeepInterval", fixed},
        {"refreshInterval", fixed},
        {"replicas", fixed},
        {"failureTimeout", fixed},
        {"queryRetries", fixed},
        {module + "DhtProtocol::JoinProbes",
         s.converged && !churn.ChangesPresence() && !s.squidBalance.join},
        {"ns3::PointToPointNetDevice::Mtu", s.underlay == UnderlayKind::Fast},
        {"delayUnit", s.topology.empty()},
        {"linkDelay", s.topology.empty()},
        {"lossBurst", s.loss == 0},
        {"reorderDelay", s.reorder == 0}};
    std::vector<std::string> idle;
    std::set<std::string> overruled;
    for (const auto& [name, isOverruled] : candidates)
    {
        if (isOverruled && overruled.insert(name).second && flags.WasGiven(name))
        {
            idle.push_back("--" + name);
        }
    }
    for (const auto& [name, attribute] : flags.GetShortNames())
    {
        if (flags.WasGiven(attribute) && (flags.WasGiven(name) || overruled.count(name) > 0))
        {
            idle.push_back("--" + attribute);
        }
    }
    return idle;
}

std::vector<std::string>
FindForeignFlags(const Flags& flags, const std::vector<std::string>& protocols)
{
    static const std::pair<std::string_view, std::string_view> owners[] = {
        {"treeShape degree", "tree adaptive"},
        {"groupGraph groupSize equalGroups groupDegree linkProbability externalIndex forestReach",
         "forest"},
        {"overlay index jointAxes jointCells histogramError refresh replies sendToAll "
         "sequentialRelay",
         "tree forest adaptive"},
        {"ttl", "tree forest adaptive flood"},
        {"converged", "tree forest adaptive maan squid central"},
        {"virtualNodes fingers replicas refreshInterval", "maan squid"},
        {"maanUniformHash maanIterative maanCarryMatches maanRange maanBroadcastAbove", "maan"},
        {"squidAxes squidNaive squidUniformHash squidBalance", "squid"},
        {"floodDegree floodMergeReplies", "flood"}};
    const std::vector<std::string> own = GetProtocolNames();
    std::vector<std::string> foreign;
    for (const auto& [names, users] : owners)
    {
        // A user's protocol may be built on any of the module's.
        auto isConcerned = [&own, words = SplitWords(users)](const std::string& protocol) {
            return std::count(words.begin(), words.end(), protocol) > 0 ||
                   std::count(own.begin(), own.end(), protocol) == 0;
        };
        for (std::string_view name : SplitWords(names))
        {
            if (flags.WasGiven(std::string(name)) &&
                std::none_of(protocols.begin(), protocols.end(), isConcerned))
            {
                foreign.push_back("--" + std::string(name));
            }
        }
    }
    return foreign;
}

} // namespace ns3::discovery
