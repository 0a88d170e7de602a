// SPDX-License-Identifier: GPL-2.0-only

#include "helper/conformance/random-data.h"
#include "model/data/units.h"
#include "test-support.h"

#include "ns3/discovery-query-parser.h"
#include "ns3/discovery-repository.h"

namespace ns3::discovery::test
{
namespace
{

Schema
MakeSchema()
{
    return Schema()
        .AddReal("CpuSpeed", 0, 5000, Binning::EqualWidth(), "MHz")
        .AddString("OS")
        .AddReal("Free", 0, 1e9)
        .AddInteger("Total Cores", 0, 100);
}

bool
Matches(const std::string& query, const NamedValues& values)
{
    const Schema schema = MakeSchema();
    return ParseQuery(query, schema).Matches(Item::FromNames(schema, values));
}

TEST(Schema, RefusesWhatItCannotIndex)
{
    auto add = [](double min, double max, const Binning& binning) {
        return ErrorOf([&] { Schema().AddReal("x", min, max, binning); });
    };
    EXPECT_EQ(add(0, 1, Binning::EqualWidth(4096)), "no error");
    EXPECT_THAT(add(0, 1, Binning::EqualWidth(4097)), HasSubstr("1 to 4096 bins"));
    EXPECT_THAT(add(0, 1, Binning::EqualWidth(0)), HasSubstr("1 to 4096 bins"));
    EXPECT_THAT(add(1, 0, Binning::EqualWidth()), HasSubstr("min at most max"));
    EXPECT_THAT(add(0, NAN, Binning::EqualWidth()), HasSubstr("finite"));
    EXPECT_THAT(add(0, 1, Binning::Logarithmic()), HasSubstr("above 0"));
    EXPECT_THAT(add(0, 1, Binning::Hashed()), HasSubstr("for strings"));
    EXPECT_THAT(add(0, 1, Binning::CutPoints({2, 2})), HasSubstr("must rise"));
    EXPECT_THAT(add(0, 1, Binning::CutPoints({"a"})), HasSubstr("holds numbers"));
    EXPECT_THAT(ErrorOf([] { MakeSchema().AddString("OS"); }), HasSubstr("used twice"));
}

TEST(Schema, IgnoresLetterCaseOnlyWhereThatIsClear)
{
    const Schema schema = Schema().AddString("ab").AddString("AB").AddString("Cd");
    EXPECT_EQ(schema.Find("AB"), 1);
    EXPECT_EQ(schema.Find("cD"), 2);
    EXPECT_EQ(schema.Find("Ab"), std::nullopt);
}

TEST(Item, RefusesValuesThatDoNotSuitTheSchema)
{
    const Schema schema = MakeSchema();
    auto check = [&](const NamedValues& values) {
        return ErrorOf([&] { Item::FromNames(schema, values).Check(schema); });
    };
    EXPECT_EQ(check({{"Total Cores", 0}, {"Free", -1e300}}), "no error");
    EXPECT_THAT(check({{"Total Cores", 1.5}}), HasSubstr("whole numbers"));
    EXPECT_THAT(check({{"Free", NAN}}), HasSubstr("holds numbers"));
    EXPECT_THAT(check({{"OS", 1}}), HasSubstr("holds strings"));
    EXPECT_THAT(check({{"OS", "a"}, {"OS", "b"}}), HasSubstr("given twice"));
    EXPECT_THAT(check({{"Disk", 1}}), HasSubstr("unknown attribute 'Disk'"));
}

TEST(Repository, UpdatesInPartAndNeverReusesAnId)
{
    const Schema schema = MakeSchema();
    Repository repository;
    EXPECT_EQ(repository.Insert(Item::FromNames(schema, {{"OS", "a"}, {"Free", 1}})), 0);
    repository.Update(0, Item::FromNames(schema, {{"Free", 2}, {"CpuSpeed", 3}}));
    EXPECT_EQ(repository.Remove(0).ToString(schema), R"(CpuSpeed = 3, OS = "a", Free = 2)");
    EXPECT_EQ(repository.Insert({}), 1);
    EXPECT_THAT(ErrorOf([&] { repository.Update(0, {}); }), HasSubstr("no item 0"));
}

TEST(Units, ConvertWithoutRoundingErrors)
{
    EXPECT_EQ(ParseQuantity("1.1 GHz", "MHz"), 1100);
    EXPECT_EQ(ParseQuantity("700MHz", "GHz"), 0.7);
    EXPECT_EQ(ParseQuantity("16.0 GiB", "MiB"), 16384);
    EXPECT_EQ(ParseQuantity("1.5h", "s"), 5400);
    EXPECT_EQ(ParseQuantity("1e3", "ms"), 1000);
    EXPECT_EQ(ParseQuantity("1 GB", "s"), std::nullopt);
    EXPECT_EQ(ParseQuantity("1h30", "s"), std::nullopt);
}

TEST(QueryParser, ReadsUnitsAndTwoSidedRanges)
{
    const std::string query = R"(CpuSpeed >= 2GHz and (OS = "Linux" or 100MB <= Free <= 300MB))";
    EXPECT_TRUE(Matches(query, {{"CpuSpeed", 2000}, {"OS", "Linux"}}));
    EXPECT_TRUE(Matches(query, {{"CpuSpeed", 2000}, {"Free", 3e8}}));
    EXPECT_FALSE(Matches(query, {{"CpuSpeed", 2000}, {"Free", 3e8 + 1}}));
    EXPECT_FALSE(Matches(query, {{"CpuSpeed", 1999}, {"OS", "Linux"}}));
    EXPECT_FALSE(Matches(query, {{"OS", "Linux"}}));
}

TEST(QueryParser, BindsAndTighterThanOr)
{
    EXPECT_TRUE(Matches("Free = 1 || Free = 2 && OS = 'x'", {{"Free", 1}}));
    EXPECT_FALSE(Matches("(Free == 1 OR Free = 2) AND OS = 'x'", {{"Free", 1}}));
}

TEST(QueryParser, ReadsPrefixesEscapesAndOddNames)
{
    EXPECT_TRUE(Matches(R"(OS = "Lin*")", {{"OS", "Linux"}}));
    EXPECT_FALSE(Matches(R"(OS = "Lin\*")", {{"OS", "Linux"}}));
    EXPECT_TRUE(Matches(R"(OS = "a\"\*\\b\n")", {{"OS", R"(a"*\b\n)"}}));
    EXPECT_TRUE(Matches("-1.5e1 < `total cores` < +.5", {{"Total Cores", -14}}));
}

