// SPDX-License-Identifier: GPL-2.0-only

#include "measuring.h"
#include "test-support.h"

#include "ns3/discovery-central-protocol.h"
#include "ns3/discovery-conformance.h"
#include "ns3/discovery-routing-index-protocol.h"

namespace ns3::discovery::test
{
namespace
{

/** @return the peers of the groups joined to the origin's by a chain of matching groups */
std::vector<bool>
FindForestReach(const std::vector<Ptr<PeerApplication>>& peers, uint32_t origin, const Query& query)
{
    auto getIndex = [](const auto& peer) -> const RoutingIndex& {
        return DynamicCast<RoutingIndexProtocol>(peer->GetProtocol())->GetIndex();
    };
    const IndexLayout& layout = getIndex(peers[0]).GetLayout();
    std::map<GroupId, Bitmap> summaries;
    for (const auto& peer : peers)
    {
        Bitmap& summary =
            summaries.emplace(getIndex(peer).GetGroup(), layout.MakeBitmap()).first->second;
        for (const auto& [id, item] : peer->GetRepository().GetItems())
        {
            for (uint32_t bit : layout.Summarize(item).GetSetBits())
            {
                summary.Set(bit);
            }
        }
    }
    const QueryMask mask(query, layout);
    std::set<GroupId> reached{getIndex(peers[origin]).GetGroup()};
    std::vector<bool> reach(peers.size());
    for (std::size_t step = 0; step < peers.size() * (summaries.size() + 1); ++step)
    {
        const RoutingIndex& index = getIndex(peers[step % peers.size()]);
        reach[step % peers.size()] = reached.count(index.GetGroup()) > 0;
        for (uint32_t link = 0; reach[step % peers.size()] && link < index.GetNLinks(); ++link)
        {
            if (mask.MayMatch(summaries.at(index.GetNeighborGroup(link))))
            {
                reached.insert(index.GetNeighborGroup(link));
            }
        }
    }
    return reach;
}

struct Variant
{
    std::string protocol;
    std::string label;
    std::map<std::string, std::string> attributes{};
    bool converged{true};
    SquidBalance balance{};
    TreeShape shape{TreeShape::Balanced};

