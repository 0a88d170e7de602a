// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "invariants.h"
#include "test-support.h"

#include "ns3/config.h"
#include "ns3/discovery-baseline-helpers.h"
#include "ns3/discovery-neighbor-protocol.h"
#include "ns3/discovery-program.h"
#include "ns3/discovery-protocol-registry.h"
#include "ns3/discovery-scenario.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

ProtocolEntry
GetEntry(const std::string& name)
{
    const std::vector<ProtocolEntry> entries = GetProtocolEntries();
    return *std::find_if(entries.begin(), entries.end(), [&name](const ProtocolEntry& entry) {
        return entry.name == name;
    });
}

TEST(Registry, ARowOverrulesTheSettingsWhichOverruleTheDefault)
{
    Config::SetDefault("ns3::discovery::TreeLinks::Degree", StringValue("7"));
    ScenarioSettings settings;
    const std::string byDefault = ProtocolRow(GetEntry("tree"), "tree", settings).Get("degree");
    settings.degree = 3;
    EXPECT_EQ(ProtocolRow(GetEntry("tree"), "tree", settings).Get("degree"), "3");
    EXPECT_EQ(ProtocolRow(GetEntry("tree"), "tree:degree=2", settings).Get("degree"), "2");
    Config::SetDefault("ns3::discovery::TreeLinks::Degree", StringValue("5"));
    EXPECT_EQ(byDefault, "7");
}

TEST(Registry, AChoiceAndTheSwitchesBehindItAgree)
{
    for (const auto& [type, choice, word, boolean] :
         {std::tuple("Tree", "Index", "joint", "JointIndex"),
          std::tuple("Tree", "Index", "histogram", "Histogram"),
          std::tuple("Tree", "Refresh", "adaptive", "AdaptiveRefresh"),
          std::tuple("Tree", "Replies", "direct", "DirectReplies"),
          std::tuple("Forest", "Reach", "all", "ReachAll"),
          std::tuple("Maan", "Range", "parallel", "ParallelRange"),
          std::tuple("Squid", "Fingers", "proximity", "ProximityFingers")})
    {
        const PeerHelper helper("ns3::discovery::" + std::string(type) + "Protocol",
                                Schema().AddReal("x", 0, 1));
        const Cluster cluster(helper, 2);
        StringValue value;
        cluster.peers[0]->GetProtocol()->SetAttribute(choice, StringValue(word));
        cluster.peers[0]->Crash(); // which copies the attributes to a new protocol
        cluster.peers[0]->GetProtocol()->GetAttribute(boolean, value);
        EXPECT_EQ(value.Get(), "true") << choice;
        cluster.peers[1]->GetProtocol()->SetAttribute(boolean, StringValue("true"));
        cluster.peers[1]->GetProtocol()->GetAttribute(choice, value);
        EXPECT_EQ(value.Get(), word);
    }
}

/** Its attributes have names that are in use, or values that are objects. */
struct AwkwardProtocol : NeighborProtocol
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("AwkwardProtocol")
                                .SetParent<NeighborProtocol>()
                                .AddConstructor<AwkwardProtocol>()
                                .AddAttribute("Degree",
                                              "Not the tree's.",
                                              UintegerValue(9),
                                              MakeUintegerAccessor(&AwkwardProtocol::degree),
                                              MakeUintegerChecker<uint32_t>())
                                .AddAttribute("Index",
                                              "No choice.",
                                              UintegerValue(1),
                                              MakeUintegerAccessor(&AwkwardProtocol::index),
                                              MakeUintegerChecker<uint32_t>())
                                .AddAttribute("Partner",
                                              "An object.",
                                              PointerValue(),
                                              MakePointerAccessor(&AwkwardProtocol::partner),
                                              MakePointerChecker<Node>());
        return tid;
    }

    void StartQuery(const OperationId& id,
                    const Query& /* query */,
                    const Time& /* deadline */,
                    const Cause& /* cause */) override
    {
        GetPeer().FinishQuery(id, QueryStatus::Complete);
    }

    void HandleMessage(const PeerAddress& /* from */,
                       ByteReader /* message */,
                       const Cause& /* cause */) override
    {
    }

    uint32_t degree{0};
    uint32_t index{0};
    Ptr<Node> partner;
};

