// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/discovery-underlay-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <cmath>
#include <set>

namespace ns3::discovery::test
{
namespace
{

/** A datagram's number, its receiver, and the nanoseconds that it took. */
using Arrival = std::tuple<uint32_t, uint32_t, int64_t>;

/** Each way: 1 ms, and a frame of 34 bytes at 100 Mb/s. */
constexpr int64_t TRIP = 2 * (1'000'000 + 34 * 80);

/** Four hosts on one router. Datagram i leaves at i ms. */
class Star
{
  public:
    explicit Star(UnderlayKind kind)
        : underlay(kind)
    {
        underlay.AssignStreams(0);
    }

    Star(const Star&) = delete;
    Star& operator=(const Star&) = delete;

    ~Star()
    {
        Simulator::Destroy();
    }

    void Install()
    {
        const NodeContainer nodes = underlay.InstallAt({0, 0, 0, 0});
        for (uint32_t host = 0; host < nodes.GetN(); ++host)
        {
            m_sockets.push_back(
                Socket::CreateSocket(nodes.Get(host), UdpSocketFactory::GetTypeId()));
            m_sockets.back()->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
            m_sockets.back()->SetRecvCallback(
                Callback<void, Ptr<Socket>>([this, host](Ptr<Socket> socket) {
                    uint32_t number = 0;
                    socket->Recv(reinterpret_cast<uint8_t*>(&number), sizeof(number), 0);
                    const Time took = Simulator::Now() - MilliSeconds(number);
                    m_arrivals.emplace_back(number, host, took.GetNanoSeconds());
                }));
        }
    }

    void Send(uint32_t number, uint32_t from, uint32_t to)
    {
        Simulator::Schedule(MilliSeconds(number), [this, number, from, to] {
            m_sockets[from]->SendTo(reinterpret_cast<const uint8_t*>(&number),
                                    sizeof(number),
                                    0,
                                    InetSocketAddress(underlay.GetAddresses()[to], 9));
        });
    }

    /** @return the arrivals, by number */
    std::vector<Arrival> Run()
    {
        Simulator::Run();
        std::sort(m_arrivals.begin(), m_arrivals.end());
        return m_arrivals;
    }

    UnderlayHelper underlay;

