// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"
#include "memory-check.h"
#include "model/protocols/bucketed/bucketed-protocol.h"

#include "ns3/discovery-codec.h"

namespace ns3::discovery
{

namespace
{

const ProtocolRegistration g_bucketed = [] {
    ProtocolEntry entry = MakeKeyIndexEntry("bucketed",
                                            BucketedProtocol::GetTypeId(),
                                            "One key for each bin of each attribute, on any DHT");
    entry.setUp = [](ProtocolRow& row) {
        // While all are published at once, each copy lies in about four buffers.
        constexpr std::size_t PLACES = 3;
        Bytes bytes;
        RequireMemoryForCopies(row, [&bytes](const Item& item) {
            bytes.clear();
            ByteWriter writer(bytes);
            EncodeItem(writer, item);
            return PLACES * bytes.size();
        });
    };
    entry.color = "#8c6d31";
    return entry;
}();

} // namespace

} // namespace ns3::discovery
