// SPDX-License-Identifier: GPL-2.0-only

#include "helper/readers/availability-reader.h"
#include "test-support.h"

#include "ns3/discovery-series.h"
#include "ns3/discovery-workload-helper.h"

#include <cmath>
#include <set>

namespace ns3::discovery::test
{
namespace
{

using Change = Timeline::Change;

class Churn : public SimulationTest
{
  protected:
    Churn()
    {
        settings.density = 0;
        settings.queries = 0;
        settings.updates = 0;
    }

    Timeline Generate()
    {
        WorkloadHelper helper(settings);
        helper.AssignStreams(0);
        Timeline timeline = helper.Generate();
        notes = ::testing::PrintToString(helper.GetNotes());
        return timeline;
    }

    void UseTrace(const std::string& path)
    {
        churn.model = ChurnModel::Trace;
        churn.trace = path;
        churn.stablePeers = 0;
    }

    WorkloadSettings settings;
    ChurnSettings& churn{settings.churn};
    std::string notes;
};

/** @return who is online once the changes up to this time have been made */
std::set<uint32_t>
FindOnline(const Timeline& timeline,
           const std::vector<Timeline::Presence>& changes,
           const Time& time)
{
    std::set<uint32_t> online;
    for (uint32_t peer = 0; peer < timeline.peers; ++peer)
    {
        if (timeline.IsOnlineAtStart(peer))
        {
            online.insert(peer);
        }
    }
    for (auto change = changes.begin(); change != changes.end() && change->time <= time; ++change)
    {
        EXPECT_TRUE(change->change == Change::Join ? online.insert(change->peer).second
                                                   : online.erase(change->peer) == 1);
    }
    return online;
}

/** @return for each peer, the seconds at which it joins, and as negative ones at which it goes */
std::multiset<std::vector<double>>
ListHistories(const Timeline& timeline)
{
    std::vector<std::vector<double>> histories(timeline.peers);
    for (const Timeline::Presence& presence : timeline.presence)
    {
        histories[presence.peer].push_back(presence.time.GetSeconds() *
                                           (presence.change == Change::Join ? 1 : -1));
    }
    return {histories.begin(), histories.end()};
}

/** Allows four standard deviations of a binomial count. */
void
ExpectShare(double count, double of, double chance)
{
    EXPECT_NEAR(count, of * chance, 4 * std::sqrt(of * chance * (1 - chance)) + 1e-9);
}

struct ModelCase
{
    ChurnModel model;
    double on;                             // mean seconds
    double off;                            // the same
    std::function<double(double)> survive; // the chance that an online period is longer
};

TEST_F(Churn, EachModelStartsStationaryAndHasItsPeriods)
{
    const ModelCase cases[] = {
        {ChurnModel::Exponential, 100, 300, [](double x) { return std::exp(-x / 100); }},
        {ChurnModel::Weibull, 100, 300, [](double x) { return std::exp(-std::sqrt(x / 50)); }},
        {ChurnModel::Pareto, 100, 300, [](double x) { return std::min(1.0, 2500 / x / x); }},
        {ChurnModel::Kad,
         169.5 * 60 * std::tgamma(1 + 1 / 0.615),
         413.7 * 60 * std::tgamma(1 + 1 / 0.476),
         [](double x) { return std::exp(-std::pow(x / (169.5 * 60), 0.615)); }}};
    settings.peers = 8000;
    churn.stablePeers = 0;
    churn.meanOnline = Seconds(100);
    churn.meanOffline = Seconds(300);
    churn.crashShare = 0.3;
    for (const auto& [model, on, off, survive] : cases)
    {
        SCOPED_TRACE(static_cast<int>(model));
        churn.model = model;
        settings.duration = Seconds(4 * on);
        const Timeline timeline = Generate();
        const auto changes = timeline.presence.ToVector();
        for (double time : {0.0, on / 4, on, 4 * on})
        {
            ExpectShare(FindOnline(timeline, changes, Seconds(time)).size(), 8000, on / (on + off));
        }
        // Periods that begin in the first half can be watched for twice the mean.
        std::vector<double> first(8000, INFINITY);
        std::vector<double> lengths;
        std::map<uint32_t, std::pair<double, std::size_t>> begun;
        for (const Timeline::Presence& change : changes)
        {
            const double time = change.time.GetSeconds();
            first[change.peer] = std::min(first[change.peer], time);
            if (const auto period = begun.extract(change.peer))
            {
                lengths[period.mapped().second] = time - period.mapped().first;
            }
            else if (change.change == Change::Join && time < 2 * on)
            {
                begun[change.peer] = {time, lengths.size()};
                lengths.push_back(INFINITY);
            }
        }
        for (double x : {on / 4, on * 0.75, 2 * on})
        {
            ExpectShare(
                std::count_if(lengths.begin(), lengths.end(), [x](double l) { return l > x; }),
                lengths.size(),
                survive(x));
            double ended = 0; // the integral of the residual's density, S(x) / mean
            double gone = 0;
            for (uint32_t i = 0; i < 8000; ++i)
            {
                ended += survive(x * (i + 0.5) / 8000) / on * x / 8000;
                gone += timeline.IsOnlineAtStart(i) && first[i] <= x ? 1 : 0;
            }
            ExpectShare(gone, timeline.CountOnlineAtStart(), ended);
        }
        const ChurnSummary summary = ChurnSummary::Of(timeline);
        ExpectShare(summary.crashes, summary.crashes + summary.leaves, 0.3);
    }
}

TEST_F(Churn, ContactsAndOriginsAreOnlineAndStablePeersStay)
{
    settings.peers = 20;
    settings.queries = 200;
    churn.model = ChurnModel::Exponential;
    churn.meanOnline = Seconds(10);
    churn.until = Seconds(50);
    churn.stablePeers = 2;
    churn.flashCrowds = {{0.25, Seconds(10)}};
    churn.massFailures = {{0.5, Seconds(10)}, {0.5, Seconds(30)}};
    const Timeline timeline = Generate();
    const auto changes = timeline.presence.ToVector();
    auto check = [&](uint32_t peer, const Timeline::Contacts& contacts, const Time& time) {
        std::set<uint32_t> others = FindOnline(timeline, changes, time - NanoSeconds(1));
        others.erase(peer);
        EXPECT_EQ(contacts.size(), std::min<std::size_t>(8, others.size()));
        for (uint32_t contact : contacts)
        {
            EXPECT_EQ(others.erase(contact), 1);
        }
    };
    for (uint32_t peer = 0; peer < 20; ++peer)
    {
        check(peer, timeline.firstContacts.at(peer), Time());
    }
    EXPECT_GT(changes.size(), 50);
    for (const Timeline::Presence& change : changes)
    {
        EXPECT_GE(change.peer, 2);
        EXPECT_LT(change.time, Seconds(50));
        if (change.change == Change::Join)
        {
            check(change.peer, change.contacts, change.time);
        }
    }
    EXPECT_EQ(timeline.lookups.GetN(), 200);
    for (const Timeline::Lookup& lookup : timeline.lookups)
    {
        EXPECT_EQ(FindOnline(timeline, changes, lookup.time).count(lookup.origin), 1);
    }
}

TEST_F(Churn, EventsTakeTheirShares)
{
    settings.peers = 1000;
    churn.flashCrowds = {{0.2, Seconds(20)}, {0.1, Seconds(40)}};
    churn.massFailures = {{0.5, Seconds(30)}, {0.1, Seconds(10)}};
    churn.partitions = {{0.25, Seconds(5), Seconds(45)}};
    const Timeline timeline = Generate();
    std::vector<std::size_t> online;
    for (int time = 0; time <= 40; time += 10)
    {
        online.push_back(FindOnline(timeline, timeline.presence.ToVector(), Seconds(time)).size());
    }
    EXPECT_THAT(online, ElementsAre(700, 630, 830, 415, 515));
    const ChurnSummary summary = ChurnSummary::Of(timeline);
    EXPECT_EQ(std::tuple(summary.joins, summary.leaves, summary.crashes), std::tuple(300, 0, 485));
    EXPECT_NEAR(summary.peerSeconds, 10 * (700 + 630 + 830 + 415 + 2 * 515), 1e-6);
    EXPECT_EQ(summary.lastDisturbance, Seconds(45));
    EXPECT_THAT(notes, HasSubstr("600.8 are online on average"));
    EXPECT_EQ(timeline.partitions.at(0).peers.size(), 250);
    EXPECT_GT(timeline.partitions.at(0).peers.front(), 0);

    churn.flashCrowds.clear();
    churn.massFailures = {{1, Seconds(0)}};
    churn.model = ChurnModel::Exponential;
    churn.meanOnline = Days(3000);
    churn.meanOffline = Seconds(60);
    ExpectShare(ChurnSummary::Of(Generate()).joins, 999, 1 - std::exp(-1));
}

TEST_F(Churn, LeavesTheRestOfTheWorkloadAsItWasAndCostsNothingWhenOff)
{
    settings = {};
    auto describe = [](const Timeline& timeline) {
        Bytes bytes;
        ByteWriter writer(bytes);
        for (const Timeline::Update& update : timeline.updates)
        {
            update.Encode(writer);
        }
        for (const Timeline::Lookup& lookup : timeline.lookups)
        {
            Timeline::Lookup{lookup.time, 0, lookup.query}.Encode(writer);
        }
        for (const Timeline::Placement& placement : timeline.items)
        {
            Timeline::Update{Time(), placement.peer, 0, *placement.item.Find(0)}.Encode(writer);
        }
        return bytes;
    };
    const Timeline calm = Generate();
    EXPECT_EQ(calm.firstContacts.capacity() + calm.offlineAtStart.capacity(), 0);
    churn.model = ChurnModel::Kad;
    EXPECT_TRUE(describe(Generate()) == describe(calm));
}

TEST_F(Churn, ATraceIsMergedAndItsEndIsNoDeparture)
{
    UseTrace(
        WriteFile("t.avt",
                  "# hosts\na 4 20 30 0 10 10 15 25 40\nb\t2\t 50 50 35 100\r\nc 0\nd 1 5 12\n"));
    settings.peers = 4;
    settings.queries = 500;
    settings.duration = Seconds(200);
    churn.offset = Seconds(5);
    const Timeline timeline = Generate();
    EXPECT_EQ(timeline.CountOnlineAtStart(), 2);
    using Histories = std::multiset<std::vector<double>>;
    EXPECT_EQ(ListHistories(timeline), (Histories{{-10, 15, -35}, {30}, {}, {-7}}));
    EXPECT_THAT(notes, HasSubstr("it ends 95s into the run"));
    EXPECT_THAT(notes, HasSubstr("1 joins find nobody online"));
    ExpectShare(500 - timeline.lookups.GetN(), 500, 5.0 / 200);
    EXPECT_THAT(notes, HasSubstr("queries are dropped"));

    settings.peers = 8;
    churn.massFailures = {{1, Seconds(1)}};
    EXPECT_EQ(ListHistories(Generate()),
              (Histories{{-1, 15, -35}, {-1, 15, -35}, {30}, {30}, {}, {}, {-1}, {-1}}));
    EXPECT_THAT(notes, HasSubstr("4 hosts are reused"));
}

TEST_F(Churn, ATraceIsReadAsPeopleSaveIt)
{
    for (const char* text :
         {"a 2 0 1000.5 2000 3000\nb 1 7 8",
          "id,count,start,end\n\"a\",2,0,1000.5,\"2,000\",3000\n,,,,,\nb, 1, 7, 8,,\nTotal,3,7",
          "\xef\xbb\xbfsep=;\nb;1;7;8;;\r\na;1;2e3;50min\r\na;1;0;1,000.5",
          "host a\t2\t1e9\t1000001000.5\t1000002000\t1000003000\n"
          "host b\t1\t1000000007\t1000000008"})
    {
        std::vector<int64_t> tenths;
        for (const auto& periods : ReadAvailability(WriteFile("t", text)).hosts)
        {
            for (const auto& [start, end] : periods)
            {
                tenths.insert(tenths.end(), {start / 100'000'000, end / 100'000'000});
            }
        }
        EXPECT_THAT(tenths, ElementsAre(0, 10005, 20000, 30000, 70, 80)) << text;
    }
    for (const auto& [text, cause] :
         {std::pair("a 1 0 5\n\nb 2 0 5", "t:3: a count of 2 needs 4"),
          {"a 1 9 5", "t:1: the period from '9' ends earlier"},
          {"a x 0 5\nb 1 0 5", "t:1: expected a host's name"},
          {"a 1 0 5\nrubbish", "t:2: expected a host's name"},
          {"a,n/a,0,5\nb,1,0,5", "t:1: expected a host's name"},
          {"a;1;0;13.929", "t:1: '13.929' may be a fraction or thousands"},
          {"a 1 -1 5", "t:1: expected a time"},
          {"a 1 0 5,5", "`decimalMark`"},
          {"a 0", "no host is ever online"}})
    {
        const std::string path = WriteFile("t", text);
        EXPECT_THAT(ErrorOf([&] { ReadAvailability(path); }), HasSubstr(cause));
    }
}

/** @return the periods in seconds, as `0-100 200-300; 0-300; ` */
std::string
ShowPeriods(const Availability& trace)
{
    std::string shown;
    for (const auto& periods : trace.hosts)
    {
        for (const auto& [start, end] : periods)
        {
            shown += std::to_string(start / 1'000'000'000) + "-" +
                     std::to_string(end / 1'000'000'000) + " ";
        }
        shown += "; ";
    }
    return shown;
}

TEST_F(Churn, ATraceMayHaveARowForEachPeriodOrEvent)
{
    for (const char* text :
         {"host,start,end\nb,0,\na,200,300\na,0,100\n",
          "a 0 100\na 200 300\nb 0 300\n",
          "peer_id;session;join_time_ms;duration (s)\na;1;0;100\na;2;200000;100\nb;1;0;300\n",
          ("node,first,last\na,2024-03-04 10:00,2024-03-04 10:01:40\n"
           "a,2024-03-04 10:03:20,2024-03-04 10:05\nb,2024-03-04 10:00,2024-03-04 10:05\n"),
          ("# event_id\tnode_id\tevent_type\tevent_start_time\tevent_end_time\n"
           "0\t1\t1\t0\t100\n1\t1\t0\t100\t200\n2\t1\t1\t200\t300\n0\t2\t1\t0\t300\n"),
          "host,down_start,down_end\na,100,200\nb,300,300\n",
          "time,host,event\n300,b,LEAVE\n0,b,join\n100,a,leave\n200,a,join\n",
          "0 a 1\n0 b 1\n100 a 0\n200 a 1\n300 b 1\n",
          "0 a up\n0 b up\n100 a down\n200 a up\n300 b up\n",
          "host,timestamp,online\na,0,1\nb,0,1\na,100,0\nb,100,1\na,200,1\na,300,1\n"})
    {
        ReadingOptions options;
        options.renames.Add("first", "start").Add("last", "end");
        EXPECT_EQ(ShowPeriods(ReadAvailability(WriteFile("t", text), options)),
                  "0-100 200-300 ; 0-300 ; ")
            << text;
    }
    EXPECT_EQ(ShowPeriods(
                  ReadAvailability(WriteFile("t", "time,host,state\n0,a,down\n5,a,up\n9,a,up\n"))),
              "5-9 ; ");
    ExpectFaults({{"host,start,end\na,0,5\na,9,7\n", "f:3: the period ends before it starts"},
                  {"time,host,event\n0,a,up\n5,a,slow\n", "f:3: expected up or down"},
                  {"time,host,event\n0,a,0\n5,a,1\n9,a,0\n", "may mean up or down"},
                  {"peer,born,died\na,0,5\n", "found 'peer', 'born', 'died'; `rename="},
                  {"host,born,end\na,0,5\n", "found 'host', 'born', 'end'; `rename=OLD=start`"}},
                 [](const std::string& path) { ReadAvailability(path); });
}

using RealChurn = RealDataTest;

TEST_F(RealChurn, TheSkypeTraceHasItsKnownCounts)
{
    WorkloadSettings settings;
    settings.peers = 2081;
    settings.duration = Days(30);
    settings.churn.model = ChurnModel::Trace;
    settings.churn.trace = GetData("churn/SKYPE.avt");
    settings.churn.stablePeers = 0;
    const Timeline timeline = WorkloadHelper(settings).Generate();
    const ChurnSummary summary = ChurnSummary::Of(timeline);
    EXPECT_EQ(timeline.CountOnlineAtStart(), 133);
    EXPECT_EQ(summary.joins, 29217 - 133);
    EXPECT_EQ(summary.leaves + summary.crashes, 29217 - 682) << "so many last to the end";
}

} // namespace
} // namespace ns3::discovery::test
