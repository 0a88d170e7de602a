// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "measuring.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/discovery-chord-helper.h"
#include "ns3/discovery-dht-protocol.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

/** MAAN peers with some items each, so that the ring has something to hand over. */
class Ring : public Cluster
{
  public:
    Ring(uint32_t size,
         const std::map<std::string, std::string>& attributes = {},
         int itemsEach = 3)
        : Cluster(
              With(MakeProtocolSetup("maan"), attributes).MakeHelper(Schema().AddReal("x", 0, 1)),
              size)
    {
        std::mt19937 random(1);
        for (uint32_t i = 0; i < size * itemsEach; ++i)
        {
            peers[i % size]->Insert({{"x", static_cast<double>(random()) / 0x1p32}});
        }
        PeerHelper::AssignStreams(applications, 0);
    }

    DhtProtocol& Get(uint32_t peer) const
    {
        return *DynamicCast<DhtProtocol>(peers.at(peer)->GetProtocol());
    }

    void KeepUpFor(const Time& time) const
    {
        for (const auto& peer : peers)
        {
            peer->SetUpkeep(true);
            Simulator::Schedule(time, &PeerApplication::SetUpkeep, peer, false);
        }
        Simulator::Run();
    }

    /** @return all nodes by id, with their peers' positions */
    std::map<RingKey, std::pair<const ChordTable*, uint32_t>> GetNodes() const
    {
        std::map<RingKey, std::pair<const ChordTable*, uint32_t>> nodes;
        for (uint32_t peer = 0; peer < peers.size(); ++peer)
        {
            EXPECT_TRUE(Get(peer).GetRing().IsSettled()) << peer;
            for (const ChordTable* node : Get(peer).GetRing().GetNodes())
            {
                nodes[node->GetSelf().id] = {node, peer};
            }
        }
        return nodes;
    }

    /** @return for each node: its id, predecessor, successors, fingers and keys */
    std::vector<std::string> Describe() const
    {
        std::vector<std::string> lines;
        for (const auto& [id, entry] : GetNodes())
        {
            const auto& [table, peer] = entry;
            std::string line = Show(id) + "after " + Show(table->GetPredecessor().id);
            for (const auto* list : {&table->GetSuccessors(), &table->GetFingers()})
            {
                line += "| ";
                for (const ChordNode& node : *list)
                {
                    line += Show(node.id);
                }
            }
            lines.push_back(line + "| " +
                            std::to_string(Get(peer).GetStore().GetKeys(table->GetArc()).size()));
        }
        return lines;
    }

    /** @return what Describe() should give by Chord's definitions, for these peers' items */
    std::vector<std::string> DescribeIdeal(const std::set<uint32_t>& absent = {}) const
    {
        std::set<RingKey> ids;
        for (const auto& [id, entry] : GetNodes())
        {
            ids.insert(id);
        }
        auto ownerOf = [&ids](RingKey key) {
            return ids.lower_bound(key) == ids.end() ? *ids.begin() : *ids.lower_bound(key);
        };
        std::map<RingKey, int> keys;
        for (uint32_t peer = 0; peer < peers.size(); ++peer)
        {
            for (const auto& [id, item] : peers[peer]->GetRepository().GetItems())
            {
                keys[ownerOf(static_cast<RingKey>(item.Find(0)->GetNumber() * 0x1p128))] +=
                    absent.count(peer) == 0 ? 1 : 0;
            }
        }
        std::vector<std::string> lines;
        RingKey previous = *ids.rbegin();
        for (RingKey id : ids)
        {
            std::string line = Show(id) + "after " + Show(std::exchange(previous, id)) + "| ";
            RingKey next = id;
            for (int i = 0; i < 8 && (next = ownerOf(next + 1)) != id; ++i)
            {
                line += Show(next);
            }
            line += "| ";
            RingKey last = id;
            for (int level = 0; level < 128; ++level)
            {
                const RingKey finger = ownerOf(id + (RingKey{1} << level));
                line += std::exchange(last, finger) != finger && finger != id ? Show(finger) : "";
            }
            lines.push_back(line + "| " + std::to_string(keys[id]));
        }
        return lines;
    }

    KeyLookupResult FindOwner(uint32_t from, RingKey key) const
    {
        KeyLookupResult result{};
        Get(from).FindOwner(
            key,
            ChordProtocol::KeyLookupCallback([&result](const KeyLookupResult& r) { result = r; }));
        Simulator::Run();
        return result;
    }

  private:
    static std::string Show(RingKey key)
    {
        return KeyToString(key).substr(0, 10) + " ";
    }
};

