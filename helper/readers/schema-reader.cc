// SPDX-License-Identifier: GPL-2.0-only

#include "schema-reader.h"

#include "json-file.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

using Json = nlohmann::json;

constexpr int SCHEMA_FORMAT = 1;

void
Require(bool condition, const std::string& cause)
{
    if (!condition)
    {
        throw InputError(cause);
    }
}

template <typename T>
T
Choose(const std::string& key, const Json& value, const std::map<std::string, T>& choices)
{
    std::vector<std::string> names;
    for (const auto& [name, choice] : choices)
    {
        if (value == name)
        {
            return choice;
        }
        names.push_back(name);
    }
    throw InputError("\"" + key + "\" must be one of " + Join(names, ", "));
}

std::vector<Value>
ReadCuts(const Json& list)
{
    Require(list.is_array(), "\"cuts\" must be a list");
    std::vector<Value> cuts;
    for (const Json& cut : list)
    {
        Require(cut.is_number() || cut.is_string(), "a cut must be a number or a string");
        cuts.push_back(cut.is_number() ? Value(cut.get<double>()) : Value(cut.get<std::string>()));
    }
    return cuts;
}

void
ReadDistribution(AttributeOutline& outline, const Json& list)
{
    const std::string usage =
        R"("distribution" must be a list of a name and its numbers, such as ["normal", 5, 2])";
    Require(
        list.is_array() && list.size() >= 2 &&
            std::all_of(list.begin() + 1, list.end(), [](const Json& n) { return n.is_number(); }),
        usage);
    const auto make = Choose<Distribution (*)(double, double)>(
        "distribution",
        list[0],
        {{"uniform", &Distribution::Uniform},
         {"normal", &Distribution::Normal},
         {"lognormal", &Distribution::LogNormal},
         {"pareto", &Distribution::Pareto},
         {"zipf", nullptr},
         {"exponential", [](double mean, double) { return Distribution::Exponential(mean); }}});
    Require(list.size() == (list[0] == "exponential" ? 2 : 3), usage);
    if (make != nullptr)
    {
        outline.distribution = make(list[1], list.back());
        return;
    }
    Require(Value(list[1].get<double>()).IsInteger() && list[1] >= 1 &&
                list[1] <= Zipf::MAX_COUNT && list[2] >= 0 && list[2] <= Zipf::MAX_SKEW,
            R"(["zipf", N, S] needs a whole N from 1 to 10 million, and an S from 0 to 100)");
    outline.zipf = {list[1].get<uint32_t>(), list[2].get<double>()};
}

void
ReadChange(AttributeOutline& outline, const Json& value)
{
    const bool drifts = value.is_array() && value.size() == 2 && value[0] == "drift" &&
                        value[1].is_number() && value[1] > 0 && value[1] <= 10;
    Require(
        drifts || value == "never" || value == "redraw",
        R"("change" must be one of never, redraw and ["drift", S], with a step S above 0 and up to 10)");
    outline.change = drifts             ? ChangeRule::Drift
                     : value == "never" ? ChangeRule::Never
                                        : ChangeRule::Redraw;
    outline.drift = drifts ? value[1].get<double>() : 0;
}

void
ReadCorrelations(AttributeOutline& outline, const Json& object)
{
    const std::string usage =
        R"("correlation" must give other attributes numbers from -1 to 1, as in {"cpu": 0.6})";
    Require(object.is_object(), usage);
    for (const auto& other : object.items())
    {
        Require(other.value().is_number() && other.value() >= -1 && other.value() <= 1, usage);
        outline.correlations[other.key()] = other.value().get<double>();
    }
}

void
ReadField(AttributeOutline& outline, const std::string& key, const Json& value)
{
    if (key == "name" || key == "unit")
    {
        Require(value.is_string(), "\"" + key + "\" must be a string");
        (key == "name" ? outline.name : outline.unit) = Trim(value.get<std::string>());
    }
    else if (key == "min" || key == "max")
    {
        Require(value.is_number(), "\"" + key + "\" must be a number");
        (key == "min" ? outline.min : outline.max) = value.get<double>();
    }
    else if (key == "type")
    {
        outline.type = Choose<AttributeType>(key,
                                             value,
                                             {{"real", AttributeType::Real},
                                              {"integer", AttributeType::Integer},
                                              {"string", AttributeType::String}});
    }
    else if (key == "binning")
    {
        outline.rule = Choose<BinRule>(key,
                                       value,
                                       {{"equal-width", BinRule::EqualWidth},
                                        {"logarithmic", BinRule::Logarithmic},
                                        {"equal-depth", BinRule::EqualDepth},
                                        {"hashed", BinRule::Hashed}});
    }
    else if (key == "change")
    {
        ReadChange(outline, value);
    }
    else if (key == "changeRate")
    {
        Require(value.is_number() && value >= 0 && value <= 1e12,
                R"("changeRate" must be a number of 0 or more)");
        outline.changeRate = value.get<double>();
    }
    else if (key == "correlation")
    {
        ReadCorrelations(outline, value);
    }
    else if (key == "distribution")
    {
        ReadDistribution(outline, value);
    }
    else if (key == "bins")
    {
        Require(value.is_number() && Value(value.get<double>()).IsInteger() && value >= 1 &&
                    value <= Binning::MAX_COUNT,
                "\"bins\" must be a whole number from 1 to " + std::to_string(Binning::MAX_COUNT));
        outline.bins = value.get<uint32_t>();
    }
    else
    {
        Require(key == "cuts", "unknown key " + Quote(key));
        outline.cuts = ReadCuts(value);
    }
}

