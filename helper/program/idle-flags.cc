// SPDX-License-Identifier: GPL-2.0-only

#include "idle-flags.h"

#include <algorithm>

namespace ns3::discovery
{

std::vector<std::string>
NoteIdleFlags(const Flags& flags, const ScenarioSettings& settings)
{
    const ScenarioSettings& s = settings;
    const bool onlyJobs =
        !s.workload.jobs.empty() && s.workload.queries == 0 && s.workload.queryList.empty();
    const bool given = !s.workload.query.empty() || !s.workload.queryList.empty() || onlyJobs;
    const ChurnSettings& churn = s.workload.churn;
    const bool shaped = churn.model == ChurnModel::Weibull || churn.model == ChurnModel::Pareto;
    const bool byMeans = shaped || churn.model == ChurnModel::Exponential;
    const std::pair<std::string, bool> candidates[] = {
        {"queries", !s.workload.queryList.empty()},
        {"selectivity",
         given || (!s.workload.keywords.empty() && s.workload.keywordQuery != KeywordQuery::Range)},
        {"keywordQuery", given || s.workload.keywords.empty()},
        {"queryShape",
         given || (!s.workload.keywords.empty() && s.workload.keywordQuery != KeywordQuery::Range)},
        {"jobLoad", s.workload.jobs.empty()},
        {"limit", onlyJobs},
        {"orderBy", onlyJobs},
        {"arrivals", onlyJobs},
        {"queriesFrom", onlyJobs},
        {"distinctQueries", onlyJobs},
        {"querySkew", !s.workload.distinctQueries},
        {"drift", s.workload.GetUpdates() == 0},
        {"rerouteDelay", s.linkFailures.empty()},
        {"order", s.workload.orderBy.empty()},
        {"updatesFrom", s.workload.GetUpdates() == 0},
        {"updatesUntil", s.workload.GetUpdates() == 0},
        {"traceInterval", s.workload.traces.empty()},
        {"meanOnline", !byMeans},
        {"meanOffline", !byMeans},
        {"churnShape", !shaped},
        {"crashShare", churn.model == ChurnModel::None},
        {"churnUntil", churn.model == ChurnModel::None},
        {"churnOffset", churn.model != ChurnModel::Trace},
        {"stablePeers", !churn.Disturbs()},
        {"ns3::PointToPointNetDevice::Mtu", s.underlay == UnderlayKind::Fast},
        {"delayUnit", s.topology.empty()},
        {"linkDelay", s.topology.empty()},
        {"lossBurst", s.loss == 0 && s.hosts.empty()},
        {"reorderDelay", s.reorder == 0}};
    std::vector<std::string> notes;
    for (const auto& [name, idle] : candidates)
    {
        if (idle && flags.WasGiven(name))
        {
            notes.push_back("--" + name + " has no effect beside the other flags");
        }
    }
    return notes;
}

std::vector<std::string>
NoteOverruledByHosts(const Flags& flags,
                     const std::vector<HostClass>& classes,
                     const std::vector<ProtocolRow>& rows)
{
    std::vector<std::string> notes;
    auto check = [&](const std::string& name, bool inRow, bool (*states)(const HostClass&)) {
        const auto count = std::count_if(classes.begin(), classes.end(), states);
        if (count > 0 && (inRow || flags.WasGiven(name)))
        {
            notes.push_back("--hosts overrules " + name + " for " + std::to_string(count) +
                            " of its " + std::to_string(classes.size()) + " classes");
        }
    };
    check("accessRate", false, [](const HostClass& own) { return own.up || own.down; });
    check("accessDelay", false, [](const HostClass& own) { return own.delay.has_value(); });
    check("loss", false, [](const HostClass& own) { return own.loss.has_value(); });
    check("serviceTime",
          std::any_of(rows.begin(),
                      rows.end(),
                      [](const ProtocolRow& row) { return row.IsOwn("serviceTime"); }),
          [](const HostClass& own) { return own.serviceTime.has_value(); });
    return notes;
}

} // namespace ns3::discovery