TEST(Registry, KeepsOptionsOfOneNameApart)
{
    const ProtocolEntry entry{"awkward", AwkwardProtocol::GetTypeId(), "", LinkInTree()};
    const ProtocolRow row(entry, "awkward:degree=2:awkwardDegree=3", {});
    EXPECT_EQ(row.Get("degree") + row.Get("awkwardDegree"), "23");
    EXPECT_THAT(ErrorOf([&] { row.Get("partner"); }), HasSubstr("no option"));
    EXPECT_TRUE(row.IsIdle("converged"));
    // A process of its own, as this changes the registry and the defaults.
    EXPECT_EXIT(std::_Exit((ProtocolRegistration(entry),
                            RunProgram({"sim", "--index=joint", "--describe"}))),
                ::testing::ExitedWithCode(0),
                "");
}

TEST(Registry, RefusesABadEntry)
{
    auto refusal = [](const auto& spoil) {
        ProtocolEntry entry = GetEntry("flood");
        spoil(entry);
        const ProtocolRegistration registration(entry);
        return ErrorOf([] { GetProtocolEntries(); });
    };
    EXPECT_THAT(refusal([](ProtocolEntry& entry) { entry.name = "My Flood"; }), HasSubstr("name"));
    EXPECT_THAT(refusal([](ProtocolEntry& entry) { entry.linking = {}; }), HasSubstr("linking"));
    EXPECT_THAT(refusal([](ProtocolEntry& entry) { entry.type = Node::GetTypeId(); }),
                HasSubstr("DiscoveryProtocol"));
}

TEST(Registry, AnyProtocolWithNeighborsRunsOnAnyOverlayAndMendsIt)
{
    for (const std::string protocol : {"random-walk", "flood"})
    {
        for (const Linking& linking : {LinkInTree(), LinkInForest(), LinkInRandomGraph()})
        {
            ProtocolEntry entry = GetEntry(protocol);
            entry.linking = linking;
            ScenarioSettings settings;
            settings.groupSize = 4;
            LiveNetwork live(ProtocolRow(entry, protocol, settings).setup, 16, 14);
            live.Introduce(3);
            EXPECT_EQ(live.Lookup(5).matches.size(), 14);
            live.peers[1]->Crash();
            live.Join(15, 3);
            LiveNetwork::Wait(Minutes(5));
            CheckAnswer(live, 15, "x >= 0");
        }
    }
}

TEST(Registry, AProtocolWithoutNeighborsIsToldHowToGetThem)
{
    const Cluster cluster(
        PeerHelper("ns3::discovery::CentralProtocol", Schema().AddReal("x", 0, 1)),
        3);
    EXPECT_THAT(ErrorOf([&] { FloodOverlayHelper().Install(cluster.applications); }),
                HasSubstr("derive it from NeighborProtocol"));
}

TEST(Metrics, AScriptRecordsThemOutsideTheWarmUp)
{
    ScenarioSettings settings;
    settings.workload.peers = 3;
    settings.workload.warmUp = 0.5;
    const Scenario scenario(settings);
    ProtocolSetup setup = scenario.GetProtocol("central");
    setup.begin = [](const PeerSet& peers) {
        for (const double second : {10.0, 40.0, 45.5})
        {
            Simulator::Schedule(Seconds(second), [peer = peers.Find(1), second] {
                peer->RecordMetric("due", -second);
            });
        }
        EXPECT_THAT(ErrorOf([&] { peers.Find(0)->RecordMetric("due", NAN); }), HasSubstr("'due'"));
    };
    const Metrics metrics = scenario.Run(setup).records.metrics;
    EXPECT_EQ(metrics.size(), 1);
    EXPECT_EQ(metrics.at("due").count, 2);
    EXPECT_EQ(metrics.at("due").total, -85.5);
}

} // namespace
} // namespace ns3::discovery::test
