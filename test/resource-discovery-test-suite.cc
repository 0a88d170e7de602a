// SPDX-License-Identifier: GPL-2.0-only

// What ./test.py runs in an ns-3 tree. The full tests use GoogleTest, beside this file.

#include "ns3/discovery-conformance.h"
#include "ns3/discovery-forest-overlay-helper.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/discovery-summary.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-underlay-helper.h"
#include "ns3/simulator.h"
#include "ns3/test.h"

namespace ns3::discovery::test
{
namespace
{

/** Peer i holds the value i. One value moves, and then a range is sought. */
class RangeQueryTestCase : public TestCase
{
  public:
    RangeQueryTestCase(const std::string& name, bool forest, Routing routing, double loss)
        : TestCase(name),
          m_forest(forest),
          m_routing(routing),
          m_loss(loss)
    {
    }

  private:
    static Timeline MakeTimeline()
    {
        Timeline timeline;
        timeline.schema.AddInteger("x", 0, 39);
        timeline.peers = 40;
        for (uint32_t peer = 0; peer < timeline.peers; ++peer)
        {
            timeline.items.push_back({peer, Item::FromNames(timeline.schema, {{"x", peer}})});
        }
        timeline.updates.Add({Seconds(1), 39, 0, 12});
        timeline.lookups.Add({Seconds(60), 0, Where(timeline.schema, "x").Between(10, 19)});
        return timeline;
    }

    void DoRun() override
    {
        const Timeline timeline = MakeTimeline();
        UnderlayHelper underlay;
        underlay.SetRouting(m_routing);
        underlay.SetLoss(m_loss);
        underlay.AssignStreams(0);
        const PeerHelper helper(m_forest ? "ns3::discovery::ForestProtocol"
                                         : "ns3::discovery::TreeProtocol",
                                timeline.schema);
        const ApplicationContainer peers = helper.Install(underlay.Install(timeline.peers));
        TimelinePlayer player(timeline, peers);

        // Each group borders on all others, so the forest too must find everything.
        ForestOverlayHelper forest(GroupGraph::Uniform, 10, 100);
        TreeOverlayHelper tree;
        OverlayHelper& overlay = m_forest ? static_cast<OverlayHelper&>(forest) : tree;
        overlay.SetConverged(false);
        overlay.AssignStreams(10);
        overlay.Install(peers);

        const RunSummary summary = RunSummary::Of(player.Run());
        NS_TEST_EXPECT_MSG_EQ(summary.completed, 1, "The query did not complete");
        NS_TEST_EXPECT_MSG_EQ(summary.found.value_or(0), 11, "10 to 19 and the moved value match");
        NS_TEST_EXPECT_MSG_EQ(summary.recall.value_or(0), 1, "Some matches were missed");
        NS_TEST_EXPECT_MSG_EQ((summary.traffic.retransmissions > 0),
                              (m_loss > 0),
                              "Loss, and only loss, causes retransmissions");
    }

    void DoTeardown() override
    {
        Simulator::Destroy();
    }

    bool m_forest;
    Routing m_routing;
    double m_loss;
};

/**
 * Runs the conformance check on every registered protocol. It asks for their names only when it
 * runs, because a static build may construct the suite before the protocols are registered.
 */
class ConformanceTestCase : public TestCase
{
  public:
    explicit ConformanceTestCase(bool churn)
        : TestCase(churn ? "every protocol under churn" : "every protocol without churn"),
          m_churn(churn)
    {
    }

  private:
    void DoRun() override
    {
        // So few trials keep the suite quick in a debug build. The small trial of seed 0 has a
        // single peer, those of seeds 4 and 5 have more, and an odd seed loses datagrams.
        ConformanceSettings settings;
        settings.firstSeed = m_churn ? 0 : 4;
        settings.trials = m_churn ? 1 : 2;
        settings.largePeers = 0;
        settings.churnTrials = m_churn ? 1 : 0;
        uint32_t checked = 0;
        for (const std::string& name : GetProtocolNames())
        {
            const ProtocolSetup protocol = MakeProtocolSetup(name);
            if (m_churn && !protocol.survivesChurn)
            {
                continue;
            }
            const ConformanceReport report = CheckConformance(protocol, settings);
            NS_TEST_EXPECT_MSG_EQ(report.failures.size(),
                                  0,
                                  name << ", " << report.failures.front());
            NS_TEST_EXPECT_MSG_GT((m_churn ? report.churnQueries : report.queries),
                                  0,
                                  name << " answered no query");
            ++checked;
        }
        NS_TEST_EXPECT_MSG_GT(checked, 0, "No protocol was checked");
    }

    bool m_churn;
};

class ResourceDiscoveryTestSuite : public TestSuite
{
  public:
    ResourceDiscoveryTestSuite()
        : TestSuite("resource-discovery")
    {
        AddTestCase(new RangeQueryTestCase("tree", false, Routing::Table, 0));
        AddTestCase(new RangeQueryTestCase("tree with loss", false, Routing::Table, 0.1));
        AddTestCase(new RangeQueryTestCase("tree over Nix vectors", false, Routing::Nix, 0));
        AddTestCase(new RangeQueryTestCase("tree over global routes", false, Routing::Global, 0));
        AddTestCase(new RangeQueryTestCase("forest", true, Routing::Table, 0));
        AddTestCase(new RangeQueryTestCase("forest with loss", true, Routing::Table, 0.1));
        AddTestCase(new ConformanceTestCase(false));
        AddTestCase(new ConformanceTestCase(true));
    }
};

ResourceDiscoveryTestSuite g_resourceDiscoveryTestSuite;

} // namespace
} // namespace ns3::discovery::test
