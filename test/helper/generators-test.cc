// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/discovery-workload-helper.h"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace ns3::discovery::test
{
namespace
{

using Numbers = std::vector<double>;

class Generators : public SimulationTest
{
  protected:
    Timeline Generate(const std::string& attributes = "")
    {
        if (!attributes.empty())
        {
            settings.schema =
                WriteFile("schema.json", R"({"format": 1, "attributes": [)" + attributes + "]}");
        }
        WorkloadHelper helper(settings);
        helper.AssignStreams(7);
        return helper.Generate();
    }

    /** @return the values of an attribute at the start, or after all updates */
    static Numbers ListValues(const Timeline& timeline, AttributeId attribute, bool atEnd)
    {
        Numbers values;
        for (const Timeline::Placement& placement : timeline.items)
        {
            values.push_back(placement.item.Find(attribute)->GetNumber());
        }
        for (auto update = timeline.updates.begin(); atEnd && update != timeline.updates.end();
             ++update)
        {
            if (update->attribute == attribute)
            {
                values[update->item] = update->value.GetNumber();
            }
        }
        return values;
    }

    /** @return the largest gap between the values' distribution and a given one */
    template <typename Cdf>
    static double MeasureGap(Numbers values, Cdf cdf)
    {
        std::sort(values.begin(), values.end());
        double gap = 0;
        for (std::size_t i = 0; i < values.size(); ++i)
        {
            gap = std::max(gap, std::abs(cdf(values[i]) - (i + 0.5) / values.size()));
        }
        return gap;
    }

    /** @return Spearman's correlation of values without ties */
    static double CorrelateRanks(const Numbers& a, const Numbers& b)
    {
        auto rank = [](const Numbers& values) {
            Numbers sorted = values;
            std::sort(sorted.begin(), sorted.end());
            Numbers ranks;
            for (const double value : values)
            {
                ranks.push_back(std::lower_bound(sorted.begin(), sorted.end(), value) -
                                sorted.begin());
            }
            return ranks;
        };
        const Numbers first = rank(a);
        const Numbers second = rank(b);
        double squares = 0;
        for (std::size_t i = 0; i < a.size(); ++i)
        {
            squares += std::pow(first[i] - second[i], 2);
        }
        return 1 - 6 * squares / (std::pow(a.size(), 3) - a.size());
    }

    static double GetZipfShare(int rank, int count, double skew)
    {
        double sum = 0;
        for (int k = 1; k <= count; ++k)
        {
            sum += std::pow(k, -skew);
        }
        return std::pow(rank, -skew) / sum;
    }

    /** @return the queries in each of so many equal parts of the duration */
    static Numbers CountQueries(const Timeline& timeline, std::size_t parts)
    {
        Numbers counts(parts);
        for (const Timeline::Lookup& lookup : timeline.lookups)
        {
            ++counts.at(lookup.time.GetDouble() / timeline.duration.GetDouble() * parts);
        }
        return counts;
    }

    WorkloadSettings settings;
};

TEST_F(Generators, ZipfValuesHaveTheirRankFrequenciesBeforeAndAfterDrift)
{
    settings.peers = 10000;
    settings.updates = 50000;
    const Timeline timeline =
        Generate(R"({"name": "x", "distribution": ["zipf", 20, 1.2], "change": ["drift", 0.2]})");
    EXPECT_EQ(timeline.schema.Get(0).type, AttributeType::Integer);
    for (const bool atEnd : {false, true})
    {
        const Numbers values = ListValues(timeline, 0, atEnd);
        for (int rank = 1; rank <= 20; ++rank)
        {
            const double expected = 10000 * GetZipfShare(rank, 20, 1.2);
            EXPECT_NEAR(std::count(values.begin(), values.end(), rank),
                        expected,
                        4 * std::sqrt(expected))
                << rank;
        }
    }
}

TEST_F(Generators, DriftMovesTheQuantileByANormalStepAndKeepsTheDistribution)
{
    settings.peers = 2000;
    settings.updates = 100000;
    settings.drift = 0.05;
    const Timeline timeline =
        Generate(R"({"name": "x", "min": 0, "max": 1000, "distribution": ["exponential", 10]})");
    auto cdf = [](double value) { return 1 - std::exp(-value / 10); };
    Numbers values = ListValues(timeline, 0, false);
    Numbers steps; // from the middle, where no end reflects them
    for (const Timeline::Update& update : timeline.updates)
    {
        const double before = cdf(std::exchange(values[update.item], update.value.GetNumber()));
        if (std::abs(before - 0.5) < 0.25)
        {
            steps.push_back(cdf(values[update.item]) - before);
        }
    }
    // Kolmogorov's bound at 0.1% is 1.95 over the root of the sample's size.
    EXPECT_LT(MeasureGap(steps, [](double step) { return std::erfc(-step / 0.05 / M_SQRT2) / 2; }),
              1.95 / std::sqrt(steps.size()));
    EXPECT_LT(MeasureGap(values, cdf), 1.95 / std::sqrt(values.size()));
    EXPECT_EQ(std::set(values.begin(), values.end()).size(), values.size())
        << "none sticks to an end";
}

TEST_F(Generators, EachAttributeChangesByItsOwnRuleAndRate)
{
    settings.updates = 40000;
    const Timeline timeline = Generate(R"({"name": "a", "min": 0, "max": 1, "change": "never"},
        {"name": "b", "min": 0, "max": 1, "change": "redraw"},
        {"name": "c", "min": 0, "max": 1, "change": ["drift", 0.01], "changeRate": 3})");
    std::array values{Numbers(), ListValues(timeline, 1, false), ListValues(timeline, 2, false)};
    std::array<double, 3> counts{};
    std::array<double, 3> ways{};
    for (const auto& [time, item, attribute, value] : timeline.updates)
    {
        ASSERT_NE(attribute, 0);
        ++counts[attribute];
        ways[attribute] += std::abs(value.GetNumber() - values[attribute][item]);
        values[attribute][item] = value.GetNumber();
    }
    EXPECT_NEAR(counts[1], 10000, 350);
    EXPECT_NEAR(ways[1] / counts[1], 1.0 / 3, 0.01);
    EXPECT_NEAR(ways[2] / counts[2], 0.01 * std::sqrt(2 / M_PI), 0.0002);
}

TEST_F(Generators, UpdatesPreserveCorrelationsAndDistributions)
{
    settings.peers = 3000;
    settings.updates = 60000;
    const Timeline timeline = Generate(R"({"name": "a", "min": 0, "max": 1},
        {"name": "b", "min": 0, "max": 1000, "distribution": ["exponential", 10],
         "change": ["drift", 0.2], "correlation": {"a": 0.8}},
        {"name": "c", "min": 0, "max": 1, "correlation": {"a": -0.5, "b": -0.3}},
        {"name": "d", "min": 0, "max": 1})");
    for (const bool atEnd : {false, true})
    {
        auto correlate = [&](AttributeId a, AttributeId b) {
            return CorrelateRanks(ListValues(timeline, a, atEnd), ListValues(timeline, b, atEnd));
        };
        EXPECT_NEAR(correlate(0, 1), 0.8, 0.025);
        EXPECT_NEAR(correlate(0, 2), -0.5, 0.05);
        EXPECT_NEAR(correlate(1, 2), -0.3, 0.05);
        EXPECT_NEAR(correlate(0, 3), 0, 0.06);
        EXPECT_LT(MeasureGap(ListValues(timeline, 1, atEnd),
                             [](double x) { return 1 - std::exp(-x / 10); }),
                  0.036);
        EXPECT_LT(MeasureGap(ListValues(timeline, 2, atEnd), [](double x) { return x; }), 0.036);
    }
    EXPECT_LT(CorrelateRanks(ListValues(timeline, 0, false), ListValues(timeline, 0, true)), 0.75);
}

TEST_F(Generators, ATablesColumnDriftsAmongItsOwnValues)
{
    std::string table = "x\n";
    for (int row = 0; row < 1000; ++row)
    {
        table += std::to_string(row * row) + "\n";
    }
    settings.resources = WriteFile("table.csv", table);
    settings.updates = 10000;
    settings.drift = 0.02;
    const Timeline timeline = Generate();
    Numbers values = ListValues(timeline, 0, false);
    double squares = 0;
    for (const Timeline::Update& update : timeline.updates)
    {
        const double row = std::sqrt(update.value.GetNumber());
        ASSERT_EQ(row, std::round(row));
        squares += std::pow(row - std::sqrt(std::exchange(values[update.item], row * row)), 2);
    }
    EXPECT_NEAR(std::sqrt(squares / 10000), 20, 0.8);
}

TEST_F(Generators, OneSidedQueriesMatchTheSelectivityOnAverage)
{
    settings.peers = 1000;
    settings.queries = 500;
    settings.attributes = 2;
    settings.queryShape = QueryShape::AtLeast;
    const Timeline timeline = Generate();
    double matches = 0;
    for (const Timeline::Lookup& lookup : timeline.lookups)
    {
        ASSERT_THAT(lookup.query.ToString(timeline.schema),
                    ::testing::MatchesRegex("a0 >= [0-9.]+ and a1 >= [0-9.]+"));
        for (const Timeline::Placement& placement : timeline.items)
        {
            matches += lookup.query.Matches(placement.item) ? 1 : 0;
        }
    }
    EXPECT_NEAR(matches / 500 / 1000, 0.1, 0.025);
}

TEST_F(Generators, APoolIsAskedWithZipfPopularity)
{
    settings.queries = 20000;
    settings.distinctQueries = 10;
    settings.querySkew = 1.5;
    const Timeline timeline = Generate();
    std::map<std::string, double> counts;
    for (const Timeline::Lookup& lookup : timeline.lookups)
    {
        ++counts[lookup.query.ToString(timeline.schema)];
    }
    ASSERT_EQ(counts.size(), 10);
    std::multiset<double, std::greater<>> byRank;
    for (const auto& [text, count] : counts)
    {
        byRank.insert(count);
    }
    int rank = 0;
    for (const double count : byRank)
    {
        const double expected = 20000 * GetZipfShare(++rank, 10, 1.5);
        EXPECT_NEAR(count, expected, 4 * std::sqrt(expected));
    }
}

TEST_F(Generators, BurstsMultiplyTheVarianceOfTheCountsByTheirSize)
{
    settings.queries = 20000;
    settings.duration = Seconds(1000);
    for (const double size : {1, 10})
    {
        settings.arrivals = {Arrivals::Kind::Bursts, size, MilliSeconds(10)};
        double squares = 0;
        for (const double count : CountQueries(Generate(), 1000))
        {
            squares += std::pow(count - 20, 2);
        }
        EXPECT_NEAR(squares / 1000 / 20, size, 0.15 * size);
    }
}

TEST_F(Generators, ADailyRhythmIsASineWaveAlsoAcrossAWarmUp)
{
    settings.queries = 24000;
    settings.duration = Days(1);
    settings.warmUp = 0.2;
    settings.arrivals = {Arrivals::Kind::Daily, 4, Days(1)};
    const Numbers counts = CountQueries(Generate(), 24);
    for (int hour = 0; hour < 24; ++hour)
    {
        const double expected = 1000 * (1 - 0.6 * std::cos(2 * M_PI * (hour + 0.5) / 24));
        EXPECT_NEAR(counts[hour], expected, 4 * std::sqrt(expected)) << hour;
    }
}

TEST_F(Generators, WhatCannotBeDrawnIsRefused)
{
    const std::string x = R"({"name": "x", "min": 0, "max": 1, )";
    const std::string y = R"(, {"name": "y", "min": 0, "max": 1, )";
    const std::vector<std::pair<std::string, std::string>> faults = {
        {x + R"("change": ["drift", 0]})", "above 0"},
        {x + R"("change": "drift"})", R"(["drift", S])"},
        {x + R"("change": "never", "changeRate": 2})", "never changes"},
        {x + R"("changeRate": -1})", "0 or more"},
        {x + R"("distribution": ["zipf", 2.5, 1]})", "whole N"},
        {x + R"("distribution": ["zipf", 50, 1]})", "one or none"},
        {x + R"("correlation": {"x": 0.5}})", "another attribute"},
        {x + R"("correlation": {"z": 0.5}})", "another attribute"},
        {x + R"("correlation": {"y": 2}})", "-1 to 1"},
        {x + R"("correlation": {"y": 0.5}})" + y + R"("correlation": {"x": 0.6}})", "twice"},
        {x + R"("correlation": {"y": 0.9}})" + y +
             R"("correlation": {"z": 0.9}}, {"name": "z", "min": 0, "max": 1})",
         "at once"}};
    for (const auto& fault : faults)
    {
        EXPECT_THAT(ErrorOf([&] { Generate(fault.first); }), HasSubstr(fault.second));
    }
}

} // namespace
} // namespace ns3::discovery::test
