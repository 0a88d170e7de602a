// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CODEC_H
#define DISCOVERY_CODEC_H

#include "discovery-bytes.h"

#include "ns3/discovery-bitmap.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-query.h"

namespace ns3::discovery
{

/**
 * @file
 * The encoding of data that all protocols share. It can be read without the schema. Every decoder
 * throws MalformedError.
 */

/** Writes a value with its attribute, which shares a varint with the value's kind. */
void EncodeValue(ByteWriter& writer, AttributeId attribute, const Value& value);

/** @return what EncodeValue() wrote */
Item::Entry DecodeValue(ByteReader& reader);

void EncodeItem(ByteWriter& writer, const Item& item); ///< Writes an item's values.
Item DecodeItem(ByteReader& reader);                   ///< @return what EncodeItem() wrote

void EncodeQuery(ByteWriter& writer, const Query& query); ///< Writes a query.
Query DecodeQuery(ByteReader& reader);                    ///< @return what EncodeQuery() wrote

/** Writes one attribute's bins, as bytes or as a list of the set ones, whichever is shorter. */
void EncodeBitmap(ByteWriter& writer, const Bitmap& bins);

/** @return what EncodeBitmap() wrote, without trailing empty words */
Bitmap DecodeBitmap(ByteReader& reader);

/** Writes numbers that rise strictly, as the gaps between them. */
void EncodeRising(ByteWriter& writer, const std::vector<uint32_t>& numbers);

/** @return what EncodeRising() wrote */
std::vector<uint32_t> DecodeRising(ByteReader& reader);

/** Throws MalformedError unless received data, which has a Check() method, suits the schema. */
template <typename Data>
void
CheckReceived(const Data& data, const Schema& schema)
{
    try
    {
        data.Check(schema);
    }
    catch (const InputError& error)
    {
        throw MalformedError(error.what());
    }
}

/** @return a whole message that suits the schema; throws MalformedError */
template <typename Message>
Message
DecodeChecked(ByteReader bytes, const Schema& schema)
{
    Message message;
    message.DecodeWhole(bytes);
    CheckReceived(message, schema);
    return message;
}

} // namespace ns3::discovery

#endif // DISCOVERY_CODEC_H