AttributeOutline
ReadOutline(const Json& object)
{
    Require(object.is_object(), "expected an object");
    AttributeOutline outline;
    for (const auto& field : object.items())
    {
        if (!field.value().is_null())
        {
            ReadField(outline, field.key(), field.value());
        }
    }
    Require(!outline.name.empty(), "it needs a \"name\"");
    Require(outline.unit.empty() || FindUnit(outline.unit), "unknown unit " + Quote(outline.unit));
    Require(!outline.cuts || (!outline.rule && !outline.bins),
            R"("cuts" goes in place of "binning" and "bins")");
    Require(outline.change != ChangeRule::Never || outline.changeRate.value_or(0) == 0,
            R"(an attribute that never changes cannot have a "changeRate")");
    return outline;
}

AttributeType
InferType(const std::vector<Value>& sample)
{
    if (!sample.empty() && !sample.front().IsNumber())
    {
        return AttributeType::String;
    }
    const bool whole = std::all_of(sample.begin(), sample.end(), std::mem_fn(&Value::IsInteger));
    return whole && !sample.empty() ? AttributeType::Integer : AttributeType::Real;
}

} // namespace

AttributeSpec
AttributeOutline::Complete(const std::vector<Value>& sample,
                           BinRule defaultRule,
                           uint32_t defaultCount) const
{
    AttributeSpec spec{name, type.value_or(InferType(sample)), 0, 0, {}, unit};
    const BinRule chosen = rule.value_or(spec.IsNumeric() ? defaultRule : BinRule::EqualDepth);
    if (spec.IsNumeric())
    {
        // Logarithmic bins start at the least positive value; the first also takes what is below.
        const bool logarithmic = chosen == BinRule::Logarithmic && !cuts;
        std::vector<double> numbers;
        for (const Value& value : sample)
        {
            if (!logarithmic || value.GetNumber() > 0)
            {
                numbers.push_back(value.GetNumber());
            }
        }
        numbers.resize(std::max<std::size_t>(numbers.size(), 1), 1);
        const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
        spec.min = min.value_or(std::min(*least, max.value_or(*least)));
        spec.max = max.value_or(std::max(*most, spec.min));
        spec.distribution = distribution;
        if (!distribution && !sample.empty())
        {
            numbers.resize(sample.size());
            std::transform(sample.begin(),
                           sample.end(),
                           numbers.begin(),
                           std::mem_fn(&Value::GetNumber));
            spec.distribution = Distribution::FromSample(std::move(numbers));
        }
    }
    Require(spec.IsNumeric() || change != ChangeRule::Drift,
            "attribute " + Quote(name) + " holds strings, which cannot drift");
    Require(spec.IsNumeric() || (!distribution && !zipf),
            "attribute " + Quote(name) + " holds strings, which have no distribution");
    const uint32_t count = bins.value_or(defaultCount);
    spec.binning = cuts                             ? Binning::CutPoints(*cuts)
                   : chosen == BinRule::EqualWidth  ? Binning::EqualWidth(count)
                   : chosen == BinRule::Logarithmic ? Binning::Logarithmic(count)
                   : chosen == BinRule::Hashed      ? Binning::Hashed(count)
                                                    : Binning::EqualDepth(sample, count);
    return spec;
}

std::vector<AttributeOutline>
ReadSchemaFile(const std::string& path)
{
    const Json document = ParseJson(path, ReadTextFile(path));
    Require(document.is_object() && document.contains("format") &&
                document["format"] == SCHEMA_FORMAT,
            path + ": expected an object with \"format\": " + std::to_string(SCHEMA_FORMAT));
    Require(document.size() == 2 && document.contains("attributes") &&
                document["attributes"].is_array() && !document["attributes"].empty(),
            path + R"(: expected a list of "attributes" beside "format", and nothing else)");
    std::vector<AttributeOutline> outlines;
    for (const Json& object : document["attributes"])
    {
        outlines.push_back(
            WithErrorContext(path + ": attribute " + std::to_string(outlines.size() + 1),
                             [&] { return ReadOutline(object); }));
    }
    return outlines;
}

} // namespace ns3::discovery
