// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/config.h"
#include "ns3/discovery-scenario.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/udp-echo-helper.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <random>

namespace ns3::discovery::test
{
namespace
{

/** A datagram's size, receiver and time of arrival in nanoseconds. */
using Arrival = std::tuple<uint32_t, uint32_t, int64_t>;

/** Hosts with a socket each on port 9, on two routers 10 ms apart; links of 1 Mb/s and 1 ms. */
class Hosts
{
  public:
    explicit Hosts(UnderlayKind kind)
        : underlay(kind)
    {
        RouterGraph graph;
        graph.AddLink({graph.AddRouter("a"), graph.AddRouter("b"), MilliSeconds(10), std::nullopt});
        underlay.SetGraph(graph);
        underlay.SetAccessLink(DataRate("1Mbps"), MilliSeconds(1));
        underlay.SetCoreRate(DataRate("1Gbps"));
        underlay.AssignStreams(0);
    }

    Hosts(const Hosts&) = delete;
    Hosts& operator=(const Hosts&) = delete;

    ~Hosts()
    {
        Simulator::Destroy();
    }

    void Install(const std::vector<uint32_t>& routers)
    {
        nodes = underlay.InstallAt(routers);
        for (uint32_t host = 0; host < routers.size(); ++host)
        {
            sockets.push_back(MakeSocket(host));
            sockets.back()->Bind(GetAddress(host));
            sockets.back()->SetRecvCallback(
                Callback<void, Ptr<Socket>>([this, host](Ptr<Socket> socket) {
                    arrivals.emplace_back(socket->Recv()->GetSize(),
                                          host,
                                          Simulator::Now().GetNanoSeconds());
                }));
        }
    }

    Ptr<Socket> MakeSocket(uint32_t host) const
    {
        return Socket::CreateSocket(nodes.Get(host), UdpSocketFactory::GetTypeId());
    }

    InetSocketAddress GetAddress(uint32_t host, uint16_t port = 9) const
    {
        return {underlay.GetAddresses().at(host), port};
    }

    void SendAt(const Time& time, uint32_t from, uint32_t to, uint32_t size)
    {
        Simulator::Schedule(time, [this, from, to, size] {
            sockets[from]->SendTo(Create<Packet>(size), 0, GetAddress(to));
        });
    }

    std::vector<Arrival> Run() const
    {
        Simulator::Run();
        return arrivals;
    }

