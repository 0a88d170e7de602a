// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "helper/conformance/random-data.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/double.h"

namespace ns3::discovery::test
{

namespace
{

PeerHelper
MakeCounting(const Schema& schema, double error)
{
    PeerHelper helper(TREE, schema);
    helper.SetProtocolAttribute("Histogram", BooleanValue(true));
    helper.SetProtocolAttribute("HistogramError", DoubleValue(error));
    return helper;
}

TEST(Histogram, KeepsItsErrorBoundAlongAnyPath)
{
    std::vector<uint64_t> messages;
    for (const double error : {0.0, 0.1, 0.5})
    {
        Cluster cluster(MakeCounting(Schema().AddInteger("x", 0, 4, Binning::EqualWidth(4)), error),
                        60);
        cluster.network.MakeHostile(0.05, 1);
        TreeOverlayHelper tree(TreeShape::Balanced, 2);
        cluster.Link(tree);
        std::mt19937 random(2);
        std::vector<uint32_t> values(600);
        for (uint32_t item = 0; item < values.size(); ++item)
        {
            cluster.peers[item % 60]->Insert({{"x", values[item] = random() % 4}});
        }
        Simulator::Run();
        const uint64_t before = cluster.GetTraffic().GetSent(Purpose::Update).messages;
        for (uint32_t step = 0; step < 150; ++step)
        {
            const uint32_t item = random() % values.size();
            cluster.peers[item % 60]->Update(item / 60,
                                             {{"x", values[item] = random() % 2}}); // it drifts
            Simulator::Run();
            const double truth = std::count(values.begin(), values.end(), 2);
            const CountEstimate estimate = cluster.peers[step % 60]->EstimateCount("x = 2").value();
            const double middle = static_cast<double>(estimate.low + estimate.high) / 2;
            ASSERT_TRUE(estimate.low <= truth && truth <= estimate.high) << error << ' ' << step;
            ASSERT_LE(estimate.high - middle, error * middle);
            ASSERT_NEAR(estimate.likely, middle, 0.5);
        }
        messages.push_back(cluster.GetTraffic().GetSent(Purpose::Update).messages - before);
        EXPECT_EQ(cluster.GetTraffic().GetSent(Purpose::Query).messages, 0);
    }
    EXPECT_LT(messages[1], messages[0] / 2);
    EXPECT_LT(messages[2], messages[1]);
}

TEST(Histogram, BoundsTheMatchesOfAnyQuery)
{
    uint32_t exact = 0;
    for (uint32_t seed = 0; seed < 40; ++seed)
    {
        RandomData data(seed);
        Cluster cluster(MakeCounting(data.schema, seed % 2 * 0.3), 6);
        TreeOverlayHelper tree(TreeShape::Balanced, 2);
        cluster.Link(tree);
        std::vector<Item> items(80);
        for (Item& item : items)
        {
            cluster.peers[data.Below(6)]->Insert(item = data.MakeItem());
        }
        Simulator::Run();
        for (int i = 0; i < 40; ++i)
        {
            const RandomQuery query = data.MakeQuery(i % 3);
            const uint64_t truth = std::count_if(items.begin(), items.end(), query.matches);
            const auto [low, likely, high] =
                cluster.peers[i % 6]->EstimateCount(query.text).value();
            ASSERT_TRUE(low <= truth && truth <= high && low <= likely && likely <= high)
                << seed << ' ' << query.text;
            exact += low == high && truth > 0 ? 1 : 0;
        }
    }
    EXPECT_GT(exact, 10);
}

TEST(Histogram, TakesBinsAsEvenAndAttributesAsIndependent)
{
    Cluster cluster(MakeCounting(Schema()
                                     .AddReal("x", 0, 10, Binning::EqualWidth(2))
                                     .AddReal("y", 0, 10, Binning::EqualWidth(2)),
                                 0),
                    1);
    for (int x = 0; x < 10; ++x)
    {
        for (int y = 0; y < 10; ++y)
        {
            cluster.peers[0]->Insert({{"x", x + 0.5}, {"y", y + 0.5}});
        }
    }
    EXPECT_FALSE(cluster.peers[0]->EstimateCount("x < 2")); // it is not running yet
    Simulator::Run();
    auto estimate = [&cluster](const char* query) {
        const auto [low, likely, high] = cluster.peers[0]->EstimateCount(query).value();
        return std::vector{low, likely, high};
    };
    EXPECT_THAT(estimate("x < 7"), ElementsAre(50, 70, 100));
    EXPECT_THAT(estimate("x >= 1 and x < 3"), ElementsAre(0, 20, 50));
    EXPECT_THAT(estimate("x < 5 and y >= 5"), ElementsAre(0, 25, 50));
    EXPECT_THAT(estimate("x < 5 or y >= 5"), ElementsAre(50, 75, 100));
    EXPECT_THAT(estimate("x < 1 and x > 2"), ElementsAre(0, 0, 0));
}

TEST(Histogram, NeedsATree)
{
    PeerHelper helper(FOREST, Schema().AddReal("x", 0, 1));
    helper.SetProtocolAttribute("Histogram", BooleanValue(true));
    EXPECT_THAT(ErrorOf([&] { Cluster(helper, 1); }), HasSubstr("needs a tree"));
}

} // namespace

} // namespace ns3::discovery::test
