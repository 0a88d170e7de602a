// SPDX-License-Identifier: GPL-2.0-only

// Runs the module's indexes on a DHT from elsewhere, under the name "ring". It takes
// discovery-sim's flags:
//
//   discovery-own-dht --selfTest --dht=ring --peers=50
//   discovery-own-dht --upkeep --peers=50 --protocol=bucketed:dht=ring,bucketed,maan
//
// With --check it runs the conformance check instead.

#include "foreign-dht.h"

#include "ns3/resource-discovery-module.h"

#include <cstring>
#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

class RingAdapter : public LookupAdapter
{
    void Start(Ptr<Node> node, Ipv4Address self, Ipv4Address contact) override
    {
        m_dht.emplace(node, self, contact);
    }

    void Stop() override
    {
        m_dht->Stop();
    }

    void Lookup(DhtKey key) override
    {
        uint32_t shortKey = 0;
        std::memcpy(&shortKey, key.data(), sizeof(shortKey));
        m_dht->Lookup(shortKey, [this, key](Ipv4Address owner) { Found(key, owner); });
    }

    std::optional<foreign::Dht> m_dht;
};

int
main(int argc, char* argv[])
{
    RegisterDht<RingAdapter>("ring");
    const ProtocolRegistration shortName(MakeNamedRow("buckets", "bucketed:dht=ring"));
    const std::vector<std::string> arguments(argv, argv + argc);
    if (arguments.back() != "--check")
    {
        return RunProgram(arguments);
    }
    ConformanceSettings settings;
    settings.trials = 10;
    settings.largePeers = 0;
    settings.settleTime = Minutes(3);
    const ConformanceReport report = CheckConformance(MakeProtocolSetup("buckets"), settings);
    for (const std::string& failure : report.failures)
    {
        std::cout << failure << '\n';
    }
    std::cout << report.queries << " answers right, " << report.failures.size()
              << " trials failed\n";
    return report.failures.empty() ? 0 : 1;
}
