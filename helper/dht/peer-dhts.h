// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_DHTS_H
#define DISCOVERY_PEER_DHTS_H

#include "ns3/discovery-key-protocol.h"
#include "ns3/discovery-peer-helper.h"

namespace ns3::discovery
{

/** @return the DHTs of peers that are in no overlay yet, or null for those on other ranks; throws
 * InputError */
template <typename Dht>
std::vector<Dht*>
GetDhts(const PeerSet& peers)
{
    std::vector<Dht*> dhts;
    for (const KeyProtocol* protocol : PeerHelper::GetProtocols<KeyProtocol>(peers))
    {
        dhts.push_back(protocol ? dynamic_cast<Dht*>(PeekPointer(protocol->GetDht())) : nullptr);
        if (protocol != nullptr && dhts.back() == nullptr)
        {
            throw InputError("these peers need " + Dht::GetTypeId().GetName() +
                             " as their DHT; give their PeerHelper to DhtHelper::Configure()");
        }
    }
    return dhts;
}

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_DHTS_H
