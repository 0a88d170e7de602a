// SPDX-License-Identifier: GPL-2.0-only

#include "key-invariants.h"
#include "measuring.h"
#include "model/dht/kademlia/kademlia-protocol.h"
#include "test-support.h"

#include "ns3/discovery-dht-helper.h"
#include "ns3/packet.h"

namespace ns3::discovery::test
{
namespace
{

using ::testing::Optional;

/** @return a put/get service on the DHT of a row */
ProtocolSetup
MakeService(const std::string& options)
{
    ProtocolSetup setup = MakeProtocolSetup("bucketed" + options);
    setup.typeId = KeyProtocol::GetTypeId().GetName();
    return setup;
}

KBuckets&
GetBuckets(const LiveNetwork& live, uint32_t peer)
{
    return DynamicCast<KademliaProtocol>(live.Get<KeyProtocol>(peer)->GetDht())->GetBuckets();
}

GetResult
GetValue(const LiveNetwork& live, uint32_t peer, RingKey key)
{
    GetResult result;
    live.Get<KeyProtocol>(peer)->Get(key, KeyProtocol::GetCallback([&result](const GetResult& got) {
                                         result = got;
                                         Simulator::Stop();
                                     }));
    Simulator::Run();
    return result;
}

std::set<uint32_t>
ListHolders(const LiveNetwork& live)
{
    std::set<uint32_t> holders;
    for (uint32_t peer : live.GetOnline())
    {
        if (live.Get<KeyProtocol>(peer)->GetNRecords() > 0)
        {
            holders.insert(peer);
        }
    }
    return holders;
}

/** Expects each bucket to have k of the running peers that belong in it, or all of them. */
void
ExpectFullBuckets(const LiveNetwork& live)
{
    for (uint32_t peer : live.GetOnline())
    {
        const KBuckets& buckets = GetBuckets(live, peer);
        std::map<uint32_t, std::size_t> expected;
        for (uint32_t other : live.GetOnline())
        {
            const RingKey distance = buckets.GetSelf() ^ GetBuckets(live, other).GetSelf();
            uint32_t shared = 0;
            while (other != peer && distance >> (RING_BITS - 1 - shared) == 0)
            {
                ++shared;
            }
            expected[shared] += other != peer && expected[shared] < buckets.GetBucketSize() ? 1 : 0;
        }
        for (const auto& [bucket, count] : expected)
        {
            ASSERT_EQ(bucket < buckets.GetNBuckets() ? buckets.GetBucket(bucket).size() : 0, count)
                << "bucket " << bucket << " of peer " << peer;
        }
        for (const PeerAddress& contact : live.peers[peer]->GetProtocol()->GetNeighbors())
        {
            ASSERT_TRUE(live.peers[live.Find(contact)]->IsRunning());
        }
    }
}

TEST(KBuckets, FindTheClosestAsAScanDoes)
{
    KBuckets buckets(HashToKey("self"), 3);
    std::vector<RingKey> ids;
    for (uint32_t i = 0; i < 2000; ++i)
    {
        if (const RingKey id = HashToKey(std::to_string(i));
            buckets.NoteAlive({id, MockNetwork::GetAddress(i)}))
        {
            ids.push_back(id);
        }
    }
    for (uint32_t i = 0; i < 500; ++i)
    {
        const RingKey key = buckets.GetSelf() ^ HashToKey("key " + std::to_string(i)) >> i % 14;
        std::sort(ids.begin(), ids.end(), [key](RingKey a, RingKey b) {
            return (a ^ key) < (b ^ key);
        });
        const std::vector<KademliaContact> found = buckets.FindClosest(key, 1 + i % 50);
        ASSERT_EQ(found.size(), std::min<std::size_t>(1 + i % 50, ids.size()));
        for (std::size_t place = 0; place < found.size(); ++place)
        {
            ASSERT_TRUE(found[place].id == ids[place]) << i;
        }
    }
}

TEST(KBuckets, KeepOldContactsUntilOneFails)
{
    KBuckets buckets(0, 2);
    auto contact = [](uint32_t i) {
        return KademliaContact{LAST_KEY - i, MockNetwork::GetAddress(i)};
    };
    EXPECT_TRUE(buckets.NoteAlive(contact(0)));
    EXPECT_TRUE(buckets.NoteAlive(contact(1)));
    EXPECT_FALSE(buckets.NoteAlive(contact(2)));
    EXPECT_FALSE(buckets.NoteAlive(contact(3)));
    EXPECT_FALSE(buckets.NoteAlive(contact(0)));
    EXPECT_EQ(buckets.GetBucket(0).front()->address, contact(1).address); // heard from longest ago
    EXPECT_FALSE(buckets.Has(contact(3).id));
    EXPECT_TRUE(buckets.Remove(contact(1).address));
    EXPECT_TRUE(buckets.Has(contact(0).id) && buckets.Has(contact(3).id));
}

/** Notes the first round in which a request reaches one of some peers. */
struct RoundWatch
{
    void See(const Transfer& message)
    {
        if (message.purpose == Purpose::Query && closest.count(message.to) > 0)
        {
            first = std::min(first, message.cause.hops);
        }
    }

