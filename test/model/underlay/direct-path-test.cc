// SPDX-License-Identifier: GPL-2.0-only

// On the fast underlay a peer has no socket, and its datagrams no packets unless someone looks.

#include "model/underlay/arrival-order.h"
#include "test-support.h"

#include "ns3/discovery-cause-tag.h"
#include "ns3/discovery-overlay-helper.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/discovery-underlay-helper.h"
#include "ns3/discovery-wheel-scheduler.h"
#include "ns3/flow-id-tag.h"
#include "ns3/map-scheduler.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <random>

namespace ns3::discovery::test
{
namespace
{

using DatagramSink = Callback<void, Ptr<const Packet>, const Transfer&>;

/** A tree of peers on the fast underlay, each with some items. */
struct FastTree
{
    explicit FastTree(uint32_t size, double faults = 0)
        : helper("ns3::discovery::TreeProtocol", Schema().AddReal("x", 0, 1))
    {
        underlay.SetLoss(faults);
        underlay.SetDuplication(faults);
        underlay.AssignStreams(0);
        nodes = underlay.Install(size);
        const ApplicationContainer applications = helper.Install(nodes);
        peers = PeerHelper::GetPeers(applications);
        for (uint32_t i = 0; i < 5 * size; ++i)
        {
            peers[i % size]->Insert({{"x", i % 97 / 97.0}});
        }
        TreeOverlayHelper overlay;
        overlay.AssignStreams(100);
        overlay.Install(applications);
    }

    FastTree(const FastTree&) = delete;
    FastTree& operator=(const FastTree&) = delete;

    ~FastTree()
    {
        Simulator::Destroy();
    }

    /** @return when each of some lookups ended and what it found, and then each peer's bytes */
    std::vector<uint64_t> Ask(uint32_t lookups = 1)
    {
        std::vector<uint64_t> figures;
        for (uint32_t i = 0; i < lookups; ++i)
        {
            peers[i]->Lookup("x >= 0",
                             PeerApplication::ResultCallback([&figures](const QueryResult& result) {
                                 figures.push_back(result.ended.GetTimeStep());
                                 figures.push_back(result.matches.size());
                             }));
        }
        Simulator::Run();
        for (const auto& peer : peers)
        {
            const TrafficCounters counters = peer->GetTransport()->CopyCounters();
            figures.insert(figures.end(), {counters.GetTotalSent().bytes, counters.received.bytes});
        }
        return figures;
    }

    Ptr<Socket> MakeSocket(uint32_t host) const
    {
        return Socket::CreateSocket(nodes.Get(host), UdpSocketFactory::GetTypeId());
    }

