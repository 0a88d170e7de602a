// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-protocol-registry.h"

#include "ns3/discovery-flood-protocol.h"

namespace ns3::discovery
{

namespace
{

const ProtocolRegistration g_flood = [] {
    ProtocolEntry entry{"flood",
                        FloodProtocol::GetTypeId(),
                        "Flooding of a random graph, as in Gnutella",
                        LinkInRandomGraph()};
    entry.options = {{"floodMergeReplies", "ns3::discovery::FloodProtocol::MergeReplies"}};
    entry.setUp = [](ProtocolRow& row) { row.MarkIdle("publishEvery"); };
    entry.survivesChurn = true;
    entry.color = "#e69f00";
    entry.place = 5;
    return entry;
}();

} // namespace

} // namespace ns3::discovery
