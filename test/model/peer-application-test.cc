// SPDX-License-Identifier: GPL-2.0-only

#include "cluster.h"
#include "model/data/text.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/packet.h"

namespace ns3::discovery::test
{
namespace
{

class Peer : public SimulationTest
{
  protected:
    Peer()
        : helper(TREE, Schema().AddInteger("x", 0, 8))
    {
    }

    void Note(std::string event)
    {
        events.push_back(std::move(event));
    }

    template <typename... Arguments>
    void Watch(uint32_t node, const std::string& source)
    {
        Config::ConnectWithoutContext("/NodeList/" + std::to_string(node) +
                                          "/ApplicationList/0/$ns3::discovery::PeerApplication/" +
                                          source,
                                      Callback<void, Arguments...>([=](Arguments...) {
                                          Note(source + "@" + std::to_string(node));
                                      }));
    }

    PeerHelper helper;
    std::vector<std::string> events;
};

TEST_F(Peer, TraceSourcesTellTheWholeStory)
{
    Cluster cluster(helper, 2);
    cluster.Link({{0, 1}});
    Simulator::Run();
    for (uint32_t node : {0, 1})
    {
        Watch<const OperationId&, ItemId, const Item*>(node, "ItemChange");
        Watch<const IndexChange&>(node, "IndexChange");
        Watch<const OperationId&, const Query&>(node, "QueryStart");
        Watch<const QueryResult&>(node, "QueryEnd");
        Watch<const Transfer&>(node, "MessageTx");
        Watch<const Transfer&>(node, "MessageRx");
        Watch<const PeerAddress&, const std::string&>(node, "Malformed");
    }
    Watch<Ptr<const Packet>, const Transfer&>(0, "DatagramTx");
    Watch<Ptr<const Packet>, const Transfer&>(0, "DatagramRx");
    cluster.peers[0]->Insert({{"x", 1}});
    Simulator::Run();
    cluster.Lookup(1, "x = 1");
    cluster.network.Inject(MockNetwork::GetAddress(0), MockNetwork::GetAddress(1), {0});
    EXPECT_EQ(Join(events, " "),
              "ItemChange@0 IndexChange@0 MessageTx@0 DatagramTx@0 MessageRx@1 IndexChange@1 "
              "DatagramRx@0 QueryStart@1 MessageTx@1 DatagramRx@0 MessageRx@0 MessageTx@0 "
              "DatagramTx@0 MessageRx@1 QueryEnd@1 DatagramRx@0 Malformed@1");
}

TEST_F(Peer, ALookupWaitsForTheStartAndEndsWithTheStop)
{
    Cluster cluster(helper, 1);
    cluster.peers[0]->Insert({{"x", 1}});
    cluster.applications.Start(Seconds(5));
    cluster.applications.Stop(Seconds(6));
    const QueryResult early = cluster.Lookup(0, "x = 1").result;
    EXPECT_EQ(early.status, QueryStatus::Complete);
    EXPECT_EQ(early.GetLatency(), Seconds(5));
    const QueryResult late = cluster.Lookup(0, "x = 1").result;
    EXPECT_EQ(late.id.serial, 2);
    EXPECT_EQ(late.status, QueryStatus::Stopped);
}

TEST_F(Peer, ACallbackRunsLaterAndMayLookUpAgain)
{
    Cluster cluster(helper, 1);
    Simulator::Run();
    PeerApplication::ResultCallback again([&](const QueryResult& result) {
        Note(std::to_string(result.matches.size()));
        if (result.matches.size() < 2)
        {
            cluster.peers[0]->Insert({{"x", 1}});
            cluster.peers[0]->Lookup("x = 1", again);
        }
    });
    cluster.peers[0]->Lookup("x = 1", again);
    EXPECT_THAT(events, IsEmpty());
    Simulator::Run();
    EXPECT_THAT(events, ElementsAre("0", "1", "2"));
}

TEST_F(Peer, ACrashInATraceSinkComesInTheNextEvent)
{
    Cluster cluster(helper, 2);
    cluster.Link({{0, 1}});
    Simulator::Run();
    PeerApplication* peer = PeekPointer(cluster.peers[0]);
    bool onlineInSink = false;
    peer->TraceConnectWithoutContext(
        "DatagramTx",
        Callback<void, Ptr<const Packet>, const Transfer&>([&](Ptr<const Packet>, const Transfer&) {
            peer->Crash();
            onlineInSink = peer->IsOnline();
        }));
    peer->Insert({{"x", 1}});
    Simulator::Run();
    EXPECT_TRUE(onlineInSink);
    EXPECT_FALSE(peer->IsOnline());
}

TEST_F(Peer, ABadCallChangesNothing)
{
    Cluster cluster(helper, 1);
    const auto peer = cluster.peers[0];
    peer->Insert({{"x", 1}});
    EXPECT_THAT(ErrorOf([&] { peer->Insert({{"x", "text"}}); }), HasSubstr("holds numbers"));
    EXPECT_THAT(ErrorOf([&] { peer->Update(0, {{"x", 0.5}}); }), HasSubstr("whole numbers"));
    EXPECT_THAT(ErrorOf([&] { peer->Remove(1); }), HasSubstr("no item 1"));
    EXPECT_THAT(ErrorOf([&] { peer->Lookup("y = 1"); }), HasSubstr("column 1"));
    EXPECT_THAT(cluster.Lookup(0, "x = 1").items, ElementsAre(ItemKey(0, 0)));
    EXPECT_THAT(ErrorOf([] { PeerHelper("ns3::Node", {}); }), HasSubstr("not the TypeId"));
    EXPECT_THAT(ErrorOf([&] { TreeOverlayHelper().Install(helper.Install(CreateObject<Node>())); }),
                HasSubstr("no IP address"));
}

TEST_F(Peer, RepliesCanLeaveOutTheValues)
{
    helper.SetAttribute("ReplyValues", BooleanValue(false));
    Cluster cluster(helper, 2);
    cluster.peers[1]->Insert({{"x", 1}});
    cluster.Link({{0, 1}});
    const Outcome outcome = cluster.Lookup(0, "x = 1");
    ASSERT_THAT(outcome.items, ElementsAre(ItemKey(1, 0)));
    EXPECT_THAT(outcome.result.matches[0].item.GetEntries(), IsEmpty());
}

TEST_F(Peer, ALateStarterStillGetsWhatWasSentToIt)
{
    Cluster cluster(helper, 2);
    cluster.Link({{0, 1}});
    cluster.peers[0]->Insert({{"x", 1}});
    cluster.peers[1]->Insert({{"x", 2}});
    cluster.peers[1]->SetStartTime(Hours(1)); // long after the transport has given up
    Simulator::Run();
    EXPECT_EQ(cluster.GetOracle().FindWrongVector(false), "");
}

} // namespace
} // namespace ns3::discovery::test
