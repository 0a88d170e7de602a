// SPDX-License-Identifier: GPL-2.0-only

#include "model/dht/chord/chord-router.h"
#include "model/dht/foreign/foreign-router.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/discovery-conformance.h"
#include "ns3/discovery-dht-helper.h"
#include "ns3/discovery-key-protocol.h"
#include "ns3/discovery-scenario.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/packet.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

using ::testing::Not;

RingKey
ToRingKey(const DhtKey& key)
{
    ByteReader reader(key.data(), key.size());
    const RingKey high = reader.ReadFixed(8);
    return high << 64 | reader.ReadFixed(8);
}

/** The module's own Chord on a port of its own, run as if it came from elsewhere. */
struct WrappedChord : LookupAdapter
{
    static constexpr uint16_t PORT = 4800;

    /** How it behaves. */
    struct Habits
    {
        bool reliable{true};
        Time delay{}; // of each lookup's first packet
        std::function<void(WrappedChord&)> started{};
        std::optional<KeyRequest> labels{}; // what it tells its own accounting
        std::optional<uint32_t> hops{};     // of the latest answer, by that accounting
    };

    explicit WrappedChord(Habits& shared)
        : habits(shared)
    {
    }

    void Start(Ptr<Node> node, Ipv4Address /* self */, Ipv4Address contact) override
    {
        PeerHelper helper(KeyProtocol::GetTypeId().GetName(), Schema());
        helper.SetAttribute("Port", UintegerValue(PORT));
        helper.SetAttribute("Upkeep", BooleanValue(true));
        helper.SetTransportAttribute("Reliable", BooleanValue(habits.reliable));
        peer = PeerHelper::GetPeers(helper.Install(node)).front();
        peer->AssignStreams(100000 + 2 * node->GetId());
        peer->Join(PeerAddress(InetSocketAddress(contact, PORT)));
        if (habits.started)
        {
            habits.started(*this);
        }
    }

    void Stop() override
    {
        peer->Crash();
    }

    void Lookup(DhtKey key) override
    {
        auto find = [this, key] {
            KeyRequest request = habits.labels.value_or(KeyRequest{0, 1, Purpose::Maintenance});
            request.key = ToRingKey(key);
            DynamicCast<KeyProtocol>(peer->GetProtocol())
                ->GetRouter()
                .FindPeers(request, [this, key](const auto& found, const Cause& cause) {
                    if (!found.empty())
                    {
                        habits.hops = cause.hops;
                        Found(key.data(), GetIpv4(found.front()));
                    }
                });
        };
        habits.delay.IsZero() ? find() : void(Simulator::Schedule(habits.delay, find));
    }

    Habits& habits;
    Ptr<PeerApplication> peer;
};

/** A DHT that keeps all values at its first node, and talks TCP, in messages of one size. */
struct TcpStore : StoreAdapter
{
    static constexpr uint16_t PORT = 4801;
    static constexpr uint32_t REQUEST = 1 + sizeof(DhtKey) + 1 + 4;

    /** What all its nodes know. */
    struct Shared
    {
        bool overwrites{true};
        bool answersAlways{true}; // also for a key without a value
        Ipv4Address server;
        std::map<DhtKey, Bytes> values;
    };

    explicit TcpStore(Shared& all)
        : shared(all)
    {
    }

    void Start(Ptr<Node> node, Ipv4Address self, Ipv4Address contact) override
    {
        socket = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
        if (self == contact)
        {
            shared.server = self;
            shared.values.clear();
            EXPECT_EQ(socket->Bind(InetSocketAddress(self, PORT)), 0);
            socket->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                      MakeCallback(&TcpStore::Accept, this));
            socket->Listen();
            return;
        }
        socket->SetRecvCallback(MakeCallback(&TcpStore::Receive, this));
        socket->Connect(InetSocketAddress(shared.server, PORT));
        client = true;
    }

    void Stop() override
    {
    }

    void Put(DhtKey key, Bytes value) override
    {
        Send(socket, 'p', key, value);
    }

    void Get(DhtKey key) override
    {
        Send(socket, 'g', key, {});
    }

    void Send(Ptr<Socket> to, uint8_t type, const DhtKey& key, const Bytes& value)
    {
        Bytes message{type};
        message.insert(message.end(), key.begin(), key.end());
        ByteWriter(message).WriteSized(value);
        message.resize(REQUEST);
        to == socket && !client ? Handle(to, message) : void(to->Send(message.data(), REQUEST, 0));
    }

    void Accept(Ptr<Socket> connection, const Address& /* from */)
    {
        connection->SetRecvCallback(MakeCallback(&TcpStore::Receive, this));
    }

    void Receive(Ptr<Socket> from)
    {
        for (Bytes message(REQUEST); from->GetRxAvailable() >= REQUEST;)
        {
            from->Recv(message.data(), REQUEST, 0);
            Handle(from, message);
        }
    }

    void Handle(Ptr<Socket> from, const Bytes& message)
    {
        DhtKey key;
        std::copy_n(message.begin() + 1, key.size(), key.begin());
        const Bytes value = ByteReader(message.data() + 1 + key.size(), 5).ReadSized();
        if (message[0] == 'p' && (shared.overwrites || shared.values[key].empty()))
        {
            shared.values[key] = value;
        }
        else if (message[0] == 'g' && (shared.answersAlways || !shared.values[key].empty()))
        {
            Send(from, 'v', key, shared.values[key]);
        }
        else if (message[0] == 'v')
        {
            Got(key.data(), value.data(), value.size());
        }
    }

    Shared& shared;
    Ptr<Socket> socket;
    bool client{false};
};

