// SPDX-License-Identifier: GPL-2.0-only

#include "graph-model.h"
#include "measuring.h"
#include "test-support.h"

#include "ns3/discovery-conformance.h"

namespace ns3::discovery::test
{
namespace
{

/** Walkers, the steps of each, and the limit. */
using WalkShape = std::tuple<uint32_t, uint32_t, uint32_t>;
using RandomWalk = ::testing::TestWithParam<WalkShape>;

TEST_P(RandomWalk, AgreesWithTheGraphModel)
{
    const auto [walkers, steps, limit] = GetParam();
    WorkloadSettings workload;
    workload.peers = 300;
    workload.queries = 50;
    workload.updates = 0;
    workload.limit = limit > 0 ? std::optional(limit) : std::nullopt;
    constexpr int RUNS = 10;
    const RunSummary measured =
        MeasureOnMock(MakeProtocolSetup("random-walk:walkers=" + std::to_string(walkers) +
                                        ":steps=" + std::to_string(steps)),
                      workload,
                      RUNS);

    graph::Generator generator;
    double queries = 0;
    double span = 0;
    double found = 0;
    double wanted = 0;
    double messages = 0;
    for (int run = 0; run < 3 * RUNS; ++run)
    {
        const std::vector<graph::Link> links = generator.DrawForest(workload.peers, 1, false);
        graph::Workload drawn = generator.DrawItems(workload.peers, 1);
        generator.AddQueries(drawn, workload.queries, workload.selectivity);
        for (const graph::Range& query : drawn.queries)
        {
            const auto [answer, taken] = generator.Walk(links, drawn, query, walkers, steps, limit);
            ++queries;
            span += answer.span;
            found += limit > 0 ? std::min(answer.found, limit) : answer.found;
            wanted += limit > 0 ? std::min(answer.matches, limit) : answer.matches;
            messages += static_cast<double>(taken);
        }
    }
    const auto forwards =
        Divide(measured.traffic.GetSent(Purpose::Query).messages, measured.queries);
    ExpectNear("recall", measured.recall, found / wanted, 0.03);
    ExpectNear("forwards", forwards, messages / queries, 0.05 * messages / queries);
    ExpectNear("span", measured.span, span / queries, 0.05 * span / queries);
}

INSTANTIATE_TEST_SUITE_P(ComeOut,
                         RandomWalk,
                         ::testing::Values(WalkShape{4, 64, 0},
                                           WalkShape{16, 8, 0},
                                           WalkShape{1, 100, 0},
                                           WalkShape{4, 64, 3},
                                           WalkShape{2, 8, 3}));

TEST(RandomWalkConformance, Holds)
{
    ConformanceSettings settings;
    settings.trials = 10;
    EXPECT_THAT(
        CheckConformance(MakeProtocolSetup("random-walk:walkers=4:steps=20"), settings).failures,
        IsEmpty());
}

} // namespace
} // namespace ns3::discovery::test
