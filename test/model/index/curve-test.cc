// SPDX-License-Identifier: GPL-2.0-only

#include "helper/conformance/random-data.h"
#include "test-support.h"

#include "ns3/discovery-keyword-space.h"
#include "ns3/discovery-query-parser.h"

namespace ns3::discovery::test
{
namespace
{

TEST(RingKey, IsTheStartOfTheSha1Digest)
{
    // The examples of FIPS 180.
    EXPECT_EQ(KeyToString(HashToKey("abc")), "a9993e364706816aba3e25717850c26c");
    EXPECT_EQ(KeyToString(HashToKey(std::string(1000000, 'a'))),
              "34aa973cd4c4daa4f61eeb2bdbad2731");
}

TEST(RingKey, ArcsWrapRound)
{
    EXPECT_TRUE((KeyArc{LAST_KEY - 1, 1}.Contains(0)));
    EXPECT_TRUE((KeyArc{5, 9}.Contains(9)));
    EXPECT_FALSE((KeyArc{5, 9}.Contains(5)));
    EXPECT_TRUE((KeyArc{5, 5}.Contains(5) && KeyArc{5, 5}.Contains(6)));
}

TEST(Distribution, HasTheTextbookCdf)
{
    EXPECT_NEAR(Distribution::Normal(10, 2).GetCdf(12), 0.841345, 1e-6);
    EXPECT_NEAR(Distribution::LogNormal(0, 1).GetCdf(M_E), 0.841345, 1e-6);
    EXPECT_NEAR(Distribution::Exponential(2).GetCdf(2), 1 - 1 / M_E, 1e-12);
    EXPECT_EQ(Distribution::Pareto(1, 2).GetCdf(2), 0.75);
    EXPECT_EQ(Distribution::Uniform(2, 6).GetCdf(3), 0.25);
    EXPECT_EQ(Distribution::FromSample({9, 1, 1, 1}).GetCdf(1), 0.375);
    EXPECT_THAT(ErrorOf([] { Distribution::Normal(0, 0); }), HasSubstr("spread above 0"));
    EXPECT_THAT(ErrorOf([] { Distribution::FromSample({}); }), HasSubstr("finite numbers"));
}

TEST(LocalityHash, TheUniformOneEvensOutWhatTheLinearOneHeapsUp)
{
    std::vector<double> values(10000);
    for (std::size_t i = 0; i < values.size(); ++i)
    {
        values[i] = 1 / (1 - (i + 0.5) / 10000); // the quantiles of Pareto(1, 1)
    }
    auto countFullestSixteenth = [&values](const Distribution& distribution, bool uniform) {
        const Schema schema = Schema().AddReal("x", 1, 1601).SetDistribution("x", distribution);
        std::array<int, 16> counts{};
        for (double value : values)
        {
            ++counts[LocalityHash(schema.Get(0), uniform).Locate(value) >> 60];
        }
        return *std::max_element(counts.begin(), counts.end());
    };
    EXPECT_EQ(countFullestSixteenth(Distribution::Pareto(1, 1), true), 625);
    EXPECT_NEAR(countFullestSixteenth(Distribution::FromSample(values), true), 625, 3);
    EXPECT_EQ(countFullestSixteenth(Distribution::Pareto(1, 1), false), 9901); // those below 101
}

TEST(LocalityHash, KeepsTheOrderOfWordsAndGivesLettersMostRoom)
{
    const Schema schema = Schema().AddString("w");
    const LocalityHash hash(schema.Get(0), false);
    const std::vector<std::string> words =
        {"", "9", "Z", "a", "comp", "computation", "computer", "z", "\xc3\xa9"};
    for (std::size_t i = 1; i < words.size(); ++i)
    {
        EXPECT_LT(hash.Locate(words[i - 1]), hash.Locate(words[i])) << words[i];
    }
    EXPECT_GT(hash.Locate("{") - hash.Locate("a"), UINT64_MAX / 10 * 8);
}

void
ListCubes(const CurveBox& box, uint32_t depth, std::vector<CurveBox>& cubes)
{
    if (box.GetDepth() == depth)
    {
        cubes.push_back(box);
        return;
    }
    ListCubes(box.GetHalf(false), depth, cubes);
    ListCubes(box.GetHalf(true), depth, cubes);
}

TEST(HilbertCurve, VisitsEachCubeOnceAndOnlyStepsToANeighbour)
{
    for (uint32_t dimensions = 1; dimensions <= 8; ++dimensions)
    {
        const uint32_t order = 16 / dimensions;
        std::vector<CurveBox> cubes;
        ListCubes(CurveBox(dimensions), order * dimensions, cubes);
        std::set<CurvePoint> seen;
        CurvePoint previous{};
        for (const CurveBox& cube : cubes)
        {
            CurvePoint corner{};
            uint64_t steps = 0;
            for (uint32_t axis = 0; axis < dimensions; ++axis)
            {
                corner[axis] = cube.GetSide(axis).first;
                steps += (std::max(corner[axis], previous[axis]) -
                          std::min(corner[axis], previous[axis])) >>
                         (64 - order);
            }
            ASSERT_EQ(steps, seen.empty() ? 0 : 1) << dimensions;
            ASSERT_TRUE(seen.insert(corner).second);
            const RingKey key = CurveBox::Locate(dimensions, corner);
            ASSERT_TRUE(cube.GetKeys().first <= key && key <= cube.GetKeys().last);
            previous = corner;
        }
    }
}

/** A space whose third-order cells are the whole numbers 0 to 7 on each axis. */
class PaperSpace : public ::testing::Test
{
  protected:
    /** @return the clusters as cells of the curve of that order, from first to last */
    std::vector<std::pair<int, int>> GetClusters(const std::string& query, uint32_t order) const
    {
        std::vector<std::pair<int, int>> cells;
        for (const KeyRange& keys :
             CurveRegion(space, ParseQuery(query, schema)).FindClusters(2 * order, 100))
        {
            cells.emplace_back(keys.first >> (128 - 2 * order), keys.last >> (128 - 2 * order));
        }
        return cells;
    }

