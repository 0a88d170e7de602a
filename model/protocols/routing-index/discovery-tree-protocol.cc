// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-tree-protocol.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(TreeProtocol);

TypeId
TreeProtocol::GetTypeId()
{
    static TypeId tid = AddParts(TypeId("ns3::discovery::TreeProtocol")
                                     .SetParent<RoutingIndexProtocol>()
                                     .SetGroupName("ResourceDiscovery")
                                     .AddConstructor<TreeProtocol>(),
                                 false);
    return tid;
}

bool
TreeProtocol::SupportsGroups() const
{
    return false;
}

} // namespace ns3::discovery