    friend std::ostream& operator<<(std::ostream& os, const Variant& variant)
    {
        return os << ToTestName(variant.protocol.substr(0, variant.protocol.find(':')))
                  << variant.label;
    }
};

using Conformance = ::testing::TestWithParam<Variant>;

TEST_P(Conformance, Holds)
{
    const Variant& variant = GetParam();
    ScenarioSettings scenario;
    scenario.converged = variant.converged;
    scenario.squidBalance = variant.balance;
    scenario.groupSize = 3;
    scenario.treeShape = variant.shape;
    ConformanceSettings settings;
    const bool slow = variant.protocol.find("bucketed:dht=kademlia") == 0;
    settings.trials = variant.label.empty() ? 40 : slow ? 10 : 24;
    settings.largePeers = slow ? 120 : settings.largePeers;
    settings.reach = variant.protocol == "forest" && variant.attributes.count("ReachAll") == 0
                         ? FindForestReach
                         : ConformanceSettings::Reach();
    ProtocolSetup setup = With(MakeProtocolSetup(variant.protocol, scenario), variant.attributes);
    setup.findsAll |= variant.attributes.count("ReachAll") > 0;
    const ConformanceReport report = CheckConformance(setup, settings);
    EXPECT_THAT(report.failures, IsEmpty());
    EXPECT_EQ(report.queries, settings.trials * 3 * 12);
    EXPECT_GT(report.matches, report.queries * 2);
    EXPECT_EQ(report.largeQueries, 12);
    EXPECT_GT(report.churnQueries, 0);
}

INSTANTIATE_TEST_SUITE_P(
    All,
    Conformance,
    ::testing::Values(
        Variant{"tree", ""},
        Variant{"tree", "Joint", {{"JointIndex", "true"}, {"JointCells", "64"}}},
        Variant{"tree", "HistogramDirect", {{"Histogram", "true"}, {"DirectReplies", "true"}}},
        Variant{"tree",
                "FloodedByProximity",
                {{"UseIndex", "false"}},
                true,
                {},
                TreeShape::Proximity},
        Variant{"adaptive", ""},
        Variant{"adaptive", "InThreeRowsWithoutMirrors", {{"HubRows", "3"}, {"Mirrors", "never"}}},
        Variant{"adaptive", "AsATree", {{"Directory", "false"}}},
        Variant{"adaptive",
                "AsATreeByMessagesAndPath",
                {{"Directory", "false"}, {"DirectReplies", "false"}},
                false},
        Variant{"forest", ""},
        Variant{"forest", "Direct", {{"DirectReplies", "true"}}},
        Variant{"forest", "ReachingAll", {{"ReachAll", "true"}}},
        Variant{"forest",
                "Adaptive",
                {{"ReachAll", "true"}, {"AdaptiveRefresh", "true"}, {"JointIndex", "true"}},
                false},
        Variant{"flood", ""},
        Variant{"flood", "Merging", {{"MergeReplies", "true"}}},
        Variant{"central", ""},
        Variant{"central", "ByMessages", {}, false},
        Variant{"maan", ""},
        Variant{"maan", "ByMessages", {}, false},
        Variant{"maan", "Iterative", {{"Iterative", "true"}}},
        Variant{"maan", "LinearDirect", {{"UniformHash", "false"}, {"CarryMatches", "false"}}},
        Variant{"maan", "VirtualFingers", {{"VirtualNodes", "3"}, {"RouteBySuccessors", "false"}}},
        Variant{"maan",
                "Parallel",
                {{"ParallelRange", "true"},
                 {"BroadcastAbove", "0.6"},
                 {"ProximityFingers", "true"},
                 {"Successors", "3"}}},
        Variant{"squid", ""},
        Variant{"squid", "Proximity", {{"ProximityFingers", "true"}, {"Successors", "3"}}},
        Variant{"squid", "OneAxis", {{"Axes", "a0"}, {"UniformHash", "true"}}},
        Variant{"squid", "ShortList", {{"Successors", "1"}, {"VirtualNodes", "2"}}},
        Variant{"squid", "Naive", {{"Naive", "true"}, {"MaxClusters", "16"}}},
        Variant{"squid", "Balanced", {}, true, {true, true, true}},
        Variant{"maan-tuned", "Rows"},
        Variant{"maan", "Combining", {{"CombineUpdates", "true"}, {"VirtualNodes", "2"}}},
        Variant{"squid-tuned", "Balanced", {}, true, {true, true, true}},
        Variant{"bucketed", "OnChord"},
        Variant{"bucketed:dht=kademlia", "OnKademlia"},
        Variant{"bucketed:dht=kademlia:kademliaPreset=discv5:bucketSize=4:rememberHolders",
                "OnSmallDiscv5ByMessages",
                {},
                false},
        Variant{"pht:phtCapacity=4", "OnChord"},
        Variant{"pht:phtCapacity=1:copies=3:rememberHolders:phtAxes=a0",
                "OnChordByMessages",
                {},
                false},
        Variant{"pht:dht=kademlia", "OnKademlia"},
        Variant{"pht:dht=kademlia:kademliaPreset=discv5:bucketSize=4:phtCapacity=5",
                "OnSmallDiscv5"}),
    ::testing::PrintToStringParamName());

TEST(ConformanceCheck, PassesPlainChord)
{
    ProtocolSetup chord = MakeProtocolSetup("maan");
    chord.typeId = "ns3::discovery::ChordProtocol";
    EXPECT_THAT(CheckConformance(chord).failures, IsEmpty());
}

/** Tells its server of insertions alone. */
class ForgetfulProtocol : public CentralProtocol
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("Forgetful").SetParent<CentralProtocol>().AddConstructor<ForgetfulProtocol>();
        return tid;
    }

    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override
    {
        if (!before)
        {
            CentralProtocol::NotifyItemChanged(id, before, after, cause);
        }
    }
};

TEST(ConformanceCheck, CatchesEachKindOfFault)
{
    using ::testing::Contains;
    EXPECT_THAT(CheckConformance(With(MakeProtocolSetup("flood"), {{"Ttl", "1"}})).failures,
                Contains(HasSubstr("did not get")));
    EXPECT_THAT(CheckConformance(With(MakeProtocolSetup("maan"), {{"HopLimit", "1"}})).failures,
                Contains(HasSubstr("ended as timeout")));
    ProtocolSetup forgetful = MakeProtocolSetup("central");
    forgetful.typeId = ForgetfulProtocol::GetTypeId().GetName();
    const auto failures = CheckConformance(forgetful).failures;
    EXPECT_THAT(failures, Contains(HasSubstr("wrongly got")));
    EXPECT_THAT(failures, Contains(HasSubstr("got other values")));
}

} // namespace
} // namespace ns3::discovery::test