/** Names the asker itself as the owner of half of the keys, and the first node for the others. */
struct ConfusedDht : LookupAdapter
{
    void Start(Ptr<Node> /* node */, Ipv4Address self, Ipv4Address contact) override
    {
        owners = {self, contact};
    }

    void Stop() override
    {
    }

    void Lookup(DhtKey key) override
    {
        Found(key.data(), owners[key[3] % 2]);
    }

    std::array<Ipv4Address, 2> owners;
};

/** Names the first node for all keys. Each node's first run sends to itself without end, 2 minutes
 * in. */
struct SpinningDht : LookupAdapter
{
    void Start(Ptr<Node> node, Ipv4Address self, Ipv4Address contact) override
    {
        first = self == contact ? self : first;
        socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        EXPECT_EQ(socket->Bind(InetSocketAddress(self, 4802)), 0); // the earlier socket is closed
        socket->Connect(InetSocketAddress(self, 4802));
        socket->SetRecvCallback(MakeCallback(&SpinningDht::Spin, this));
        if (self != contact && Simulator::Now() < Minutes(2))
        {
            Simulator::Schedule(Minutes(2) - Simulator::Now(), &SpinningDht::Spin, this, socket);
        }
    }

    void Spin(Ptr<Socket> /* own */) const
    {
        socket->Recv();
        socket->Send(Create<Packet>(1));
    }

    void Stop() override
    {
    }

    void Lookup(DhtKey key) override
    {
        Found(key.data(), first);
    }

    inline static Ipv4Address first;
    Ptr<Socket> socket;
};

class Adapter : public SimulationTest
{
  protected:
    void SetUp() override
    {
        RegisterDht("wrapped", [this] { return std::make_unique<WrappedChord>(habits); });
        RegisterDht("tcp", [this] { return std::make_unique<TcpStore>(store); });
        RegisterDht<ConfusedDht>("confused");
        settings.workload.peers = 24;
        settings.workload.queries = 40;
        settings.workload.updates = 40;
    }

    ProtocolRun Play(const std::string& row) const
    {
        const Scenario scenario(settings);
        return scenario.Run(scenario.GetProtocol(row));
    }

    std::string Examine(const std::string& dht) const
    {
        const Scenario scenario(settings);
        std::ostringstream report;
        const bool passed =
            scenario.RunSelfTest(scenario.GetProtocol("bucketed:dht=" + dht).selfTest, report);
        EXPECT_EQ(passed, report.str().find("FAIL") == std::string::npos);
        return report.str();
    }

    static std::vector<Ptr<PeerApplication>> Form(const std::string& name, UnderlayKind kind)
    {
        PeerHelper helper(KeyProtocol::GetTypeId().GetName(), Schema());
        const DhtHelper dht(name);
        dht.Configure(helper);
        const ApplicationContainer peers = helper.Install(UnderlayHelper(kind).Install(30));
        dht.Install(peers);
        return PeerHelper::GetPeers(peers);
    }

    static void Wait(const Time& time)
    {
        Simulator::Stop(time);
        Simulator::Run();
    }

    static TrafficCounters TakeTraffic(const std::vector<Ptr<PeerApplication>>& peers)
    {
        TrafficCounters sum;
        for (const auto& peer : peers)
        {
            sum += peer->GetTransport()->GetCounters();
            peer->GetTransport()->ResetCounters();
        }
        return sum;
    }

    /** Looks up a key as a query or an update would. @return the hops that the adapter reports */
    std::optional<uint32_t> Find(PeerApplication& peer, uint32_t number, Purpose purpose)
    {
        habits.labels = {HashToKey(std::to_string(number)),
                         1,
                         purpose,
                         {{peer.GetAddress(), number + 1}}};
        std::optional<uint32_t> hops;
        DynamicCast<KeyProtocol>(peer.GetProtocol())
            ->GetRouter()
            .FindPeers(*habits.labels,
                       [&hops](const auto&, const Cause& cause) { hops = cause.hops; });
        Wait(Seconds(2));
        return hops;
    }

