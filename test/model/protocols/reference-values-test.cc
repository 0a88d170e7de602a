// SPDX-License-Identifier: GPL-2.0-only

// The expected values come from the model in graph-model.h. Each setting is checked in three steps:
// - On its own overlays and workloads, the model gives the values of an earlier, separate model.
// - On the same overlay and workload, the peers give exactly what the model gives.
// - On the helpers' overlays and workloads, the model gives what it gives on its own.
// Only the second step simulates packets, so the other two can afford large samples.

#include "cluster.h"
#include "graph-model.h"
#include "measuring.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/discovery-forest-overlay-helper.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-workload-helper.h"

namespace ns3::discovery::test
{
namespace
{

// These two are the tolerances that the README promises.
constexpr double TREE_TOLERANCE = 0.05;   // a share of the expected value
constexpr double RECALL_TOLERANCE = 0.03; // a difference

/** Sums over many runs of the model. */
struct ModelSums
{
    void Add(const graph::Workload& workload, const graph::Outcome& outcome)
    {
        for (const graph::Answer& answer : outcome.answers)
        {
            span += answer.span;
            radius += answer.radius;
            found += answer.found;
            matches += answer.matches;
            candidates += answer.candidates;
        }
        queries += workload.queries.size();
        updates += workload.updates.size();
        updateMessages += outcome.updateMessages;
    }

    double queries{0};
    double span{0};
    double radius{0};
    double found{0};
    double matches{0};
    double candidates{0};
    double updates{0};
    double updateMessages{0};
};

std::vector<graph::Link>
ToModel(const Overlay& overlay)
{
    std::vector<graph::Link> links;
    for (const auto& [a, b, external] : overlay.GetLinks())
    {
        links.push_back({a, b, external});
    }
    return links;
}

/** The timeline must have one attribute, at most one item a peer, and queries or updates alone. */
graph::Workload
ToModel(const Timeline& timeline)
{
    graph::Workload workload;
    workload.values.resize(timeline.peers);
    for (const Timeline::Placement& placement : timeline.items)
    {
        workload.values[placement.peer] = placement.item.Find(0)->GetNumber();
    }
    for (const Timeline::Lookup& lookup : timeline.lookups)
    {
        const Predicate& range = lookup.query.GetPredicate();
        workload.queries.push_back(
            {lookup.origin, range.lower->value.GetNumber(), range.upper->value.GetNumber()});
    }
    for (const Timeline::Update& update : timeline.updates)
    {
        workload.updates.push_back({timeline.items[update.item].peer, update.value.GetNumber()});
    }
    return workload;
}

/** One kind of overlay with one kind of workload, which both the module and the model can draw. */
class ReferenceSetting
{
  public:
    /** Makes a tree. Degree 0 stands for a random one. */
    ReferenceSetting(const WorkloadSettings& settings, uint32_t degree, bool sendToAll = false)
        : m_settings(settings),
          m_protocol(TREE),
          m_sendToAll(sendToAll),
          m_overlayHelper(degree == 0
                              ? std::make_unique<TreeOverlayHelper>(TreeShape::Random)
                              : std::make_unique<TreeOverlayHelper>(TreeShape::Balanced, degree)),
          m_drawOverlay([peers = settings.peers, degree](graph::Generator& generator) {
              return generator.DrawTree(peers, degree);
          })
    {
    }

    /** Makes a forest. */
    ReferenceSetting(const WorkloadSettings& settings, GroupGraph groups, double groupSize)
        : m_settings(settings),
          m_protocol(FOREST),
          m_overlayHelper(std::make_unique<ForestOverlayHelper>(groups, groupSize)),
          m_drawOverlay([peers = settings.peers, groups, groupSize](graph::Generator& generator) {
              return generator.DrawForest(peers, groupSize, groups == GroupGraph::ScaleFree);
          })
    {
    }

    /** @return what the model gives on overlays and workloads that it has drawn itself */
    ModelSums RunModel(uint32_t runs) const
    {
        graph::Generator generator;
        ModelSums sums;
        for (uint32_t run = 0; run < runs; ++run)
        {
            graph::Workload workload = generator.DrawItems(m_settings.peers, m_settings.density);
            generator.AddQueries(workload, m_settings.queries, m_settings.selectivity);
            generator.AddUpdates(workload, m_settings.GetUpdates());
            sums.Add(workload, Play(m_drawOverlay(generator), workload));
        }
        return sums;
    }

