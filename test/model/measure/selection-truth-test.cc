// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/discovery-ground-truth.h"
#include "ns3/discovery-query-parser.h"

namespace ns3::discovery::test
{

namespace
{

/** Judges an answer among items with x = 0, 1, 2, 3, 3 and 5, as some change while it is open. */
std::pair<uint64_t, uint64_t>
JudgeRanked(const std::string& query,
            const std::vector<uint32_t>& returned,
            const std::vector<std::pair<uint32_t, int>>& changes = {})
{
    Timeline timeline;
    timeline.schema.AddInteger("x", 0, 9);
    timeline.peers = 1;
    for (int x : {0, 1, 2, 3, 3, 5})
    {
        timeline.items.push_back({0, Item::FromNames(timeline.schema, {{"x", x}})});
    }
    GroundTruth truth(timeline);
    truth.Open(0, ParseQuery(query, timeline.schema));
    for (const auto& [item, x] : changes)
    {
        truth.Apply({Time(), item, 0, x});
    }
    const Verdict verdict = truth.Close(0, returned);
    return {verdict.recalled, verdict.expected};
}

using ::testing::Pair;

TEST(TruthOfALimit, TakesAnyMatchesForAnyFew)
{
    EXPECT_THAT(JudgeRanked("x >= 1 limit 2", {1, 5}), Pair(2, 2));
    EXPECT_THAT(JudgeRanked("x >= 1 limit 2", {0, 5}), Pair(1, 2));
    EXPECT_THAT(JudgeRanked("x >= 4 limit 2", {5}), Pair(1, 1));
}

TEST(TruthOfALimit, TakesEitherOfATieButNothingWorse)
{
    EXPECT_THAT(JudgeRanked("x >= 1 order by x desc limit 2", {3, 5}), Pair(2, 2));
    EXPECT_THAT(JudgeRanked("x >= 1 order by x desc limit 2", {4, 5}), Pair(2, 2));
    EXPECT_THAT(JudgeRanked("x >= 1 order by x desc limit 2", {3, 4}), Pair(1, 2));
    EXPECT_THAT(JudgeRanked("x >= 1 order by x desc limit 2", {1, 2}), Pair(0, 2));
    EXPECT_THAT(JudgeRanked("x >= 1 order by x asc limit 2", {1, 2}), Pair(2, 2));
}

TEST(TruthOfALimit, AllowsForWhatChangedMeanwhile)
{
    const std::string best = "x >= 1 order by x desc limit 1";
    EXPECT_THAT(JudgeRanked(best, {5}, {{5, 1}}), Pair(1, 1));
    EXPECT_THAT(JudgeRanked(best, {3}, {{5, 1}}), Pair(1, 1));
    EXPECT_THAT(JudgeRanked(best, {2}, {{5, 1}}), Pair(0, 1));
    EXPECT_THAT(JudgeRanked(best, {0}, {{0, 9}, {0, 0}}), Pair(1, 1));
    EXPECT_THAT(JudgeRanked(best, {5}, {{0, 9}}), Pair(1, 1));
}

} // namespace

} // namespace ns3::discovery::test