    UnderlayHelper underlay;
    NodeContainer nodes;
    std::vector<Ptr<Socket>> sockets;
    std::vector<Arrival> arrivals;
};

using EitherUnderlay = ::testing::TestWithParam<UnderlayKind>;

TEST_P(EitherUnderlay, ASmallDatagramWaitsBehindALargeOneOnItsWayIn)
{
    Hosts hosts(GetParam());
    hosts.Install({0, 1, 1});
    hosts.SendAt(Time(), 0, 2, 970);
    hosts.SendAt(MilliSeconds(19), 1, 2, 95);
    // The frames have 1,000 and 125 bytes. The first is at the last router after 8 + 1 + 10.008 ms,
    // the second after 19 + 1 + 1 ms.
    EXPECT_THAT(hosts.Run(), ElementsAre(Arrival(970, 2, 28'008'000), Arrival(95, 2, 29'008'000)));
}

TEST_P(EitherUnderlay, AShortFrameStaysBehindALongOneOnItsPath)
{
    Hosts hosts(GetParam());
    RouterGraph graph;
    graph.AddLink(
        {graph.AddRouter("a"), graph.AddRouter("b"), MilliSeconds(10), DataRate("1Mbps")});
    graph.AddLink({0, graph.AddRouter("c"), MilliSeconds(20), DataRate("1Mbps")});
    hosts.underlay.SetGraph(graph);
    hosts.Install({0, 1, 1, 2});
    hosts.SendAt(Time(), 0, 1, 970);
    hosts.SendAt(Time(), 0, 3, 95);
    hosts.SendAt(Time(), 0, 2, 95);
    // Between a and b the long frame takes from 9 to 17 ms, and the short one follows until 18.
    EXPECT_THAT(hosts.Run(),
                ElementsAre(Arrival(95, 2, 30'000'000),
                            Arrival(95, 3, 33'000'000),
                            Arrival(970, 1, 36'000'000)));
}

TEST_P(EitherUnderlay, AQueueHoldsAHundredFramesBesideTheOneOnTheWire)
{
    Hosts hosts(GetParam());
    hosts.Install({0, 1});
    for (int i = 0; i < 150; ++i)
    {
        hosts.SendAt(Time(), 0, 1, 100);
    }
    EXPECT_EQ(hosts.Run().size(), 101);
}

TEST_P(EitherUnderlay, SocketsBehaveAsUdpSocketsDo)
{
    Hosts hosts(GetParam());
    hosts.Install({0, 1});
    const auto server = hosts.MakeSocket(1);
    EXPECT_EQ(server->Bind(hosts.GetAddress(1)), -1);
    EXPECT_EQ(server->GetErrno(), Socket::ERROR_ADDRINUSE);
    ASSERT_EQ(server->Bind(InetSocketAddress(Ipv4Address::GetAny(), 7)), 0);
    const auto client = hosts.MakeSocket(0);
    EXPECT_EQ(client->Send(Create<Packet>(1)), -1);
    EXPECT_EQ(client->GetErrno(), Socket::ERROR_NOTCONN);
    client->Connect(hosts.GetAddress(1, 7));
    EXPECT_EQ(client->Send(Create<Packet>(65508)), -1);
    EXPECT_EQ(client->GetErrno(), Socket::ERROR_MSGSIZE);
    const auto packet = Create<Packet>(5);
    EXPECT_EQ(client->Send(packet), 5);
    packet->RemoveAtEnd(2);
    client->Send(packet);
    client->SendTo(packet, 0, hosts.GetAddress(1, 8)); // where nobody listens
    client->SendTo(packet, 0, InetSocketAddress("10.9.9.10", 7));
    client->SendTo(packet, 0, hosts.GetAddress(0));
    EXPECT_THAT(hosts.Run(), ElementsAre(Arrival(3, 0, 0)));

    EXPECT_EQ(server->GetRxAvailable(), 8);
    Address from;
    EXPECT_EQ(server->RecvFrom(from)->GetSize(), 5);
    EXPECT_EQ(from, Address(hosts.GetAddress(0, 49153)));
    EXPECT_EQ(server->Recv()->GetSize(), 3);
    EXPECT_FALSE(server->Recv());
    EXPECT_EQ(server->GetNode(), hosts.nodes.Get(1));
    server->Close();
    EXPECT_EQ(hosts.MakeSocket(1)->Bind(hosts.GetAddress(1, 7)), 0);
}

TEST_P(EitherUnderlay, Ipv6HasPortsOfItsOwnAndGetsNoDatagramOfIpv4)
{
    Hosts hosts(GetParam());
    hosts.Install({0, 1});
    const Inet6SocketAddress any(Ipv6Address::GetAny(), 9);
    const auto six = hosts.MakeSocket(1);
    ASSERT_EQ(six->Bind(any), 0);
    Address name;
    six->GetSockName(name);
    EXPECT_EQ(name, Address(any));
    const auto second = hosts.MakeSocket(1);
    EXPECT_EQ(second->Bind(any), -1);
    EXPECT_EQ(second->GetErrno(), Socket::ERROR_ADDRINUSE);
    EXPECT_EQ(second->Bind6(), 0);
    hosts.SendAt(Seconds(1), 0, 1, 95);
    hosts.sockets[0]->SendTo(Create<Packet>(1), 0, hosts.GetAddress(1, 0));
    second->SendTo(Create<Packet>(7), 0, hosts.GetAddress(1)); // which takes a port of IPv4 too
    EXPECT_THAT(hosts.Run(), ElementsAre(Arrival(7, 1, 0), Arrival(95, 1, 1'014'001'000)));
    EXPECT_FALSE(six->Recv());
    EXPECT_FALSE(second->Recv());

    EXPECT_EQ(six->Close(), 0);
    EXPECT_EQ(six->Close(), -1);
    EXPECT_EQ(hosts.MakeSocket(1)->Bind(any), 0);
}

TEST_P(EitherUnderlay, AReceiveBufferDropsWhatDoesNotFit)
{
    Hosts hosts(GetParam());
    hosts.Install({0, 1});
    const auto server = hosts.sockets[1];
    UintegerValue size;
    server->GetAttribute("RcvBufSize", size);
    EXPECT_EQ(size.Get(), 131072);
    server->SetAttribute("RcvBufSize", UintegerValue(250));
    server->SetAttribute("IpTtl", UintegerValue(9));
    server->SetRecvCallback({});
    std::vector<uint32_t> dropped;
    server->TraceConnectWithoutContext(
        "Drop",
        Callback<void, Ptr<const Packet>>(
            [&](Ptr<const Packet> packet) { dropped.push_back(packet->GetSize()); }));
    for (uint32_t bytes : {200, 51, 50, 1})
    {
        hosts.SendAt(Time(), 0, 1, bytes);
    }
    hosts.Run();
    EXPECT_EQ(server->GetRxAvailable(), 250);
    EXPECT_THAT(dropped, ElementsAre(51, 1));
}

TEST_P(EitherUnderlay, TheUdpServersOfNs3ServeTheirClients)
{
    Hosts hosts(GetParam());
    hosts.Install({0, 1});
    ApplicationContainer all = UdpServerHelper(8).Install(hosts.nodes.Get(1));
    all.Add(UdpEchoServerHelper(7).Install(hosts.nodes.Get(1)));
    UdpClientHelper client(hosts.underlay.GetAddresses()[1], 8);
    client.SetAttribute("MaxPackets", UintegerValue(3));
    client.Install(hosts.nodes.Get(0)).Start(Seconds(2));
    UdpEchoClientHelper echo(hosts.underlay.GetAddresses()[1], 7);
    echo.SetAttribute("MaxPackets", UintegerValue(2));
    echo.SetAttribute("PacketSize", UintegerValue(95));
    all.Add(echo.Install(hosts.nodes.Get(0)));
    all.Stop(Seconds(9));
    std::vector<int64_t> echoes;
    all.Get(2)->TraceConnectWithoutContext(
        "Rx",
        Callback<void, Ptr<const Packet>>([&](Ptr<const Packet> /* packet */) {
            echoes.push_back(Simulator::Now().GetMicroSeconds());
        }));
    hosts.Run();
    EXPECT_EQ(DynamicCast<UdpServer>(all.Get(0))->GetReceived(), 3);
    EXPECT_THAT(echoes, ElementsAre(28'002, 1'028'002)); // each way 2 + 10.001 + 2 ms
}

INSTANTIATE_TEST_SUITE_P(IpAndFast,
                         EitherUnderlay,
                         ::testing::Values(UnderlayKind::Ip, UnderlayKind::Fast));

TEST(FastUnderlay, DropsAndDelaysEachDatagramOfRandomBurstsAsIpDoes)
{
    auto run = [](UnderlayKind kind) {
        Hosts hosts(kind);
        hosts.underlay.SetLoss(0.05);
        hosts.Install(std::vector<uint32_t>(8, 0));
        std::mt19937 random(1);
        for (int burst = 0; burst < 300; ++burst)
        {
            const Time time = NanoSeconds(random() * 10);
            const uint32_t from = 2 + random() % 6;
            for (uint32_t left = 1 + random() % 40; left > 0; --left)
            {
                hosts.SendAt(time, from, random() % 2, random() % 1400);
            }
        }
        std::vector<Arrival> arrivals = hosts.Run();
        std::sort(arrivals.begin(), arrivals.end());
        return arrivals;
    };
    const std::size_t roomy = run(UnderlayKind::Ip).size();
    for (const char* limit : {"100p", "7p", "9000B", "1000B"})
    {
        Config::SetDefault("ns3::DropTailQueue<Packet>::MaxSize", StringValue(limit));
        const std::vector<Arrival> expected = run(UnderlayKind::Ip);
        EXPECT_GT(expected.size(), roomy / 10);
        EXPECT_EQ(expected.size() < roomy, limit != std::string("100p"));
        EXPECT_TRUE(run(UnderlayKind::Fast) == expected) << limit;
    }
    Config::Reset();
}

TEST(FastUnderlay, LosesAndJittersAsAskedInOneEventADatagram)
{
    constexpr int COUNT = 40000;
    Hosts hosts(UnderlayKind::Fast);
    hosts.underlay.SetLoss(0.2);
    hosts.underlay.SetJitter(MilliSeconds(8));
    hosts.Install({0, 0});
    for (int i = 0; i < COUNT; ++i)
    {
        hosts.SendAt(MilliSeconds(20) * i, 0, 1, 95);
    }
    std::array<double, 8> byMillisecond{};
    for (const auto& [size, host, time] : hosts.Run())
    {
        ++byMillisecond.at(time % 20'000'000 / 1'000'000 - 4);
    }
    for (double count : byMillisecond)
    {
        EXPECT_NEAR(count, COUNT * 0.8 / 8, 240); // four standard deviations
    }
    EXPECT_NEAR(hosts.arrivals.size(), COUNT * 0.8, 320);
    EXPECT_LE(Simulator::GetEventCount(), 2 * COUNT + 2) << "with those that send, and start nodes";
}

TEST(FastUnderlay, TakesEachDirectionOfAMatrix)
{
    RouterGraph graph;
    graph.AddRouter("a");
    graph.AddRouter("b");
    graph.SetMatrix({0, 30'000'000, 50'000'000, 0});
    EXPECT_THAT(ErrorOf([&] { UnderlayHelper().SetGraph(graph); }), HasSubstr("fast underlay"));
    Hosts hosts(UnderlayKind::Fast);
    hosts.underlay.SetGraph(graph);
    hosts.Install({0, 1});
    hosts.SendAt(Time(), 0, 1, 95);
    hosts.SendAt(Time(), 1, 0, 95);
    EXPECT_THAT(hosts.Run(), ElementsAre(Arrival(95, 1, 34'000'000), Arrival(95, 0, 54'000'000)));
}

class Fidelity : public ::testing::TestWithParam<std::string>
{
  protected:
    ProtocolRun Run(UnderlayKind underlay)
    {
        settings.underlay = underlay;
        const Scenario scenario(settings);
        return scenario.Run(scenario.GetProtocol(GetParam()));
    }

    static void ExpectWithin(double share, const Figure& fast, const Figure& ip)
    {
        EXPECT_NEAR(fast.value(), ip.value(), share * ip.value());
    }

    ScenarioSettings settings;
};

TEST_P(Fidelity, WithoutCongestionFastGivesWhatIpGives)
{
    settings.workload.peers = 200;
    settings.workload.queries = 30;
    settings.workload.updates = 300;
    const ProtocolRun ip = Run(UnderlayKind::Ip);
    const ProtocolRun fast = Run(UnderlayKind::Fast);
    auto list = [](const ProtocolRun& run) {
        std::vector<std::array<uint64_t, 7>> rows;
        for (const QueryRecord& record : run.records.queries)
        {
            rows.push_back({record.verdict.found,
                            record.verdict.recalled,
                            record.verdict.stale,
                            record.spread.span,
                            record.spread.radius,
                            record.query.messages,
                            record.reply.messages});
        }
        return rows;
    };
    EXPECT_EQ(ip.summary.completed, 30);
    EXPECT_EQ(list(fast), list(ip));
    EXPECT_EQ(fast.summary.updateSpan, ip.summary.updateSpan);
    for (std::size_t purpose = 0; purpose < PURPOSE_NAMES.size(); ++purpose)
    {
        EXPECT_EQ(fast.summary.traffic.sent[purpose].messages,
                  ip.summary.traffic.sent[purpose].messages);
        ExpectWithin(0.02,
                     fast.summary.traffic.sent[purpose].bytes,
                     ip.summary.traffic.sent[purpose].bytes);
    }
    ExpectWithin(0.05, fast.summary.latencyMs.p50, ip.summary.latencyMs.p50);
    ExpectWithin(0.05, fast.summary.latencyMs.p95, ip.summary.latencyMs.p95);
}

TEST_P(Fidelity, LongRepliesOverSlowRoutersAreNotSentAgain)
{
    settings.workload.peers = 60;
    settings.workload.items = 3000;
    settings.workload.queries = 20;
    settings.workload.updates = 0;
    settings.workload.duration = Hours(1);
    settings.coreRate = settings.accessRate;
    const RunSummary ip = Run(UnderlayKind::Ip).summary;
    const RunSummary fast = Run(UnderlayKind::Fast).summary;
    EXPECT_EQ(fast.traffic.retransmissions, ip.traffic.retransmissions);
    ExpectWithin(0.02, fast.traffic.GetTotalSent().bytes, ip.traffic.GetTotalSent().bytes);
    ExpectWithin(0.02, fast.traffic.GetTotalSent().messages, ip.traffic.GetTotalSent().messages);
    ExpectWithin(0.05, fast.latencyMs.p95, ip.latencyMs.p95);
}

TEST_P(Fidelity, BothShowTheQueueOnASaturatedAccessLink)
{
    settings.workload.peers = 30;
    settings.workload.items = 3000;
    settings.workload.updates = 0;
    settings.workload.queries = 1;
    settings.accessRate = DataRate("500kbps");
    settings.workload.query = "a0 <= 0.1";
    const double alone = Run(UnderlayKind::Fast).summary.latencyMs.p50.value();
    settings.workload.queries = 200;
    settings.workload.duration = MilliSeconds(100);
    const RunSummary ip = Run(UnderlayKind::Ip).summary;
    const RunSummary fast = Run(UnderlayKind::Fast).summary;
    EXPECT_GT(ip.latencyMs.p95, 2 * alone);
    EXPECT_GT(fast.latencyMs.p95, 2 * alone);
    ExpectWithin(0.15, fast.latencyMs.mean, ip.latencyMs.mean);
}

/** A tree by proximity follows measured round trips, which differ a little between underlays. */
std::vector<std::string>
ListProtocolsOfFixedShape()
{
    std::vector<std::string> names = GetProtocolNames();
    names.erase(std::remove(names.begin(), names.end(), "tree-tuned"), names.end());
    return names;
}

INSTANTIATE_TEST_SUITE_P(AllProtocols,
                         Fidelity,
                         ::testing::ValuesIn(ListProtocolsOfFixedShape()),
                         [](const auto& test) { return ToTestName(test.param); });

} // namespace
} // namespace ns3::discovery::test