    std::set<PeerAddress> closest;
    uint32_t first{0};
};

// The values are those of ProbeLab's network measurements, RFM 19.1. Equal delays keep the
// requests in step.
TEST(Kademlia, TakesThePublishedRoundsToOneOfTheTwentyClosest)
{
    constexpr uint32_t PEERS = 25'000;
    constexpr uint32_t LOOKUPS = 1500;
    for (const auto& [bucketSize, expected] : {std::pair(20, 1.929), std::pair(10, 2.165)})
    {
        MockNetwork network;
        const ProtocolSetup setup =
            MakeService(":dht=kademlia:bucketSize=" + std::to_string(bucketSize));
        const ApplicationContainer applications = network.Install(setup.MakeHelper({}), PEERS);
        const auto peers = PeerHelper::GetPeers(applications);
        setup.link(applications, 0);
        RoundWatch watch;
        std::vector<std::pair<RingKey, PeerAddress>> members;
        for (const auto& peer : peers)
        {
            peer->TraceConnectWithoutContext("MessageRx", MakeCallback(&RoundWatch::See, &watch));
            members.emplace_back(KademliaContact::Of(peer->GetAddress()).id, peer->GetAddress());
        }
        std::sort(members.begin(), members.end());
        Simulator::Run();
        double rounds = 0;
        for (uint32_t i = 0; i < LOOKUPS; ++i)
        {
            // The 20 closest are among the 390 or so that share the key's first 6 bits.
            const RingKey key = HashToKey(std::to_string(i));
            std::map<RingKey, PeerAddress> near;
            for (auto member = std::lower_bound(members.begin(),
                                                members.end(),
                                                std::pair(key >> 122 << 122, PeerAddress()));
                 member != members.end() && member->first >> 122 == key >> 122;
                 ++member)
            {
                near.emplace(member->first ^ key, member->second);
            }
            std::vector<PeerAddress> closest;
            for (auto member = near.begin(); closest.size() < 20; ++member)
            {
                closest.push_back(member->second);
            }
            watch = {{closest.begin(), closest.end()}, UINT32_MAX};
            std::vector<PeerAddress> found;
            DynamicCast<KeyProtocol>(peers[i * 13]->GetProtocol())
                ->GetRouter()
                .FindPeers({key, 20},
                           [&found](const auto& answer, const Cause&) { found = answer; });
            Simulator::Run();
            rounds += watch.first;
            found.resize(bucketSize); // answers name no more, so the rest may be missed
            closest.resize(bucketSize);
            ASSERT_EQ(found, closest);
        }
        ExpectNear("Kademlia's rounds at k = " + std::to_string(bucketSize),
                   rounds / LOOKUPS,
                   expected,
                   0.03 * expected);
    }
}

TEST(Kademlia, ReachesAndKeepsByMessagesWhatTheHelperInstalls)
{
    for (const bool converged : {true, false})
    {
        LiveNetwork live(MakeService(":dht=kademlia:bucketSize=5:converged=" +
                                     std::string(converged ? "true" : "false")),
                         150);
        LiveNetwork::Wait(converged ? NanoSeconds(1) : Minutes(2));
        ExpectFullBuckets(live);
        for (uint32_t peer = 100; peer < 150; ++peer)
        {
            live.peers[peer]->Crash();
        }
        LiveNetwork::Wait(Minutes(45));
        ExpectFullBuckets(live);
        CheckLookups(live);
    }
}

TEST(Kademlia, AsksAtMostAlphaPeersAtOnceAndGoesOnAfterTheTimeout)
{
    for (const auto& [preset, alpha, timeout] :
         {std::tuple("discv5", 3, 0.5), std::tuple("libp2p:requestTimeout=2", 10, 2.0)})
    {
        LiveNetwork live(MakeService(std::string(":dht=kademlia:kademliaPreset=") + preset), 100);
        LiveNetwork::Wait(MilliSeconds(1));
        std::vector<double> times;
        const Time start = Simulator::Now();
        live.peers[0]->TraceConnectWithoutContext(
            "MessageTx",
            Callback<void, const Transfer&>([&](const Transfer& message) {
                times.insert(times.end(),
                             message.purpose == Purpose::Query ? 1 : 0,
                             (Simulator::Now() - start).GetSeconds());
            }));
        live.cutOff = {0};
        live.Get<KeyProtocol>(0)->GetRouter().FindPeers({HashToKey("key"), 16},
                                                        [](const auto&, const Cause&) {});
        LiveNetwork::Wait(Seconds(timeout * 1.5));
        ASSERT_EQ(times.size(), 2 * alpha);
        EXPECT_EQ(std::count(times.begin(), times.end(), 0), alpha);
        EXPECT_DOUBLE_EQ(times.back(), timeout);
    }
}

TEST(Kademlia, Discv5SendsNoDatagramAbove1280Bytes)
{
    LiveNetwork live(MakeService(":dht=kademlia:kademliaPreset=discv5"), 30);
    uint32_t largest = 0;
    live.peers[0]->TraceConnectWithoutContext("DatagramTx",
                                              Callback<void, Ptr<const Packet>, const Transfer&>(
                                                  [&](Ptr<const Packet>, const Transfer& datagram) {
                                                      largest =
                                                          std::max(largest, datagram.bytes - 28);
                                                  }));
    live.Get<KeyProtocol>(0)->Put(HashToKey("key"), std::string(5000, 'x'));
    LiveNetwork::Wait(Seconds(5));
    EXPECT_THAT(largest, ::testing::AllOf(::testing::Gt(1200), ::testing::Le(1280)));
    EXPECT_EQ(ListHolders(live).size(), 16);
}

using PutAndGet = ::testing::TestWithParam<const char*>;

TEST_P(PutAndGet, KeepsTheLatestValueAtTheResponsiblePeers)
{
    LiveNetwork live(MakeService(GetParam()), 60);
    const RingKey key = HashToKey("key");
    live.Get<KeyProtocol>(1)->Put(key, "first"); // which waits for the start
    LiveNetwork::Wait(Seconds(70));
    EXPECT_THAT(GetValue(live, 2, key).value, Optional(std::string("first")));
    const std::vector<uint32_t> ranked = RankPeers(live, key);
    EXPECT_EQ(ListHolders(live), std::set(ranked.begin(), ranked.begin() + 4));

    const GetResult missing = GetValue(live, 2, HashToKey("another"));
    EXPECT_TRUE(missing.answered && !missing.value);
    live.Get<KeyProtocol>(3)->Put(key, "second");
    LiveNetwork::Wait(Minutes(5)); // in which the first is published again
    EXPECT_THAT(GetValue(live, 2, key).value, Optional(std::string("second")));
    live.Get<KeyProtocol>(4)->Remove(key);
    LiveNetwork::Wait(Minutes(5));
    EXPECT_EQ(GetValue(live, 2, key).value, std::nullopt);
}

TEST_P(PutAndGet, OutlivesItsHoldersButNotItsOwner)
{
    LiveNetwork live(MakeService(GetParam()), 60);
    live.Introduce(3);
    const RingKey key = HashToKey("key");
    LiveNetwork::Wait(Seconds(1));
    const std::vector<uint32_t> order = RankPeers(live, key);
    const uint32_t owner = order[30];
    live.Get<KeyProtocol>(owner)->Put(key, "value");
    LiveNetwork::Wait(Seconds(2));
    for (int i = 0; i < 3; ++i)
    {
        live.peers[order[i]]->Crash();
    }
    EXPECT_THAT(GetValue(live, order[31], key).value, Optional(std::string("value"))); // a replica
    live.peers[order[3]]->Crash();
    LiveNetwork::Wait(Minutes(3));
    EXPECT_EQ(ListHolders(live), std::set(order.begin() + 4, order.begin() + 8)); // republished

    live.peers[owner]->Crash();
    live.Join(order[0], order[31]);
    LiveNetwork::Wait(Seconds(20));
    EXPECT_EQ(ListHolders(live).count(order[0]), 1); // handed over
    LiveNetwork::Wait(Minutes(3));
    EXPECT_THAT(ListHolders(live), IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(All,
                         PutAndGet,
                         ::testing::Values(":copies=4", ":dht=kademlia:bucketSize=4"),
                         [](const auto& row) { return row.index == 0 ? "Chord" : "Kademlia"; });

using DhtHelperTest = SimulationTest;

TEST_F(DhtHelperTest, RefusesWhatDoesNotFit)
{
    EXPECT_THAT(ErrorOf([] { DhtHelper("pastry"); }), HasSubstr("there are chord, kademlia"));
    EXPECT_THAT(ErrorOf([] { RegisterDht("A:b", [] { return nullptr; }); }),
                HasSubstr("lower-case"));
    PeerHelper tree("ns3::discovery::TreeProtocol", Schema());
    EXPECT_THAT(ErrorOf([&] { DhtHelper("chord").Configure(tree); }), HasSubstr("KeyProtocol"));
    MockNetwork network;
    const ApplicationContainer peers =
        network.Install(PeerHelper("ns3::discovery::KeyProtocol", Schema()), 3);
    EXPECT_THAT(ErrorOf([&] { DhtHelper("kademlia").Install(peers); }), HasSubstr("Configure()"));
    const auto first = DynamicCast<KeyProtocol>(PeerHelper::GetPeers(peers)[0]->GetProtocol());
    EXPECT_THAT(ErrorOf([&] { first->Get(1, {}); }), HasSubstr("has joined"));
}

} // namespace
} // namespace ns3::discovery::test
