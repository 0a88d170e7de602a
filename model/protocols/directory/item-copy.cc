// SPDX-License-Identifier: GPL-2.0-only

#include "item-copy.h"

#include "ns3/discovery-codec.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery::directory
{

namespace
{

// A tolerance travels as one byte: its exponent plus the bias, or this for any value at all.
constexpr int EXPONENT_BIAS = 128;
constexpr uint8_t UNBOUNDED = UINT8_MAX;

} // namespace

double
GetAskingCost(const Query& query)
{
    Bytes bytes;
    ByteWriter writer(bytes);
    EncodeQuery(writer, query);
    return ASKING_COST + static_cast<double>(bytes.size());
}

void
Tolerances::Set(AttributeId attribute, double width)
{
    if (width > 0)
    {
        m_codes[attribute] = static_cast<uint8_t>(
            std::clamp<double>(std::round(std::log2(width)) + EXPONENT_BIAS, 0, UNBOUNDED));
    }
    else
    {
        m_codes.erase(attribute);
    }
}

double
Tolerances::Get(AttributeId attribute) const
{
    const auto code = m_codes.find(attribute);
    return code == m_codes.end()       ? 0
           : code->second == UNBOUNDED ? HUGE_VAL
                                       : std::ldexp(1, code->second - EXPONENT_BIAS);
}

void
Tolerances::Widen(const Tolerances& others)
{
    for (const auto& [attribute, code] : others.m_codes)
    {
        m_codes[attribute] = std::max(m_codes[attribute], code);
    }
}

void
Tolerances::Encode(ByteWriter& writer) const
{
    writer.WriteVarint(m_codes.size());
    for (const auto& [attribute, code] : m_codes)
    {
        writer.WriteVarint(attribute);
        writer.WriteByte(code);
    }
}

Tolerances
Tolerances::Decode(ByteReader& reader)
{
    Tolerances tolerances;
    for (std::size_t left = reader.ReadCount(); left > 0; --left)
    {
        const AttributeId attribute = reader.ReadVarint32();
        tolerances.m_codes[attribute] = reader.ReadByte();
    }
    return tolerances;
}

bool
ItemCopy::Covers(const Item& item) const
{
    const Item::Entries& told = values.GetEntries();
    const Item::Entries& present = item.GetEntries();
    auto covers = [this](const Item::Entry& before, const Item::Entry& now) {
        const double width = tolerances.Get(before.first);
        return before.first == now.first &&
               (std::isinf(width) || before.second == now.second ||
                (now.second.IsNumber() &&
                 now.second.GetNumber() >= before.second.GetNumber() - width &&
                 now.second.GetNumber() <= before.second.GetNumber() + width));
    };
    return std::equal(told.begin(), told.end(), present.begin(), present.end(), covers);
}

bool
ItemCopy::MayMatch(const Query& query) const
{
    if (query.GetKind() != Query::Kind::Predicate)
    {
        const std::vector<Query>& operands = query.GetOperands();
        auto mayMatch = [this](const Query& operand) { return MayMatch(operand); };
        return query.GetKind() == Query::Kind::And
                   ? std::all_of(operands.begin(), operands.end(), mayMatch)
                   : std::any_of(operands.begin(), operands.end(), mayMatch);
    }
    const Predicate& test = query.GetPredicate();
    const Value* value = values.Find(test.attribute);
    const double width = tolerances.Get(test.attribute);
    if (!value || std::isinf(width))
    {
        return value != nullptr;
    }
    if (width == 0 || !value->IsNumber())
    {
        return test.Accepts(*value);
    }
    return (!test.lower || test.lower->value.GetNumber() <= value->GetNumber() + width) &&
           (!test.upper || test.upper->value.GetNumber() >= value->GetNumber() - width);
}

std::optional<Value>
ItemCopy::GetBestRank(const Selection& selection) const
{
    const Value* rank = selection.GetRank(values);
    const double width = selection.orderBy ? tolerances.Get(*selection.orderBy) : 0;
    if (!rank || std::isinf(width))
    {
        return std::nullopt;
    }
    return rank->IsNumber() ? Value(rank->GetNumber() + (selection.lowestFirst ? -width : width))
                            : *rank;
}

ItemCopy*
Change::ApplyTo(Copies& copies) const
{
    if (kind == Kind::Put)
    {
        return &(copies[{owner, id}] = copy);
    }
    if (kind != Kind::Patch)
    {
        copies.erase(copies.lower_bound({owner, kind == Kind::Clear ? 0 : id}),
                     copies.upper_bound({owner, kind == Kind::Clear ? UINT32_MAX : id}));
        return nullptr;
    }
    const auto found = copies.find({owner, id});
    if (found == copies.end())
    {
        return nullptr;
    }
    for (const auto& [attribute, value] : copy.values.GetEntries())
    {
        found->second.values.Set(attribute, value);
    }
    found->second.tolerances = copy.tolerances;
    return &found->second;
}

void
Change::Encode(ByteWriter& writer) const
{
    const bool loose = !copy.tolerances.IsExact();
    writer.WriteVarint(uint64_t{id} * 8 + (loose ? 4 : 0) + static_cast<uint8_t>(kind));
    if (kind == Kind::Put || kind == Kind::Patch)
    {
        EncodeItem(writer, copy.values);
    }
    if (loose)
    {
        copy.tolerances.Encode(writer);
        writer.WriteVarint(updates);
    }
}

Change
Change::Decode(ByteReader& reader, const PeerAddress& owner)
{
    const uint64_t tag = reader.ReadVarint(uint64_t{UINT32_MAX} * 8 + 7);
    Change change{static_cast<Kind>(tag % 4), owner, static_cast<ItemId>(tag / 8)};
    if (change.kind == Kind::Put || change.kind == Kind::Patch)
    {
        change.copy.values = DecodeItem(reader);
    }
    if ((tag & 4) != 0)
    {
        change.copy.tolerances = Tolerances::Decode(reader);
        change.updates = reader.ReadVarint32();
    }
    return change;
}

} // namespace ns3::discovery::directory
