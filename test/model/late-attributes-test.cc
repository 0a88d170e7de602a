// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "live-network.h"
#include "test-support.h"
#include "with-attributes.h"

#include "ns3/config.h"
#include "ns3/discovery-summary.h"
#include "ns3/discovery-timeline-player.h"
#include "ns3/discovery-workload-helper.h"
#include "ns3/string.h"

namespace ns3::discovery::test
{
namespace
{

/** When an attribute is set. */
enum class Moment
{
    Never,
    InHelper,
    OnceMade,
    OnceLinked,
    OnceStarted
};

/** An attribute with a value that shows in the traffic. */
struct Change
{
    std::string protocol;
    std::string name;
    std::string value;
    Moment latest; ///< at which it is accepted
    std::map<std::string, std::string> beside{};
};

void
PrintTo(const Change& change, std::ostream* os)
{
    *os << change.protocol << change.name;
}

class LateAttribute : public ::testing::TestWithParam<Change>
{
  protected:
    /** @return the bytes of each purpose, the latency and the recall; nothing if it is refused */
    static std::vector<double> Measure(Moment moment)
    {
        const Change& change = GetParam();
        ScenarioSettings settings;
        settings.converged = change.latest != Moment::OnceLinked; // as a late change rebuilds it
        settings.groupSize = 4;
        settings.workload.peers = 40;
        settings.workload.attributes = 2;
        settings.workload.queries = 30;
        settings.workload.updates = 100;
        settings.workload.duration = MilliSeconds(500); // so that queries overlap
        WorkloadHelper workload(settings.workload);
        workload.AssignStreams(0);
        Timeline timeline = workload.Generate();
        Schema skewed; // so that the uniform hashes differ from the linear ones
        for (AttributeId id = 0; id < timeline.schema.GetN(); ++id)
        {
            AttributeSpec spec = timeline.schema.Get(id);
            spec.distribution = Distribution::Exponential(0.2);
            skewed.Add(spec);
        }
        timeline.schema = skewed;

        ProtocolSetup setup = With(MakeProtocolSetup(change.protocol, settings), change.beside);
        if (moment == Moment::InHelper)
        {
            setup = With(setup, {{change.name, change.value}});
        }
        MockNetwork network;
        network.fate = [](const PeerAddress& from, const PeerAddress& to) {
            return std::vector{MilliSeconds(5 + (from.Hash() ^ to.Hash()) % 50)};
        };
        const ApplicationContainer peers = network.Install(setup.MakeHelper(skewed), 40);
        PeerHelper::AssignStreams(peers, 1000);
        TimelinePlayer player(timeline, peers);
        bool accepted = true;
        auto reach = [&](Moment now) { accepted &= moment != now || Set(peers); };
        reach(Moment::OnceMade);
        setup.link(peers, 100);
        reach(Moment::OnceLinked);
        player.Settle();
        reach(Moment::OnceStarted);
        const RunSummary summary = RunSummary::Of(player.Run());
        std::vector<double> figures{summary.latencyMs.mean.value_or(0), summary.recall.value_or(0)};
        for (const Purpose purpose : {Purpose::Query, Purpose::Reply, Purpose::Update})
        {
            figures.push_back(summary.traffic.GetSent(purpose).bytes);
        }
        return accepted ? figures : std::vector<double>();
    }

