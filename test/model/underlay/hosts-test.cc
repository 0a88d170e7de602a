// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/discovery-underlay-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/packet.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <map>

namespace ns3::discovery::test
{
namespace
{

/** Routers a, b and c. The way from a to b takes 10 ms, or 30 ms through c. */
RouterGraph
MakeTriangle()
{
    RouterGraph graph;
    for (const char* name : {"a", "b", "c"})
    {
        graph.AddRouter(name);
    }
    graph.AddLink({0, 1, MilliSeconds(10), DataRate("1Gbps")});
    graph.AddLink({0, 2, MilliSeconds(15), DataRate("1Gbps")});
    graph.AddLink({1, 2, MilliSeconds(15), DataRate("1Gbps")});
    return graph;
}

class UnequalHosts : public SimulationTest, public ::testing::WithParamInterface<UnderlayKind>
{
  protected:
    void Install(const std::string& classes, const RouterGraph& graph = MakeTriangle())
    {
        underlay.SetGraph(graph);
        underlay.LoadHosts(WriteFile("hosts.csv", classes));
        underlay.AssignStreams(1);
        const NodeContainer nodes = underlay.Install(2);
        for (uint32_t host = 0; host < 2; ++host)
        {
            m_sockets.push_back(
                Socket::CreateSocket(nodes.Get(host), UdpSocketFactory::GetTypeId()));
            m_sockets.back()->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
            m_sockets.back()->SetRecvCallback(MakeCallback(&UnequalHosts::Receive, this));
        }
    }

    /** Has a host send a frame of 1,000 bytes to the other. */
    void SendAt(int64_t millisecond, uint32_t from = 0)
    {
        Simulator::Schedule(MilliSeconds(millisecond), [this, millisecond, from] {
            std::array<int64_t, 122> payload{millisecond};
            m_sockets[from]->SendTo(Create<Packet>(reinterpret_cast<uint8_t*>(payload.data()), 970),
                                    0,
                                    InetSocketAddress(underlay.GetAddresses()[1 - from], 9));
        });
    }

    UnderlayHelper underlay{GetParam()};
    std::map<int64_t, double> delays; // in ms, by the ms of sending

  private:
    void Receive(Ptr<Socket> socket)
    {
        int64_t sent = 0;
        socket->Recv()->CopyData(reinterpret_cast<uint8_t*>(&sent), sizeof(sent));
        delays[sent] = (Simulator::Now() - MilliSeconds(sent)).GetSeconds() * 1000;
    }