  private:
    std::vector<Ptr<Socket>> m_sockets;
    std::vector<Arrival> m_arrivals;
};

TEST(NetworkFaults, BurstsKeepTheMeanLossAndHaveTheirLengthAtEachHost)
{
    constexpr uint32_t EACH = 30000;
    Star star(UnderlayKind::Fast);
    star.underlay.SetLoss(0.2, 5);
    star.Install();
    for (uint32_t i = 0; i < 2 * EACH; ++i)
    {
        star.Send(i, 2, i % 2);
    }
    double lost = 0;
    double runs = 0;
    std::array<uint32_t, 2> next{};
    for (const auto& [number, host, took] : star.Run())
    {
        const uint32_t gap = number / 2 - std::exchange(next.at(host), number / 2 + 1);
        lost += gap;
        runs += gap > 0 ? 1 : 0;
    }
    // Four standard deviations. The chain's correlation of 0.75 makes the variance 7 times as
    // great.
    EXPECT_NEAR(lost / (2 * EACH), 0.2, 4 * std::sqrt(7 * 0.2 * 0.8 / (2 * EACH)));
    EXPECT_NEAR(lost / runs, 5, 4 * std::sqrt(5 * 4 / (2 * EACH * 0.2 / 5)));
}

TEST(NetworkFaults, DuplicatesAndHoldsBackTheirShares)
{
    constexpr uint32_t COUNT = 20000;
    Star star(UnderlayKind::Fast);
    star.underlay.SetDuplication(0.25);
    star.underlay.SetReordering(0.1, MilliSeconds(30));
    star.Install();
    for (uint32_t i = 0; i < COUNT; ++i)
    {
        star.Send(i, 0, 1);
    }
    std::map<int64_t, double> byDelay;
    std::set<uint32_t> numbers;
    std::set<uint32_t> punctual;
    for (const auto& [number, host, took] : star.Run())
    {
        ++byDelay[took];
        numbers.insert(number);
        if (took == TRIP)
        {
            punctual.insert(number);
        }
    }
    EXPECT_EQ(numbers.size(), COUNT);
    EXPECT_EQ(byDelay.size(), 2);
    const double late = byDelay[TRIP + 30'000'000];
    EXPECT_NEAR(byDelay[TRIP] + late, COUNT * 1.25, 4 * std::sqrt(COUNT * 0.25 * 0.75));
    EXPECT_NEAR(late, COUNT * 1.25 * 0.1, 4 * std::sqrt(COUNT * 1.25 * 0.1));
    const double allLate = COUNT * (0.75 * 0.1 + 0.25 * 0.1 * 0.1); // if the draws are independent
    EXPECT_NEAR(COUNT - punctual.size(), allLate, 4 * std::sqrt(allLate));
}

TEST(NetworkFaults, APartitionDropsJustWhatArrivesAcrossItWhileItLasts)
{
    for (UnderlayKind kind : {UnderlayKind::Ip, UnderlayKind::Fast})
    {
        Star star(kind);
        star.Install();
        star.underlay.AddPartition({1, 2}, MilliSeconds(100) + NanoSeconds(TRIP), Seconds(0.3));
        star.underlay.AddPartition({2}, Seconds(0.2), MilliSeconds(402) + NanoSeconds(TRIP));
        std::vector<Arrival> expected;
        for (uint32_t i = 0; i < 500; ++i)
        {
            const uint32_t from = i % 4;
            const uint32_t to = (from + 1 + i / 4 % 3) % 4;
            star.Send(i, from, to);
            const bool first = i >= 100 && i < 298 && (from % 3 == 0) != (to % 3 == 0);
            const bool second = i >= 198 && i < 402 && (from == 2 || to == 2);
            expected.insert(expected.end(), first || second ? 0 : 1, {i, to, TRIP});
        }
        EXPECT_EQ(star.Run(), expected);
    }
}

TEST(NetworkFaults, BothUnderlaysGiveEachDatagramTheSameFate)
{
    auto run = [](UnderlayKind kind) {
        Star star(kind);
        star.underlay.SetAccessLink(DataRate("200kbps"), MilliSeconds(1)); // so that frames wait
        star.underlay.SetLoss(0.2, 3);
        star.underlay.SetDuplication(0.3);
        star.underlay.SetReordering(0.3, MilliSeconds(7));
        star.Install();
        star.underlay.AddPartition({0, 3}, Seconds(1), Seconds(1.5));
        for (uint32_t i = 0; i < 3000; ++i)
        {
            star.Send(i, 1 + i % 3, i % 7 < 4 ? 0 : 1 + (i + 1) % 3);
        }
        return star.Run();
    };
    const std::vector<Arrival> ip = run(UnderlayKind::Ip);
    EXPECT_GT(ip.size(), 2000);
    EXPECT_TRUE(run(UnderlayKind::Fast) == ip);
}

TEST(NetworkFaults, WhatCannotBeIsRefused)
{
    Star star(UnderlayKind::Fast);
    UnderlayHelper& underlay = star.underlay;
    EXPECT_EQ(ErrorOf([&] { underlay.SetLoss(0.8, 4); }), "no error");
    EXPECT_THAT(ErrorOf([&] { underlay.SetLoss(0.8, 3.9); }), HasSubstr("`lossBurst`"));
    EXPECT_THAT(ErrorOf([&] { underlay.SetDuplication(1.1); }), HasSubstr("from 0 to 1"));
    auto cut = [&](uint32_t host, const Time& until) {
        return ErrorOf([&] { underlay.AddPartition({host}, Seconds(1), until); });
    };
    EXPECT_THAT(cut(0, Seconds(2)), HasSubstr("has installed"));
    star.Install();
    EXPECT_THAT(cut(4, Seconds(2)), HasSubstr("has installed"));
    EXPECT_THAT(cut(3, Seconds(1)), HasSubstr("after it begins"));
}

} // namespace
} // namespace ns3::discovery::test