    /** @return whether it was accepted; if not, it must still read as before */
    static bool Set(const ApplicationContainer& peers)
    {
        const Change& change = GetParam();
        const auto protocol = PeerHelper::GetPeers(peers).back()->GetProtocol();
        StringValue before;
        StringValue after;
        protocol->GetAttribute(change.name, before);
        const bool accepted = Config::SetFailSafe(
            "/NodeList/*/ApplicationList/*/$ns3::discovery::PeerApplication/Protocol/" +
                change.name,
            StringValue(change.value));
        protocol->GetAttribute(change.name, after);
        EXPECT_EQ(after.Get() != before.Get(), accepted);
        EXPECT_TRUE(protocol->SetAttributeFailSafe(change.name, after)); // which is no change
        return accepted;
    }
};

TEST_P(LateAttribute, TakesEffectOrIsRefused)
{
    const std::vector<double> early = Measure(Moment::InHelper);
    ASSERT_NE(early, Measure(Moment::Never));
    for (const Moment moment : {Moment::OnceMade, Moment::OnceLinked, Moment::OnceStarted})
    {
        EXPECT_EQ(Measure(moment), moment <= GetParam().latest ? early : std::vector<double>())
            << static_cast<int>(moment);
    }
}

INSTANTIATE_TEST_SUITE_P(
    Each,
    LateAttribute,
    ::testing::ValuesIn(std::vector<Change>{
        {"tree", "Ttl", "2", Moment::OnceStarted},
        {"tree", "DirectReplies", "true", Moment::OnceStarted},
        {"tree", "SequentialRelay", "true", Moment::OnceStarted},
        {"tree", "SendToAll", "true", Moment::OnceStarted},
        {"tree", "UseIndex", "false", Moment::OnceLinked},
        {"tree", "JointIndex", "true", Moment::OnceLinked},
        {"tree", "Histogram", "true", Moment::OnceLinked},
        {"tree", "HistogramError", "0.8", Moment::OnceLinked, {{"Histogram", "true"}}},
        {"tree", "AdaptiveRefresh", "true", Moment::OnceLinked},
        {"adaptive", "AdaptiveRefresh", "false", Moment::OnceLinked},
        {"adaptive", "JointAxes", "a1", Moment::OnceLinked},
        {"adaptive", "JointCells", "16", Moment::OnceLinked},
        {"forest", "ExternalIndex", "false", Moment::OnceLinked},
        {"forest", "ReachAll", "true", Moment::OnceLinked},
        {"forest", "QueryCacheSize", "1", Moment::OnceStarted, {{"Ttl", "9"}}},
        {"flood", "Ttl", "2", Moment::OnceStarted},
        {"flood", "MergeReplies", "true", Moment::OnceStarted},
        {"flood", "QueryCacheSize", "1", Moment::OnceStarted, {{"Ttl", "5"}}},
        {"maan", "VirtualNodes", "3", Moment::OnceMade},
        {"maan", "Successors", "2", Moment::OnceMade},
        {"maan", "RouteBySuccessors", "false", Moment::OnceStarted},
        {"maan", "HopLimit", "1", Moment::OnceStarted},
        {"maan", "ProximityFingers", "true", Moment::OnceStarted},
        {"maan", "UniformHash", "false", Moment::OnceMade},
        {"maan", "Iterative", "true", Moment::OnceStarted},
        {"maan", "CarryMatches", "false", Moment::OnceStarted},
        {"maan", "ParallelRange", "true", Moment::OnceStarted},
        {"maan", "BroadcastAbove", "0.01", Moment::OnceStarted},
        {"squid", "Axes", "a1", Moment::OnceMade},
        {"squid", "UniformHash", "true", Moment::OnceMade},
        {"squid", "Naive", "true", Moment::OnceStarted},
        {"squid", "MaxClusters", "2", Moment::OnceStarted, {{"Naive", "true"}}}}),
    ::testing::PrintToStringParamName());

TEST(LateAttributes, ThatCannotWorkAreRefused)
{
    const Schema schema = Schema().AddReal("x", 0, 1);
    for (const auto& [type, name, value] : {std::tuple("Forest", "Histogram", "true"),
                                            std::tuple("Adaptive", "JointAxes", "y"),
                                            std::tuple("Squid", "Axes", "y"),
                                            std::tuple("Maan", "Replicas", "9")})
    {
        const Cluster cluster(
            PeerHelper("ns3::discovery::" + std::string(type) + "Protocol", schema),
            1);
        EXPECT_FALSE(
            cluster.peers[0]->GetProtocol()->SetAttributeFailSafe(name, StringValue(value)))
            << name;
    }
}

TEST(LateAttributes, OfTheAddressAndTheDatagramsAreRefusedOnceThoseAreInUse)
{
    Cluster cluster(PeerHelper(TREE, Schema().AddReal("x", 0, 1)), 2);
    cluster.Link({{0, 1}});
    EXPECT_FALSE(cluster.peers[0]->SetAttributeFailSafe("Port", StringValue("80")));
    Simulator::Run();
    const Ptr<MessageTransport> transport = cluster.peers[0]->GetTransport();
    cluster.peers[0]->Insert({{"x", 0.5}});
    EXPECT_FALSE(transport->SetAttributeFailSafe("MaxDatagramSize", StringValue("100")));
    Simulator::Run();
    EXPECT_TRUE(transport->SetAttributeFailSafe("MaxDatagramSize", StringValue("100")));
}

TEST(LateAttributes, IntervalsCanChangeOnARunningRingWithoutLosingARecord)
{
    for (const auto& [path, first, second] : {std::tuple("Protocol/RefreshInterval", "60s", "5s"),
                                              std::tuple("UpkeepInterval", "5s", "60s"),
                                              std::tuple("UpkeepInterval", "1h", "5s")})
    {
        const LiveNetwork live(MakeProtocolSetup("maan"), 30);
        for (const char* value : {first, second})
        {
            Config::Set(
                std::string("/NodeList/*/ApplicationList/*/$ns3::discovery::PeerApplication/") +
                    path,
                StringValue(value));
            for (int look = 0; look < 15; ++look)
            {
                LiveNetwork::Wait(Seconds(15));
                EXPECT_EQ(live.Lookup(3).matches.size(), 30) << path << '=' << value;
            }
        }
    }
}

TEST(LateAttributes, TheDefaultOfTheAxesHoldsInASetUp)
{
    Config::SetDefault("ns3::discovery::SquidProtocol::Axes", StringValue("y"));
    StringValue axes;
    MakeProtocolSetup("squid").MakeHelper({}).CreateProtocol()->GetAttribute("Axes", axes);
    Config::SetDefault("ns3::discovery::SquidProtocol::Axes", StringValue(""));
    EXPECT_EQ(axes.Get(), "y");
}

TEST(LateAttributes, MustAgreeAmongThePeersOfAnOverlay)
{
    Cluster cluster(PeerHelper(TREE, Schema().AddReal("x", 0, 1)), 2);
    cluster.GetProtocol(1).SetAttribute("JointIndex", StringValue("true"));
    EXPECT_THAT(ErrorOf([&] { cluster.Link({{0, 1}}); }), HasSubstr("must agree on JointIndex"));
}

TEST(LateAttributes, ASequentialPeerPassesOnAllOfAQueryWithDirectReplies)
{
    Cluster cluster(PeerHelper(TREE, Schema().AddReal("x", 0, 1)), 4);
    for (const auto& peer : cluster.peers)
    {
        peer->Insert({{"x", 0.5}});
    }
    cluster.Link({{0, 1}, {1, 2}, {1, 3}});
    cluster.GetProtocol(0).SetAttribute("DirectReplies", StringValue("true"));
    cluster.GetProtocol(1).SetAttribute("SequentialRelay", StringValue("true"));
    EXPECT_EQ(cluster.Lookup(0, "x > 0").items.size(), 4);
}

} // namespace
} // namespace ns3::discovery::test
