// SPDX-License-Identifier: GPL-2.0-only

#include "random-data.h"

#include <set>

namespace ns3::discovery
{

namespace
{

/** @return a negative number, 0 or a positive one, as `a` is below, at or above `b` */
double
Compare(const Value& a, const Value& b)
{
    return a.IsNumber() ? a.GetNumber() - b.GetNumber() : a.GetText().compare(b.GetText());
}

} // namespace

RandomData::RandomData(uint32_t seed)
    : m_random(seed)
{
    for (uint32_t left = 1 + Below(Below(8) == 0 ? 12 : 4); left > 0; --left)
    {
        const auto type = static_cast<AttributeType>(Below(3));
        schema.Add({"a" + std::to_string(schema.GetN()), type, 1, 17, MakeBinning(type), ""});
        const std::vector distributions = {Distribution::Normal(9, 2),
                                           Distribution::Pareto(1, 1),
                                           Distribution::FromSample({-1, 2, 2, 2, 9, 15})};
        if (type != AttributeType::String && Below(2) == 0)
        {
            schema.SetDistribution(schema.Get(schema.GetN() - 1).name,
                                   distributions[Below(distributions.size())]);
        }
    }
}

uint32_t
RandomData::Below(std::size_t count)
{
    return m_random() % count;
}

std::vector<uint32_t>
RandomData::Sample(std::vector<uint32_t> numbers, std::size_t count)
{
    count = std::min(count, numbers.size());
    for (std::size_t i = 0; i < count; ++i)
    {
        std::swap(numbers[i], numbers[i + Below(numbers.size() - i)]);
    }
    numbers.resize(count);
    return numbers;
}

Value
RandomData::MakeValue(AttributeType type)
{
    if (type == AttributeType::String)
    {
        std::string text;
        for (uint32_t left = Below(4); left > 0; --left)
        {
            text += "ab\xff"[Below(3)];
        }
        return text;
    }
    // The domain is 1 to 17, so whole numbers lie on the edges of 2, 4, 8 or 16 equal bins.
    const double whole = static_cast<double>(Below(24)) - 3;
    return type == AttributeType::Real && Below(2) == 0 ? whole + Below(1000) / 1000.0 : whole;
}

Binning
RandomData::MakeBinning(AttributeType type)
{
    const std::vector<uint32_t> counts = {1, 2, 3, 4, 8, 16, 63, 64, 65, 200, 4096};
    const uint32_t count = counts[Below(counts.size())];
    std::vector<Value> sample(1 + Below(20));
    std::generate(sample.begin(), sample.end(), [&] { return MakeValue(type); });
    const std::set<Value> distinct(sample.begin(), sample.end());
    const uint32_t kind = Below(4);
    if (kind < 2)
    {
        return kind == 0 ? Binning::EqualDepth(sample, count)
                         : Binning::CutPoints({distinct.begin(), distinct.end()});
    }
    return type == AttributeType::String ? Binning::Hashed(count)
           : kind == 2                   ? Binning::EqualWidth(count)
                                         : Binning::Logarithmic(count);
}

Item
RandomData::MakeItem()
{
    Item item;
    for (AttributeId attribute = 0; attribute < schema.GetN(); ++attribute)
    {
        if (Below(4) > 0)
        {
            item.Set(attribute, MakeValue(schema.Get(attribute).type));
        }
    }
    return item;
}

RandomQuery
RandomData::MakePredicate()
{
    const AttributeId attribute = Below(schema.GetN());
    const AttributeSpec& spec = schema.Get(attribute);
    const AttributeType type = spec.IsNumeric() ? AttributeType::Real : spec.type;
    Value low = MakeValue(type);
    Value high = MakeValue(type);
    if (Compare(low, high) > 0)
    {
        std::swap(low, high);
    }
    auto make = [attribute](std::string text, auto test) {
        return RandomQuery{std::move(text), [=](const Item& item) {
                               return item.Find(attribute) && test(*item.Find(attribute));
                           }};
    };
    const std::string& name = spec.name;
    const std::string l = low.ToString();
    const std::string h = high.ToString();
    switch (Below(spec.IsNumeric() ? 7 : 9))
    {
    case 0:
        return make(name + " = " + l, [=](auto v) { return Compare(v, low) == 0; });
    case 1:
        return make(name + " < " + l, [=](auto v) { return Compare(v, low) < 0; });
    case 2:
        return make(l + " >= " + name, [=](auto v) { return Compare(v, low) <= 0; });
    case 3:
        return make(name + ">" + h, [=](auto v) { return Compare(v, high) > 0; });
    case 4:
        return make(name + " >= " + h, [=](auto v) { return Compare(v, high) >= 0; });
    case 5:
        return make(l + " <= " + name + " <= " + h,
                    [=](auto v) { return Compare(v, low) >= 0 && Compare(v, high) <= 0; });
    case 6:
        return make(h + " > " + name + " > " + l,
                    [=](auto v) { return Compare(v, low) > 0 && Compare(v, high) < 0; });
    default:
        return make(name + " = \"" + high.GetText() + "*\"",
                    [=](auto v) { return v.GetText().rfind(high.GetText(), 0) == 0; });
    }
}

RandomQuery
RandomData::MakeWholeDomainQuery()
{
    const AttributeId attribute = Below(schema.GetN());
    const AttributeSpec& spec = schema.Get(attribute);
    return {spec.name + (spec.IsNumeric() ? " > -1e9" : " = \"*\""),
            [attribute](const Item& item) { return item.Find(attribute) != nullptr; }};
}

RandomQuery
RandomData::MakeQuery(int depth)
{
    if (depth == 0 || Below(3) == 0)
    {
        return MakePredicate();
    }
    const RandomQuery a = MakeQuery(depth - 1);
    const RandomQuery b = MakeQuery(depth - 1);
    const bool both = Below(2) == 0;
    return {"(" + a.text + (both ? " and " : " or ") + b.text + ")", [=](const Item& item) {
                return both ? a.matches(item) && b.matches(item)
                            : a.matches(item) || b.matches(item);
            }};
}

} // namespace ns3::discovery