    /**
     * Has the helpers draw overlays and workloads. Peers play the first ones too, and must agree.
     * @return what the model gives on all of them
     */
    ModelSums RunModule(uint32_t runs)
    {
        WorkloadSettings settings = m_settings;
        settings.duration = Days(100); // so that operations do not overlap
        WorkloadHelper workloadHelper(settings);
        m_overlayHelper->AssignStreams(workloadHelper.AssignStreams(0));
        const uint32_t runsWithPeers = std::max(1U, 5000 / settings.peers);
        ModelSums sums;
        for (uint32_t run = 0; run < runs; ++run)
        {
            SCOPED_TRACE("run " + std::to_string(run));
            const Timeline timeline = workloadHelper.Generate();
            const Overlay overlay = m_overlayHelper->Generate(settings.peers);
            const graph::Workload workload = ToModel(timeline);
            const graph::Outcome outcome = Play(ToModel(overlay), workload);
            sums.Add(workload, outcome);
            if (run < runsWithPeers)
            {
                ExpectEqual(Simulate(overlay, timeline), outcome);
            }
        }
        return sums;
    }

  private:
    graph::Outcome Play(const std::vector<graph::Link>& links,
                        const graph::Workload& workload) const
    {
        return graph::Play(links, workload, m_settings.bits, m_sendToAll);
    }

    RunRecords Simulate(const Overlay& overlay, const Timeline& timeline) const
    {
        PeerHelper helper(m_protocol, timeline.schema);
        helper.SetProtocolAttribute("SendToAll", BooleanValue(m_sendToAll));
        MockNetwork network;
        const ApplicationContainer peers = network.Install(helper, timeline.peers);
        TimelinePlayer player(timeline, peers);
        EdgeListOverlayHelper(overlay.GetLinks()).Install(peers);
        return player.Run();
    }

    void ExpectEqual(const RunRecords& records, const graph::Outcome& expected) const
    {
        const RunSummary summary = RunSummary::Of(records);
        EXPECT_EQ(summary.updates, m_settings.GetUpdates());
        EXPECT_EQ(summary.traffic.GetSent(Purpose::Update).messages, expected.updateMessages);
        EXPECT_EQ(records.updateSpanTotal, expected.updateMessages);
        ASSERT_EQ(summary.completed, m_settings.queries);
        for (const QueryRecord& query : records.queries)
        {
            SCOPED_TRACE("query " + std::to_string(query.number));
            const graph::Answer& answer = expected.answers.at(query.number);
            ASSERT_EQ(query.verdict.expected, answer.matches);
            ASSERT_EQ(query.verdict.candidates, answer.candidates);
            ASSERT_EQ(query.verdict.found, answer.found);
            ASSERT_EQ(query.verdict.recalled, answer.found);
            // In a forest these depend on which copy of the query reaches a peer first.
            if (m_protocol == TREE)
            {
                ASSERT_EQ(query.spread.span, answer.span);
                ASSERT_EQ(query.spread.radius, answer.radius);
            }
        }
    }