    UnderlayHelper underlay{UnderlayKind::Fast};
    PeerHelper helper;
    NodeContainer nodes;
    std::vector<Ptr<PeerApplication>> peers;
};

TEST(DirectPath, NeitherTracesNorTheSchedulerChangeAFigure)
{
    auto run = [](const TypeId& scheduler, uint32_t traceEvery) {
        Simulator::SetScheduler(ObjectFactory(scheduler.GetName()));
        FastTree tree(400, 0.05);
        for (uint32_t i = 0; traceEvery > 0 && i < tree.peers.size(); i += traceEvery)
        {
            tree.peers[i]->TraceConnectWithoutContext(
                "DatagramTx",
                DatagramSink([](Ptr<const Packet> packet, const Transfer& datagram) {
                    EXPECT_EQ(packet->GetSize() + 28, datagram.bytes);
                }));
        }
        return tree.Ask(20);
    };
    const std::vector<uint64_t> withPackets = run(MapScheduler::GetTypeId(), 1);
    EXPECT_EQ(withPackets[1], 5 * 400);
    EXPECT_EQ(run(MapScheduler::GetTypeId(), 0), withPackets);
    EXPECT_EQ(run(WheelScheduler::GetTypeId(), 0), withPackets);
    EXPECT_EQ(run(WheelScheduler::GetTypeId(), 3), withPackets);
}

TEST(DirectPath, ASimulationCanBeDestroyedWithManyDatagramsUnderWay)
{
    Simulator::SetScheduler(ObjectFactory(WheelScheduler::GetTypeId().GetName()));
    FastTree tree(500);
    for (const auto& peer : tree.peers)
    {
        peer->Lookup("x >= 0");
    }
    Simulator::Stop(MilliSeconds(2));
    Simulator::Run();
    EXPECT_FALSE(tree.peers[0]->GetTransport()->IsIdle());
    tree.peers.clear();
    tree.nodes = {};
    Simulator::Destroy(); // which frees the network before it takes those out of the scheduler
    EXPECT_FALSE(detail::PrefetchingEvent::IsSafe());
}

TEST(DirectPath, ASinkAtTheReceiverAloneGetsTaggedPackets)
{
    FastTree tree(2);
    Simulator::Run(); // so that the sink comes to a running peer
    std::vector<Purpose> purposes;
    tree.peers[1]->TraceConnectWithoutContext(
        "DatagramRx",
        DatagramSink([&](Ptr<const Packet> packet, const Transfer& datagram) {
            EXPECT_EQ(packet->GetSize() + 28, datagram.bytes);
            CauseTag tag;
            purposes.push_back(packet->PeekPacketTag(tag) ? tag.purpose : Purpose::Ack);
        }));
    tree.Ask();
    EXPECT_THAT(purposes, ElementsAre(Purpose::Query, Purpose::Ack));
}

TEST(DirectPath, ATagThatASinkAddsAtTheSenderReachesTheReceiver)
{
    FastTree tree(2);
    tree.peers[0]->TraceConnectWithoutContext(
        "DatagramTx",
        DatagramSink([](Ptr<const Packet> packet, const Transfer& /* datagram */) {
            packet->AddPacketTag(FlowIdTag(7));
        }));
    std::vector<uint32_t> flows;
    tree.peers[1]->TraceConnectWithoutContext(
        "DatagramRx",
        DatagramSink([&](Ptr<const Packet> packet, const Transfer& /* datagram */) {
            FlowIdTag tag(0);
            packet->PeekPacketTag(tag);
            flows.push_back(tag.GetFlowId());
        }));
    tree.Ask();
    EXPECT_THAT(flows, ElementsAre(7, 7));
}

TEST(DirectPath, ASocketAndAPeerReachEachOtherAndCannotShareAPort)
{
    FastTree tree(2);
    Simulator::Run();
    EXPECT_EQ(tree.MakeSocket(0)->Bind(tree.peers[0]->GetAddress().ToSocketAddress()), -1);

    const Ptr<Socket> socket = tree.MakeSocket(1);
    const std::array<uint8_t, 4> segment{0x11, 0, 0, 0xff}; // the first, of a senseless message
    socket->SendTo(Create<Packet>(segment.data(), segment.size()),
                   0,
                   tree.peers[0]->GetAddress().ToSocketAddress());
    Simulator::Run();
    EXPECT_EQ(tree.peers[0]->GetTransport()->GetCounters().malformed, 1);
    std::array<uint8_t, 3> ack{};
    EXPECT_EQ(socket->Recv(ack.data(), ack.size(), 0), 3);
    EXPECT_THAT(ack, ElementsAre(0x12, 1, 0));

    tree.peers[0]->GetTransport()->Close();
    EXPECT_EQ(tree.MakeSocket(0)->Bind(tree.peers[0]->GetAddress().ToSocketAddress()), 0);
}

TEST(DirectPath, ASecondPeerOnAHostNeedsAPortOfItsOwn)
{
    FastTree tree(3);
    tree.helper.SetAttribute("Port", UintegerValue(4701));
    const ApplicationContainer second = tree.helper.Install(tree.nodes);
    const std::vector<Ptr<PeerApplication>> others = PeerHelper::GetPeers(second);
    others[2]->Insert({{"x", 0.5}});
    TreeOverlayHelper().Install(second);
    EXPECT_EQ(tree.Ask()[1], 15);
    tree.peers = others;
    EXPECT_EQ(tree.Ask()[1], 1);

    tree.helper.SetAttribute("Port", UintegerValue(4700));
    tree.helper.Install(tree.nodes.Get(0));
    EXPECT_THAT(ErrorOf([] { Simulator::Run(); }), HasSubstr("port 4700 of node 0 is in use"));
}

TEST(ArrivalOrder, GivesTheEarliestDatagramFirst)
{
    std::mt19937 random(1);
    ArrivalOrder order;
    std::map<std::pair<int64_t, uint32_t>, Ptr<FastDatagram>> listed;
    for (uint32_t serial = 0; serial < 20000; ++serial)
    {
        if (listed.empty() || random() % 10 < (serial / 1000 % 2 == 0 ? 7 : 3))
        {
            const Ptr<FastDatagram> datagram = FastDatagram::Of(Create<Packet>());
            datagram->firstBit = static_cast<int64_t>(random() % 100);
            datagram->serial = serial;
            listed[{datagram->firstBit, serial}] = datagram;
            order.Add(*datagram);
        }
        else
        {
            ASSERT_EQ(&order.TakeFirst(), PeekPointer(listed.begin()->second));
            listed.erase(listed.begin());
        }
    }
}

} // namespace
} // namespace ns3::discovery::test
