// SPDX-License-Identifier: GPL-2.0-only

// Sets the datagrams a second of the fast underlay against ns-3's bare event loop, and against the
// IP underlay. The workload is discovery-sim's default.

#include "ns3/core-module.h"
#include "ns3/discovery-scenario.h"
#include "ns3/discovery-wheel-scheduler.h"
#include "ns3/packet.h"

#include <chrono>
#include <cstdio>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;
using namespace ns3::discovery;

namespace
{

constexpr double MIN_SHARE_OF_BARE_LOOP = 0.25;
constexpr double MIN_TIMES_IP = 25;
constexpr int ROUNDS = 5;

/** What happened in the event queue while a timeline played. */
struct Census
{
    bool on{false};
    double events{0};
    double pendingSum{0};
} g_census;

class CountingScheduler : public MapScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("CountingScheduler")
                                .SetParent<MapScheduler>()
                                .AddConstructor<CountingScheduler>();
        return tid;
    }

    void Insert(const Event& event) override
    {
        ++m_pending;
        MapScheduler::Insert(event);
    }

    Event RemoveNext() override
    {
        g_census.events += g_census.on ? 1 : 0;
        g_census.pendingSum += g_census.on ? m_pending : 0;
        --m_pending;
        return MapScheduler::RemoveNext();
    }

  private:
    double m_pending{0};
};

void
UseScheduler(const TypeId& type)
{
    GlobalValue::Bind("SchedulerType", TypeIdValue(type));
}

/** @return what a function gives in a process of its own, whose heap no other run has stirred up */
template <typename Function>
auto
RunApart(Function function)
{
    decltype(function()) result{};
    std::array<int, 2> ends{};
    NS_ABORT_IF(pipe(ends.data()) != 0);
    if (fork() == 0)
    {
        result = function();
        _exit(write(ends[1], &result, sizeof(result)) < 0 ? 1 : 0);
    }
    close(ends[1]);
    NS_ABORT_MSG_IF(read(ends[0], &result, sizeof(result)) != sizeof(result), "a run failed");
    close(ends[0]);
    wait(nullptr);
    return result;
}

/** Each event reads a small packet, and schedules another with a new one, up to 200 ms ahead. */
class BareLoop
{
  public:
    /** @return events a second */
    double Run(const TypeId& scheduler, uint32_t pending)
    {
        UseScheduler(scheduler);
        for (uint32_t i = 0; i < pending; ++i)
        {
            Send();
        }
        const auto start = std::chrono::steady_clock::now();
        Simulator::Run();
        const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
        return EVENTS / time.count();
    }

  private:
    static constexpr uint32_t EVENTS = 3'000'000;

    void Send()
    {
        m_random = m_random * 6364136223846793005 + 1442695040888963407;
        Simulator::Schedule(NanoSeconds((m_random >> 32) % 200'000'000),
                            &BareLoop::Receive,
                            this,
                            Create<Packet>(m_bytes.data(), m_bytes.size()));
    }

    void Receive(Ptr<Packet> packet)
    {
        packet->CopyData(m_bytes.data(), m_bytes.size());
        Send();
        if (++m_events == EVENTS)
        {
            Simulator::Stop();
        }
    }

    std::array<uint8_t, 40> m_bytes{};
    uint64_t m_random{1};
    uint32_t m_events{0};
};

struct Figures
{
    double datagramsASecond;
    double eventsADatagram;
    double meanPending;
};

Figures
Play(const std::string& protocol, uint32_t peers, UnderlayKind underlay, const TypeId& scheduler)
{
    return RunApart([&] {
        UseScheduler(scheduler);
        ScenarioSettings settings;
        settings.workload.peers = peers;
        settings.underlay = underlay;
        const Scenario scenario(settings);
        const ProtocolRun run =
            scenario.Run(scenario.GetProtocol(protocol), "", [](double) { g_census.on = true; });
        const auto datagrams = static_cast<double>(run.summary.traffic.GetTotalSent().datagrams);
        return Figures{datagrams / run.wallSeconds,
                       g_census.events / datagrams,
                       g_census.pendingSum / std::max(g_census.events, 1.0)};
    });
}

double
GetMedian(std::vector<double> values)
{
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

bool
Compare(const std::string& protocol, uint32_t peers, bool withIp)
{
    const TypeId wheel = WheelScheduler::GetTypeId();
    const Figures counted =
        Play(protocol, peers, UnderlayKind::Fast, CountingScheduler::GetTypeId());
    const auto pending = static_cast<uint32_t>(std::ceil(counted.meanPending));
    std::printf("%s, %u peers: %.2f events a datagram, with %u pending\n",
                protocol.c_str(),
                peers,
                counted.eventsADatagram,
                pending);
    std::fflush(stdout);

    // In turns, so that a change in the machine's speed falls on all alike.
    std::array<std::vector<double>, 3> rates;
    for (int round = 0; round < ROUNDS; ++round)
    {
        rates[0].push_back(Play(protocol, peers, UnderlayKind::Fast, wheel).datagramsASecond);
        rates[1].push_back(
            RunApart([&] { return BareLoop().Run(MapScheduler::GetTypeId(), pending); }));
        rates[2].push_back(RunApart([&] { return BareLoop().Run(wheel, pending); }));
    }
    const double rate = GetMedian(rates[0]);
    const double share = rate / GetMedian(rates[1]);
    bool met = share >= MIN_SHARE_OF_BARE_LOOP;
    std::printf("  fast: %.0f datagrams a second\n", rate);
    std::printf("  %.3f of ns-3's bare event loop, %.0f a second (at least %g): %s\n",
                share,
                GetMedian(rates[1]),
                MIN_SHARE_OF_BARE_LOOP,
                met ? "met" : "MISSED");
    std::printf("  %.3f of that loop on this module's scheduler\n", rate / GetMedian(rates[2]));
    if (withIp)
    {
        const double slow = Play(protocol, peers, UnderlayKind::Ip, wheel).datagramsASecond;
        std::printf("  %.1f times ip, %.0f a second (at least %g): %s\n",
                    rate / slow,
                    slow,
                    MIN_TIMES_IP,
                    rate / slow >= MIN_TIMES_IP ? "met" : "MISSED");
        met &= rate / slow >= MIN_TIMES_IP;
    }
    std::fflush(stdout);
    return met;
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t peers = 10000;
    bool withIp = true;
    CommandLine commandLine;
    commandLine.AddValue("peers", "Number of peers", peers);
    commandLine.AddValue("ip", "Whether to run the IP underlay too", withIp);
    commandLine.Parse(argc, argv);
    const bool tree = Compare("tree", peers, withIp);
    const bool maan = Compare("maan", peers, withIp);
    return tree && maan ? 0 : 1;
}
