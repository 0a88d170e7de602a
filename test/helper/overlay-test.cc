// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "helper/overlay/proximity-tree.h"
#include "test-support.h"

#include "ns3/discovery-forest-overlay-helper.h"

namespace ns3::discovery::test
{
namespace
{

using Overlays = SimulationTest;

std::vector<int>
CountMembers(const Overlay& overlay)
{
    std::vector<int> sizes(overlay.GetNGroups());
    for (uint32_t group : overlay.GetGroups())
    {
        ++sizes[group];
    }
    return sizes;
}

std::vector<int>
CountExternalLinks(const Overlay& overlay)
{
    std::vector<int> degrees(overlay.GetNGroups());
    for (const auto& [a, b, external] : overlay.GetLinks())
    {
        degrees[overlay.GetGroups()[a]] += external ? 1 : 0;
        degrees[overlay.GetGroups()[b]] += external ? 1 : 0;
    }
    return degrees;
}

double
Mean(const std::vector<int>& numbers)
{
    return std::accumulate(numbers.begin(), numbers.end(), 0.0) / numbers.size();
}

Overlay
Generate(ForestOverlayHelper helper, uint32_t peers)
{
    helper.AssignStreams(0);
    return helper.Generate(peers);
}

TEST_F(Overlays, ABalancedTreeFillsLevelByLevel)
{
    const Overlay tree = TreeOverlayHelper(TreeShape::Balanced, 3).Generate(8);
    std::vector<uint32_t> parents;
    for (const OverlayLink& link : tree.GetLinks())
    {
        parents.push_back(link.a);
    }
    EXPECT_THAT(parents, ElementsAre(0, 0, 0, 1, 1, 1, 2));
}

TEST_F(Overlays, GroupSizesAreUniformWithinTheirBounds)
{
    const auto sizes = CountMembers(Generate(ForestOverlayHelper(GroupGraph::Uniform, 9), 45000));
    EXPECT_EQ(*std::min_element(sizes.begin(), sizes.end()), 3);
    EXPECT_EQ(*std::max_element(sizes.begin(), sizes.end()), 15);
    EXPECT_NEAR(Mean(sizes), 9, 0.15);
}

TEST_F(Overlays, EveryGroupGraphHasTheMeanDegreeAskedFor)
{
    for (auto graph : {GroupGraph::ScaleFree, GroupGraph::Uniform, GroupGraph::Random})
    {
        for (double degree : {4.0, 5.0, 6.5})
        {
            const Overlay overlay = Generate(ForestOverlayHelper(graph, 5, degree), 20000);
            EXPECT_NEAR(Mean(CountExternalLinks(overlay)), degree, 0.04 * degree);
        }
    }
}

TEST_F(Overlays, ScaleFreeDegreesFollowThePowerLawAndUniformOnesDoNot)
{
    // With m links a newcomer, the share with degree k or more is m (m + 1) / (k (k + 1)).
    const auto free =
        CountExternalLinks(Generate(ForestOverlayHelper(GroupGraph::ScaleFree, 1), 20000));
    EXPECT_NEAR(std::count_if(free.begin(), free.end(), [](int k) { return k >= 10; }),
                20000 * 6.0 / 110,
                100);
    const auto even =
        CountExternalLinks(Generate(ForestOverlayHelper(GroupGraph::Uniform, 1), 2000));
    EXPECT_GE(std::count(even.begin(), even.end(), 4), 1996);
}

TEST_F(Overlays, TheLinkProbabilityIsForEachPairOfPeers)
{
    ForestOverlayHelper helper(GroupGraph::Random, 20);
    for (double probability : {0.02, 1.0})
    {
        helper.SetLinkProbability(probability);
        const Overlay overlay = Generate(helper, 600);
        double pairs = 600 * 600 / 2.0;
        for (int size : CountMembers(overlay))
        {
            pairs -= size * size / 2.0;
        }
        EXPECT_NEAR(Mean(CountExternalLinks(overlay)) * overlay.GetNGroups() / 2,
                    probability * pairs,
                    0.01 + 3 * std::sqrt(pairs * probability * (1 - probability)));
    }
}

TEST_F(Overlays, ForestsOfAnySizeAreConnected)
{
    ForestOverlayHelper sparse(GroupGraph::Random, 3);
    sparse.SetLinkProbability(0);
    for (ForestOverlayHelper helper : {ForestOverlayHelper(GroupGraph::ScaleFree, 3, 2),
                                       ForestOverlayHelper(GroupGraph::Uniform, 1, 50),
                                       ForestOverlayHelper(GroupGraph::Random, 2.5),
                                       sparse})
    {
        for (uint32_t peers = 0; peers < 80; ++peers)
        {
            EXPECT_EQ(ErrorOf([&] { helper.Generate(peers); }), "no error");
        }
    }
}

TEST_F(Overlays, AnEdgeListGivesTheGroupsOrTheLineAtFault)
{
    auto load = [this](const std::string& text) {
        EdgeListOverlayHelper helper;
        helper.Load(WriteFile("edges", text));
        return helper.Generate(4);
    };
    EXPECT_THAT(load("# two groups\r\n0,2\r\n\r\n1\t3\r\n2 3 External\r\n").GetGroups(),
                ElementsAre(0, 1, 0, 1));
    for (const char* text : {"# two groups\n0 2\n1 3\n2 3 external\n",
                             "source,target,kind\n0,2,\n1,3,\n2,3,external\n",
                             "Our overlay\nexternal;child;parent\n0;2;0\nno;3;1\ntrue;3;2\n"})
    {
        EXPECT_THAT(load(text).GetGroups(), ElementsAre(0, 1, 0, 1)) << text;
    }
    const std::vector<std::pair<std::string, std::string>> faults = {
        {"0 1\n1 2\n\n2 0\n", "edges:4: the link from peer 2 to 0 closes a cycle"},
        {"0 4\n", "edges:1: the link from peer 0 to 4 leaves the 4 peers"},
        {"0 1\n1 2\n2 3\n0 3 external\n", "edges:4: the link from peer 0 to 3 is external"},
        {"0 1\n2 3\n", "edges: no chain of links joins peer 2"},
        {"0 1\n1 2.5\n", "edges:2: expected two peer numbers"},
        {"0\n", "edges:1: expected two peer numbers"}};
    for (const auto& fault : faults)
    {
        EXPECT_THAT(ErrorOf([&] { load(fault.first); }), HasSubstr(fault.second));
    }
}

TEST_F(Overlays, RefusePeersThatDoNotSuit)
{
    Cluster cluster(PeerHelper(TREE, Schema().AddString("s")), 2);
    EXPECT_THAT(ErrorOf([&] { cluster.Link({{0, 1, true}}); }), HasSubstr("needs ForestProtocol"));
    cluster.Link({{0, 1}});
    EXPECT_THAT(ErrorOf([&] { cluster.Link({{0, 1}}); }), HasSubstr("already"));
    cluster.applications = cluster.network.Install(PeerHelper(TREE, Schema().AddString("t")), 1);
    cluster.applications.Add(cluster.network.Install(PeerHelper(TREE, Schema().AddString("u")), 1));
    EXPECT_THAT(ErrorOf([&] { cluster.Link({{0, 1}}); }), HasSubstr("another schema"));
}

TEST_F(Overlays, InstalledIndexesEqualThoseBuiltByMessages)
{
    auto build = [](bool converged) {
        Cluster cluster(PeerHelper(FOREST, Schema().AddReal("x", 0, 100, Binning::EqualWidth(100))),
                        200);
        for (uint32_t peer = 0; peer < 200; peer += 2)
        {
            cluster.peers[peer]->Insert({{"x", peer * 37 % 100}});
        }
        ForestOverlayHelper helper(GroupGraph::Random, 8);
        helper.AssignStreams(0);
        helper.SetConverged(converged);
        cluster.Link(helper);
        Simulator::Run();
        EXPECT_EQ(cluster.GetTraffic().GetTotalSent().messages == 0, converged);
        std::vector<Bitmap> vectors;
        for (uint32_t peer = 0; peer < 200; ++peer)
        {
            const RoutingIndex& index = cluster.GetProtocol(peer).GetIndex();
            for (uint32_t link = 0; link < index.GetNLinks(); ++link)
            {
                vectors.push_back(index.GetVector(link, IndexPlane::Link));
                vectors.push_back(index.GetVector(link, IndexPlane::External));
            }
        }
        return vectors;
    };
    EXPECT_TRUE(build(true) == build(false));
}

TEST(ProximityTree, HangsNoPeerAtHomeUnderOneOverseas)
{
    // Peers 0 to 29 are at home, and ten each on four islands. Each place has a landmark.
    std::vector<std::vector<double>> roundTrips;
    for (uint32_t peer = 0; peer < 70; ++peer)
    {
        const uint32_t place = peer < 30 ? 0 : peer / 10 - 2;
        auto& trips = roundTrips.emplace_back(5, place == 0 ? 1.0 : 2.0);
        trips[0] = 1;
        trips[place] = 0;
    }
    const std::vector<uint32_t> placed = PlaceByProximity(roundTrips, 3);
    for (std::size_t position = 1; position < placed.size(); ++position)
    {
        EXPECT_TRUE(placed[position] >= 30 || placed[(position - 1) / 3] < 30) << position;
    }
}

} // namespace
} // namespace ns3::discovery::test
