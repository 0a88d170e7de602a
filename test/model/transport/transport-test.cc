// SPDX-License-Identifier: GPL-2.0-only

#include "mock-network.h"
#include "test-support.h"

#include "ns3/boolean.h"
#include "ns3/socket.h"

namespace ns3::discovery::test
{
namespace
{

struct Station : TransportListener
{
    Station(MockNetwork& network, uint32_t number)
        : address(MockNetwork::GetAddress(number))
    {
        transport->Open(network.MakeSocket(number), address, this);
    }

    ~Station() override
    {
        transport->Dispose();
    }

    void ReceiveMessage(const Transfer& transfer, ByteReader message) override
    {
        const uint8_t* start = message.ReadBytes(transfer.bytes);
        received.emplace_back(start, start + transfer.bytes);
        if (echo)
        {
            transport->Send(transfer.from, Bytes(received.back()), Purpose::Reply, transfer.cause);
        }
    }

    void NotifyUnreachable(const PeerAddress& /* peer */) override
    {
        ++givenUp;
    }

    void NotifyDatagramSent(Ptr<const Packet> packet, const Transfer& /* transfer */) override
    {
        sentAtMs.push_back(Simulator::Now().GetMilliSeconds());
        largest = std::max(largest, packet->GetSize());
    }

    void Send(const Station& to, Bytes bytes) const
    {
        transport->Send(to.address, std::move(bytes), Purpose::Query, {});
    }

    PeerAddress address;
    Ptr<MessageTransport> transport{CreateObject<MessageTransport>()};
    bool echo{false};
    std::vector<Bytes> received;
    std::vector<int64_t> sentAtMs;
    uint32_t largest{0};
    int givenUp{0};
};

class Transport : public SimulationTest
{
  protected:
    /** Loses the datagrams of `a` with these numbers, from 0; the others take `delay`. */
    void Lose(const std::set<int>& lost, const Time& delay = MilliSeconds(10))
    {
        network.fate = [=, count = 0](const PeerAddress& from, const PeerAddress&) mutable {
            const bool drop = from == a.address && lost.count(count++) > 0;
            return std::vector<Time>(drop ? 0 : 1, delay);
        };
    }

    void SendAt(double seconds, const Bytes& bytes)
    {
        Simulator::Schedule(Seconds(seconds), [=] { a.Send(b, bytes); });
    }

