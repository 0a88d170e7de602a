// SPDX-License-Identifier: GPL-2.0-only

// The expected values come from an independent model of the papers' equations on plain graphs,
// with a sampling error of about 2%. The manual's page on validation has them all.

#include "cluster.h"
#include "measuring.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/discovery-forest-overlay-helper.h"

namespace ns3::discovery::test
{
namespace
{

/** @return the figures of several runs together, each with its own overlay and items */
RunSummary
Measure(const std::string& protocol,
        OverlayHelper& overlay,
        const WorkloadSettings& settings,
        int runs,
        bool sendToAll = false)
{
    overlay.AssignStreams(4); // the workload has those before
    ProtocolSetup setup{"", protocol, [&overlay](const auto& peers, int64_t) {
                            overlay.Install(peers);
                        }};
    setup.configure = [sendToAll](PeerHelper& helper) {
        helper.SetProtocolAttribute("SendToAll", BooleanValue(sendToAll));
    };
    return MeasureOnMock(setup, settings, runs);
}

/** Degree 0 stands for a random tree. */
TreeOverlayHelper
MakeTree(uint32_t degree)
{
    return degree == 0 ? TreeOverlayHelper(TreeShape::Random)
                       : TreeOverlayHelper(TreeShape::Balanced, degree);
}

using TreeQueryValues = ::testing::TestWithParam<std::tuple<uint32_t, uint32_t, double, double>>;

TEST_P(TreeQueryValues, ComeOut)
{
    const auto [peers, degree, span, radius] = GetParam();
    WorkloadSettings settings;
    settings.peers = peers;
    // The true mean radius on 1,000 random peers is 17.7, only 0.12 inside the tolerance, and
    // single trees differ by 1.5. It takes 1,500 of them to bring the error down to 0.05.
    const int runs = peers > 1000 ? 20 : degree == 0 ? 1500 : 40;
    settings.queries = degree == 0 && peers == 1000 ? 2 : 10;
    settings.updates = 0;
    auto tree = MakeTree(degree);
    const RunSummary summary = Measure(TREE, tree, settings, runs);
    EXPECT_EQ(summary.completed, summary.queries);
    EXPECT_EQ(summary.recall, 1);
    ExpectNear("span", summary.span, span, 0.05 * span);
    ExpectNear("radius", summary.radius, radius, 0.05 * radius);
    ExpectNear("precision", summary.indexPrecision, 3.2 / (3.2 + 1), 0.01);
}

INSTANTIATE_TEST_SUITE_P(PeersDegreeSpanRadius,
                         TreeQueryValues,
                         ::testing::Values(std::tuple(1000, 0, 307, 18.5),
                                           std::tuple(1000, 5, 236, 8.6),
                                           std::tuple(1000, 10, 199, 5.9),
                                           std::tuple(10000, 0, 3074, 26.3),
                                           std::tuple(10000, 5, 2373, 11.6),
                                           std::tuple(10000, 10, 1980, 7.9)));

using TreeUpdateValues = ::testing::TestWithParam<std::tuple<uint32_t, bool, double>>;

TEST_P(TreeUpdateValues, ComeOutAtBothSizes)
{
    const auto [degree, sendToAll, messages] = GetParam();
    for (uint32_t peers : {1000, 10000})
    {
        WorkloadSettings settings;
        settings.peers = peers;
        settings.bits = 16;
        settings.density = 0.5;
        settings.queries = 0;
        settings.updates = peers;
        auto tree = MakeTree(degree);
        const RunSummary summary = Measure(TREE, tree, settings, 30000 / peers, sendToAll);
        EXPECT_EQ(summary.updateSpan,
                  Divide(summary.traffic.GetSent(Purpose::Update).messages, summary.updates));
        ExpectNear("messages at " + std::to_string(peers),
                   summary.updateSpan,
                   messages,
                   0.05 * messages);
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

using ForestRecallValues = ::testing::TestWithParam<std::tuple<uint32_t, double, double, double>>;

TEST_P(ForestRecallValues, ComeOut)
{
    const auto [peers, selectivity, scaleFree, uniform] = GetParam();
    WorkloadSettings settings;
    settings.peers = peers;
    settings.selectivity = selectivity;
    settings.queries = selectivity < 0.1 ? 30 : 10;
    settings.updates = 0;
    ForestOverlayHelper first(GroupGraph::ScaleFree, 0.0075 * peers);
    ForestOverlayHelper second(GroupGraph::Uniform, 0.0075 * peers);
    ExpectNear("scale-free", Measure(FOREST, first, settings, 30).recall, scaleFree, 0.08);
    ExpectNear("uniform", Measure(FOREST, second, settings, 30).recall, uniform, 0.08);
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
