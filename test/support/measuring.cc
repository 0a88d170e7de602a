// SPDX-License-Identifier: GPL-2.0-only

#include "measuring.h"

#include "mock-network.h"

#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-workload-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <gtest/gtest.h>

namespace ns3::discovery::test
{

RunSummary
MeasureOnMock(const ProtocolSetup& setup, WorkloadSettings settings, int runs)
{
    settings.duration = Days(100);
    WorkloadHelper workload(settings);
    workload.AssignStreams(0);
    RunRecords all;
    for (int run = 0; run < runs; ++run)
    {
        const Timeline timeline = workload.Generate();
        PeerHelper helper = setup.MakeHelper(timeline.schema);
        helper.SetAttribute("Port", UintegerValue(4700 + run)); // varies hashed ids
        MockNetwork network;
        const ApplicationContainer peers = network.Install(helper, settings.peers);
        TimelinePlayer player(timeline, peers);
        setup.link(peers, 100 + run);
        const RunRecords records = player.Run();
        for (const QueryRecord& query : records.queries)
        {
            all.queries.Add(query);
        }
        for (const PeerRecord& peer : records.peers)
        {
            all.peers.Add(peer);
        }
        all.updates += records.updates;
        all.updateSpanTotal += records.updateSpanTotal;
        all.usesBitmapIndex = records.usesBitmapIndex;
    }
    return RunSummary::Of(all);
}

void
ExpectNear(const std::string& name, const Figure& measured, double expected, double tolerance)
{
    std::cout << name << ": measured " << measured.value() << ", expected " << expected << '\n';
    EXPECT_NEAR(measured.value(), expected, tolerance) << name;
}

} // namespace ns3::discovery::test
