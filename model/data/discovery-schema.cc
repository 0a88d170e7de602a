// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-schema.h"

#include "discovery-error.h"
#include "heading.h"
#include "text.h"
#include "units.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::discovery
{

namespace
{

void
CheckBinCount(std::size_t count)
{
    if (count < 1 || count > Binning::MAX_COUNT)
    {
        throw InputError("an attribute has 1 to " + std::to_string(Binning::MAX_COUNT) +
                         " bins, not " + std::to_string(count));
    }
}

void
CheckBinning(const AttributeSpec& attribute)
{
    const Binning& binning = attribute.binning;
    const std::string subject = "attribute " + Quote(attribute.name) + ": ";
    CheckBinCount(binning.count);
    if (binning.kind == Binning::Kind::CutPoints)
    {
        for (std::size_t i = 0; i < binning.cuts.size(); ++i)
        {
            attribute.CheckComparable(binning.cuts[i]);
            if (i > 0 && !(binning.cuts[i - 1] < binning.cuts[i]))
            {
                throw InputError(subject + "its cut points must rise");
            }
        }
        if (binning.count != binning.cuts.size() + 1)
        {
            throw InputError(subject + "n cut points make n + 1 bins");
        }
    }
    else if ((binning.kind == Binning::Kind::Hashed) == attribute.IsNumeric())
    {
        throw InputError(subject + "hashed bins are for strings, equal-width and logarithmic "
                                   "ones for numbers");
    }
    else if (binning.kind == Binning::Kind::Logarithmic && attribute.min <= 0)
    {
        throw InputError(subject + "logarithmic bins need a domain above 0");
    }
}

std::vector<std::string>
GetNames(const std::vector<AttributeSpec>& attributes)
{
    std::vector<std::string> names;
    names.reserve(attributes.size());
    for (const auto& attribute : attributes)
    {
        names.push_back(attribute.name);
    }
    return names;
}

} // namespace

Binning
Binning::EqualWidth(uint32_t count)
{
    return {Kind::EqualWidth, count, {}};
}

Binning
Binning::Logarithmic(uint32_t count)
{
    return {Kind::Logarithmic, count, {}};
}

Binning
Binning::EqualDepth(std::vector<Value> sample, uint32_t count)
{
    CheckBinCount(count);
    if (std::any_of(sample.begin(), sample.end(), [](const Value& value) {
            return value.IsNumber() && std::isnan(value.GetNumber());
        }))
    {
        throw InputError("a sample for bins cannot hold NaN");
    }
    std::sort(sample.begin(), sample.end());
    std::vector<std::size_t> starts; // of the runs of equal values, which no cut can part
    for (std::size_t i = 0; i < sample.size(); ++i)
    {
        if (i == 0 || sample[i - 1] != sample[i])
        {
            starts.push_back(i);
        }
    }
    std::vector<Value> cuts;
    std::size_t binStart = 0;
    for (std::size_t run = 1; run < starts.size() && cuts.size() + 1 < count; ++run)
    {
        const std::size_t binsLeft = count - cuts.size();
        const bool full = (starts[run] - binStart) * binsLeft >= sample.size() - binStart;
        const bool enoughForOneEach = starts.size() - run < binsLeft;
        if (full || enoughForOneEach)
        {
            binStart = starts[run];
            cuts.push_back(sample[binStart]);
        }
    }
    return CutPoints(std::move(cuts));
}

Binning
Binning::CutPoints(std::vector<Value> cuts)
{
    const auto count = static_cast<uint32_t>(cuts.size() + 1);
    return {Kind::CutPoints, count, std::move(cuts)};
}

Binning
Binning::Hashed(uint32_t count)
{
    return {Kind::Hashed, count, {}};
}

void
AttributeSpec::CheckComparable(const Value& value) const
{
    if (value.IsNumber() != IsNumeric() || (IsNumeric() && !std::isfinite(value.GetNumber())))
    {
        throw InputError("attribute " + Quote(name) + " holds " +
                         (IsNumeric() ? "numbers" : "strings") + ", and " + value.ToString() +
                         " is not one");
    }
}

void
AttributeSpec::CheckStorable(const Value& value) const
{
    CheckComparable(value);
    if (type == AttributeType::Integer && !value.IsInteger())
    {
        throw InputError("attribute " + Quote(name) + " holds whole numbers up to 2^53, and " +
                         value.ToString() + " is not one");
    }
}

Schema&
Schema::Add(AttributeSpec attribute)
{
    const std::string subject = "attribute " + Quote(attribute.name) + ": ";
    if (attribute.name.empty())
    {
        throw InputError("an attribute needs a name");
    }
    if (m_attributes.size() == MAX_ATTRIBUTES)
    {
        throw InputError("a schema has at most " + std::to_string(MAX_ATTRIBUTES) + " attributes");
    }
    if (std::any_of(m_attributes.begin(), m_attributes.end(), [&](const auto& other) {
            return other.name == attribute.name;
        }))
    {
        throw InputError(subject + "the name is used twice");
    }
    if (!std::isfinite(attribute.max - attribute.min) || attribute.min > attribute.max)
    {
        throw InputError(subject + "its domain must be finite, with min at most max");
    }
    if (!attribute.unit.empty() && !FindUnit(attribute.unit))
    {
        throw InputError(subject + "unknown unit " + Quote(attribute.unit));
    }
    if (attribute.distribution && !attribute.IsNumeric())
    {
        throw InputError(subject + "only numbers have a distribution");
    }
    CheckBinning(attribute);
    m_attributes.push_back(std::move(attribute));
    return *this;
}

Schema&
Schema::AddReal(std::string name, double min, double max, Binning binning, std::string unit)
{
    return Add(
        {std::move(name), AttributeType::Real, min, max, std::move(binning), std::move(unit)});
}

Schema&
Schema::AddInteger(std::string name, int64_t min, int64_t max, Binning binning, std::string unit)
{
    return Add({std::move(name),
                AttributeType::Integer,
                static_cast<double>(min),
                static_cast<double>(max),
                std::move(binning),
                std::move(unit)});
}

Schema&
Schema::AddString(std::string name, Binning binning)
{
    return Add({std::move(name), AttributeType::String, 0, 0, std::move(binning), ""});
}

Schema&
Schema::SetDistribution(std::string_view name, Distribution distribution)
{
    AttributeSpec& attribute = m_attributes[GetId(name)];
    if (!attribute.IsNumeric())
    {
        throw InputError("attribute " + Quote(name) + " holds strings, which have no distribution");
    }
    attribute.distribution = std::move(distribution);
    return *this;
}

Schema
Schema::GetFirst(AttributeId count) const
{
    Schema first;
    first.m_attributes.assign(m_attributes.begin(), m_attributes.begin() + std::min(count, GetN()));
    return first;
}

const AttributeSpec&
Schema::Get(AttributeId id) const
{
    if (id >= m_attributes.size())
    {
        throw InputError("the schema has no attribute number " + std::to_string(id));
    }
    return m_attributes[id];
}

std::optional<AttributeId>
Schema::Find(std::string_view name) const
{
    const auto found = FindName(GetNames(m_attributes), name);
    return found ? std::optional(static_cast<AttributeId>(*found)) : std::nullopt;
}

AttributeId
Schema::GetId(std::string_view name) const
{
    if (auto id = Find(name))
    {
        return *id;
    }
    throw InputError("unknown attribute " + Quote(name) + "; the schema has " +
                     Join(GetNames(m_attributes), ", "));
}

std::vector<AttributeId>
Schema::GetIds(const std::string& names, std::size_t few) const
{
    std::vector<AttributeId> ids;
    while (names.empty() && ids.size() < std::min(m_attributes.size(), few))
    {
        ids.push_back(ids.size());
    }
    std::string name; // it may have commas of its own
    for (std::string_view piece :
         names.empty() ? std::vector<std::string_view>() : Split(names, ','))
    {
        name.append(name.empty() ? "" : ",").append(piece);
        if (const auto attribute = Find(Trim(name)))
        {
            ids.push_back(*attribute);
            name.clear();
        }
    }
    if (!name.empty())
    {
        GetId(Trim(Split(name, ',').front()));
    }
    return ids;
}

bool
Schema::operator==(const Schema& other) const
{
    auto key = [](const AttributeSpec& a) {
        return std::tie(a.name,
                        a.type,
                        a.min,
                        a.max,
                        a.unit,
                        a.binning.kind,
                        a.binning.count,
                        a.binning.cuts,
                        a.distribution);
    };
    return std::equal(m_attributes.begin(),
                      m_attributes.end(),
                      other.m_attributes.begin(),
                      other.m_attributes.end(),
                      [&key](const auto& a, const auto& b) { return key(a) == key(b); });
}

namespace
{

/** So that `power` names `Power (kW)`. */
bool
IsNameWithUnit(std::string_view name, std::string_view bare)
{
    const Heading heading(name);
    return heading.bracketed && !heading.unit.empty() && FoldName(heading.name) == FoldName(bare);
}

} // namespace

std::optional<std::size_t>
FindName(const std::vector<std::string>& names, std::string_view name)
{
    using Likeness = bool (*)(std::string_view, std::string_view);
    static const Likeness likenesses[] = {[](auto a, auto b) { return a == b; },
                                          [](auto a, auto b) { return ToLower(a) == ToLower(b); },
                                          [](auto a, auto b) { return FoldName(a) == FoldName(b); },
                                          IsNameWithUnit};
    for (const Likeness likeness : likenesses)
    {
        auto alike = [&](const std::string& other) { return likeness(other, name); };
        if (std::count_if(names.begin(), names.end(), alike) == 1)
        {
            return std::find_if(names.begin(), names.end(), alike) - names.begin();
        }
    }
    return std::nullopt;
}

} // namespace ns3::discovery