TEST(QueryParser, PointsAtTheFault)
{
    const std::vector<std::tuple<std::string, std::size_t, std::string>> faults = {
        {"", 1, "expected a comparison"},
        {"Free >", 7, "expected a number"},
        {"Free > 1 and Disk > 1", 14, "unknown attribute 'Disk'"},
        {"Free > 1 OS = \"a\"", 10, "expected 'and', 'or'"},
        {"(Free > 1", 10, "or ')'"},
        {"OS = Linux", 6, "\"quotes\""},
        {"OS = \"\xc3\xa9\" or OS = 5", 18, "holds strings"},
        {"OS = \"Linux", 6, "never closed"},
        {"OS = \"a*b\"", 8, "may only end"},
        {"OS < \"a*\"", 6, "with = only"},
        {"Free != 1", 6, "unexpected '!'"},
        {"Free > 1,000", 9, "unexpected ','"},
        {"Free > 1.2.3", 8, "not a number"},
        {"Free > 1e999", 8, "not a number"},
        {"Free > 2parsec", 9, "unknown unit"},
        {"CpuSpeed > 2GB", 12, "is in MHz"},
        {"`Total Cores` > 2GHz", 17, "has no unit"},
        {"1 < Free > 2", 10, "same way"},
        {"5 <= Free <= 3", 1, "backwards"},
        {"Total Cores > 1", 7, "backticks"},
        {std::string(100000, '('), 65, "nested"}};
    for (const auto& [text, column, cause] : faults)
    {
        EXPECT_THAT(ErrorOf([&query = text] { ParseQuery(query, MakeSchema()); }),
                    ::testing::AllOf(HasSubstr("column " + std::to_string(column) + ": "),
                                     HasSubstr(cause)));
    }
    EXPECT_THAT(ErrorOf([] { ParseQuery("Free ? 1", MakeSchema()); }),
                ::testing::EndsWith("\n  Free ? 1\n       ^"));
}

TEST(Query, BuiltInCodeEqualsItsText)
{
    const Schema schema = MakeSchema();
    const Where speed(schema, "CpuSpeed");
    const Where cores(schema, "Total Cores");
    const Query query =
        (speed.Above(1) || speed.AtMost(0.5) || Where(schema, "OS").StartsWith("*")) &&
        cores.Between(2, 4) && (cores.Below(3) || cores.AtLeast(9) || cores.Equals(5));
    EXPECT_EQ(query.ToString(schema),
              R"((CpuSpeed > 1 or CpuSpeed <= 0.5 or OS = "\**") and 2 <= `Total Cores` <= 4 and )"
              "(`Total Cores` < 3 or `Total Cores` >= 9 or `Total Cores` = 5)");
    EXPECT_THAT(ErrorOf([&] { speed.StartsWith("a"); }), HasSubstr("holds numbers"));
}

TEST(Query, AgreesWithAnIndependentEvaluationAlsoAfterPrinting)
{
    for (uint32_t seed = 0; seed < 500; ++seed)
    {
        RandomData data(seed);
        const RandomQuery random = data.MakeQuery(3);
        const Query query = ParseQuery(random.text, data.schema);
        const Query again = ParseQuery(query.ToString(data.schema), data.schema);
        for (int i = 0; i < 30; ++i)
        {
            const Item item = data.MakeItem();
            ASSERT_EQ(query.Matches(item), random.matches(item)) << random.text;
            ASSERT_EQ(again.Matches(item), random.matches(item)) << random.text;
        }
    }
}

} // namespace
} // namespace ns3::discovery::test