    WorkloadSettings m_settings;
    std::string m_protocol;
    bool m_sendToAll{false};
    std::unique_ptr<OverlayHelper> m_overlayHelper;
    std::function<std::vector<graph::Link>(graph::Generator&)> m_drawOverlay;
};

/** The parameters are the peers, the degree, and the earlier model's span and radius. */
using TreeQueryValues =
    ::testing::TestWithParam<std::tuple<uint32_t, uint32_t, double, std::optional<double>>>;

TEST_P(TreeQueryValues, ComeOut)
{
    const auto [peers, degree, earlierSpan, earlierRadius] = GetParam();
    WorkloadSettings settings;
    settings.peers = peers;
    settings.queries = 20;
    settings.updates = 0;
    ReferenceSetting setting(settings, degree);
    // Single random trees differ in radius by about 1.5 hops.
    const uint32_t runs = peers > 1000 ? 60 : 400;

    const ModelSums model = setting.RunModel(runs);
    const double span = model.span / model.queries;
    const double radius = model.radius / model.queries;
    EXPECT_EQ(model.found, model.matches);
    EXPECT_NEAR(span, earlierSpan, TREE_TOLERANCE * earlierSpan);
    if (earlierRadius)
    {
        EXPECT_NEAR(radius, *earlierRadius, TREE_TOLERANCE * *earlierRadius);
    }
    const double precision = 3.2 / (3.2 + 1); // the Report's Equation 4, for 32 bins and 0.1
    EXPECT_NEAR(model.matches / model.candidates, precision, 0.01);

    const ModelSums ours = setting.RunModule(runs);
    ExpectNear("span", ours.span / ours.queries, span, TREE_TOLERANCE * span);
    ExpectNear("radius", ours.radius / ours.queries, radius, TREE_TOLERANCE * radius);
    ExpectNear("precision", ours.matches / ours.candidates, precision, 0.01);
}

// The earlier model's radius on 1,000 random peers is too far from the true mean to serve.
INSTANTIATE_TEST_SUITE_P(PeersDegreeSpanRadius,
                         TreeQueryValues,
                         ::testing::Values(std::tuple(1000, 0, 307, std::nullopt),
                                           std::tuple(1000, 5, 236, 8.6),
                                           std::tuple(1000, 10, 199, 5.9),
                                           std::tuple(10000, 0, 3074, 26.3),
                                           std::tuple(10000, 5, 2373, 11.6),
                                           std::tuple(10000, 10, 1980, 7.9)));

/** The parameters are the degree, the rule, and the earlier model's messages an update. */
using TreeUpdateValues = ::testing::TestWithParam<std::tuple<uint32_t, bool, double>>;

TEST_P(TreeUpdateValues, ComeOutAtBothSizes)
{
    const auto [degree, sendToAll, earlierMessages] = GetParam();
    for (uint32_t peers : {1000, 10000})
    {
        WorkloadSettings settings;
        settings.peers = peers;
        settings.bits = 16;
        settings.density = 0.5;
        settings.queries = 0;
        settings.updates = 1000;
        ReferenceSetting setting(settings, degree, sendToAll);
        const uint32_t runs = peers > 1000 ? 40 : 100;

        const ModelSums model = setting.RunModel(runs);
        const double messages = model.updateMessages / model.updates;
        EXPECT_NEAR(messages, earlierMessages, TREE_TOLERANCE * earlierMessages) << peers;

        const ModelSums ours = setting.RunModule(runs);
        ExpectNear("messages at " + std::to_string(peers),
                   ours.updateMessages / ours.updates,
                   messages,
                   TREE_TOLERANCE * messages);
    }
}

INSTANTIATE_TEST_SUITE_P(DegreeSendToAllMessages,
                         TreeUpdateValues,
                         ::testing::Values(std::tuple(0, false, 3.0),
                                           std::tuple(5, false, 2.2),
                                           std::tuple(10, false, 1.8),
                                           std::tuple(0, true, 13.5),
                                           std::tuple(5, true, 13.0),
                                           std::tuple(10, true, 19.4)));

/** The parameters are the peers, the selectivity, and the earlier model's recall on each graph. */
using ForestRecallValues = ::testing::TestWithParam<std::tuple<uint32_t, double, double, double>>;

TEST_P(ForestRecallValues, ComeOut)
{
    const auto [peers, selectivity, scaleFree, uniform] = GetParam();
    WorkloadSettings settings;
    settings.peers = peers;
    settings.selectivity = selectivity;
    settings.queries = 20;
    settings.updates = 0;
    constexpr uint32_t RUNS = 500;
    for (const auto& [name, groups, earlierRecall] :
         {std::tuple("scale-free", GroupGraph::ScaleFree, scaleFree),
          std::tuple("uniform", GroupGraph::Uniform, uniform)})
    {
        SCOPED_TRACE(name);
        ReferenceSetting setting(settings, groups, 0.0075 * peers);

        const ModelSums model = setting.RunModel(RUNS);
        const double recall = model.found / model.matches;
        EXPECT_NEAR(recall, earlierRecall, RECALL_TOLERANCE);

        const ModelSums ours = setting.RunModule(RUNS);
        ExpectNear(name, ours.found / ours.matches, recall, RECALL_TOLERANCE);
    }
}

INSTANTIATE_TEST_SUITE_P(PeersSelectivityScaleFreeUniform,
                         ForestRecallValues,
                         ::testing::Values(std::tuple(500, 0.2, 0.77, 0.92),
                                           std::tuple(1000, 0.02, 0.30, 0.19),
                                           std::tuple(1000, 0.2, 0.97, 1.00),
                                           std::tuple(2000, 0.02, 0.58, 0.68)));

TEST(ForestReach, IsExactlyTheChainsOfMatchingGroups)
{
    constexpr int PEERS = 600;
    std::mt19937 random(1);
    Cluster cluster(PeerHelper(FOREST, Schema().AddReal("x", 0, 32)), PEERS);
    std::vector<uint32_t> bins;
    for (const auto& peer : cluster.peers)
    {
        bins.push_back(random() % 32);
        peer->Insert({{"x", bins.back() + 0.5}});
    }
    ForestOverlayHelper forest(GroupGraph::ScaleFree, 8);
    forest.AssignStreams(0);
    cluster.Link(forest);
    const auto& groups = cluster.overlay->GetGroups();

    int cutShort = 0;
    for (int i = 0; i < 100; ++i)
    {
        const uint32_t origin = random() % PEERS;
        const uint32_t low = random() % 31;
        const std::string query = std::to_string(low) + " <= x < " + std::to_string(low + 2);
        std::set<uint32_t> entered{groups[origin]};
        for (uint32_t peer : cluster.Lookup(origin, query).reached)
        {
            entered.insert(groups[peer]);
        }
        ASSERT_EQ(entered, cluster.GetOracle().FindReachableGroups(origin, query)) << query;
        bool missed = false;
        for (int peer = 0; peer < PEERS; ++peer)
        {
            missed |= bins[peer] - low < 2 && entered.count(groups[peer]) == 0;
        }
        cutShort += missed && entered.size() > 5 ? 1 : 0;
    }
    EXPECT_GT(cutShort, 20) << "the check needs queries that travel and yet miss groups";
}

} // namespace
} // namespace ns3::discovery::test
