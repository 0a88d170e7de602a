// SPDX-License-Identifier: GPL-2.0-only

#include "link-options.h"

#include "ns3/discovery-baseline-helpers.h"
#include "ns3/discovery-central-protocol.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

void
SetUpServer(ProtocolRow& row)
{
    CentralHelper helper;
    helper.SetConverged(row.Create<IndexedLinks>()->converged);
    row.setup.link = [helper](const PeerSet& peers, int64_t /* stream */) {
        helper.Install(peers);
    };
    row.setup.keepOrder = true; // the first peer is the first that churn spares
    if (const std::vector<double> times = ListMessageTimes(row);
        !times.empty() && *std::min_element(times.begin(), times.end()) < times.front())
    {
        row.Note(row.setup.name + " has its server on peer 0, and other hosts are faster; put the "
                                  "strongest class first in `hosts`");
    }
}

const ProtocolRegistration g_central = [] {
    ProtocolEntry entry{"central",
                        CentralProtocol::GetTypeId(),
                        "One server with a copy of every item",
                        {&SetUpServer, {IndexedLinks::GetOption()}}};
    entry.survivesChurn = true;
    entry.color = "#555555";
    entry.place = 6;
    return entry;
}();

} // namespace

} // namespace ns3::discovery
