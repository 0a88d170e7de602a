// SPDX-License-Identifier: GPL-2.0-only

// Any text must parse or be refused, and a query must survive both of its other forms.

#include "ns3/discovery-codec.h"
#include "ns3/discovery-query-parser.h"

#include <cstdlib>

using namespace ns3::discovery;

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    static const Schema schema = Schema()
                                     .AddReal("x", 0, 1)
                                     .AddReal("cpu", 0, 5000, Binning::EqualWidth(), "MHz")
                                     .AddInteger("n", -5, 1 << 20)
                                     .AddString("os")
                                     .AddString("odd `name`");
    Query query;
    try
    {
        query = ParseQuery({reinterpret_cast<const char*>(data), size}, schema);
    }
    catch (const QueryError&)
    {
        return 0;
    }
    const std::string text = query.ToString(schema);
    Bytes bytes;
    ByteWriter writer(bytes);
    EncodeQuery(writer, query);
    ByteReader reader(bytes);
    Bytes again;
    ByteWriter againWriter(again);
    EncodeQuery(againWriter, DecodeQuery(reader));
    if (ParseQuery(text, schema).ToString(schema) != text || again != bytes ||
        reader.GetRemaining() > 0)
    {
        std::abort();
    }
    return 0;
}