    MockNetwork network;
    Station a{network, 0};
    Station b{network, 1};
};

TEST_F(Transport, DelaysOneAcknowledgementForSeveralMessages)
{
    SendAt(0, {1});
    SendAt(0.05, {2});
    Simulator::Run();
    EXPECT_THAT(b.received, ElementsAre(Bytes{1}, Bytes{2}));
    EXPECT_THAT(b.sentAtMs, ElementsAre(110));
    EXPECT_TRUE(a.transport->IsIdle());
}

TEST_F(Transport, AnAnswerCarriesTheAcknowledgement)
{
    b.echo = true;
    SendAt(0, {1});
    Simulator::Run();
    EXPECT_THAT(b.sentAtMs, ElementsAre(10));
    EXPECT_THAT(a.sentAtMs, ElementsAre(0, 120));
}

TEST_F(Transport, TimesItsRetransmissionsFromTheMeasuredRoundTrip)
{
    // The sample is 150 + 100 + 150 ms, so RFC 6298 gives 400 + 4 * 200, and the ack delay 100.
    Lose({1, 2}, MilliSeconds(150));
    SendAt(0, {1});
    SendAt(10, {2});
    Simulator::Run();
    EXPECT_THAT(a.sentAtMs, ElementsAre(0, 10000, 11300, 13900));
    EXPECT_EQ(b.received.size(), 2);
    EXPECT_EQ(a.transport->GetCounters().retransmissions, 2);
    EXPECT_EQ(a.transport->GetCounters().GetSent(Purpose::Query).messages, 2);
    EXPECT_EQ(a.transport->GetCounters().GetSent(Purpose::Query).bytes, 4 * (20 + 8 + 3 + 1));
}

TEST_F(Transport, OneMessagesBackoffDoesNotSlowTheNext)
{
    Lose({0, 2, 4});
    for (int i = 0; i < 3; ++i)
    {
        SendAt(100 * i, {1});
    }
    Simulator::Run();
    EXPECT_THAT(a.sentAtMs, ElementsAre(0, 1000, 100000, 101000, 200000, 201000));
}

TEST_F(Transport, LearnsARoundTripThatHasGrownJustPastTheTimeout)
{
    network.fate = [](auto, auto) {
        return std::vector{MilliSeconds(Simulator::Now() < Seconds(30) ? 10 : 70)};
    };
    for (int i = 0; i < 60; ++i)
    {
        SendAt(i, {1});
    }
    Simulator::Run();
    EXPECT_EQ(a.transport->GetCounters().retransmissions, 1);
}

TEST_F(Transport, LearnsARoundTripLongerThanAnyTimeout)
{
    Lose({}, Seconds(3));
    for (int i = 0; i < 20; ++i)
    {
        SendAt(60 * i, {1});
    }
    Simulator::Run();
    EXPECT_EQ(b.received.size(), 20);
    EXPECT_LE(a.transport->GetCounters().retransmissions, 5);
}

TEST_F(Transport, RepairsAGapWithoutWaitingForTheTimeout)
{
    Lose({0});
    SendAt(0, Bytes(6000, 7));
    Simulator::Run();
    EXPECT_THAT(a.sentAtMs, ElementsAre(0, 0, 0, 0, 0, 20));
    EXPECT_THAT(b.received, ElementsAre(Bytes(6000, 7)));
}

TEST_F(Transport, ALossHoldsUpNoOtherMessage)
{
    Lose({0});
    SendAt(0, {1});
    SendAt(0, {2});
    Simulator::Run();
    EXPECT_THAT(b.received, ElementsAre(Bytes{2}, Bytes{1}));
}

TEST_F(Transport, GivesUpOnASilentPeerAndWorksWhenItReturns)
{
    network.fate = [](auto, auto) {
        return std::vector<Time>(Simulator::Now() < Seconds(500) ? 0 : 1, MilliSeconds(10));
    };
    SendAt(0, Bytes(100000, 1));
    for (int i = 0; i < 100; ++i)
    {
        SendAt(600, {2});
    }
    Simulator::Run();
    EXPECT_EQ(a.givenUp, 1);
    EXPECT_EQ(b.received, std::vector<Bytes>(100, {2}));
    EXPECT_TRUE(a.transport->IsIdle());
}

TEST_F(Transport, DeliversEachMessageOnceThroughLossReorderingAndDuplication)
{
    network.MakeHostile(0.2, 1);
    b.echo = true;
    std::mt19937 random(1);
    std::multiset<Bytes> sent;
    for (int i = 0; i < 400; ++i)
    {
        const std::vector<std::size_t> sizes = {1, 20, 1372, 1373, 1374, 2746, 2747, 30000};
        Bytes bytes(sizes[random() % sizes.size()]);
        std::generate(bytes.begin(), bytes.end(), std::ref(random));
        SendAt(static_cast<double>(random() % 2000) / 10, bytes);
        sent.insert(bytes);
    }
    Simulator::Run();
    EXPECT_TRUE(std::multiset<Bytes>(b.received.begin(), b.received.end()) == sent);
    EXPECT_TRUE(std::multiset<Bytes>(a.received.begin(), a.received.end()) == sent);
    EXPECT_LE(a.largest, 1400);
    EXPECT_EQ(a.transport->GetCounters().malformed + b.transport->GetCounters().malformed, 0);
}

TEST_F(Transport, ForgetsIdleLinksAndIsStillHeardByThoseWhoRemember)
{
    SendAt(0, {1});
    SendAt(1, {2});
    std::list<Station> others;
    for (uint32_t i = 0; i < 300; ++i)
    {
        Simulator::Schedule(Minutes(i + 1), [this, &other = others.emplace_back(network, i + 2)] {
            a.Send(other, {0});
        });
    }
    SendAt(20000, {3});
    Simulator::Run();
    EXPECT_LT(a.transport->GetNLinks(), 50) << "a link lasts 26 minutes";
    EXPECT_THAT(b.received, ElementsAre(Bytes{1}, Bytes{2}, Bytes{3}));
    EXPECT_EQ(a.transport->GetCounters().retransmissions + a.transport->GetCounters().malformed, 0);
}

TEST_F(Transport, BareUdpLosesAWholeMessageWithOneSegment)
{
    a.transport->SetAttribute("Reliable", BooleanValue(false));
    Lose({1});
    SendAt(0, Bytes(3000, 1));
    SendAt(0, Bytes(3000, 2));
    Simulator::Run();
    EXPECT_THAT(b.received, ElementsAre(Bytes(3000, 2)));
    EXPECT_EQ(a.sentAtMs.size(), 6);
    EXPECT_THAT(b.sentAtMs, IsEmpty());
}

TEST_F(Transport, KeepsTheSegmentsOfBareAndReliableMessagesApart)
{
    Lose({1}); // the end of the bare one, whose numbers start at 0 too
    a.transport->SendOnce(b.address, Bytes(2000, 1), Purpose::Maintenance, {});
    a.Send(b, Bytes(2000, 2));
    Simulator::Run();
    EXPECT_THAT(b.received, ElementsAre(Bytes(2000, 2)));
}

TEST_F(Transport, CountsAndDropsMalformedDatagrams)
{
    const std::vector<Bytes> malformed = {{},
                                          {0x21, 0, 0, 1},        // another version
                                          {0x10},                 // neither data nor ack
                                          {0x11, 0, 0},           // no data after all
                                          {0x11, 0, 1, 1},        // older than sequence 0
                                          {0x12, 5, 0},           // acknowledges the unsent
                                          {0x15, 5, 0, 2, 2, 1}}; // part 3 of 2
    for (const Bytes& bytes : malformed)
    {
        network.Inject(a.address, b.address, bytes);
    }
    SendAt(0, {9});
    Simulator::Run();
    EXPECT_EQ(b.transport->GetCounters().malformed, malformed.size());
    EXPECT_THAT(b.received, ElementsAre(Bytes{9}));
}

} // namespace
} // namespace ns3::discovery::test
