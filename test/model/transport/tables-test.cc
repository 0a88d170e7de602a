// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/discovery-link-table.h"
#include "ns3/discovery-traffic-tally.h"

#include <map>
#include <random>

namespace ns3::discovery::test
{
namespace
{

using detail::LinkTable;
using detail::TrafficTally;

TEST(LinkTable, FindsWhatAMapFindsAsItGrows)
{
    std::mt19937 random(1);
    LinkTable table;
    std::map<PeerAddress, uint32_t> known;
    for (uint32_t i = 1; i <= 20000; ++i)
    {
        const auto peer = PeerAddress::FromIpv4(random() % 1500 * 4, 4700 + random() % 2);
        LinkTable::Entry* entry = table.Find(peer);
        ASSERT_EQ(entry != nullptr, known.count(peer) > 0);
        ASSERT_EQ(entry ? entry->nextExpected : 0, known[peer]);
        (entry ? *entry : table.Add(peer, 1, 100)).nextExpected = known[peer] = i;
        ASSERT_EQ(table.GetN(), known.size());
    }
}

TEST(LinkTable, AHandleFollowsItsEntryWhenTheTableGrowsOrIsCleared)
{
    LinkTable table;
    const auto peer = PeerAddress::FromIpv4(1, 1);
    LinkTable::Handle handle(table, peer);
    EXPECT_EQ(handle.Get(), nullptr);
    for (uint32_t ip = 1; ip < 100; ++ip)
    {
        table.Add(PeerAddress::FromIpv4(ip, 1), 1, 100);
        ASSERT_EQ(handle.Get(), table.Find(peer));
    }
    table.Clear();
    EXPECT_EQ(handle.Get(), nullptr);
}

TEST(TrafficTally, CountsPastWhatItsShortCountersHold)
{
    constexpr uint64_t COUNT = 200000;
    TrafficTally tally;
    for (uint64_t i = 0; i < COUNT; ++i)
    {
        tally.AddMessage(TrafficTally::RECEIVED);
    }
    for (uint64_t i = 0; i < COUNT; ++i)
    {
        tally.AddDatagram(static_cast<std::size_t>(Purpose::Reply), 70000);
    }
    const TrafficCounters counters = tally.Copy();
    EXPECT_EQ(counters.received.messages, COUNT);
    EXPECT_EQ(counters.GetSent(Purpose::Reply).datagrams, COUNT);
    EXPECT_EQ(counters.GetTotalSent().bytes, COUNT * 70000);
}

TEST(TrafficTally, AReferenceToItsCountersStaysUpToDate)
{
    TrafficTally tally;
    tally.AddDatagram(TrafficTally::RECEIVED, 10);
    const TrafficCounters& counters = tally.Expose();
    EXPECT_EQ(counters.received.bytes, 10);
    tally.AddDatagram(TrafficTally::RECEIVED, 5);
    EXPECT_EQ(counters.received.bytes, 15);
    tally.Reset();
    tally.AddMessage(TrafficTally::RECEIVED);
    EXPECT_EQ(counters.received.bytes, 0);
    EXPECT_EQ(counters.received.messages, 1);
}

} // namespace
} // namespace ns3::discovery::test