TEST(Chord, AnInstalledRingIsAsChordDefinesIt)
{
    for (uint32_t size : {1, 2, 3, 9, 100})
    {
        for (const char* virtualNodes : {"1", "3"})
        {
            const Ring ring(size, {{"VirtualNodes", virtualNodes}});
            ChordHelper().Install(ring.applications);
            EXPECT_EQ(ring.GetNodes().size(), size * std::stoi(virtualNodes));
            EXPECT_EQ(ring.Describe(), ring.DescribeIdeal());
        }
    }
}

TEST(Chord, ALookupFindsTheSuccessorInAboutHalfLogNHops)
{
    const Ring ring(512, {{"RouteBySuccessors", "false"}});
    ChordHelper().Install(ring.applications);
    Simulator::Run();
    const auto nodes = ring.GetNodes();
    double hops = 0;
    for (uint32_t i = 0; i < 1000; ++i)
    {
        const RingKey key = i < 2 ? LAST_KEY + i : HashToKey(std::to_string(i));
        const KeyLookupResult result = ring.FindOwner(i % 512, key);
        const auto owner =
            nodes.lower_bound(key) == nodes.end() ? nodes.begin() : nodes.lower_bound(key);
        ASSERT_TRUE(result.owner.value().id == owner->first);
        ASSERT_EQ(result.latency, MilliSeconds(result.hops == 0 ? 0 : 10 * (result.hops + 1)));
        hops += result.hops;
    }
    EXPECT_NEAR(hops / 1000, 0.5 * 9 + 1, 0.3);
}

TEST(Chord, TheHopLimitEndsALookupWithoutAnOwner)
{
    const Ring ring(100, {{"HopLimit", "2"}, {"RouteBySuccessors", "false"}});
    ChordHelper().Install(ring.applications);
    Simulator::Run();
    const ChordTable& table = *ring.Get(0).GetRing().GetNodes()[0];
    EXPECT_TRUE(ring.FindOwner(0, table.GetSuccessor().id).owner);
    const KeyLookupResult far = ring.FindOwner(0, table.GetPredecessor().id);
    EXPECT_FALSE(far.owner);
    EXPECT_EQ(far.latency, Seconds(60));
}

TEST(Chord, NeighboursGrowAsLogN)
{
    for (uint32_t bits : {5, 7, 9, 11})
    {
        const Ring ring(1 << bits, {{"Successors", "1"}}, 0);
        ChordHelper().Install(ring.applications);
        double neighbors = 0;
        for (const auto& peer : ring.peers)
        {
            neighbors += peer->GetProtocol()->GetNNeighbors();
        }
        // The predecessor, and log2 N + 1/3 distinct fingers.
        ExpectNear("neighbours", neighbors / (1 << bits), bits + 1.33, 0.3);
    }
}

class ChordGrowth : public ::testing::TestWithParam<std::tuple<double, const char*>>
{
};

TEST_P(ChordGrowth, TwoHundredJoinsSomeAtOneInstantEndAsTheInstalledRing)
{
    const auto [loss, virtualNodes] = GetParam();
    std::vector<std::string> installed;
    {
        const Ring ring(201, {{"VirtualNodes", virtualNodes}});
        ChordHelper().Install(ring.applications);
        installed = ring.Describe();
    }
    Ring ring(201, {{"VirtualNodes", virtualNodes}});
    ring.network.MakeHostile(loss, 1);
    ring.peers[0]->Join(ring.peers[0]->GetAddress());
    for (uint32_t i = 1; i <= 200; ++i)
    {
        // Forty at once into a ring of one, then tens at once, some through peers still joining.
        Simulator::Schedule(Seconds(i <= 40 ? 1 : i / 10),
                            &PeerApplication::Join,
                            ring.peers[i],
                            ring.peers[i % 3 == 0 ? i - 1 : 0]->GetAddress());
    }
    Simulator::Run();
    EXPECT_EQ(ring.Lookup(17, "x >= 0").items.size(), 603) << "right even before any upkeep";
    ring.KeepUpFor(Minutes(4));
    EXPECT_EQ(ring.Describe(), installed);
    EXPECT_EQ(ring.GetTraffic().malformed, 0);
}

INSTANTIATE_TEST_SUITE_P(LossAndVirtualNodes,
                         ChordGrowth,
                         ::testing::Values(std::tuple(0.0, "1"),
                                           std::tuple(0.1, "1"),
                                           std::tuple(0.1, "2")));