    WrappedChord::Habits habits;
    TcpStore::Shared store;
    ScenarioSettings settings;
};

std::tuple<uint64_t, uint64_t, uint64_t>
ToTuple(const Traffic& traffic)
{
    return {traffic.messages, traffic.datagrams, traffic.bytes};
}

TEST_F(Adapter, AttributesOurOwnChordExactlyAsItCountsItself)
{
    for (const UnderlayKind kind : {UnderlayKind::Ip, UnderlayKind::Fast})
    {
        for (const bool reliable : {false, true})
        {
            std::vector<Ptr<PeerApplication>> inner;
            habits = {reliable, {}, [&inner](WrappedChord& chord) { inner.push_back(chord.peer); }};
            const auto outer = Form("wrapped", kind);
            TakeTraffic(inner);
            TakeTraffic(outer);
            uint32_t hops = 0;
            for (uint32_t i = 0; i < 90; ++i)
            {
                const auto attributed =
                    Find(*outer[i % 30], i, i % 3 == 0 ? Purpose::Update : Purpose::Query);
                ASSERT_EQ(attributed, habits.hops);
                hops += attributed.value();
            }
            EXPECT_GT(hops, 150);
            const TrafficCounters native = TakeTraffic(inner);
            const TrafficCounters seen = TakeTraffic(outer);
            for (const Purpose purpose : {Purpose::Query, Purpose::Reply, Purpose::Update})
            {
                EXPECT_EQ(ToTuple(seen.GetSent(purpose)), ToTuple(native.GetSent(purpose)));
                EXPECT_GT(seen.GetSent(purpose).messages, 50);
            }
            // A timer sends the acknowledgements that nothing else has carried.
            Traffic byTimers = native.GetSent(Purpose::Maintenance);
            byTimers += native.GetSent(Purpose::Ack);
            EXPECT_EQ(ToTuple(seen.GetSent(Purpose::Maintenance)), ToTuple(byTimers));
            EXPECT_EQ(ToTuple(seen.received), ToTuple(native.received));
            EXPECT_EQ(native.GetSent(Purpose::Ack).bytes > 0, reliable);
            Simulator::Destroy();
        }
    }
}

TEST_F(Adapter, CountsAndAttributesTcp)
{
    const auto peers = Form("tcp", UnderlayKind::Ip);
    Wait(Seconds(5));
    TakeTraffic(peers);
    uint64_t onLinks = 0;
    for (const auto& peer : peers)
    {
        peer->GetNode()->GetObject<Ipv4L3Protocol>()->TraceConnectWithoutContext(
            "Tx",
            Callback<void, Ptr<const Packet>, Ptr<Ipv4>, uint32_t>(
                [&onLinks](Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t) {
                    onLinks += packet->GetSize();
                }));
    }
    for (uint32_t i = 1; i < 30; ++i)
    {
        EXPECT_EQ(Find(*peers[i], i, Purpose::Query), 1U);
    }
    const TrafficCounters seen = TakeTraffic(peers);
    constexpr uint64_t SEGMENT = 20 + 32 + TcpStore::REQUEST; // IP, and TCP with timestamps
    EXPECT_EQ(ToTuple(seen.GetSent(Purpose::Query)), ToTuple({29, 29, 29 * SEGMENT}));
    EXPECT_EQ(ToTuple(seen.GetSent(Purpose::Reply)), ToTuple({29, 29, 29 * SEGMENT}));
    EXPECT_GT(seen.GetSent(Purpose::Ack).bytes, 0);
    EXPECT_EQ(seen.GetTotalSent().bytes, onLinks);
}

TEST_F(Adapter, ACrashIsSilentAndFreesThePortsOfOpenConnections)
{
    const auto peers = Form("tcp", UnderlayKind::Ip);
    Wait(Seconds(5));
    TakeTraffic(peers);
    peers[0]->Crash();
    Wait(Seconds(1));
    EXPECT_EQ(TakeTraffic(peers).GetTotalSent().datagrams, 0);
    peers[0]->Join(peers[0]->GetAddress()); // which binds the server's port again
    Wait(Seconds(5));
    EXPECT_TRUE(DynamicCast<KeyProtocol>(peers[0]->GetProtocol())->GetRouter().IsConnected());
}

TEST_F(Adapter, RefusesTcpOnTheFastUnderlay)
{
    settings.underlay = UnderlayKind::Fast;
    EXPECT_THAT(ErrorOf([this] { Play("bucketed:dht=tcp"); }), HasSubstr("use `underlay=ip`"));
}