    Schema schema{Schema().AddReal("x", 0, 8).AddReal("y", 0, 8)};
    KeywordSpace space{schema, {0, 1}, false};
};

TEST_F(PaperSpace, HasTheClustersOfTheSquidPaper)
{
    EXPECT_EQ(GetClusters("0 <= x <= 0.9", 3).size(), 3);       // (000, *)
    EXPECT_EQ(GetClusters("x >= 4 and y <= 3.9", 3).size(), 1); // (1*, 0*)
    const std::string column = "3 <= x <= 3.9";                 // (011, *)
    EXPECT_THAT(GetClusters(column, 1), ElementsAre(std::pair(0b00, 0b01)));
    EXPECT_THAT(GetClusters(column, 2),
                ElementsAre(std::pair(0b0001, 0b0010), std::pair(0b0110, 0b0111)));
    EXPECT_EQ(GetClusters(column, 3).size(), 4);
}

TEST_F(PaperSpace, APointIsOneCellAndALineStaysWithinItsLimit)
{
    const auto point =
        CurveRegion(space, ParseQuery("x = 1.3 and y = 7.7", schema)).FindFirstClusters();
    const RingKey key = space.Locate(Item::FromNames(schema, {{"x", 1.3}, {"y", 7.7}}));
    EXPECT_THAT(point, ElementsAre(KeyRange{key, key + 255}));
    // The line has some 2^59 clusters.
    const CurveRegion line(space, ParseQuery("x = 1.3", schema));
    EXPECT_THAT(line.FindClusters(128, 1000).size(),
                ::testing::AllOf(::testing::Gt(400), ::testing::Le(1000)));
    EXPECT_LE(line.Refine({key - 12345, LAST_KEY}).size(), 2 * 60);
}

TEST(CurveRegion, NeverLosesAMatchWhereverItIsCut)
{
    int ruledOut = 0;
    for (uint32_t seed = 0; seed < 300; ++seed)
    {
        RandomData data(seed);
        std::vector<AttributeId> axes(1 + data.Below(std::min<int>(8, data.schema.GetN())));
        std::iota(axes.begin(), axes.end(), 0);
        const KeywordSpace space(data.schema, axes, seed % 2 == 0);
        const RandomQuery query = data.MakeQuery();
        const CurveRegion region(space, ParseQuery(query.text, data.schema));
        const KeyRange rest{space.Locate(data.MakeItem()) + data.Below(2), LAST_KEY};
        for (const auto& [clusters, from] : {std::pair(region.FindClusters(128, 20), RingKey{0}),
                                             {region.FindFirstClusters(), 0},
                                             {region.Refine(rest), rest.first}})
        {
            for (int i = 0; i < 30; ++i)
            {
                const Item item = data.MakeItem();
                const RingKey key = space.Locate(item);
                const auto covers =
                    std::count_if(clusters.begin(), clusters.end(), [key](const KeyRange& keys) {
                        return keys.first <= key && key <= keys.last;
                    });
                ASSERT_LE(covers, key >= from ? 1 : 0) << seed;
                ASSERT_TRUE(covers == 1 || key < from || !query.matches(item)) << seed;
                ruledOut += covers == 0 && key >= from ? 1 : 0;
            }
        }
    }
    EXPECT_GT(ruledOut, 2000);
}

} // namespace
} // namespace ns3::discovery::test
