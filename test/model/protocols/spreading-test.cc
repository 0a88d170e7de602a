// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "measuring.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{

namespace
{

/** A chain 0 - 1 - ... whose peers each have their number as x. */
struct NumberedChain : Cluster
{
    NumberedChain(uint32_t size, const std::map<std::string, std::string>& attributes)
        : Cluster(With(MakeProtocolSetup("tree"), attributes)
                      .MakeHelper(Schema().AddInteger("x", 0, 64, Binning::EqualWidth(64))),
                  size)
    {
        for (uint32_t peer = 0; peer < size; ++peer)
        {
            peers[peer]->Insert({{"x", peer}});
        }
        TreeOverlayHelper chain(TreeShape::Balanced, 1);
        Link(chain);
        Simulator::Run();
    }
};

TEST(DirectReplies, TakeOneHopAndComeOnlyFromMatchesAndDeadEnds)
{
    NumberedChain chain(10, {{"DirectReplies", "true"}});
    const Outcome outcome = chain.Lookup(0, "x = 4 or x = 7");
    EXPECT_EQ(outcome.result.status, QueryStatus::Complete);
    EXPECT_THAT(outcome.items, ElementsAre(ItemKey(4, 0), ItemKey(7, 0)));
    EXPECT_EQ(outcome.result.GetLatency(), MilliSeconds(10 * (7 + 1)));
    EXPECT_EQ(chain.GetTraffic().GetSent(Purpose::Reply).messages, 2);
}

TEST(DirectReplies, ShowThatAPeerIsGone)
{
    NumberedChain chain(10, {{"DirectReplies", "true"}});
    chain.peers[6]->Crash();
    chain.peers[0]->SetAttribute("QueryTimeout", TimeValue(Hours(1)));
    const Outcome outcome = chain.Lookup(0, "x >= 5");
    EXPECT_EQ(outcome.result.status, QueryStatus::Unreachable);
    EXPECT_THAT(outcome.items, ElementsAre(ItemKey(5, 0)));
}

TEST(Ttl, EndsAQueryAfterSoManyHops)
{
    NumberedChain chain(10, {{"Ttl", "2"}});
    EXPECT_THAT(chain.Lookup(5, "x >= 0").reached, ElementsAre(3, 4, 6, 7));
}

TEST(Limit, LooksFurtherOnlyWhileThereIsMoreToSee)
{
    for (const char* direct : {"false", "true"})
    {
        NumberedChain chain(40, {{"DirectReplies", direct}});
        EXPECT_THAT(chain.Lookup(0, "x >= 0 limit 2").reached, ElementsAre(1));
        const uint64_t before = chain.GetTraffic().GetSent(Purpose::Query).messages;
        const Outcome few = chain.Lookup(0, "x = 3 limit 2");
        EXPECT_THAT(few.items, ElementsAre(ItemKey(3, 0)));
        EXPECT_EQ(few.result.attempts, 1);
        EXPECT_EQ(chain.GetTraffic().GetSent(Purpose::Query).messages - before, 1 + 3);
        EXPECT_THAT(chain.Lookup(0, "x >= 38 limit 2").items,
                    ElementsAre(ItemKey(38, 0), ItemKey(39, 0)));
    }
}

TEST(Limit, RanksEvenWithoutReplyValues)
{
    for (const char* name : {"tree", "flood", "maan", "squid", "central"})
    {
        ProtocolSetup setup = MakeProtocolSetup(name);
        setup.configure = [maan = setup.name == "maan"](PeerHelper& helper) {
            helper.SetAttribute("ReplyValues", BooleanValue(false));
            if (maan)
            {
                helper.SetProtocolAttribute("Iterative", BooleanValue(true));
            }
        };
        WorkloadSettings settings;
        settings.peers = 60;
        settings.attributes = 2;
        settings.query = "a0 > 0.3 and a1 < 0.9 order by a1 asc limit 3";
        settings.queries = 5;
        settings.updates = 100;
        const RunSummary summary = MeasureOnMock(setup, settings);
        EXPECT_EQ(summary.recall, 1) << name;
        EXPECT_EQ(summary.found, 3) << name;
    }
}

double
CountMessages(const RunSummary& summary)
{
    EXPECT_EQ(summary.recall, 1);
    EXPECT_EQ(summary.completed, summary.queries);
    return summary.traffic.GetSent(Purpose::Query).messages +
           summary.traffic.GetSent(Purpose::Reply).messages;
}

TEST(Limit, SavesMostMessages)
{
    for (const char* name : {"adaptive:directory=false", "maan", "squid"})
    {
        WorkloadSettings settings;
        settings.peers = 2000;
        settings.selectivity = 0.5;
        settings.queries = 5;
        settings.updates = 0;
        const ProtocolSetup setup = MakeProtocolSetup(name);
        const double full = CountMessages(MeasureOnMock(setup, settings));
        settings.limit = 10;
        EXPECT_LT(CountMessages(MeasureOnMock(setup, settings)), 0.1 * full) << name;
        settings.orderBy = "a0";
        EXPECT_LT(CountMessages(MeasureOnMock(setup, settings)), 0.1 * full) << name;
    }
}

WorkloadSettings
AskAmongAThousand(double selectivity, uint32_t queries)
{
    WorkloadSettings settings;
    settings.peers = 1000;
    settings.selectivity = selectivity;
    settings.queries = queries;
    settings.updates = 0;
    return settings;
}

TEST(JointIndex, ReachesThePeersOfTheIndependentModel)
{
    WorkloadSettings settings = AskAmongAThousand(0.2 * 0.2 * 0.2, 60);
    settings.attributes = 3;
    for (const auto& [cells, span] : {std::pair(0, 130), {512, 62}, {4096, 48}})
    {
        const auto setup = With(MakeProtocolSetup("tree"),
                                {{"JointIndex", cells > 0 ? "true" : "false"},
                                 {"JointCells", std::to_string(std::max(cells, 8))}});
        const RunSummary summary = MeasureOnMock(setup, settings, 4);
        EXPECT_EQ(summary.recall, 1);
        ExpectNear("span", summary.span, span, 0.07 * span);
    }
}

TEST(ForestReach, AllFindsEverythingAndKeepsUpdatesInTheirGroup)
{
    for (const GroupGraph graph : {GroupGraph::ScaleFree, GroupGraph::Uniform, GroupGraph::Chain})
    {
        ScenarioSettings scenario;
        scenario.groupSize = 8;
        scenario.groupGraph = graph;
        WorkloadSettings settings = AskAmongAThousand(0.02, 10);
        settings.updates = 200;
        const RunSummary all =
            MeasureOnMock(With(MakeProtocolSetup("forest", scenario), {{"ReachAll", "true"}}),
                          settings);
        EXPECT_EQ(all.recall, 1);
        EXPECT_LT(all.span, 0.75 * settings.peers);
        EXPECT_LT(all.updateSpan, 8);
    }
}

TEST(ParallelRange, TakesLogarithmicTime)
{
    const WorkloadSettings settings = AskAmongAThousand(0.5, 10);
    const RunSummary parallel =
        MeasureOnMock(With(MakeProtocolSetup("maan"), {{"ParallelRange", "true"}}), settings);
    EXPECT_EQ(parallel.recall, 1);
    EXPECT_LT(parallel.radius, 2 * std::log2(settings.peers));
    EXPECT_LT(parallel.span, 0.6 * settings.peers);
}

TEST(MaanBroadcast, BeginsAboveItsThreshold)
{
    const ProtocolSetup setup = With(MakeProtocolSetup("maan"), {{"BroadcastAbove", "0.2"}});
    EXPECT_LT(MeasureOnMock(setup, AskAmongAThousand(0.19, 2)).span, 250);
    EXPECT_EQ(MeasureOnMock(setup, AskAmongAThousand(0.21, 2)).span, 999);
}

} // namespace

} // namespace ns3::discovery::test
