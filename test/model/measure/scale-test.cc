// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "helper/conformance/random-data.h"
#include "model/measure/spread-tracker.h"
#include "test-support.h"

#include "ns3/discovery-protocol-setup.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-workload-helper.h"
#include "ns3/inet-socket-address.h"

#include <random>

namespace ns3::discovery::test
{
namespace
{

TEST(ByteSpool, SortsStablyFarBeyondItsBuffer)
{
    std::mt19937 random(1);
    ByteSpool spool;
    std::multimap<uint64_t, Bytes> expected;
    auto add = [&](uint64_t key) {
        Bytes bytes(random() % 500 == 0 ? 20000 : random() % 100, random() % 256);
        spool.Add(key, bytes);
        expected.emplace(key, std::move(bytes));
    };
    for (uint64_t key = 0; key < 30000; ++key)
    {
        add(key);
    }
    const ByteSpool earlier = spool;
    for (int i = 0; i < 50000; ++i)
    {
        add(random() % 5000);
    }
    ByteSpool::Reader reader(spool);
    for (const auto& [key, bytes] : expected)
    {
        ASSERT_EQ(reader.Next().value().CopyRest(), bytes) << key;
    }
    EXPECT_FALSE(reader.Next());
    int count = 0;
    for (ByteSpool::Reader copy(earlier); copy.Next();)
    {
        ++count;
    }
    EXPECT_EQ(count, 30000);
}

TEST(GroundTruth, EqualsAScanOfAllItems)
{
    for (uint32_t seed = 0; seed < 20; ++seed)
    {
        RandomData data(seed);
        Timeline timeline;
        timeline.schema = data.schema;
        std::vector<Item> items;
        while (items.size() < 300)
        {
            timeline.items.push_back({0, items.emplace_back(data.MakeItem())});
        }
        const IndexLayout layout(std::make_shared<const Schema>(data.schema));
        GroundTruth truth(timeline);
        for (int round = 0; round < 20; ++round)
        {
            const Query query = ParseQuery(data.MakeQuery().text, data.schema);
            Verdict wanted;
            std::set<uint32_t> expected;
            for (uint32_t item = 0; item < items.size(); ++item)
            {
                if (query.Matches(items[item]))
                {
                    expected.insert(item);
                }
                wanted.candidates +=
                    QueryMask(query, layout).MayMatch(layout.Summarize(items[item])) ? 1 : 0;
            }
            wanted.matches = expected.size();
            truth.Open(round, query);
            for (int change = 0; change < 50; ++change)
            {
                const uint32_t item = data.Below(items.size());
                const Item values = data.MakeItem();
                for (const auto& [attribute, value] : values.GetEntries())
                {
                    truth.Apply({Time(), item, attribute, value});
                    items[item].Set(attribute, value);
                    if (!query.Matches(items[item]))
                    {
                        expected.erase(item);
                    }
                }
            }
            std::vector<uint32_t> returned;
            for (uint32_t item = 0; item < items.size(); item += 2)
            {
                returned.push_back(item);
                wanted.recalled += expected.count(item);
                wanted.stale += query.Matches(items[item]) ? 0 : 1;
            }
            const Verdict verdict = truth.Close(round, returned);
            ASSERT_EQ(
                std::tie(verdict.matches, verdict.candidates, verdict.recalled, verdict.stale),
                std::tie(wanted.matches, wanted.candidates, wanted.recalled, wanted.stale))
                << seed;
            ASSERT_EQ(verdict.expected, expected.size());
        }
    }
}

TEST(PeerTally, CountsEachPeerOnceAsAListAndAsBits)
{
    for (const uint32_t added : {10, 32, 33, 3000})
    {
        PeerTally tally;
        for (uint32_t i = 0; i < added; ++i)
        {
            tally.Add(i / 2 * 7 % 1000, 1000);
        }
        EXPECT_EQ(tally.Count(), std::min((added + 1) / 2, 1000U));
    }
}

using Tracking = SimulationTest;

TEST_F(Tracking, AnOperationIsLetGoOnceItHasLongBeenQuiet)
{
    uint32_t begun = 0;
    uint32_t reported = 0;
    SpreadTracker tracker(2, Seconds(100), [&](const OperationId& id, const QueryRecord& record) {
        EXPECT_GT(Simulator::Now(), Seconds(id.serial + 100));
        reported += record.spread.span;
    });
    for (uint32_t second = 1; second <= 5000; ++second)
    {
        Simulator::Schedule(Seconds(second), [&] {
            tracker.NotifyReceived(
                1,
                {{}, MockNetwork::GetAddress(1), Purpose::Update, {{{}, ++begun}, 1}});
            ASSERT_LT(begun - reported, 200);
        });
    }
    Simulator::Run();
}

/** @return the state of the even peers after linking, with the odd ones there or as if elsewhere */
std::vector<std::vector<uint64_t>>
LinkHalf(const std::string& protocol, bool alone)
{
    WorkloadSettings settings;
    settings.peers = 60;
    settings.items = 90;
    settings.attributes = 2;
    WorkloadHelper workload(settings);
    workload.AssignStreams(0);
    const Timeline timeline = workload.Generate();
    const ProtocolSetup setup = MakeProtocolSetup(protocol);
    const Cluster cluster(setup.MakeHelper(timeline.schema), settings.peers);
    ApplicationContainer own;
    std::vector<Ipv4Address> hosts;
    for (const auto& peer : cluster.peers)
    {
        if (!alone || hosts.size() % 2 == 0)
        {
            own.Add(peer);
        }
        hosts.push_back(
            InetSocketAddress::ConvertFrom(peer->GetAddress().ToSocketAddress()).GetIpv4());
    }
    const TimelinePlayer player(timeline, PeerSet(own, hosts));
    setup.link(player.GetPeers(), 100);
    std::vector<std::vector<uint64_t>> states;
    for (uint32_t peer = 0; peer < settings.peers; peer += 2)
    {
        const auto linked = cluster.peers[peer]->GetProtocol();
        auto& state = states.emplace_back(std::vector<uint64_t>{linked->GetNNeighbors(),
                                                                linked->GetNRecords(),
                                                                linked->GetIndexBytes()});
        const auto indexed = DynamicCast<RoutingIndexProtocol>(linked);
        for (uint32_t i = 0; indexed && i < 2 * linked->GetNNeighbors(); ++i)
        {
            const Bitmap vector =
                indexed->GetIndex().GetVector(i / 2, static_cast<IndexPlane>(i % 2));
            state.insert(state.end(), vector.GetWords().begin(), vector.GetWords().end());
        }
        EXPECT_EQ(cluster.peers[peer + 1]->GetRepository().GetItems().empty(), alone);
    }
    return states;
}

TEST(PeerSet, APeerIsLinkedTheSameWhetherOrNotTheOthersAreInItsProcess)
{
    for (const std::string& protocol : GetProtocolNames())
    {
        if (protocol == "tree-tuned") // whose shape needs everyone's round trips
        {
            EXPECT_THAT(ErrorOf([&] { LinkHalf(protocol, true); }), HasSubstr("single process"));
            continue;
        }
        EXPECT_EQ(LinkHalf(protocol, true), LinkHalf(protocol, false)) << protocol;
    }
}

} // namespace
} // namespace ns3::discovery::test
