// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-index-update-header.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(IndexUpdateHeader);

namespace
{

/** An empty list of set bins, which EncodeBitmap() never writes. */
constexpr uint8_t FULL_FIELD = 1;

/** Above whatever it begins with. */
constexpr uint32_t FIRST_WORD = 2048;

} // namespace

TypeId
IndexUpdateHeader::GetTypeId()
{
    static TypeId tid = Register<IndexUpdateHeader>("ns3::discovery::IndexUpdateHeader");
    return tid;
}

TypeId
IndexUpdateHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
IndexUpdateHeader::Print(std::ostream& os) const
{
    os << "update " << update.version << ", " << update.entries.size() << " entries";
}

void
IndexUpdateHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(update.version);
    writer.WriteVarint(update.entries.size());
    for (const auto& [plane, field, bins, full, word] : update.entries)
    {
        writer.WriteVarint(field * 2U + static_cast<uint8_t>(plane));
        if (word)
        {
            writer.WriteVarint(FIRST_WORD + *word);
        }
        if (full)
        {
            writer.WriteByte(FULL_FIELD);
        }
        else
        {
            EncodeBitmap(writer, bins);
        }
    }
}

void
IndexUpdateHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not an update");
    update.version = reader.ReadVarint32();
    update.entries.clear();
    for (std::size_t count = reader.ReadCount(); count > 0; --count)
    {
        const uint32_t tag = reader.ReadVarint32(IndexLayout::MAX_FIELDS * 2 - 1);
        std::optional<uint8_t> word;
        if (ByteReader(reader).ReadVarint() >= FIRST_WORD)
        {
            word = reader.ReadVarint(FIRST_WORD + Bitmap::CountWords(Binning::MAX_COUNT) - 1) -
                   FIRST_WORD;
        }
        const bool full = !word && reader.PeekByte() == FULL_FIELD;
        update.entries.push_back({static_cast<IndexPlane>(tag % 2),
                                  static_cast<FieldId>(tag / 2),
                                  DecodeBitmap(reader),
                                  full,
                                  word});
    }
}

NS_OBJECT_ENSURE_REGISTERED(IndexMuteHeader);

TypeId
IndexMuteHeader::GetTypeId()
{
    static TypeId tid = Register<IndexMuteHeader>("ns3::discovery::IndexMuteHeader");
    return tid;
}

TypeId
IndexMuteHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
IndexMuteHeader::Print(std::ostream& os) const
{
    os << "mute " << fields.size() << " fields";
}

void
IndexMuteHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    EncodeRising(writer, fields);
}

void
IndexMuteHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not a request to mute");
    fields = DecodeRising(reader);
}

NS_OBJECT_ENSURE_REGISTERED(CountUpdateHeader);

TypeId
CountUpdateHeader::GetTypeId()
{
    static TypeId tid = Register<CountUpdateHeader>("ns3::discovery::CountUpdateHeader");
    return tid;
}

TypeId
CountUpdateHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
CountUpdateHeader::Print(std::ostream& os) const
{
    os << "counts " << update.version << ", " << update.entries.size() << " entries";
}

void
CountUpdateHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(update.version);
    writer.WriteVarint(update.entries.size());
    for (const auto& [counter, count] : update.entries)
    {
        writer.WriteVarint(counter);
        writer.WriteVarint(count.low);
        writer.WriteVarint(count.high - count.low);
    }
}

void
CountUpdateHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not an update of counts");
    update.version = reader.ReadVarint32();
    update.entries.clear();
    for (std::size_t left = reader.ReadCount(); left > 0; --left)
    {
        const uint32_t counter = reader.ReadVarint32();
        const uint64_t low = reader.ReadVarint32();
        update.entries.emplace_back(counter, CountRange{low, low + reader.ReadVarint32()});
    }
}

} // namespace ns3::discovery
