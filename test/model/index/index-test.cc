// SPDX-License-Identifier: GPL-2.0-only

#include "helper/conformance/random-data.h"
#include "test-support.h"

#include "ns3/discovery-index-layout.h"
#include "ns3/discovery-query-parser.h"

namespace ns3::discovery::test
{
namespace
{

std::vector<uint32_t>
Locate(const Schema& schema, const std::vector<Value>& values)
{
    const Bins bins(schema.Get(0));
    std::vector<uint32_t> located(values.size());
    std::transform(values.begin(), values.end(), located.begin(), [&bins](const Value& value) {
        return bins.Locate(value);
    });
    return located;
}

/** @return the first and the last bin that a query of one predicate covers */
std::pair<int, int>
Cover(const Schema& schema, const std::string& query)
{
    const BitRange range = Bins(schema.Get(0)).Cover(ParseQuery(query, schema).GetPredicate());
    return {range.begin, static_cast<int>(range.end) - 1};
}

TEST(Bins, AreHalfOpenAndTheEndsTakeWhatIsOutside)
{
    const Schema schema = Schema().AddReal("x", 0, 8, Binning::EqualWidth(4));
    EXPECT_THAT(Locate(schema, {-5, 0, 1.999, 2, 6, 8, 99}), ElementsAre(0, 0, 0, 1, 3, 3, 3));
    EXPECT_EQ(Cover(schema, "2 <= x <= 4"), std::pair(1, 2));
    EXPECT_EQ(Cover(schema, "2 < x < 4"), std::pair(1, 1));
    EXPECT_EQ(Cover(schema, "x > 50"), std::pair(3, 3));
    EXPECT_EQ(Cover(schema, "x < -50"), std::pair(0, 0));
}

TEST(Bins, OfIntegersSkipWhatHoldsNoMatchingInteger)
{
    const Schema schema = Schema().AddInteger("x", 0, 8, Binning::EqualWidth(4));
    EXPECT_EQ(Cover(schema, "1 < x < 4"), std::pair(1, 1));
    EXPECT_EQ(Cover(schema, "2.1 <= x <= 2.9"), std::pair(0, -1));
}

TEST(Bins, LogarithmicHaveOneRatio)
{
    const Schema schema = Schema().AddReal("x", 1, 1000, Binning::Logarithmic(3));
    EXPECT_THAT(Locate(schema, {0, 9.999, 10, 99.999, 100, 1000}), ElementsAre(0, 0, 1, 1, 2, 2));
}

TEST(Bins, OfEqualDepthShareTheSampleAndWasteNoBinOnTies)
{
    EXPECT_THAT(Binning::EqualDepth({64, 1, 2, 128, 4, 8, 16, 32}, 4).cuts, ElementsAre(4, 16, 64));
    EXPECT_THAT(Binning::EqualDepth({0, 0, 0, 0, 0, 0, 1, 2, 3, 4}, 3).cuts, ElementsAre(1, 3));
    EXPECT_THAT(Binning::EqualDepth({1, 2, 3, 3, 3, 3, 3, 3}, 3).cuts, ElementsAre(2, 3));
    EXPECT_EQ(Binning::EqualDepth({7, 7, 7}, 32).count, 1);
    EXPECT_EQ(Binning::EqualDepth({}, 32).count, 1);
}

TEST(Bins, OfOrderedStringsPruneForPrefixes)
{
    const Schema schema = Schema().AddString("s", Binning::CutPoints({"b", "ca", "cb", "d"}));
    EXPECT_EQ(Cover(schema, "s = 'c*'"), std::pair(1, 3));
    EXPECT_EQ(Cover(schema, "s = 'ca*'"), std::pair(2, 2));
    EXPECT_EQ(Cover(schema, "s = '*'"), std::pair(0, 4));
}

TEST(Bins, OfHashedStringsPruneForEqualityAlone)
{
    const Schema schema = Schema().AddString("s", Binning::Hashed(16));
    const int bin = static_cast<int>(Locate(schema, {"abc"})[0]);
    EXPECT_EQ(Cover(schema, "s = 'abc'"), std::pair(bin, bin));
    EXPECT_EQ(Cover(schema, "s = 'abc*'"), std::pair(0, 15));
}

TEST(Bitmap, FindsABitInExactlyTheRangesThatHoldIt)
{
    for (uint32_t bit : {0, 63, 64, 127, 128, 191})
    {
        Bitmap bitmap(192);
        bitmap.Set(bit);
        EXPECT_EQ(bitmap.GetExtent(), bit + 1);
        EXPECT_THAT(bitmap.GetSetBits(), ElementsAre(bit));
        for (uint32_t begin = 0; begin <= 192; ++begin)
        {
            for (uint32_t end = 0; end <= 192; ++end)
            {
                ASSERT_EQ(bitmap.AnyIn({begin, end}), begin <= bit && bit < end);
            }
        }
    }
}

TEST(QueryMask, NeverRejectsAMatch)
{
    int rejected = 0;
    for (uint32_t seed = 0; seed < 1000; ++seed)
    {
        RandomData data(seed);
        const IndexLayout layout(std::make_shared<Schema>(data.schema));
        const RandomQuery query = data.MakeQuery();
        const QueryMask mask(ParseQuery(query.text, data.schema), layout);
        for (int i = 0; i < 30; ++i)
        {
            const Item item = data.MakeItem();
            const bool mayMatch = mask.MayMatch(layout.Summarize(item));
            ASSERT_TRUE(mayMatch || !query.matches(item)) << "seed " << seed;
            rejected += mayMatch ? 0 : 1;
        }
    }
    EXPECT_GT(rejected, 10000);
}

} // namespace
} // namespace ns3::discovery::test
