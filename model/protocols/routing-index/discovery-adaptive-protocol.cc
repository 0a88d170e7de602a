// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-adaptive-protocol.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(AdaptiveProtocol);

TypeId
AdaptiveProtocol::GetTypeId()
{
    static TypeId tid = AddParts(TypeId("ns3::discovery::AdaptiveProtocol")
                                     .SetParent<RoutingIndexProtocol>()
                                     .SetGroupName("ResourceDiscovery")
                                     .AddConstructor<AdaptiveProtocol>(),
                                 true);
    return tid;
}

bool
AdaptiveProtocol::SupportsGroups() const
{
    return false;
}

} // namespace ns3::discovery
