// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "test-support.h"

#include "ns3/discovery-summary.h"
#include "ns3/discovery-timeline-player.h"

namespace ns3::discovery::test
{
namespace
{

/** @return a line of peers, of which peer i has one item with `values[i]` */
Timeline
MakeTimeline(const std::vector<double>& values)
{
    Timeline timeline;
    timeline.schema.AddReal("x", 0, 8, Binning::EqualWidth(8));
    for (double value : values)
    {
        timeline.items.push_back(
            {timeline.peers++, Item::FromNames(timeline.schema, {{"x", value}})});
    }
    timeline.lookups.Add({Seconds(1), 0, Where(timeline.schema, "x").AtMost(1.5)});
    return timeline;
}

TEST(GroundTruth, ExpectsOnlyWhatMatchedThroughout)
{
    const Timeline timeline = MakeTimeline({1, 1, 1, 1, 1.9, 7});
    GroundTruth truth(timeline);
    truth.Open(0, timeline.lookups.begin()->query);
    truth.Apply({Time(), 0, 0, 5}); // leaves
    truth.Apply({Time(), 1, 0, 5}); // leaves and returns
    truth.Apply({Time(), 1, 0, 1});
    truth.Apply({Time(), 2, 0, 0}); // moves within the range
    truth.Apply({Time(), 5, 0, 1}); // enters
    const Verdict verdict = truth.Close(0, {0, 1, 2, 5});
    EXPECT_EQ(verdict.matches, 4);
    EXPECT_EQ(verdict.candidates, 5);
    EXPECT_EQ(verdict.expected, 2);
    EXPECT_EQ(verdict.found, 4);
    EXPECT_EQ(verdict.recalled, 1);
    EXPECT_EQ(verdict.stale, 1);
}

TEST(Summary, PercentilesAreByNearestRank)
{
    Spool<Duration> sample;
    for (int ms = 20; ms > 0; --ms)
    {
        sample.Add({MilliSeconds(ms)});
    }
    const SampleSummary summary = SampleSummary::Of(sample);
    EXPECT_EQ(summary.mean, 10.5);
    EXPECT_EQ(summary.p50, 10);
    EXPECT_EQ(summary.p95, 19);
    EXPECT_EQ(summary.p99, 20);
}

TEST(Summary, APartialQueryCountsAgainstRecallButNotInLatency)
{
    RunRecords records;
    records.queries = {
        {QueryStatus::Complete, Seconds(1), {}, {2, 2, 2, 2, 2, 0}, {10, 3}, {}, {}},
        {QueryStatus::Timeout, Seconds(99), {}, {6, 6, 6, 1, 1, 0}, {50, 9}, {}, {}}};
    const RunSummary summary = RunSummary::Of(records);
    EXPECT_EQ(summary.completed, 1);
    EXPECT_EQ(summary.recall, 3.0 / 8);
    EXPECT_EQ(summary.matches, 4);
    EXPECT_EQ(summary.span, 10);
    EXPECT_EQ(summary.latencyMs.p99, 1000);
    EXPECT_EQ(summary.firstResultMs.mean, std::nullopt);
    EXPECT_EQ(summary.indexPrecision, std::nullopt);
    EXPECT_EQ(summary.updateSpan, std::nullopt);
}

TEST(TimelinePlayer, RefusesPeersThatWouldGiveFalseFigures)
{
    const Timeline timeline = MakeTimeline({1});
    {
        Cluster cluster(PeerHelper(TREE, Schema().AddReal("x", 0, 9, Binning::EqualWidth(8))), 1);
        EXPECT_THAT(ErrorOf([&] { TimelinePlayer(timeline, cluster.applications).Run(); }),
                    HasSubstr("another schema"));
    }
    Cluster cluster(PeerHelper(TREE, timeline.schema), 1);
    cluster.applications.Stop(Hours(1));
    EXPECT_THAT(ErrorOf([&] { TimelinePlayer(timeline, cluster.applications).Run(); }),
                HasSubstr("stop time"));
}

TEST(Recorder, MeasuresALineOfFourPeers)
{
    Timeline timeline = MakeTimeline({7, 7, 1, 7});
    // The first change stays in its bin. The second comes while the reply is on its way.
    timeline.updates = {{Seconds(0.5), 3, 0, 7.5}, {Seconds(1.025), 2, 0, 4}};
    Cluster cluster(PeerHelper(TREE, timeline.schema), 4);
    cluster.peers[2]->Remove(cluster.peers[2]->Insert(Item())); // so that its ids start at 1
    TimelinePlayer player(timeline, cluster.applications);
    EdgeListOverlayHelper line({{0, 1}, {1, 2}, {2, 3}});
    line.SetConverged(false);
    cluster.Link(line);

    const RunRecords records = player.Run();
    const RunSummary summary = RunSummary::Of(records);
    EXPECT_EQ(summary.span, 2);
    EXPECT_EQ(summary.radius, 2);
    EXPECT_EQ(summary.latencyMs.mean, 40);
    EXPECT_EQ(summary.matches, 1);
    EXPECT_EQ(summary.stale, 1);
    EXPECT_EQ(summary.recall, std::nullopt);
    EXPECT_EQ(summary.updates, 2);
    EXPECT_EQ(summary.updateSpan, 3.0 / 2);
    EXPECT_EQ(summary.updateRadius, 2.0 / 2);
    EXPECT_EQ(summary.traffic.GetSent(Purpose::Update).messages, 3) << "set-up is not counted";
    EXPECT_EQ(summary.peerBytesMean, 2.0 * summary.traffic.GetTotalSent().bytes / 4);
    EXPECT_EQ(records.queries.begin()->query.bytes, summary.traffic.GetSent(Purpose::Query).bytes);
    EXPECT_EQ(records.queries.begin()->reply.messages, 2);
    EXPECT_EQ(records.peers.ToVector()[1].indexBytes, 2);
}

} // namespace
} // namespace ns3::discovery::test
