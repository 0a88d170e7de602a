// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-codec.h"

#include <cmath>
#include <cstring>

namespace ns3::discovery
{

namespace
{

enum ValueKind : uint8_t
{
    WHOLE,
    REAL,
    TEXT
};

/** The first byte of a query node: one of these, or the shapes of a range's two ends. */
enum NodeCode : uint8_t
{
    AND = 0x10,
    OR,
    EQUALS,
    PREFIX,
    SELECTION // before a whole query
};

enum BoundShape : uint8_t
{
    OPEN,
    INCLUSIVE,
    EXCLUSIVE
};

BoundShape
GetShape(const std::optional<Bound>& bound)
{
    return !bound ? OPEN : bound->inclusive ? INCLUSIVE : EXCLUSIVE;
}

void
EncodePredicate(ByteWriter& writer, const Predicate& predicate)
{
    const bool single = predicate.prefix || predicate.IsEquality();
    if (single)
    {
        writer.WriteByte(predicate.prefix ? PREFIX : EQUALS);
    }
    else
    {
        writer.WriteByte(GetShape(predicate.lower) * 4 + GetShape(predicate.upper));
    }
    if (predicate.lower)
    {
        EncodeValue(writer, predicate.attribute, predicate.lower->value);
    }
    if (predicate.upper && !single)
    {
        EncodeValue(writer, predicate.attribute, predicate.upper->value);
    }
}

Predicate
DecodePredicate(ByteReader& reader, uint8_t code)
{
    const bool single = code == EQUALS || code == PREFIX;
    const int lower = single ? INCLUSIVE : code / 4;
    const int upper = single ? OPEN : code % 4;
    ByteReader::Require(code != 0 && lower <= EXCLUSIVE && upper <= EXCLUSIVE,
                        "unknown kind of predicate");
    Predicate predicate;
    predicate.prefix = code == PREFIX;
    if (lower != OPEN)
    {
        auto [attribute, value] = DecodeValue(reader);
        predicate.attribute = attribute;
        predicate.lower = Bound{std::move(value), lower == INCLUSIVE};
    }
    if (upper != OPEN)
    {
        auto [attribute, value] = DecodeValue(reader);
        ByteReader::Require(lower == OPEN || attribute == predicate.attribute,
                            "a range spans two attributes");
        predicate.attribute = attribute;
        predicate.upper = Bound{std::move(value), upper == INCLUSIVE};
    }
    if (code == EQUALS)
    {
        predicate.upper = predicate.lower;
    }
    return predicate;
}

Query
DecodeNode(ByteReader& reader, uint32_t depth)
{
    const uint8_t code = reader.ReadByte();
    if (code != AND && code != OR)
    {
        return Query(DecodePredicate(reader, code));
    }
    ByteReader::Require(depth < Query::MAX_DEPTH, "a query nests too deep");
    const std::size_t count = reader.ReadCount();
    ByteReader::Require(count >= 2, "too few operands");
    std::vector<Query> operands;
    while (operands.size() < count)
    {
        operands.push_back(DecodeNode(reader, depth + 1));
    }
    return Query::Combine(code == AND ? Query::Kind::And : Query::Kind::Or, std::move(operands));
}

void
EncodeGaps(ByteWriter& writer, const std::vector<uint32_t>& numbers)
{
    uint32_t least = 0;
    for (uint32_t number : numbers)
    {
        writer.WriteVarint(number - least);
        least = number + 1;
    }
}

std::vector<uint32_t>
DecodeGaps(ByteReader& reader, std::size_t count, uint32_t max)
{
    std::vector<uint32_t> numbers;
    for (uint64_t least = 0; numbers.size() < count; least = uint64_t{numbers.back()} + 1)
    {
        ByteReader::Require(least <= max, "a number is out of range");
        numbers.push_back(least + reader.ReadVarint(max - least));
    }
    return numbers;
}

} // namespace

void
EncodeValue(ByteWriter& writer, AttributeId attribute, const Value& value)
{
    const ValueKind kind = value.IsInteger() ? WHOLE : value.IsNumber() ? REAL : TEXT;
    writer.WriteVarint(attribute * 4U + kind);
    if (kind == WHOLE)
    {
        const auto whole = static_cast<int64_t>(value.GetNumber());
        writer.WriteVarint(whole < 0 ? -whole * 2 - 1 : whole * 2);
    }
    else if (kind == REAL)
    {
        const double number = value.GetNumber();
        uint64_t bits = 0;
        std::memcpy(&bits, &number, sizeof(bits));
        writer.WriteFixed(bits, sizeof(bits));
    }
    else
    {
        const std::string& text = value.GetText();
        writer.WriteVarint(text.size());
        writer.WriteBytes(reinterpret_cast<const uint8_t*>(text.data()), text.size());
    }
}

Item::Entry
DecodeValue(ByteReader& reader)
{
    const uint32_t tag = reader.ReadVarint32(Schema::MAX_ATTRIBUTES * 4 - 1);
    const auto attribute = static_cast<AttributeId>(tag / 4);
    if (tag % 4 == WHOLE)
    {
        const auto zigzag = static_cast<int64_t>(reader.ReadVarint(uint64_t{1} << 54));
        return {attribute, zigzag % 2 == 0 ? zigzag / 2 : -(zigzag + 1) / 2};
    }
    if (tag % 4 == REAL)
    {
        const uint64_t bits = reader.ReadFixed(sizeof(bits));
        double number = 0;
        std::memcpy(&number, &bits, sizeof(bits));
        ByteReader::Require(std::isfinite(number), "a number is not finite");
        return {attribute, number};
    }
    ByteReader::Require(tag % 4 == TEXT, "unknown kind of value");
    const std::size_t size = reader.ReadCount();
    return {attribute, std::string(reinterpret_cast<const char*>(reader.ReadBytes(size)), size)};
}

void
EncodeItem(ByteWriter& writer, const Item& item)
{
    writer.WriteVarint(item.GetEntries().size());
    for (const auto& [attribute, value] : item.GetEntries())
    {
        EncodeValue(writer, attribute, value);
    }
}

Item
DecodeItem(ByteReader& reader)
{
    Item item;
    for (std::size_t count = reader.ReadCount(); count > 0; --count)
    {
        auto [attribute, value] = DecodeValue(reader);
        ByteReader::Require(item.GetEntries().empty() || item.GetEntries().back().first < attribute,
                            "attributes out of order");
        item.Set(attribute, std::move(value));
    }
    return item;
}

void
EncodeQuery(ByteWriter& writer, const Query& query)
{
    if (const Selection& selection = query.GetSelection(); !selection.IsPlain())
    {
        writer.WriteByte(SELECTION);
        writer.WriteVarint(selection.limit);
        writer.WriteVarint(
            selection.orderBy ? *selection.orderBy * 2U + (selection.lowestFirst ? 2 : 1) : 0);
    }
    if (query.GetKind() == Query::Kind::Predicate)
    {
        EncodePredicate(writer, query.GetPredicate());
        return;
    }
    writer.WriteByte(query.GetKind() == Query::Kind::And ? AND : OR);
    writer.WriteVarint(query.GetOperands().size());
    for (const Query& operand : query.GetOperands())
    {
        EncodeQuery(writer, operand);
    }
}

Query
DecodeQuery(ByteReader& reader)
{
    if (reader.PeekByte() != SELECTION)
    {
        return DecodeNode(reader, 0);
    }
    reader.ReadByte();
    Selection selection = Selection::Any(reader.ReadVarint32());
    if (const uint32_t order = reader.ReadVarint32(Schema::MAX_ATTRIBUTES * 2); order > 0)
    {
        selection.orderBy = (order - 1) / 2;
        selection.lowestFirst = order % 2 == 0;
    }
    return DecodeNode(reader, 0).Select(selection);
}

void
EncodeBitmap(ByteWriter& writer, const Bitmap& bins)
{
    const uint32_t size = (bins.GetExtent() + 7) / 8;
    const uint32_t count = bins.Count();
    if (count < size) // or else the gaps cannot be shorter
    {
        Bytes gaps;
        ByteWriter gapWriter(gaps);
        EncodeGaps(gapWriter, bins.GetSetBits());
        if (gaps.size() < size)
        {
            writer.WriteVarint(count * 2 + 1);
            writer.WriteBytes(gaps.data(), gaps.size());
            return;
        }
    }
    writer.WriteVarint(uint64_t{size} * 2);
    for (uint32_t i = 0; i < size; ++i)
    {
        writer.WriteByte(static_cast<uint8_t>(bins.GetWords()[i / 8] >> (i % 8 * 8)));
    }
}

Bitmap
DecodeBitmap(ByteReader& reader)
{
    const uint32_t tag = reader.ReadVarint32(Binning::MAX_COUNT / 8 * 2);
    const uint32_t count = tag / 2;
    if (tag % 2 == 1)
    {
        const auto set = DecodeGaps(reader, count, Binning::MAX_COUNT - 1);
        Bitmap bins(set.empty() ? 0 : set.back() + 1);
        for (uint32_t bit : set)
        {
            bins.Set(bit);
        }
        return bins;
    }
    Bitmap bins(count * 8);
    for (uint32_t i = 0; i < count; ++i)
    {
        bins.GetWords()[i / 8] |= uint64_t{reader.ReadByte()} << (i % 8 * 8);
    }
    return bins;
}

void
EncodeRising(ByteWriter& writer, const std::vector<uint32_t>& numbers)
{
    writer.WriteVarint(numbers.size());
    EncodeGaps(writer, numbers);
}

std::vector<uint32_t>
DecodeRising(ByteReader& reader)
{
    return DecodeGaps(reader, reader.ReadCount(), UINT32_MAX);
}

} // namespace ns3::discovery
