// SPDX-License-Identifier: GPL-2.0-only

// Runs several protocols on one workload and one network, as discovery-sim does.

#include "ns3/core-module.h"
#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    ScenarioSettings settings;
    settings.workload.peers = 200;
    settings.workload.selectivity = 0.05;
    settings.underlay = UnderlayKind::Fast;
    settings.loss = 0.01;

    const Scenario scenario(settings);
    for (const char* row : {"tree", "tree:replies=direct", "central"})
    {
        const RunSummary summary = scenario.Run(scenario.GetProtocol(row)).summary;
        std::cout << row << ": median latency " << summary.latencyMs.p50.value_or(NAN) << " ms\n";
    }
    return 0;
}
