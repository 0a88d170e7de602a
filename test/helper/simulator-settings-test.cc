// SPDX-License-Identifier: GPL-2.0-only

// Settings of ns-3 itself under which figures must be right, or the run be refused.

#include "cluster.h"
#include "test-support.h"

#include "ns3/config.h"
#include "ns3/csma-helper.h"
#include "ns3/discovery-scenario.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/global-value.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

class SmallMtu : public SimulationTest
{
  protected:
    static void SetMtu(const NodeContainer& nodes, uint16_t mtu)
    {
        for (auto node = nodes.Begin(); node != nodes.End(); ++node)
        {
            for (uint32_t device = 1; device < (*node)->GetNDevices(); ++device)
            {
                (*node)->GetDevice(device)->SetMtu(mtu);
            }
        }
    }

    /** Has the first host fetch 500 items from the second. @return the traffic of both */
    static TrafficCounters Fetch(const NodeContainer& hosts, uint32_t maxDatagramSize)
    {
        PeerHelper helper(TREE, Schema().AddReal("x", 0, 1));
        helper.SetTransportAttribute("MaxDatagramSize", UintegerValue(maxDatagramSize));
        const ApplicationContainer applications = helper.Install(hosts);
        const auto peers = PeerHelper::GetPeers(applications);
        for (int item = 0; item < 500; ++item)
        {
            peers[1]->Insert({{"x", 0.1234567}});
        }
        TreeOverlayHelper().Install(applications);
        Simulator::Schedule(Seconds(5), [&peers] { peers[0]->Lookup("x > 0"); });
        Simulator::Run();
        TrafficCounters traffic = peers[0]->GetTransport()->GetCounters();
        return traffic += peers[1]->GetTransport()->GetCounters();
    }

    UnderlayHelper underlay;
};

void
CountFrame(Traffic* traffic, Ptr<const Packet> frame)
{
    *traffic += {0, 1, frame->GetSize() - 2}; // less the PPP header
}

TEST_F(SmallMtu, TheHeadersOfFragmentsAreCounted)
{
    const NodeContainer hosts = underlay.InstallAt({0, 5});
    SetMtu({hosts, underlay.GetRouters()}, 576);
    Traffic onLinks;
    for (const uint32_t host : {0, 1})
    {
        hosts.Get(host)->GetDevice(1)->TraceConnectWithoutContext(
            "PhyTxBegin",
            MakeBoundCallback(&CountFrame, &onLinks));
    }
    const TrafficCounters traffic = Fetch(hosts, 1400);
    EXPECT_GT(onLinks.datagrams, traffic.GetTotalSent().datagrams);
    EXPECT_EQ(traffic.GetTotalSent().bytes, onLinks.bytes);
    EXPECT_EQ(traffic.received.bytes, onLinks.bytes);
}

TEST_F(SmallMtu, FragmentsThatARouterMakesAreRefused)
{
    const NodeContainer hosts = underlay.InstallAt({0, 5});
    SetMtu(underlay.GetRouters().Get(0), 576);
    EXPECT_THAT(ErrorOf([&] { Fetch(hosts, 1400); }), HasSubstr("MaxDatagramSize to 548 or less"));
}

TEST_F(SmallMtu, DatagramsThatFitAreNot)
{
    const NodeContainer hosts = underlay.InstallAt({0, 5});
    SetMtu(underlay.GetRouters().Get(0), 576);
    EXPECT_GT(Fetch(hosts, 548).GetSent(Purpose::Reply).bytes, 500 * 8);
}

TEST_F(SmallMtu, OffThePathDoesNotMatter)
{
    const NodeContainer hosts = underlay.InstallAt({0, 0});
    SetMtu(underlay.GetRouters().Get(5), 576);
    EXPECT_GT(Fetch(hosts, 1400).GetSent(Purpose::Reply).bytes, 500 * 8);
}

TEST_F(SmallMtu, FragmentsOfIpv6AreRefused)
{
    NodeContainer hosts;
    hosts.Create(2);
    InternetStackHelper().Install(hosts);
    Ipv6AddressHelper().Assign(CsmaHelper().Install(hosts));
    EXPECT_THAT(ErrorOf([&] { Fetch(hosts, 2000); }), HasSubstr("MaxDatagramSize to 1452 or less"));
}

/** Prints the recall of a small run, or its error, and ends the process. */
[[noreturn]] void
RunSmallScenario()
{
    std::cerr << ErrorOf([] {
        ScenarioSettings settings;
        settings.workload.peers = 20;
        settings.workload.queries = 5;
        settings.workload.updates = 0;
        const Scenario scenario(settings);
        std::cerr << "recall " << scenario.Run(scenario.GetProtocol("tree")).summary.recall.value()
                  << ", ";
    });
    std::_Exit(0);
}

// Each of these needs a process of its own, in which ns-3 has not begun.
class SimulatorSettings : public ::testing::Test
{
  protected:
    SimulatorSettings()
    {
        GTEST_FLAG_SET(death_test_style, "threadsafe");
    }
};

TEST_F(SimulatorSettings, PicosecondsWorkAndFemtosecondsAreRefused)
{
    EXPECT_EXIT((Time::SetResolution(Time::PS), RunSmallScenario()),
                ::testing::ExitedWithCode(0),
                "recall 1, no error");
    EXPECT_EXIT((Time::SetResolution(Time::FS), RunSmallScenario()),
                ::testing::ExitedWithCode(0),
                "^peers need a time resolution");
}

TEST_F(SimulatorSettings, TheRealtimeSimulatorIsRefused)
{
    auto useRealtime = [] {
        GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::RealtimeSimulatorImpl"));
    };
    auto play = [] {
        Timeline timeline;
        timeline.peers = 1;
        timeline.schema.AddReal("x", 0, 1);
        const Cluster cluster(PeerHelper(TREE, timeline.schema), 1);
        std::cerr << ErrorOf([&] { TimelinePlayer(timeline, cluster.applications).Run(); });
        std::_Exit(0);
    };
    EXPECT_EXIT((useRealtime(), RunSmallScenario()),
                ::testing::ExitedWithCode(0),
                "realtime simulator");
    EXPECT_EXIT((useRealtime(), play()), ::testing::ExitedWithCode(0), "realtime simulator");
}

} // namespace
} // namespace ns3::discovery::test
