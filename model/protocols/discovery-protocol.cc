// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-protocol.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(DiscoveryProtocol);

TypeId
DiscoveryProtocol::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::DiscoveryProtocol")
                            .SetParent<Object>()
                            .SetGroupName("ResourceDiscovery");
    return tid;
}

void
DiscoveryProtocol::Attach(PeerContext* peer)
{
    m_peer = peer;
}

bool
DiscoveryProtocol::UsesBitmapIndex() const
{
    return false;
}

int64_t
DiscoveryProtocol::AssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::discovery
