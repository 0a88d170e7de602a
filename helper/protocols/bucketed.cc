// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"
#include "model/protocols/bucketed/bucketed-protocol.h"

namespace ns3::discovery
{

namespace
{

const ProtocolRegistration g_bucketed = [] {
    ProtocolEntry entry = MakeKeyIndexEntry("bucketed",
                                            BucketedProtocol::GetTypeId(),
                                            "One key for each bin of each attribute, on any DHT");
    entry.color = "#8c6d31";
    return entry;
}();

} // namespace

} // namespace ns3::discovery
