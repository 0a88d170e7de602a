// SPDX-License-Identifier: GPL-2.0-only

#include "invariants.h"
#include "test-support.h"

namespace ns3::discovery::test
{
namespace
{

/** Counts the messages of updates on a ring. */
struct UpdateMeter
{
    explicit UpdateMeter(const std::string& row)
        : live(MakeProtocolSetup(row), 64)
    {
        for (const auto& peer : live.peers)
        {
            peer->SetUpkeep(false);
            peer->TraceConnectWithoutContext("MessageTx", MakeCallback(&UpdateMeter::See, this));
        }
        LiveNetwork::Wait(Seconds(1));
    }

    void See(const Transfer& message)
    {
        messages += message.purpose == Purpose::Update ? 1 : 0;
    }

    /** @return the messages of one update */
    uint32_t Change(uint32_t peer, const NamedValues& values)
    {
        messages = 0;
        live.peers[peer]->Update(0, values);
        LiveNetwork::Wait(Seconds(5));
        return messages;
    }

    LiveNetwork live;
    uint32_t messages{0};
};

TEST(RingSavings, AKnownHolderGetsItsRecordsDirectly)
{
    for (const char* ring : {"maan", "squid:squidAxes=x"})
    {
        UpdateMeter meter(std::string(ring) + ":rememberHolders");
        for (uint32_t peer = 0; peer < 64; ++peer)
        {
            meter.Change(peer, {{"y", 1}}); // which tells MAAN the holder of this value
            meter.Change(peer, {{"y", 2}});
            // Squid sends its one record anew. MAAN does so for x, and moves the record for y.
            EXPECT_LE(meter.Change(peer, {{"y", 1}}), std::string(ring) == "maan" ? 3 : 1);
        }
        CheckAnswer(meter.live, 0, "y = 1 and x > 20");
    }
}

TEST(RingSavings, OneMessageMovesARecordWithinOneHolder)
{
    // With so large a domain, all values that the test uses lie close together on the ring.
    auto measure = [](const std::string& options) {
        ProtocolSetup setup = MakeProtocolSetup("maan" + options);
        MockNetwork network;
        const ApplicationContainer applications =
            network.Install(setup.MakeHelper(Schema().AddReal("x", 0, 1e9)), 64);
        const auto peers = PeerHelper::GetPeers(applications);
        for (const auto& peer : peers)
        {
            peer->Insert({{"x", 5e8}});
        }
        setup.link(applications, 0);
        Simulator::Run();
        uint64_t messages = 0;
        for (const auto& peer : peers)
        {
            peer->Update(0, NamedValues{{"x", 5e8 + 1}});
        }
        Simulator::Run();
        uint64_t records = 0;
        for (const auto& peer : peers)
        {
            messages += peer->GetTransport()->GetCounters().GetSent(Purpose::Update).messages;
            records += peer->GetProtocol()->GetNRecords();
        }
        EXPECT_EQ(records, 64);
        return messages;
    };
    EXPECT_EQ(measure(":combineUpdates") * 2, measure(""));
    EXPECT_EQ(measure(":rememberHolders"), 2 * 63); // the holder's own update is no traffic
    EXPECT_EQ(measure(":rememberHolders:combineUpdates"), 63);
}

TEST(RingSavings, AStaleHolderLosesNothing)
{
    LiveNetwork live(MakeProtocolSetup("maan-tuned"), 60, 20);
    live.Introduce(3);
    for (uint32_t peer = 20; peer < 60; ++peer)
    {
        LiveNetwork::Wait(Seconds(1));
        live.Join(peer, 0);
    }
    LiveNetwork::Wait(Seconds(20));
    for (uint32_t peer = 0; peer < 20; ++peer)
    {
        live.peers[peer]->SetUpkeep(false); // so that no refresh mends anything
        live.peers[peer]->Update(0, NamedValues{{"x", peer + 1}});
    }
    LiveNetwork::Wait(Seconds(5));
    CheckAnswer(live, 0, "x >= 0");
    CheckAnswer(live, 0, "x <= 10");
}

} // namespace
} // namespace ns3::discovery::test
