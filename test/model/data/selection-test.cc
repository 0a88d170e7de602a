// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/discovery-codec.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/discovery-result.h"

namespace ns3::discovery::test
{

namespace
{

Schema
MakeRankedSchema()
{
    return Schema().AddReal("cpu", 0, 4, Binning::EqualWidth(), "GHz").AddInteger("limit", 0, 9);
}

TEST(Selection, IsReadPrintedAndSent)
{
    const Schema schema = MakeRankedSchema();
    for (const std::string text : {"cpu >= 2 limit 3",
                                   "limit = 1 or cpu < 1 order by limit asc",
                                   "cpu > 1 and limit < 5 order by cpu desc limit 4294967295"})
    {
        Bytes bytes;
        ByteWriter writer(bytes);
        EncodeQuery(writer, ParseQuery(text, schema));
        ByteReader reader(bytes);
        EXPECT_EQ(DecodeQuery(reader).ToString(schema), text);
    }
    const Where cpu(schema, "cpu");
    EXPECT_EQ(ParseQuery("cpu >= 2 GHz ORDER BY CPU Desc LIMIT 1", schema).ToString(schema),
              cpu.AtLeast(2).Select(cpu.Highest(1)).ToString(schema));
    EXPECT_EQ(cpu.Below(1).Select(cpu.Lowest(2)).ToString(schema),
              "cpu < 1 order by cpu asc limit 2");
}

TEST(Selection, RefusesWhatIsUnclear)
{
    const Schema schema = MakeRankedSchema();
    for (const auto& [text, cause] : std::map<std::string, std::string>{
             {"cpu > 1 order by cpu limit 3", "'desc' for the highest first"},
             {"cpu > 1 order cpu", "expected 'by'"},
             {"cpu > 1 order by ram asc", "unknown attribute"},
             {"cpu > 1 limit 0", "a whole number from 1"},
             {"cpu > 1 limit 2.5", "a whole number from 1"},
             {"cpu > 1 limit 2 GHz", "a whole number from 1"},
             {"cpu > 1 limit 2 and cpu < 3", "the end of the query"},
             {"(cpu > 1 limit 2)", "or ')'"}})
    {
        EXPECT_THAT(ErrorOf([&, query = text] { ParseQuery(query, schema); }), HasSubstr(cause));
    }
    const Query any = ParseQuery("cpu > 1", schema);
    EXPECT_THAT(ErrorOf([&] { any.Select(Selection::Any(1)) && any; }), HasSubstr("whole query"));
}

TEST(Selection, RanksAnItemWithoutTheValueLast)
{
    const Schema schema = MakeRankedSchema();
    const std::vector<Match> all{{{}, 0, Item()},
                                 {{}, 1, Item::FromNames(schema, {{"cpu", 2}})},
                                 {{}, 2, Item::FromNames(schema, {{"cpu", 3}})},
                                 {{}, 3, Item::FromNames(schema, {{"cpu", 2}})}};
    auto select = [&all](const Selection& selection) {
        std::vector<Match> matches = all;
        SelectMatches(matches, selection);
        std::vector<ItemId> ids(matches.size());
        std::transform(matches.begin(), matches.end(), ids.begin(), [](const Match& match) {
            return match.id;
        });
        return ids;
    };
    EXPECT_THAT(select(Where(schema, "cpu").Highest(2)), ElementsAre(2, 1));
    EXPECT_THAT(select(Where(schema, "cpu").Lowest(9)), ElementsAre(1, 3, 2, 0));
}

} // namespace

} // namespace ns3::discovery::test