    std::vector<Ptr<Socket>> m_sockets;
};

constexpr const char* AT_A_AND_B = "count,site\n1,a\n1,b\n";

TEST_P(UnequalHosts, EachDirectionTakesItsOwnRatesAndBothDelays)
{
    Install("count,up,down,delay,site\n1,1Mbps,8Mbps,5ms,a\n1,4Mbps,2Mbps,20ms,b\n");
    SendAt(0);
    SendAt(100, 1);
    Simulator::Run();
    EXPECT_NEAR(delays.at(0), 8 + 5 + 0.008 + 10 + 20 + 4, 1e-5);
    EXPECT_NEAR(delays.at(100), 2 + 20 + 0.008 + 10 + 5 + 1, 1e-5);
}

TEST_P(UnequalHosts, AClassLosesWhatComesToItsHosts)
{
    Install("count,loss\n1,0\n1,25%\n");
    for (int i = 0; i < 2000; ++i)
    {
        SendAt(i, i % 2);
    }
    Simulator::Run();
    const auto toFirst = std::count_if(delays.begin(), delays.end(), [](const auto& delay) {
        return delay.first % 2 == 1;
    });
    EXPECT_EQ(toFirst, 1000);
    EXPECT_NEAR(delays.size() - toFirst, 750, 55);
    EXPECT_EQ(underlay.GetDrops().loss, 2000 - delays.size());
}

TEST_P(UnequalHosts, ShadowsGraphGivesRatesAndLossesAndAClassOverrulesThem)
{
    Install("count,up,site\n1,,0\n1,4Mbps,1\n", ReadTopology(WriteFile("shadow.gml", R"(graph [
        node [ id 0 label "x" host_bandwidth_up "1 Mbit" host_bandwidth_down "8 Mbit" ]
        node [ id 1 label "y" host_bandwidth_up "1 Mbit" host_bandwidth_down "2000 Kbit" ]
        edge [ source 0 target 1 latency "10 ms" packet_loss 0.2 ] ])")));
    for (int i = 0; i < 1000; ++i)
    {
        SendAt(20 * i, i % 2);
    }
    Simulator::Run();
    EXPECT_NEAR(delays.size(), 800, 50);
    EXPECT_EQ(underlay.GetDrops().loss, 1000 - delays.size());
    for (const auto& [sent, delay] : delays)
    {
        ASSERT_NEAR(delay, sent % 40 == 0 ? 8 + 12 + 4 : 2 + 12 + 1, 0.001);
    }
}

TEST_P(UnequalHosts, AFailedLinkLosesPacketsUntilTheRoutersGoRoundIt)
{
    underlay.SetRerouteDelay(MilliSeconds(500));
    Install(AT_A_AND_B);
    underlay.AddLinkFailure(1, 0, Seconds(1), Seconds(3));
    for (const int time : {900, 995, 1400, 1510, 3400, 3510})
    {
        SendAt(time);
    }
    Simulator::Run();
    constexpr double DIRECT = 2.16 + 10.008;
    constexpr double DETOUR = 2.16 + 30.016;
    using ::testing::DoubleNear;
    using ::testing::Pair;
    EXPECT_THAT(delays,
                ElementsAre(Pair(900, DoubleNear(DIRECT, 1e-5)),
                            Pair(1510, DoubleNear(DETOUR, 1e-5)),
                            Pair(3400, DoubleNear(DETOUR, 1e-5)),
                            Pair(3510, DoubleNear(DIRECT, 1e-5))));
    EXPECT_EQ(underlay.GetDrops().loss, 2);
}

TEST_P(UnequalHosts, WithoutAWayRoundAllIsLostUntilALinkReturns)
{
    Install(AT_A_AND_B);
    underlay.AddLinkFailure(0, 1, Seconds(1), Time::Max());
    underlay.AddLinkFailure(2, 1, Seconds(2), Seconds(5));
    underlay.AddLinkFailure(1, 2, Seconds(4), Seconds(8));
    for (const int time : {3500, 6500, 9100})
    {
        SendAt(time);
    }
    Simulator::Run();
    EXPECT_THAT(delays, ElementsAre(::testing::Key(9100)));
    EXPECT_EQ(underlay.GetDrops().loss, 2);
}

INSTANTIATE_TEST_SUITE_P(, UnequalHosts, ::testing::Values(UnderlayKind::Ip, UnderlayKind::Fast));

class ScriptedLinks : public UnequalHosts
{
};

TEST_P(ScriptedLinks, TheRoutersGoRoundALinkOfWhichAScriptSetsOneEndDown)
{
    Install(AT_A_AND_B);
    const auto ipv4 = underlay.GetRouters().Get(0)->GetObject<Ipv4>();
    Simulator::Schedule(Seconds(1), &Ipv4::SetDown, ipv4, 1);
    Simulator::Schedule(Seconds(3), &Ipv4::SetUp, ipv4, 1);
    for (const int time : {1500, 2500, 4500})
    {
        SendAt(time);
        SendAt(time + 1, 1);
    }
    Simulator::Run();
    EXPECT_EQ(underlay.GetDrops().loss, 2);
    ASSERT_EQ(delays.size(), 4);
    EXPECT_NEAR(delays.at(2500) + delays.at(2501), 2 * 32.176, 1e-4);
    EXPECT_NEAR(delays.at(4500) + delays.at(4501), 2 * 12.168, 1e-4);
}

INSTANTIATE_TEST_SUITE_P(, ScriptedLinks, ::testing::Values(UnderlayKind::Ip));

using HostFiles = SimulationTest;

TEST_F(HostFiles, CountsComeFirstAndSharesDivideTheRestInTheFilesOrder)
{
    for (const char* text : {"share,count,site\n0.33,,a\n,2,c\n0.67,,b\n",
                             "Share (%);Count;Site\r\n33,0;;A\r\n;2;C\r\n67;;B\r\n",
                             "share count site\n0.25 - a\n- 2 c\n0.5 - b\n"})
    {
        UnderlayHelper underlay(UnderlayKind::Fast);
        underlay.SetGraph(MakeTriangle());
        underlay.LoadHosts(WriteFile("hosts.csv", text));
        underlay.Install(8);
        EXPECT_THAT(underlay.GetRouterOfHost(), ElementsAre(0, 0, 2, 2, 1, 1, 1, 1)) << text;
    }
}

TEST_F(HostFiles, UnitsStandInTheCellsOrInTheHeading)
{
    for (const char* text :
         {"count,up,down,delay,loss,serviceTime\n1,2.5Mbps,1 Gbit,20ms,0.001,500us\n",
          "hosts;Upload (Mbit/s);down_gbps;latency [ms];Loss (%);service time "
          "(ms)\n1;2,5;1;20;0,1;0,5\n"})
    {
        std::vector<std::string> notes;
        const HostClass hosts = ReadHostClasses(WriteFile("hosts.csv", text), notes).at(0);
        EXPECT_EQ(hosts.up, DataRate(2'500'000));
        EXPECT_EQ(hosts.down, DataRate(1'000'000'000));
        EXPECT_EQ(hosts.delay, MilliSeconds(20));
        EXPECT_DOUBLE_EQ(hosts.loss.value_or(0), 0.001);
        EXPECT_EQ(hosts.serviceTime, MicroSeconds(500));
        EXPECT_THAT(notes, IsEmpty());
    }
}

TEST_F(HostFiles, AHeadingMaySayPercentInAnyUsualWay)
{
    for (const char* heading : {"loss %",
                                "loss%",
                                "loss_%",
                                "% loss",
                                "Loss in %",
                                "Packet loss %",
                                "loss percent",
                                "loss_pct",
                                "lossPct",
                                "loss (percent)",
                                "loss [%]"})
    {
        std::vector<std::string> notes;
        const std::string text = std::string("% of hosts,") + heading + "\n100,0.5\n";
        const HostClass hosts = ReadHostClasses(WriteFile("hosts.csv", text), notes).at(0);
        EXPECT_DOUBLE_EQ(hosts.loss.value_or(0), 0.005) << heading;
        EXPECT_EQ(hosts.share, 1) << heading;
        EXPECT_THAT(notes, IsEmpty()) << heading;
    }
}

TEST_F(HostFiles, FaultsNameTheirLine)
{
    ExpectFaults({{"up\n1Mbps\n", "f:1: expected a column named 'count'"},
                  {"count,up\n1,50\n", "f:2: '50' in column 'up' needs a unit"},
                  {"count,up\n1,5ms\n", "f:2:"},
                  {"count,up\n1,0Mbps\n", "f:2: '0Mbps' in column 'up' is not a rate"},
                  {"count,delay\n1,1ms\n1,-1ms\n", "f:3:"},
                  {"count,loss\n1,5\n", "f:2: '5' in column 'loss' is not a chance"},
                  {"count,site\n1.5,a\n", "f:2:"},
                  {"count,share\n1,0.5\n", "f:2: a class of hosts needs either"},
                  {"count,site\n1,a\n,b\n", "f:3: a class of hosts needs either"},
                  {"count,site\n1,d\n", "f:2: no router in use is called 'd'"},
                  {"count,site\n5,a\n6,b\n", "f:3: the counts add up to 11"},
                  {"share,site\n0.5,a\n0.3,b\n", "f:3: the shares add up to 0.8"}},
                 [](const std::string& path) {
                     UnderlayHelper underlay(UnderlayKind::Fast);
                     underlay.SetGraph(MakeTriangle());
                     underlay.LoadHosts(path);
                     underlay.Install(10);
                 });
}

} // namespace
} // namespace ns3::discovery::test
