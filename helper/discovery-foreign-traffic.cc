// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-foreign-traffic.h"

#include "discovery-peer-helper.h"
#include "model/measure/foreign-meter.h"

#include "ns3/uinteger.h"

namespace ns3::discovery
{

void
CountForeignTraffic(const ApplicationContainer& peers, uint16_t port)
{
    const auto all = PeerHelper::GetPeers(peers);
    for (const auto& peer : all)
    {
        UintegerValue own;
        peer->GetAttribute("Port", own);
        if (own.Get() == port)
        {
            throw InputError("port " + std::to_string(port) +
                             " is the peers' own, and is counted anyway");
        }
    }
    ForeignMeter::Install(all, port);
}

} // namespace ns3::discovery
