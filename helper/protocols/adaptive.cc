// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"

#include "ns3/discovery-adaptive-protocol.h"

namespace ns3::discovery
{

namespace
{

const ProtocolRegistration g_adaptive = [] {
    ProtocolEntry entry = MakeRoutingIndexEntry(
        "adaptive",
        AdaptiveProtocol::GetTypeId(),
        "The tree with a joint index, direct replies, and only the updates that pay",
        LinkInTree());
    entry.color = "#0072b2";
    entry.place = 7;
    return entry;
}();

} // namespace

} // namespace ns3::discovery
