// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "test-support.h"

namespace ns3::discovery::test
{

namespace
{

/** A root and one leaf, whose item the root asks for. */
class AdaptiveLink : public ::testing::Test
{
  protected:
    AdaptiveLink()
    {
        m_cluster.peers[1]->Insert({{"x", 0}});
        m_cluster.Link({{0, 1}});
        Simulator::Run();
    }

    /** @return the update messages that so many new values, from 0 to 49, take */
    uint64_t Change(uint32_t times)
    {
        const uint64_t before = m_cluster.GetTraffic().GetSent(Purpose::Update).messages;
        for (uint32_t i = 0; i < times; ++i)
        {
            m_value = (m_value + 7) % 50;
            m_cluster.peers[1]->Update(0, {{"x", m_value}});
            Simulator::Run();
        }
        return m_cluster.GetTraffic().GetSent(Purpose::Update).messages - before;
    }

    /** @return how many of so many queries without a match reach the leaf */
    uint32_t AskInVain(uint32_t times)
    {
        uint32_t reached = 0;
        for (uint32_t i = 0; i < times; ++i)
        {
            reached += m_cluster.Lookup(0, "x >= 60").reached.size();
        }
        return reached;
    }

    bool FindsTheItem()
    {
        return m_cluster.Lookup(0, "x = " + std::to_string(m_value)).items.size() == 1;
    }

    Cluster m_cluster{
        PeerHelper("ns3::discovery::AdaptiveProtocol", Schema().AddInteger("x", 0, 64)),
        2};
    uint32_t m_value{0};
};

TEST_F(AdaptiveLink, KeepsItsIndexWhileQueriesPayForIt)
{
    for (int round = 0; round < 50; ++round)
    {
        ASSERT_EQ(Change(1), 1);
        ASSERT_EQ(AskInVain(1), 0);
    }
}

TEST_F(AdaptiveLink, FollowsTheRatesBothWays)
{
    for (int shift = 0; shift < 3; ++shift)
    {
        EXPECT_LT(Change(40), 35);
        EXPECT_EQ(Change(1000), 0);
        EXPECT_TRUE(FindsTheItem());
        EXPECT_GT(AskInVain(10), 0);
        EXPECT_EQ(AskInVain(100), 0);
        EXPECT_TRUE(FindsTheItem());
    }
}

TEST_F(AdaptiveLink, ClearsABitOnlyOnceQueriesHaveComeInVain)
{
    const ItemId passing = m_cluster.peers[1]->Insert({{"x", 63}});
    Simulator::Run();
    const uint64_t before = m_cluster.GetTraffic().GetSent(Purpose::Update).messages;
    m_cluster.peers[1]->Remove(passing);
    Simulator::Run();
    EXPECT_EQ(m_cluster.GetTraffic().GetSent(Purpose::Update).messages, before);
    EXPECT_EQ(AskInVain(10), 2); // the bins and the grid share what one wastes
}

} // namespace

} // namespace ns3::discovery::test
