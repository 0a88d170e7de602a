// SPDX-License-Identifier: GPL-2.0-only

#include "helper/readers/keyword-reader.h"
#include "test-support.h"

#include "ns3/discovery-bins.h"
#include "ns3/discovery-workload-helper.h"

namespace ns3::discovery::test
{
namespace
{

class Workload : public SimulationTest
{
  protected:
    Timeline Generate() const
    {
        WorkloadHelper helper(settings);
        helper.AssignStreams(0);
        return helper.Generate();
    }

    WorkloadSettings settings;
};

double
MeasureSelectivity(const Timeline& timeline)
{
    double matches = 0;
    for (const Timeline::Lookup& lookup : timeline.lookups)
    {
        for (const Timeline::Placement& placement : timeline.items)
        {
            matches += lookup.query.Matches(placement.item) ? 1 : 0;
        }
    }
    return matches / timeline.lookups.GetN() / timeline.items.size();
}

TEST_F(Workload, SyntheticQueriesHaveTheirSelectivityWithAnyNumberOfAttributes)
{
    settings.peers = 8000;
    settings.density = 0.5;
    for (uint32_t attributes : {1, 3})
    {
        settings.attributes = attributes;
        const Timeline timeline = Generate();
        EXPECT_EQ(timeline.items.size(), 4000);
        EXPECT_NEAR(MeasureSelectivity(timeline), 0.1, 0.008);
    }
}

TEST_F(Workload, SoDoQueriesOnASkewedColumnWithGaps)
{
    std::string table = "name,size\n";
    for (int row = 0; row < 1000; ++row)
    {
        table += "n," + (row % 2 == 0 ? std::to_string(row * row * row) : "") + "\n";
    }
    settings.resources = WriteFile("t.csv", table);
    EXPECT_NEAR(MeasureSelectivity(Generate()), 0.1, 0.002);
}

TEST_F(Workload, EventsAreInOrderAndWithinTheirPeriod)
{
    settings.queriesFrom = Seconds(50);
    const Timeline timeline = Generate();
    ASSERT_EQ(timeline.updates.GetN(), 1000);
    ASSERT_EQ(timeline.lookups.GetN(), 100);
    const auto updates = timeline.updates.ToVector();
    EXPECT_TRUE(std::is_sorted(updates.begin(), updates.end(), [](const auto& a, const auto& b) {
        return a.time < b.time;
    }));
    EXPECT_NEAR(updates[500].time.GetSeconds(), 30, 3);
    EXPECT_GE(timeline.lookups.ToVector().front().time, Seconds(50));
    EXPECT_LE(timeline.lookups.ToVector().back().time, Seconds(60));
}

TEST_F(Workload, MoreUpdatesLeaveTheQueriesAndItemsAsTheyWere)
{
    const Timeline first = Generate();
    settings.updates = 5;
    const Timeline second = Generate();
    EXPECT_EQ(first.items.back().item, second.items.back().item);
    EXPECT_EQ(first.lookups.ToVector().back().time, second.lookups.ToVector().back().time);
}

TEST_F(Workload, RowsAreDealtInTurnAndUpdatesDrawFromTheirColumn)
{
    settings.peers = 2;
    settings.resources = WriteFile("t.csv", "os,cores,load\na,1,0.5\nb,8,\nc,,1\n");
    EXPECT_EQ(Generate().updates.GetN(), 0);
    settings.updates = 100;
    const Timeline timeline = Generate();
    EXPECT_EQ(timeline.items[2].peer, 0);
    EXPECT_EQ(timeline.items[2].item.ToString(timeline.schema), "os = \"c\", load = 1");
    EXPECT_EQ(timeline.schema.Get(1).type, AttributeType::Integer);
    EXPECT_EQ(timeline.schema.Get(1).max, 8);
    EXPECT_EQ(timeline.schema.Get(2).type, AttributeType::Real);
    std::set<Value> cores;
    for (const Timeline::Update& update : timeline.updates)
    {
        EXPECT_TRUE(timeline.items[update.item].item.Find(update.attribute));
        cores.insert(update.attribute == 1 ? update.value : 1);
    }
    EXPECT_THAT(cores, ElementsAre(1, 8));
}

TEST_F(Workload, EachItemPlaysItsSeriesInOrderFromAPhaseOfItsOwn)
{
    WriteFile("trace/a", "0\n1\n2\n3\n");
    WriteFile("trace/b", "7\n7\n");
    settings.peers = 100;
    settings.traces = {{"load", GetFolder() / "trace"}};
    settings.duration = Hours(1);
    const Timeline timeline = Generate();
    const AttributeId load = timeline.schema.GetId("load");
    std::vector<double> values;
    for (const Timeline::Placement& placement : timeline.items)
    {
        values.push_back(placement.item.Find(load)->GetNumber());
    }
    EXPECT_THAT(std::set(values.begin(), values.end()), ElementsAre(0, 1, 2, 3, 7));

    ASSERT_EQ(timeline.updates.GetN(), 50 * 12) << "a repeated sample is no update";
    std::set<int64_t> phases;
    for (const Timeline::Update& update : timeline.updates)
    {
        values[update.item] = std::fmod(values[update.item] + 1, 4);
        ASSERT_EQ(update.value, values[update.item]);
        phases.insert(update.time.GetNanoSeconds() % 300'000'000'000);
    }
    EXPECT_EQ(phases.size(), 50);
}

TEST_F(Workload, ATraceIsConvertedToItsAttributesUnitOrGivesItOne)
{
    settings.resources = WriteFile("t.csv", "mem_mb\n1\n");
    settings.traces = {{"mem_mb", WriteFile("mem", "2 GB\n")},
                       {"rtt", WriteFile("rtt", "20 ms\n0.02 s\n")}};
    settings.query = "rtt <= 1s";
    const Timeline timeline = Generate();
    EXPECT_EQ(timeline.items[0].item.ToString(timeline.schema), "mem_mb = 2000, rtt = 20");
    EXPECT_EQ(timeline.lookups.ToVector()[0].query.ToString(timeline.schema), "rtt <= 1000");
}

TEST_F(Workload, ASchemaFileChoosesColumnsTypesUnitsAndBins)
{
    settings.resources = WriteFile("t.csv", "rack,Memory,load,other\n7,1 GiB,0.5,x\n8,8 GiB,1,y\n");
    settings.schema = WriteFile("s.json", R"({"format": 1, "attributes": [
        {"name": "memory", "unit": "MiB", "binning": "logarithmic", "bins": 3},
        {"name": "rack", "type": "string", "binning": "hashed"},
        {"name": "load", "min": 0, "cuts": [0.1, 0.9]}]})");
    const Timeline timeline = Generate();
    EXPECT_EQ(timeline.items[1].item.ToString(timeline.schema),
              "memory = 8192, rack = \"8\", load = 1");
    EXPECT_EQ(Bins(timeline.schema.Get(0)).Locate(2048), 1);
    EXPECT_EQ(timeline.schema.Get(1).binning.kind, Binning::Kind::Hashed);
    EXPECT_THAT(timeline.schema.Get(2).binning.cuts, ElementsAre(0.1, 0.9));

