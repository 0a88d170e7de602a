// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-schema-header.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery
{

namespace
{

void
EncodeValues(ByteWriter& writer, const std::vector<Value>& values)
{
    writer.WriteVarint(values.size());
    for (const Value& value : values)
    {
        EncodeValue(writer, 0, value);
    }
}

std::vector<Value>
DecodeValues(ByteReader& reader)
{
    std::vector<Value> values;
    for (std::size_t left = reader.ReadCount(); left > 0; --left)
    {
        values.push_back(DecodeValue(reader).second);
    }
    return values;
}

Value
DecodeOfKind(ByteReader& reader, bool number)
{
    Value value = DecodeValue(reader).second;
    ByteReader::Require(value.IsNumber() == number, "the wrong kind of value");
    return value;
}

void
EncodeAttribute(ByteWriter& writer, const AttributeSpec& attribute)
{
    for (const Value& value :
         std::initializer_list<Value>{attribute.name, attribute.unit, attribute.min, attribute.max})
    {
        EncodeValue(writer, 0, value);
    }
    writer.WriteByte(static_cast<uint8_t>(attribute.type));
    writer.WriteByte(static_cast<uint8_t>(attribute.binning.kind));
    writer.WriteVarint(attribute.binning.count);
    EncodeValues(writer, attribute.binning.cuts);
    const auto numbers =
        attribute.distribution ? attribute.distribution->ToNumbers() : std::vector<double>();
    EncodeValues(writer, {numbers.begin(), numbers.end()});
}

AttributeSpec
DecodeAttribute(ByteReader& reader)
{
    AttributeSpec attribute{};
    attribute.name = DecodeOfKind(reader, false).GetText();
    attribute.unit = DecodeOfKind(reader, false).GetText();
    attribute.min = DecodeOfKind(reader, true).GetNumber();
    attribute.max = DecodeOfKind(reader, true).GetNumber();
    attribute.type =
        static_cast<AttributeType>(reader.ReadVarint(static_cast<uint8_t>(AttributeType::String)));
    attribute.binning.kind =
        static_cast<Binning::Kind>(reader.ReadVarint(static_cast<uint8_t>(Binning::Kind::Hashed)));
    attribute.binning.count = reader.ReadVarint32();
    attribute.binning.cuts = DecodeValues(reader);
    std::vector<double> numbers;
    for (std::size_t left = reader.ReadCount(); left > 0; --left)
    {
        numbers.push_back(DecodeOfKind(reader, true).GetNumber());
    }
    try
    {
        attribute.distribution =
            numbers.empty() ? std::nullopt : std::optional(Distribution::FromNumbers(numbers));
    }
    catch (const InputError& error)
    {
        throw MalformedError(error.what());
    }
    return attribute;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SchemaHeader);

TypeId
SchemaHeader::GetTypeId()
{
    static TypeId tid = Register<SchemaHeader>("ns3::discovery::SchemaHeader");
    return tid;
}

TypeId
SchemaHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
SchemaHeader::Print(std::ostream& os) const
{
    os << "schema message " << static_cast<int>(kind) << ", " << size << " + " << added.size()
       << " attributes";
}

void
SchemaHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(size * 3U + static_cast<uint8_t>(kind));
    if (kind == Kind::Stamp)
    {
        writer.WriteFixed(digest, sizeof(digest));
    }
    else if (kind == Kind::Tell)
    {
        writer.WriteVarint(added.size());
        for (const AttributeSpec& attribute : added)
        {
            EncodeAttribute(writer, attribute);
        }
    }
}

void
SchemaHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not about the schema");
    const uint32_t tag = reader.ReadVarint32(Schema::MAX_ATTRIBUTES * 3 + 2);
    kind = static_cast<Kind>(tag % 3);
    size = tag / 3;
    digest = kind == Kind::Stamp ? reader.ReadFixed(sizeof(digest)) : 0;
    added.clear();
    for (uint32_t left = kind == Kind::Tell ? reader.ReadVarint32(Schema::MAX_ATTRIBUTES) : 0;
         left > 0;
         --left)
    {
        added.push_back(DecodeAttribute(reader));
    }
}

} // namespace ns3::discovery
