// SPDX-License-Identifier: GPL-2.0-only

#include "helper/conformance/random-data.h"
#include "test-support.h"

#include "ns3/discovery-index-layout.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/discovery-stages.h"

namespace ns3::discovery::test
{

namespace
{

TEST(JointGrid, GivesWhatOneAxisCannotUseToTheOthers)
{
    const Schema schema =
        Schema().AddReal("a", 0, 1).AddReal("b", 0, 1).AddReal("c", 0, 1).AddInteger("few", 1, 4);
    EXPECT_EQ(JointGrid(schema, {0, 1, 2}, 4096).FindBins(0)->GetN(), 16);
    EXPECT_EQ(JointGrid(schema, {0, 1, 2}, 1000).GetN(), 1000);
    const JointGrid grid(schema, {0, 3}, 4096);
    EXPECT_EQ(grid.FindBins(3)->GetN(), 4);
    EXPECT_EQ(grid.FindBins(0)->GetN(), 1024);
    EXPECT_EQ(grid.FindBins(1), nullptr);
    EXPECT_THAT(ErrorOf([&] { JointGrid(schema, {1, 1}, 9); }), HasSubstr("different attributes"));
}

TEST(JointGrid, TellsOneItemFromTwo)
{
    const auto schema = std::make_shared<Schema>(Schema().AddReal("a", 0, 1).AddReal("b", 0, 1));
    for (const bool joint : {false, true})
    {
        const IndexLayout layout(schema, joint ? IndexExtras{false, {0, 1}, 16} : IndexExtras());
        Bitmap both = layout.Summarize(Item::FromNames(*schema, {{"a", 0.1}, {"b", 0.9}}));
        layout.VisitBits(Item::FromNames(*schema, {{"a", 0.9}, {"b", 0.1}}),
                         [&both](FieldId, uint32_t bit) { both.Set(bit); });
        EXPECT_EQ(QueryMask(ParseQuery("a > 0.8 and b > 0.8", *schema), layout).MayMatch(both),
                  !joint);
    }
}

TEST(JointGrid, NeverHidesAMatch)
{
    uint32_t matches = 0;
    for (uint32_t seed = 0; seed < 60; ++seed)
    {
        RandomData data(seed);
        const IndexLayout layout(
            std::make_shared<Schema>(data.schema),
            {false, data.schema.GetIds("", 1 + seed % 4), 2 + data.Below(600)});
        for (int i = 0; i < 100; ++i)
        {
            const Item item = data.MakeItem();
            if (const RandomQuery query = data.MakeQuery(); query.matches(item))
            {
                ++matches;
                ASSERT_TRUE(QueryMask(ParseQuery(query.text, data.schema), layout)
                                .MayMatch(layout.Summarize(item)))
                    << seed << ' ' << query.text;
            }
        }
    }
    EXPECT_GT(matches, 500);
}

TEST(Stages, NarrowTheQuerysOwnRange)
{
    const Schema schema = Schema().AddReal("a", 0, 8, Binning::EqualWidth(8)).AddReal("b", 0, 1);
    auto plan = [&schema](const std::string& text) {
        std::vector<std::string> texts;
        for (const Stage& stage :
             PlanStagesByValue(ParseQuery(text, schema), 0, Bins(schema.Get(0))))
        {
            texts.push_back(stage.query.Select({}).ToString(schema));
        }
        return texts;
    };
    EXPECT_THAT(plan("1 <= a <= 5.5 and b > 0 order by a desc limit 2"),
                ElementsAre("5 <= a <= 5.5 and b > 0", "4 <= a <= 5.5 and b > 0"));
    EXPECT_THAT(plan("a >= 6 or 3 <= a < 4.5 order by a asc limit 2"),
                ElementsAre("3 <= a < 4", "3 <= a < 4.5"));
    EXPECT_THAT(plan("b > 0 order by a desc limit 2"),
                ElementsAre("b > 0 and a >= 7", "b > 0 and a >= 6", "b > 0 and a >= 4"));
    EXPECT_THAT(plan("a = 3 order by a desc limit 2"), IsEmpty());
}

TEST(Stages, GrowByWhatIsMissingAndEndWithTheWidest)
{
    const Schema schema = Schema().AddReal("a", 0, 64, Binning::EqualWidth(64));
    const Query query = ParseQuery("a >= 0 order by a desc limit 4", schema);
    const auto stages = PlanStagesByValue(query, 0, Bins(schema.Get(0)));
    ASSERT_EQ(stages.size(), 6); // of 1, 2, 4, 8, 16 and 32 bins
    EXPECT_EQ(ChooseNextStage(stages, 0, 2), 2);
    EXPECT_EQ(ChooseNextStage(stages, 0, 0), 4);
    EXPECT_EQ(ChooseNextStage(stages, 3, 0), 5);
    EXPECT_EQ(ChooseNextStage(stages, 5, 3), 6);
}

} // namespace

} // namespace ns3::discovery::test
