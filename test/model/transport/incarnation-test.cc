// SPDX-License-Identifier: GPL-2.0-only

#include "mock-network.h"
#include "model/transport/receive-window.h"
#include "test-support.h"

#include "ns3/socket.h"

namespace ns3::discovery::test
{

namespace
{

/** Notes all that its transport tells it. */
struct Host : TransportListener
{
    Host(MockNetwork& network, uint32_t number)
        : address(MockNetwork::GetAddress(number))
    {
        transport->Open(network.MakeSocket(number), address, this);
    }

    ~Host() override
    {
        transport->Close();
    }

    void Send(const Host& to, char letter) const
    {
        transport->Send(to.address, {static_cast<uint8_t>(letter)}, Purpose::Maintenance, {});
    }

    void ReceiveMessage(const Transfer& /* transfer */, ByteReader message) override
    {
        story += static_cast<char>(message.ReadByte());
    }

    void NotifyUnreachable(const PeerAddress& /* peer */) override
    {
        story += "[unreachable]";
    }

    void NotifyRestarted(const PeerAddress& /* peer */) override
    {
        story += "[restarted]";
    }

    void NotifyUndelivered(const PeerAddress& /* peer */,
                           UndeliveredMessage&& message,
                           bool /* restarted */) override
    {
        story += std::string("(") + static_cast<char>(message.bytes[0]) + ")";
    }

    void NotifyDatagramSent(Ptr<const Packet> /* packet */, const Transfer& transfer) override
    {
        upkeepDatagrams += transfer.upkeep ? 1 : 0;
    }

    void Reboot() const
    {
        transport->Crash();
        transport->Restart();
    }

    PeerAddress address;
    Ptr<MessageTransport> transport{CreateObject<MessageTransport>()};
    std::string story;
    uint32_t upkeepDatagrams{0};
};

struct Incarnation : ::testing::Test
{
    Incarnation()
    {
        a.Send(b, 'a');
        b.Send(a, 'b');
        Simulator::Run();
        a.story = b.story = "";
    }

    MockNetwork network;
    Host a{network, 0};
    Host b{network, 1};
};

TEST_F(Incarnation, WhatWasMeantForAnEarlierOneGoesBackToItsSender)
{
    b.Reboot();
    a.Send(b, 'x');
    Simulator::Run();
    a.Send(b, 'y');
    Simulator::Run();
    EXPECT_EQ(a.story, "[restarted](x)");
    EXPECT_EQ(b.story, "y");
}

TEST_F(Incarnation, ItsFirstMessageIsNoDuplicateAndALateOneOfTheEarlierIsDropped)
{
    network.fate = [](const PeerAddress&, const PeerAddress&) { return std::vector{Seconds(3)}; };
    b.Send(a, 'x');
    network.fate = nullptr;
    b.Reboot();
    b.Send(a, 'y');
    Simulator::Run();
    EXPECT_EQ(a.story, "[restarted]y");
    EXPECT_EQ(a.transport->GetCounters().malformed + b.transport->GetCounters().malformed, 0);
}

TEST_F(Incarnation, ASilentPeerIsGivenUpAfterTheFailureTimeout)
{
    a.transport->SetDetectFailures(true);
    b.transport->Crash();
    const Time start = Simulator::Now();
    a.Send(b, 'x');
    while (a.story.empty())
    {
        Simulator::Stop(MilliSeconds(10));
        Simulator::Run();
    }
    EXPECT_EQ(a.story, "[unreachable](x)");
    EXPECT_NEAR((Simulator::Now() - start).GetSeconds(), 5, 0.4);
    EXPECT_EQ(a.transport->GetCounters().retransmissions, 12);
}

TEST_F(Incarnation, OnlyAnAcknowledgementOfMaintenanceAloneIsUpkeep)
{
    b.upkeepDatagrams = 0;
    a.Send(b, 'x');
    Simulator::Run();
    EXPECT_EQ(b.upkeepDatagrams, 1);
    a.transport->Send(b.address, {1}, Purpose::Query, {});
    a.Send(b, 'y');
    Simulator::Run();
    EXPECT_EQ(b.upkeepDatagrams, 1);
}

TEST(Reassembly, KeepsAtMost64MessagesAndNoneThatTheSenderHasGivenUp)
{
    const Bytes part{1};
    ReceiveWindow bare(0);
    for (uint32_t message = 0; message <= 64; ++message)
    {
        bare.Assemble({false, 2 * message, 0, 0, 2}, ByteReader(part));
    }
    EXPECT_TRUE(bare.Assemble({false, 3, 0, 1, 2}, ByteReader(part)));
    EXPECT_FALSE(bare.Assemble({false, 1, 0, 1, 2}, ByteReader(part)));

    ReceiveWindow reliable(0);
    reliable.Accept({true, 0, 0, 0, 2});
    reliable.Assemble({true, 0, 0, 0, 2}, ByteReader(part));
    EXPECT_FALSE(reliable.IsIdle());
    reliable.Accept({true, 2, 2, 0, 1});
    EXPECT_TRUE(reliable.IsIdle());
}

} // namespace

} // namespace ns3::discovery::test
