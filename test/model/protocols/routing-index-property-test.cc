// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "helper/conformance/random-data.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/discovery-forest-overlay-helper.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

/** A random overlay with random options, whose items change while it is checked. */
class Trial
{
  public:
    Trial(uint32_t seed, bool forest, double loss)
        : m_data(seed),
          m_external(forest && m_data.Below(4) > 0),
          m_complete(!forest || m_external),
          m_cluster(MakeHelper(forest), seed % 10 == 0 ? 1 : 2 + m_data.Below(30))
    {
        m_cluster.network.MakeHostile(loss, seed);
        for (uint32_t left = m_data.Below(40); left > 0; --left)
        {
            Change();
        }
        TreeOverlayHelper tree(static_cast<TreeShape>(m_data.Below(2)), 1 + m_data.Below(5));
        ForestOverlayHelper groups(static_cast<GroupGraph>(m_data.Below(3)),
                                   1 + m_data.Below(6),
                                   2 + m_data.Below(3));
        OverlayHelper& overlay = forest ? static_cast<OverlayHelper&>(groups) : tree;
        overlay.SetConverged(m_data.Below(2) == 0);
        overlay.AssignStreams(seed);
        m_cluster.Link(overlay);
    }

    void Run()
    {
        for (int round = 0; round < 4; ++round)
        {
            Simulator::Run();
            ASSERT_EQ(m_cluster.GetOracle().FindWrongVector(m_external), "");
            for (int i = 0; i < 5; ++i)
            {
                CheckQuery();
            }
            // Close enough together for their messages to cross.
            for (int i = 0; i < 25; ++i)
            {
                Simulator::Schedule(MilliSeconds(m_data.Below(200)), [this] { Change(); });
            }
        }
        Simulator::Run();
        for (uint32_t peer = 0; peer < m_cluster.peers.size(); ++peer)
        {
            EXPECT_EQ(m_cluster.GetProtocol(peer).GetNPending(), 0);
            EXPECT_TRUE(m_cluster.peers[peer]->GetTransport()->IsIdle());
        }
        EXPECT_EQ(m_cluster.GetTraffic().malformed, 0);
    }

    int emptyAnswers{0};
    int otherAnswers{0};

  private:
    PeerHelper MakeHelper(bool forest)
    {
        PeerHelper helper(forest ? FOREST : TREE, m_data.schema);
        helper.SetProtocolAttribute("SendToAll", BooleanValue(m_data.Below(4) == 0));
        helper.SetProtocolAttribute("SequentialRelay", BooleanValue(m_data.Below(4) == 0));
        helper.SetTransportAttribute("MaxDatagramSize",
                                     UintegerValue(m_data.Below(2) == 0 ? 100 : 1400));
        helper.SetAttribute("QueryTimeout", TimeValue(Hours(1)));
        if (forest)
        {
            helper.SetProtocolAttribute("ExternalIndex", BooleanValue(m_external));
        }
        return helper;
    }

    void Change()
    {
        const uint32_t kind = m_items.empty() ? 0 : m_data.Below(5);
        const Item values = m_data.MakeItem();
        if (kind < 2)
        {
            const uint32_t peer = m_data.Below(m_cluster.peers.size());
            m_items[{peer, m_cluster.peers[peer]->Insert(values)}] = values;
            return;
        }
        auto& [key, item] = *std::next(m_items.begin(), m_data.Below(m_items.size()));
        if (kind == 2)
        {
            m_cluster.peers[key.first]->Remove(key.second);
            m_items.erase(ItemKey(key));
            return;
        }
        m_cluster.peers[key.first]->Update(key.second, values);
        for (const auto& [attribute, value] : values.GetEntries())
        {
            item.Set(attribute, value);
        }
    }

    void CheckQuery()
    {
        const RandomQuery query = m_data.MakeQuery();
        SCOPED_TRACE(query.text);
        const uint32_t origin = m_data.Below(m_cluster.peers.size());
        const Outcome outcome = m_cluster.Lookup(origin, query.text);
        const auto& groups = m_cluster.overlay->GetGroups();

        // Without an external index a query may miss a gateway, but never a match in its groups.
        std::set<uint32_t> entered{groups[origin]};
        for (uint32_t peer : outcome.reached)
        {
            entered.insert(groups[peer]);
        }
        if (m_complete)
        {
            EXPECT_EQ(entered, m_cluster.GetOracle().FindReachableGroups(origin, query.text));
        }
        std::set<ItemKey> keys;
        std::vector<Item> values;
        for (const auto& [key, item] : m_items)
        {
            if (query.matches(item) && entered.count(groups[key.first]) > 0)
            {
                keys.insert(key);
                values.push_back(item);
            }
        }
        EXPECT_EQ(outcome.result.status, QueryStatus::Complete);
        ASSERT_EQ(outcome.items, keys);
        for (std::size_t i = 0; i < outcome.result.matches.size(); ++i)
        {
            EXPECT_EQ(outcome.result.matches[i].item, values.at(i));
        }
        ++(keys.empty() ? emptyAnswers : otherAnswers);
    }

    RandomData m_data;
    bool m_external;
    bool m_complete;
    Cluster m_cluster;
    std::map<ItemKey, Item> m_items;
};

class RoutingIndexProperty : public ::testing::TestWithParam<std::tuple<bool, int>>
{
};

TEST_P(RoutingIndexProperty, VectorsEqualTheEquationsAndAnswersABruteForceScan)
{
    const auto [forest, lossPercent] = GetParam();
    int emptyAnswers = 0;
    int otherAnswers = 0;
    for (uint32_t seed = 0; seed < 150 && !HasFailure(); ++seed)
    {
        SCOPED_TRACE("seed " + std::to_string(seed));
        Trial trial(seed, forest, lossPercent / 100.0);
        trial.Run();
        emptyAnswers += trial.emptyAnswers;
        otherAnswers += trial.otherAnswers;
    }
    EXPECT_GT(emptyAnswers, 100);
    EXPECT_GT(otherAnswers, 1000);
}

INSTANTIATE_TEST_SUITE_P(All,
                         RoutingIndexProperty,
                         ::testing::Combine(::testing::Bool(), ::testing::Values(0, 10)),
                         [](const auto& test) {
                             return (std::get<0>(test.param) ? "ForestLoss" : "TreeLoss") +
                                    std::to_string(std::get<1>(test.param));
                         });

} // namespace
} // namespace ns3::discovery::test