    settings.schema = WriteFile("s.json", R"({"format": 1, "attributes": [{"name": "disk"}]})");
    EXPECT_THAT(ErrorOf([this] { Generate(); }), HasSubstr("'disk' is not a column"));
}

TEST_F(Workload, ANamedDistributionShapesTheItemsAndTheHash)
{
    settings.items = 4000;
    settings.schema = WriteFile("s.json", R"({"format": 1, "attributes": [
        {"name": "x", "min": 1, "max": 1e9, "distribution": ["pareto", 1, 2]}]})");
    const Timeline timeline = Generate();
    EXPECT_EQ(timeline.schema.Get(0).distribution, Distribution::Pareto(1, 2));
    EXPECT_NEAR(std::count_if(
                    timeline.items.begin(),
                    timeline.items.end(),
                    [](const auto& placement) { return placement.item.Find(0)->GetNumber() > 2; }),
                4000 * 0.25,
                80);
    EXPECT_NEAR(MeasureSelectivity(timeline), 0.1, 0.008);
}

TEST_F(Workload, KeywordsAreDrawnByTheirCountsIntoDistinctKeys)
{
    std::string list = "common 5000000000\nnever 0\n";
    for (int i = 0; i < 500; ++i)
    {
        list += "w" + std::to_string(i) + " 90000000\n";
    }
    settings.keywords = WriteFile("words.txt", list);
    settings.attributes = 3;
    settings.items = 2000;
    const Timeline timeline = Generate();
    std::set<std::string> keys;
    std::map<std::string, int> uses;
    for (const Timeline::Placement& placement : timeline.items)
    {
        keys.insert(placement.item.ToString(timeline.schema));
        ++uses[placement.item.Find(2)->GetText()];
    }
    EXPECT_EQ(keys.size(), 2000);
    EXPECT_NEAR(uses["common"], 200, 40);
    EXPECT_EQ(uses["never"], 0);
    EXPECT_EQ(timeline.updates.GetN(), 0);
}