TEST(Chord, TheHelperGrowsTheSameRingByMessages)
{
    Ring ring(150);
    ChordHelper helper;
    helper.SetConverged(false);
    helper.Install(ring.applications);
    Simulator::Run();
    EXPECT_EQ(ring.GetNodes().size(), 150);
    EXPECT_EQ(ring.Describe(), ring.DescribeIdeal());
}

TEST(Chord, LeavesAndJoinsAtOnceLoseNoKeyAndNoAnswer)
{
    for (uint32_t seed = 0; seed < 40; ++seed)
    {
        SCOPED_TRACE("seed " + std::to_string(seed));
        std::mt19937 random(seed);
        Ring ring(30, {{"VirtualNodes", seed % 3 == 0 ? "3" : "1"}});
        ring.network.MakeHostile(seed % 2 * 0.1, seed);
        ChordHelper().Install(ring.applications);
        Simulator::Run();
        std::set<uint32_t> absent;
        for (int round = 0; round < 3; ++round)
        {
            // Peer 0 stays. Half of the others change sides, often as neighbours.
            std::size_t unmoved = 0;
            for (uint32_t peer = 1; peer < 30; ++peer)
            {
                const Time delay = MilliSeconds(random() % 3 * 20);
                if (random() % 2 == 0)
                {
                    unmoved += absent.count(peer) == 0 ? 3 : 0;
                }
                else if (absent.insert(peer).second)
                {
                    Simulator::Schedule(delay,
                                        &PeerApplication::Leave,
                                        ring.peers[peer],
                                        Time::Max());
                }
                else
                {
                    absent.erase(peer);
                    Simulator::Schedule(delay,
                                        &PeerApplication::Join,
                                        ring.peers[peer],
                                        ring.peers[0]->GetAddress());
                }
            }
            const Outcome amid = ring.Lookup(0, "x >= 0");
            ASSERT_EQ(amid.result.status, QueryStatus::Complete);
            ASSERT_GE(amid.items.size(), unmoved + 3);
            ASSERT_EQ(ring.Lookup(0, "x >= 0").items.size(), 3 * (30 - absent.size()));
        }
        ring.KeepUpFor(Minutes(4));
        ASSERT_EQ(ring.Describe(), ring.DescribeIdeal(absent));
        ASSERT_EQ(ring.GetTraffic().malformed, 0);
    }
}

TEST(Chord, APeerThatHasLeftCanStopOnceTheRingHasRepairedItself)
{
    Ring ring(40);
    ChordHelper().Install(ring.applications);
    ring.peers[5]->SetStopTime(Minutes(3));
    Simulator::Schedule(Seconds(1), &PeerApplication::Leave, ring.peers[5], Time::Max());
    ring.KeepUpFor(Minutes(2));
    ASSERT_FALSE(ring.peers[5]->IsRunning());
    EXPECT_EQ(ring.Describe(), ring.DescribeIdeal({5}));
    EXPECT_EQ(ring.Lookup(0, "x >= 0").items.size(), 39 * 3);
}

TEST(Chord, RefusesWhatMakesNoSense)
{
    Ring ring(2);
    EXPECT_EQ(ring.Lookup(0, "x >= 0").result.status, QueryStatus::Unreachable);
    EXPECT_THAT(ErrorOf([&] { ring.FindOwner(0, 0); }), HasSubstr("has joined a ring"));
    ChordHelper().Install(ring.applications);
    EXPECT_THAT(ErrorOf([&] { ring.peers[0]->Join(ring.peers[1]->GetAddress()); }),
                HasSubstr("is in a ring"));
    EXPECT_THAT(ErrorOf([&] { ChordHelper().Install(ring.applications); }), HasSubstr("already"));
    EXPECT_EQ(ring.Lookup(0, "x >= 0").items.size(), 6);

    const std::vector<Bytes> malformed = {
        {0x19, 77},                                           // an unknown type
        {0x19, 5, 0, 0, 0, 0},                                // routes nothing
        {0x19, 5, 0, 0, 17},                                  // a key of 17 bytes
        {0x19, 5, 0, 0, 0, 1, 77},                            // routes an unknown type
        {0x19, 6, 4, 1, 0, 0, 4, 1, 1, 1, 1, 0, 1, 1, 0, 0}}; // is not leaving
    for (const Bytes& bytes : malformed)
    {
        ring.network.Inject(MockNetwork::GetAddress(1), MockNetwork::GetAddress(0), bytes);
    }
    Simulator::Run();
    EXPECT_EQ(ring.GetTraffic().malformed, malformed.size());
    EXPECT_EQ(ring.Describe(), ring.DescribeIdeal());
}

} // namespace
} // namespace ns3::discovery::test
