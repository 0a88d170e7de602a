// SPDX-License-Identifier: GPL-2.0-only

#include "helper/readers/date-parser.h"
#include "test-support.h"

#include "ns3/discovery-workload-helper.h"

namespace ns3::discovery::test
{
namespace
{

TEST(Dates, AreReadAsPeopleWriteThem)
{
    constexpr int64_t MOMENT = 1299247629; // 2011-03-04 14:07:09 UTC
    for (const char* text : {"2011-03-04T14:07:09Z",
                             "2011-03-04 15:07:09+01:00",
                             "2011-03-04 08:37:09 -0530",
                             "2011/3/4 14:07:09 UTC",
                             "04.03.2011 14:07:09",
                             "3/4/2011 2:07:09 PM",
                             "3/4/11, 14:07:09",
                             "4 March 2011 14:07:09",
                             "Mar 4, 2011 2:07:09 pm",
                             "04-Mar-11 14:07:09",
                             "20110304T140709Z",
                             "20110304T150709+0100",
                             "20110304 14:07:09"})
    {
        EXPECT_EQ(ParseDate(text, false).value_or(WrittenTime{}).microseconds, MOMENT * 1'000'000)
            << text;
    }
    EXPECT_EQ(ParseDate("4/3/2011 14:07:09", true).value().microseconds, MOMENT * 1'000'000);
    EXPECT_EQ(ParseDate("1970-01-01 12:00 AM", true).value().microseconds, 0);
    EXPECT_EQ(ParseDate("01:15.5", true).value().microseconds, 75'500'000);
    EXPECT_EQ(ParseDate("25:00:01,5", true).value().microseconds, 90'001'500'000);
    for (const char* text : {"",
                             "300",
                             "1.5",
                             "1.299.247",
                             "2011-02-29",
                             "2011-03-04 25:00",
                             "2011-03-04 10:61",
                             "2011-03-04 10:00 CET",
                             "13:00 pm",
                             "24-03-04"})
    {
        EXPECT_FALSE(ParseDate(text, true)) << text;
    }
}

class RecordedWorkload : public SimulationTest
{
  protected:
    RecordedWorkload()
    {
        settings.peers = 2;
        settings.queries = 0;
        settings.duration = Hours(1);
    }

    /** @return the items, then `seconds:item.attribute=value`, then `seconds@origin query` */
    std::string Show()
    {
        WorkloadHelper helper(settings);
        helper.AssignStreams(0);
        const Timeline timeline = helper.Generate();
        notes = ::testing::PrintToString(helper.GetNotes());
        std::ostringstream os;
        for (const auto& [peer, item] : timeline.items)
        {
            os << peer << "{" << item.ToString(timeline.schema) << "} ";
        }
        for (const auto& [time, item, attribute, value] : timeline.updates)
        {
            os << time.GetSeconds() << ":" << item << "." << attribute << "=" << value.ToString()
               << " ";
        }
        for (const auto& [time, origin, query] : timeline.lookups)
        {
            os << time.GetSeconds() << "@" << origin << " " << query.ToString(timeline.schema)
               << "; ";
        }
        return os.str();
    }

    std::string ShowTrace(const std::string& text)
    {
        settings.traces = {{"", WriteFile("f", text)}};
        return Show();
    }

    std::string ShowQueries(const std::string& text)
    {
        settings.resources = WriteFile("table", "cpu (GHz),os\n1,Linux\n3,BSD\n");
        settings.queryList = WriteFile("f", text);
        return Show();
    }

    WorkloadSettings settings;
    std::string notes;
};

constexpr const char* LOG_HEADER = "time,item,attribute,value\n";

TEST_F(RecordedWorkload, ATraceInLongFormReadsTheSameHoweverItIsSaved)
{
    for (const char* text :
         {"time,item,attribute,value\n0,a,load,0.5\n0,b,load,1200\n0,b,os,BSD\n90,a,load,2\n",
          "Value;Metric;Host Name;Time "
          "(min)\n2;LOAD;a;1,5\nBSD;os;b;0\n1.200;load;b;0\n0,5;load;a;0\n",
          "Export\n\ntimestamp\tnode\tkey\tvalue\n1299247629\ta\tload\t.5\n1299247629\tb\tload\t1,"
          "200\n"
          "1299247629\tb\tos\tBSD\n1299247659\tb\tload\t1200\n1299247689\ta\tload\tN/A\n"
          "1299247719\ta\tload\t2\n",
          "time,item,attribute,value\n2011-03-31T23:59:00Z,a,load,0.5\n2011-04-01T01:59:00+02:00,b,"
          "load,"
          "1200\n2011-03-31T23:59:00Z,b,os,BSD\n2011-04-01T00:00:30Z,a,load,2\n",
          "date,time,item,attribute,value\n3/31/2011,11:59 PM,a,load,0.5\n3/31/2011,11:59 "
          "PM,b,load,1200\n"
          "3/31/2011,11:59 PM,b,os,BSD\n4/1/2011,12:00:30 AM,a,load,2\n"})
    {
        std::string shown = ShowTrace(text);
        if (const std::size_t at = shown.find("LOAD"); at != std::string::npos)
        {
            shown.replace(shown.rfind("LOAD"), 4, "load").replace(at, 4, "load");
        }
        EXPECT_EQ(shown, "0{load = 0.5} 1{load = 1200, os = \"BSD\"} 90:0.0=2 ") << text;
    }
}

TEST_F(RecordedWorkload, ATraceMayHaveAColumnForEachMetric)
{
    for (const char* text :
         {"time,host,cpu,mem\n0,a,5,40\n0,b,50,60\n30,a,70,40\n30,b,,61\n",
          "cpu mem pod_name timestamp_anon\n5 40 a 1662858720.0\n50 60 b 1662858720.0\n"
          "70 40 a 1662858750.0\nNA 61 b 1662858750.0\n",
          "name,time,cpu,mem\na,0,5,40\na,30,70,40\nb,0,50,60\nb,30,50,61\n",
          ",when,vm_id,cpu,mem\n0,0,7,5,40\n1,0,8,50,60\n2,30,7,70,40\n3,30,8,50,61\n"})
    {
        EXPECT_EQ(ShowTrace(text),
                  "0{cpu = 5, mem = 40} 1{cpu = 50, mem = 60} 30:0.0=70 30:1.1=61 ")
            << text;
    }
    settings.rename.Add("column1", "host").Add("column2", "time").Add("column3", "cpu");
    settings.traces = {{"cpu", WriteFile("f", "m_1,0,5,40\nm_2,0,50,60\nm_1,30,70,41\n")}};
    EXPECT_EQ(Show(), "0{cpu = 5} 1{cpu = 50} 30:0.0=70 ");
    EXPECT_THAT(notes, HasSubstr("columns not read: 'column4'"));
}

TEST_F(RecordedWorkload, OneMetricOfManyHostsGetsTheNameOfTheFlag)
{
    settings.traces = {
        {"gpu", WriteFile("f", "value,timestamp,ip\n5,0,10.0.0.1\n6,0,10.0.0.2\n7,9,10.0.0.1\n")}};
    EXPECT_EQ(Show(), "0{gpu = 5} 1{gpu = 6} 9:0.0=7 ");
    settings.traces = {{"y", WriteFile("f", std::string(LOG_HEADER) + "0,a,x,1\n0,a,y,2\n")}};
    EXPECT_EQ(Show(), "0{y = 2} ");
    EXPECT_THAT(notes, HasSubstr("attributes not read: 'x'"));
}

TEST_F(RecordedWorkload, SpansOfTimeMayHaveDaysAsPythonWritesThem)
{
    settings.duration = Days(3);
    EXPECT_EQ(ShowTrace(std::string(LOG_HEADER) +
                        "0 days 00:00:00,a,x,1\n\"1 day, 0:00:05\",a,x,2\n"
                        "2 days 00:01:00,a,x,3\n"),
              "0{x = 1} 86405:0.0=2 172860:0.0=3 ");
}

TEST_F(RecordedWorkload, NumbersLikeSerialDatesAreSecondsWhereTheFileSaysSo)
{
    settings.duration = Days(1);
    for (const char* text : {"time (s),item,key,value\n45000,a,x,1\n",
                             "seconds,item,key,value\n45000,a,x,1\n",
                             "time,item,key,value\n45000 s,a,x,1\n"})
    {
        EXPECT_THAT(ShowTrace(text), HasSubstr("45000:0.0=1")) << text;
    }
    EXPECT_EQ(ShowTrace(std::string(LOG_HEADER) + "0,a,x,1\n45000,a,x,2\n"),
              "0{x = 1} 45000:0.0=2 ");
}

TEST_F(RecordedWorkload, ATraceChangesTheRowsOfATable)
{
    settings.resources = WriteFile("table", "rack,item,memory (GB)\n1,b,4\n1,a,8\n");
    EXPECT_EQ(
        ShowTrace(std::string(LOG_HEADER) + "5,a,Memory,500 MB\n6,b,load,7\n4000,b,load,9\n"),
        "0{rack = 1, item = \"b\", memory (GB) = 4} 1{rack = 1, item = \"a\", memory (GB) = 8} "
        "5:1.2=0.5 6:0.3=7 ");
    EXPECT_THAT(notes, HasSubstr("1 rows of the trace come after the end"));
    EXPECT_THAT(notes, HasSubstr("`duration=4001s`"));
    EXPECT_THAT(ErrorOf([this] { ShowTrace(std::string(LOG_HEADER) + "5,a,x,1\n5,c,x,1\n"); }),
                HasSubstr("f:3: 'c' is not in column 'item'"));
    EXPECT_THAT(ErrorOf([this] { ShowTrace(std::string(LOG_HEADER) + "5,a,rack,top\n"); }),
                HasSubstr("f:2: 'top' in column 'rack' is not a number"));
}

TEST_F(RecordedWorkload, UnitsMayStandInAColumnOfTheirOwn)
{
    EXPECT_EQ(
        ShowTrace("time_us,instance,__name__,value,unit,job\n0,a,mem,512,Mi,x\n2e6,a,mem,2,Gi,x\n"
                  "3e6,a,mem,+Inf,Gi,x\n"),
        "0{mem = 512} 2:0.0=2048 ");
    EXPECT_THAT(notes, HasSubstr("columns not read: 'job'"));
}

TEST_F(RecordedWorkload, ABadTraceNamesItsLine)
{
    const std::string head = LOG_HEADER;
    ExpectFaults(
        {{"at,item,load\n0,a,1\n0,b,1\n",
          "f:1: expected a column named 'time', and found 'at', 'item', 'load'; `rename=OLD=time`"},
         {"time,rank,load\n0,1,5\n0,2,6\n", "`rename=OLD=item`"},
         {head + "0,a,x,1\n0,a,x,2\n", "f:3: an earlier row gives 'a' another"},
         {"time (ticks),item,key,value\n0,a,x,1\n", "f:1: 'ticks'"},
         {"date,time,item,key,value\n2024-03-04,0,a,x,1\n", "f:2: '0' stands beside a date"},
         {"date,item,key,value\n45355.4,a,x,1\n", "f:2: '45355.4' may be a date or seconds"},
         {head + "45355.4,a,x,1\n45356,a,x,2\n", "f:2: '45355.4' may be a date or seconds"},
         {"timestamp;item;key;value\n45355,4;a;x;1\n", "f:2: '45355,4' may be a date or seconds"},
         {head + "2024030410,a,x,1\n", "f:2: '2024030410' may be a date"},
         {"time,item,key,value,unit\n0,a,x,512,mb\n1,a,x,2,gb\n", "f:3: the unit of 'x' changes"},
         {head + "0,,x,1\n", "f:2: the row needs an item"},
         {head + "0,a,x,1\n-1,a,x,1\n", "f:3: '-1' is not a time"},
         {head + "1299247629000,a,x,1\n", "as in 'time (ms)'"},
         {head + "2011-03-04,a,x,1\n5,a,x,1\n", "f:3: '5' is not a date"},
         {head + "3/4/2011,a,x,1\n3/5/2011,a,x,1\n", "f:3: '3/5/2011' may have its day"},
         {head + "2011-03-04 1:00Z,a,x,1\n2011-03-04 2:00,a,x,1\n", "f:3: "},
         {head + "0,a,x,1 GB\n1,a,x,2 GHz\n", "f:3: '2 GHz' in column 'x' has no unit"},
         {head + "0,a,x,N/A\n", "no row has a value"}},
        [this](const std::string& path) {
            settings.traces = {{"", path}};
            Show();
        });
}

TEST_F(RecordedWorkload, AQueryListReadsTheSameHoweverItIsSaved)
{
    const std::string clean = ShowQueries("`cpu (GHz)` >= 2\n\"A\" <= os < \"C,\"\n");
    EXPECT_THAT(clean, ::testing::ContainsRegex(R"(`cpu \(GHz\)` >= 2; .* "A" <= os < "C,"; $)"));
    for (const char* text :
         {"# mine\r\n\r\nCPU >= 2000 MHz,,\r\n,,\r\n\"\"\"A\"\" <= OS < \"\"C,\"\"\",,",
          "Our queries\nQuery\n\"cpu\n>= 2\"\n'A' <= os < 'C,'\n",
          "note;query\nfast;cpu >= 2\n;\n;'A' <= os < 'C,'\n"})
    {
        EXPECT_EQ(ShowQueries(text), clean) << text;
    }
}

TEST_F(RecordedWorkload, QueriesMayHaveTimesAndOrigins)
{
    EXPECT_THAT(ShowQueries("time_s,origin,query\n2min,1,cpu\xc2\xa0>\xc2\xa0"
                            "2\n1.5,0,cpu < 2\n2h,0,cpu = 1\n"),
                ::testing::EndsWith("1.5@0 `cpu (GHz)` < 2; 120@1 `cpu (GHz)` > 2; "));
    ExpectFaults({{"\n", "has no queries"},
                  {"cpu > 1\n\ngpu > 1\n", "f:3: "},
                  {"origin,query\n2,cpu > 1\n", "f:2: the peers are numbered from 0 to 1"},
                  {"time,query\n1,cpu > 1\n,cpu > 1\n", "f:3: '' is not a time"}},
                 [this](const std::string& path) {
                     settings.queryList = path;
                     Show();
                 });
}

TEST_F(RecordedWorkload, DatedQueriesCountFromTheStartOfADatedTrace)
{
    settings.queryList = WriteFile("q", "time,origin,query\n2011-03-04 10:05,1,x > 0\n");
    EXPECT_EQ(ShowTrace(std::string(LOG_HEADER) + "2011-03-04 10:00,a,x,1\n"),
              "0{x = 1} 300@1 x > 0; ");
}

} // namespace
} // namespace ns3::discovery::test