TEST_F(Workload, WordCountsFollowTheDecimalMark)
{
    const std::string path = WriteFile("words", "word;count;rank\nthe;5.000;1\ngrid;30;2\n");
    EXPECT_THAT(ErrorOf([&] { ReadKeywords(path); }), HasSubstr("words:2: '5.000' may be"));
    const KeywordList list = ReadKeywords(path, {DecimalMark::Comma});
    EXPECT_THAT(ReadKeywords(WriteFile("tags", "word,count\nmp3,5\n#art,3\n")).runningCounts,
                ElementsAre(5, 8));
    EXPECT_THAT(ReadKeywords(WriteFile("os", "debian 12,5\ndebian 7,3\n")).runningCounts,
                ElementsAre(5, 8));
    EXPECT_THAT(list.runningCounts, ElementsAre(5000, 5030));
    EXPECT_THAT(list.notes, ElementsAre(HasSubstr("columns not read: 'rank'")));
}

TEST_F(Workload, PhrasesGiveAWordToEachAttributeAndEachKindOfQueryFindsThem)
{
    settings.peers = 1;
    for (const char* list : {"ngram,freq\nof there,7\n",
                             "A title,\n,\nfreq,ngram,\n7,of there,\n",
                             "rank\tngram\tcount\n1\tof there\t7\n",
                             "of there 1\nof there 1\nTotal 2\n",
                             "of there\t7\r\n",
                             "\"of there\";\"1,007\"\n"})
    {
        settings.keywords = WriteFile("phrases", list);
        const Timeline timeline = Generate();
        EXPECT_EQ(timeline.items[0].item.ToString(timeline.schema), R"(w0 = "of", w1 = "there")");
        EXPECT_EQ(ReadKeywords(settings.keywords).entries.back().size(), 2);
    }
    auto listQueries = [this](KeywordQuery kind) {
        settings.keywordQuery = kind;
        const Timeline timeline = Generate();
        std::set<std::string> texts;
        for (const Timeline::Lookup& lookup : timeline.lookups)
        {
            texts.insert(lookup.query.ToString(timeline.schema));
        }
        return texts;
    };
    EXPECT_THAT(listQueries(KeywordQuery::One),
                ElementsAre(R"(w0 = "o*")", R"(w0 = "of")", R"(w1 = "the*")", R"(w1 = "there")"));
    EXPECT_THAT(listQueries(KeywordQuery::Several),
                ::testing::Each(::testing::AllOf(HasSubstr("*"), HasSubstr(" and "))));
    settings.keywords = WriteFile("bad", "a 1\nb 2\nc many\n");
    EXPECT_THAT(ErrorOf([this] { Generate(); }), HasSubstr("bad:3: expected a word"));
}

TEST_F(Workload, EveryBinningSuitsSyntheticValues)
{
    settings.bits = 4;
    settings.binning = BinRule::EqualDepth;
    EXPECT_THAT(Generate().schema.Get(0).binning.cuts, ElementsAre(0.25, 0.5, 0.75));
    settings.binning = BinRule::Logarithmic;
    EXPECT_EQ(Bins(Generate().schema.Get(0)).Locate(0.1), 3);
}

} // namespace
} // namespace ns3::discovery::test
