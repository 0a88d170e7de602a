// SPDX-License-Identifier: GPL-2.0-only

#include "helper/settings/setting-values.h"
#include "link-options.h"
#include "model/data/error-context.h"

#include "ns3/discovery-baseline-helpers.h"
#include "ns3/discovery-chord-helper.h"
#include "ns3/discovery-ranks.h"
#include "ns3/discovery-routing-index-protocol.h"
#include "ns3/discovery-timeline.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

ProtocolOption
GetFileOption()
{
    return {"overlay", OverlayLinks::GetTypeId().GetName() + "::File"};
}

/** Has the helper link the row's peers, unless a file lists their links. */
void
UseOverlay(ProtocolRow& row,
           const OverlayLinks& links,
           std::shared_ptr<OverlayHelper> helper,
           bool withGroups)
{
    if (!links.file.empty())
    {
        const Timeline* timeline = row.GetTimeline();
        if (timeline && timeline->CountOnlineAtStart() < timeline->peers)
        {
            throw InputError("`overlay` links all peers, so none may be offline at the start, as "
                             "some are under this `churn` or `flashCrowd`");
        }
        auto edges = std::make_shared<EdgeListOverlayHelper>();
        for (const std::string& note :
             edges->LoadRenamed(links.file, row.GetSettings().workload.rename))
        {
            row.Note(note);
        }
        if (edges->Generate(row.GetSettings().workload.peers).GetNGroups() > 1 && !withGroups)
        {
            throw InputError(links.file + ": external links need `protocol=forest`");
        }
        helper = edges;
        row.setup.keepOrder = true;
        for (const ProtocolOption& option : row.GetEntry().linking.options)
        {
            row.MarkIdle(option.name, option.name != "overlay" && option.name != "converged");
        }
    }
    helper->SetConverged(links.converged);
    row.MarkIdle("converged", !row.GetEntry().type.IsChildOf(RoutingIndexProtocol::GetTypeId()));
    row.setup.link = [helper](const PeerSet& peers, int64_t stream) {
        helper->AssignStreams(stream);
        helper->Install(peers);
    };
}

/** Upkeep takes a graph that is nearly a circle for a divided one. */
void
NoteWidth(ProtocolRow& row, double groupSize, double degree)
{
    if (row.setup.upkeep && degree < 2.5 && row.GetSettings().workload.peers / groupSize > 25)
    {
        row.Note(row.setup.name +
                 " is so many hops across at this degree that upkeep may add links to it");
    }
}

void
SetUpTree(ProtocolRow& row)
{
    const Ptr<TreeLinks> links = row.Create<TreeLinks>();
    const auto shape = static_cast<TreeShape>(links->shape);
    if (shape == TreeShape::Proximity && MpiLaunch::GetNStarted() > 1)
    {
        throw InputError("`treeShape=proximity` needs a single process");
    }
    if (shape == TreeShape::Capacity)
    {
        const std::vector<double> times = ListMessageTimes(row);
        if (row.GetSettings().topology.empty() &&
            std::adjacent_find(times.begin(), times.end(), std::not_equal_to()) == times.end())
        {
            row.Note(row.setup.name + " is ordered by capacity, but all peers are equal unless "
                                      "`hosts` gives them other rates or service times");
        }
        if (links->degree == 1 && row.setup.upkeep)
        {
            throw InputError("`treeShape=capacity` needs a `degree` of 2 or more under upkeep");
        }
    }
    UseOverlay(row, *links, std::make_shared<TreeOverlayHelper>(shape, links->degree), false);
    row.MarkIdle("degree", shape == TreeShape::Random && !row.setup.upkeep);
}

void
SetUpForest(ProtocolRow& row)
{
    const Ptr<ForestLinks> links = row.Create<ForestLinks>();
    const auto graph = static_cast<GroupGraph>(links->graph);
    const auto helper =
        std::make_shared<ForestOverlayHelper>(graph, links->groupSize, links->groupDegree);
    helper->SetEqualGroups(links->equalGroups);
    helper->SetGroupsBySite(links->bySite != 0);
    row.MarkIdle("groupSize", links->bySite != 0);
    row.MarkIdle("equalGroups", links->bySite != 0);
    if (!links->linkProbability.empty())
    {
        if (graph != GroupGraph::Random)
        {
            throw InputError("`linkProbability` needs `groupGraph=random`");
        }
        helper->SetLinkProbability(WithErrorContext("`linkProbability`", [&] {
            return NumberKind(0, 1).parse(links->linkProbability);
        }));
        row.MarkIdle("groupDegree", !row.setup.upkeep);
    }
    if (graph == GroupGraph::Chain)
    {
        if (row.setup.upkeep)
        {
            throw InputError(
                "`groupGraph=chain` cannot go with upkeep, which would add links to it");
        }
        row.setup.keepOrder = true; // so that peer 0 is at its end
        row.MarkIdle("groupDegree");
    }
    if (graph == GroupGraph::Uniform)
    {
        NoteWidth(row, links->groupSize, links->groupDegree);
    }
    UseOverlay(row, *links, helper, true);
}

void
SetUpRandomGraph(ProtocolRow& row)
{
    const double degree = row.Create<RandomGraphLinks>()->degree;
    row.setup.link = [degree](const PeerSet& peers, int64_t stream) {
        FloodOverlayHelper helper(degree);
        helper.AssignStreams(stream);
        helper.Install(peers);
    };
    NoteWidth(row, 1, degree);
}

void
SetUpRing(ProtocolRow& row)
{
    ChordHelper helper;
    const bool converged = row.Create<IndexedLinks>()->converged;
    helper.SetConverged(converged);
    row.linksWithUpkeep = !converged;
    row.setup.link = [helper](const PeerSet& peers, int64_t /* stream */) {
        helper.Install(peers);
    };
}

} // namespace

Linking
LinkInTree()
{
    const std::string type = TreeLinks::GetTypeId().GetName();
    return {&SetUpTree,
            {{"treeShape", type + "::Shape"},
             {"degree", type + "::Degree"},
             GetFileOption(),
             IndexedLinks::GetOption()}};
}

Linking
LinkInForest()
{
    const std::string type = ForestLinks::GetTypeId().GetName();
    return {&SetUpForest,
            {{"groupGraph", type + "::GroupGraph"},
             {"groupBy", type + "::GroupBy"},
             {"groupSize", type + "::GroupSize"},
             {"equalGroups", type + "::EqualGroups"},
             {"groupDegree", type + "::GroupDegree"},
             {"linkProbability", type + "::LinkProbability"},
             GetFileOption(),
             IndexedLinks::GetOption()}};
}

Linking
LinkInRandomGraph()
{
    return {&SetUpRandomGraph,
            {{"floodDegree", RandomGraphLinks::GetTypeId().GetName() + "::Degree"}}};
}

Linking
LinkInRing()
{
    return {&SetUpRing, {IndexedLinks::GetOption()}};
}

} // namespace ns3::discovery
