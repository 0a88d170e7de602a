// SPDX-License-Identifier: GPL-2.0-only

#include "helper/readers/series-reader.h"
#include "test-support.h"

#include "ns3/discovery-workload-helper.h"

namespace ns3::discovery::test
{
namespace
{

Recordings
ReadRecordings(const std::string& path, const std::vector<std::string>& names)
{
    return ReadSeries(path, {ListTraceFiles(path).front(), {}, names.size()}, names, {});
}

class SeriesFiles : public SimulationTest
{
  protected:
    Recording ReadOne(const std::string& text, const std::vector<std::string>& names = {"x"})
    {
        return ReadRecordings(WriteFile("f", text), names).hosts.at(0);
    }

    Timeline Play(const std::string& names, const std::string& text, uint32_t peers)
    {
        WorkloadSettings settings;
        settings.peers = peers;
        settings.queries = 0;
        settings.duration = Hours(1);
        settings.traces = {{names, WriteFile("f", text)}};
        WorkloadHelper helper(settings);
        helper.AssignStreams(0);
        return helper.Generate();
    }
};

TEST_F(SeriesFiles, ComeInTheOrderOfTheirNames)
{
    WriteFile("trace/b host", "load\r\n3\r\n\r\n4.5\r\n");
    WriteFile("trace/a", "1\n2");
    WriteFile("trace/.DS_Store", std::string(3, 0));
    const Recordings read = ReadRecordings(GetFolder() / "trace", {"x"});
    ASSERT_EQ(read.hosts.size(), 2);
    EXPECT_THAT(read.hosts[0].series, ElementsAre(Series{1, 2}));
    EXPECT_THAT(read.hosts[1].series, ElementsAre(Series{3, 4.5}));
}

TEST_F(SeriesFiles, AMissingSampleKeepsItsPlace)
{
    EXPECT_THAT(ReadOne("N/A\n10\n# a comment\n#N/A\n50\n").series,
                ElementsAre(Series{50, 10, 10, 50}));
}

TEST_F(SeriesFiles, HaveTheirOwnTimesInAnyForm)
{
    for (const char* text :
         {"timestamp,value\n2020-01-01 00:01:00,70\n2020-01-01 00:00:00,5\n2020-01-01 00:03:00,9\n",
          "1577836800 5\n1577836860 70\n1577836980 9\n",
          "2020-01-01 00:00:00 5\n2020-01-01 00:01:00 70\n2020-01-01 00:03:00 9\n",
          "Timestamp [ms];\tcores;\tx "
          "[%]\n1577836800;\t4;\t5\n1577836860;\t4;\t70\n1577836980;\t4;\t9\n",
          "0.0 5\n60.0 70\n180.0 9\n",
          "time,x\n23:59:00,5\n00:00:00,70\n00:02:00,9\n",
          "Linux 6.1 (a) 03/07/22 _x86_64_ (8 CPU)\n\n12:58:00 PM CPU x idle\n12:59:00 PM all 5 1\n"
          "01:00:00 PM all 70 1\n01:02:00 PM all 9 1\nAverage: all 28 1\n",
          "time,x\n0,5\ntime,x\n60,70\n180,9\n",
          "time,host,load\n0,a,5\n60,a,70\n180,a,9\n"})
    {
        const Recording host = ReadOne(text);
        EXPECT_THAT(host.microseconds, ElementsAre(0, 60'000'000, 180'000'000)) << text;
        EXPECT_THAT(host.series, ElementsAre(Series{5, 70, 9})) << text;
    }
}

TEST_F(SeriesFiles, ColumnsGoToTheNamesOrElseInOrder)
{
    EXPECT_THAT(ReadOne("1.5 20\n3 40\n", {"x", "y"}).series,
                ElementsAre(Series{1.5, 3}, Series{20, 40}));
    EXPECT_THAT(ReadOne("1.5 20\n3 40\n", {"", "y"}).series, ElementsAre(Series{20, 40}));
    EXPECT_THAT(ReadOne("0 5\n2 6\n4 7\n", {"x", "y"}).series,
                ElementsAre(Series{0, 2, 4}, Series{5, 6, 7}));
    EXPECT_THAT(ReadOne("# sampled hourly\n10 20\n5 40\n").series, ElementsAre(Series{10, 5}));
    EXPECT_THAT(ReadOne("# y x\n10 20\n5 40\n").series, ElementsAre(Series{20, 40}));
    EXPECT_THAT(
        ReadOne("procs ---cpu---\nr x id\n1 5 95\nprocs ---cpu---\nr x id\n0 7 93\n").series,
        ElementsAre(Series{5, 7}));
    EXPECT_THAT(ReadOne("y,x\n1,2\n", {"x"}).series, ElementsAre(Series{2}));
    EXPECT_THAT(ReadOne(",0\n0,5\n1,7\n").series, ElementsAre(Series{5, 7}));
    EXPECT_THAT(ReadRecordings(WriteFile("f", "1.5 20\n"), {"x"}).notes,
                ::testing::Contains(HasSubstr("columns not read: 'column2'")));
    EXPECT_EQ(ReadRecordings(WriteFile("f", "time,n1,n2,n10\n0,1,2,3\n"), {"x"}).hosts.size(), 3);
}

TEST_F(SeriesFiles, ABadOneNamesItsLine)
{
    ExpectFaults({{"1\nx\n", "f:2: 'x' in column"},
                  {"1\n2,5\n", "f:2: '2,5' in column"},
                  {"1,5\n2,5\n", "f:1: '1,5' may be one number or two"},
                  {"1\n3\n2 3\n", "f:3: "},
                  {"1 2\n3 4\n5\n", "f:3: the row has 1 cell,"},
                  {"1\n2 GB\n", "has no unit that converts to GB"},
                  {"cpu,mem\n1,2\n", "found 'cpu', 'mem'; `rename=OLD=x`"},
                  {"m_1,386640,41\nm_2,386640,42\n", "f:1: 'column1' has names"},
                  {"N/A\n", "no samples"},
                  {"\n", "at least one row"}},
                 [](const std::string& path) { ReadRecordings(path, {"x"}); });
}

TEST_F(SeriesFiles, TheColumnsOfALineChangeTogether)
{
    const Timeline timeline = Play("x,y", "1.5 15\n7 70\n3 30\n", 20);
    for (const auto& [peer, item] : timeline.items)
    {
        EXPECT_EQ(item.Find(2)->GetNumber(), 10 * item.Find(1)->GetNumber());
    }
    std::map<std::pair<Time, uint32_t>, std::vector<double>> changes;
    for (const Timeline::Update& update : timeline.updates)
    {
        changes[{update.time, update.item}].push_back(update.value.GetNumber());
    }
    EXPECT_EQ(changes.size(), 20 * 3600 / 300);
    for (const auto& [moment, values] : changes)
    {
        EXPECT_THAT(values, ElementsAre(values[0], 10 * values[0]));
    }
}

TEST_F(SeriesFiles, UnevenSamplesHoldAsLongAsTheyDid)
{
    // The last sample holds for the median gap, so 1 holds for 800 s of 1,100.
    const Timeline timeline = Play("x", "time,value\n0,1\n800,2\n900,3\n1000,4\n", 2000);
    EXPECT_NEAR(std::count_if(timeline.items.begin(),
                              timeline.items.end(),
                              [](const auto& placed) { return *placed.item.Find(1) == 1; }),
                2000 * 8 / 11.0,
                60);
    std::optional<Timeline::Update> before;
    for (const Timeline::Update& update : timeline.updates)
    {
        if (update.item == 0 && before)
        {
            EXPECT_EQ(update.time - before->time, Seconds(before->value == 1 ? 800 : 100));
        }
        before = update.item == 0 ? update : before;
    }
    EXPECT_TRUE(before);
}

TEST_F(RealDataTest, GooglesMachinesChangeBinsAsOftenAsIsKnown)
{
    const Recordings read = ReadRecordings(GetData("traces/google-2011"), {"cpu", "memory"});
    ASSERT_EQ(read.hosts.size(), 200);
    for (const auto& [attribute, known] : {std::pair(0, 0.329), {1, 0.045}})
    {
        int changes = 0;
        for (const Recording& host : read.hosts)
        {
            const Series& series = host.series[attribute];
            for (std::size_t i = 1; i < series.size(); ++i)
            {
                changes +=
                    static_cast<int>(series[i] * 0.32) != static_cast<int>(series[i - 1] * 0.32)
                        ? 1
                        : 0;
            }
        }
        EXPECT_NEAR(changes / (200 * 287.0), known, 0.002);
    }
}

} // namespace
} // namespace ns3::discovery::test