TEST_F(Adapter, BothIndexesConformOnBothKindsOfAdapter)
{
    ConformanceSettings conformance;
    conformance.firstSeed = 4;
    conformance.trials = 4;
    conformance.largePeers = 0;
    conformance.settleTime = Minutes(4);
    settings.loss = conformance.loss; // so that forming allows for it
    for (const char* row :
         {"bucketed:dht=tcp", "pht:dht=tcp:phtCapacity=4", "pht:dht=wrapped:phtCapacity=4"})
    {
        // Chord's transport would take a new application on an old port for the earlier one.
        conformance.churnTrials = std::string(row).find("tcp") == std::string::npos ? 0 : 1;
        const ConformanceReport report =
            CheckConformance(MakeProtocolSetup(row, settings), conformance);
        EXPECT_THAT(report.failures, IsEmpty()) << row;
        EXPECT_EQ(report.queries, 4 * 3 * 12);
    }
}

TEST_F(Adapter, GivesARowWhoseSeriesAddsUpAndWhoseUpkeepIsReal)
{
    settings.upkeep = true;
    settings.workload.warmUp = 0.2;
    const ProtocolRun native = Play("bucketed:copies=1");
    const ProtocolRun wrapped = Play("bucketed:dht=wrapped");
    uint64_t series = 0;
    for (const SeriesRow& row : wrapped.records.series.rows)
    {
        series += row.totalBytes;
    }
    EXPECT_EQ(series, wrapped.summary.traffic.GetTotalSent().bytes);
    EXPECT_EQ(wrapped.summary.completed, wrapped.summary.queries);
    // It is the same Chord, on a ring with other identifiers.
    EXPECT_NEAR(wrapped.summary.radius.value() / native.summary.radius.value(), 1, 0.15);
    EXPECT_NEAR(wrapped.summary.span.value() / native.summary.span.value(), 1, 0.25);
    EXPECT_GT(wrapped.summary.upkeepBytesPerPeerSecond,
              0.9 * native.summary.upkeepBytesPerPeerSecond.value());
    EXPECT_TRUE(wrapped.unmeasured.neighbors && !wrapped.unmeasured.purposes);
}

TEST_F(Adapter, LeavesUndefinedWhatATimerHasSent)
{
    habits.delay = MilliSeconds(1);
    const ProtocolRun run = Play("bucketed:dht=wrapped");
    EXPECT_EQ(run.summary.completed, 40);
    EXPECT_TRUE(run.unmeasured.purposes);
    EXPECT_FALSE(run.summary.span || run.summary.radius || run.summary.upkeepBytesPerPeerSecond);
    EXPECT_THAT(run.note, HasSubstr("cannot be measured"));
}

TEST_F(Adapter, RestartsANodeThatSendsToItselfWithoutEnd)
{
    RegisterDht<SpinningDht>("spinning");
    settings.workload.peers = 4;
    settings.workload.duration = Minutes(3);
    for (const UnderlayKind kind : {UnderlayKind::Ip, UnderlayKind::Fast})
    {
        settings.underlay = kind;
        EXPECT_THAT(Play("bucketed:dht=spinning").note, HasSubstr("anew 3 times"));
    }
}

TEST_F(Adapter, StartsNoComparisonOnADhtThatDoesNotForm)
{
    EXPECT_THAT(ErrorOf([this] { Play("pht:dht=confused"); }), HasSubstr("has not formed"));
}

TEST_F(Adapter, StartsNoComparisonOnAStoreThatIsSilentAboutMissingValues)
{
    store.answersAlways = false;
    EXPECT_THAT(Examine("tcp"), HasSubstr("FAIL  missing value"));
    EXPECT_THAT(ErrorOf([this] { Play("bucketed:dht=tcp"); }), HasSubstr("call Got() then too"));
}

TEST_F(Adapter, SpreadsATrieOverThePeersOfAStore)
{
    settings.workload.peers = 100;
    // The peer that splits a node must not keep all that grows below it.
    EXPECT_LT(Play("pht:dht=tcp:phtCapacity=4").summary.peerRecordsMax.value(), 50);
}

TEST_F(Adapter, TheSelfTestNamesEachFault)
{
    for (const char* sound : {"chord", "kademlia", "wrapped", "tcp"})
    {
        EXPECT_THAT(Examine(sound), Not(HasSubstr("FAIL")));
    }
    EXPECT_THAT(Examine("confused"), HasSubstr("FAIL  right owner"));
    store.overwrites = false;
    std::string report = Examine("tcp");
    EXPECT_THAT(report, HasSubstr("ok    right owner"));
    EXPECT_THAT(
        report,
        HasSubstr(
            "0% of the gets gave the new value, and 100% the old one. A put does not overwrite"));
    habits.reliable = false; // so that Chord never notices a failure
    report = Examine("wrapped");
    EXPECT_THAT(report, HasSubstr("ok    right owner"));
    EXPECT_THAT(report, HasSubstr("FAIL  crash"));
}

} // namespace
} // namespace ns3::discovery::test
