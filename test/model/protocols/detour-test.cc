// SPDX-License-Identifier: GPL-2.0-only

#include "invariants.h"
#include "test-support.h"

namespace ns3::discovery::test
{

namespace
{

/** What came of the queries of all peers while one of them departed. */
struct DepartureOutcome
{
    uint32_t partial{0};
    uint32_t missed{0}; // items of the peers that stayed, by complete queries
    Time slowest;
};

/** Three levels of a tree ask for all items, from just before the departure until well after it. */
DepartureOutcome
AskAroundDeparture(const std::string& row, uint32_t departing, bool crash)
{
    constexpr uint32_t SIZE = 15;
    LiveNetwork live(MakeProtocolSetup(row + ":degree=2:queryRetries=0", {}), SIZE);
    live.Introduce(3);
    LiveNetwork::Wait(Seconds(40));
    DepartureOutcome outcome;
    const PeerAddress gone = live.peers[departing]->GetAddress();
    const PeerApplication::ResultCallback judge([&](const QueryResult& result) {
        const auto found = std::count_if(result.matches.begin(),
                                         result.matches.end(),
                                         [&](const Match& match) { return match.owner != gone; });
        const bool complete = result.status == QueryStatus::Complete;
        outcome.partial += complete ? 0 : 1;
        outcome.missed += complete ? SIZE - 1 - found : 0;
        outcome.slowest = Max(outcome.slowest, result.GetLatency());
    });
    for (uint32_t tick = 0; tick < 400; ++tick)
    {
        if (tick == 10)
        {
            crash ? live.peers[departing]->Crash() : live.peers[departing]->Leave(Seconds(5));
        }
        if (tick % SIZE != departing)
        {
            live.peers[tick % SIZE]->Lookup("x >= 0", judge);
        }
        LiveNetwork::Wait(MilliSeconds(tick < 100 ? 20 : 100));
    }
    LiveNetwork::Wait(Minutes(3));
    return outcome;
}

TEST(Detours, NoQueryFailsOrMissesAnItemWhoeverLeaves)
{
    for (const char* row : {"tree", "tree:sequentialRelay", "adaptive", "adaptive:hubRows=3"})
    {
        for (uint32_t peer = 0; peer < 15; ++peer)
        {
            const DepartureOutcome outcome = AskAroundDeparture(row, peer, false);
            EXPECT_EQ(outcome.partial + outcome.missed, 0)
                << row << ", peer " << peer << ": " << outcome.partial << " are partial";
        }
    }
}

TEST(Detours, AQueryGoesRoundACrashInItsFirstAttempt)
{
    for (uint32_t peer = 1; peer < 15; ++peer)
    {
        const DepartureOutcome outcome = AskAroundDeparture("tree", peer, true);
        EXPECT_EQ(outcome.partial + outcome.missed, 0)
            << "peer " << peer << ": " << outcome.partial << " are partial";
        // The origin's side and the other may each have to notice the crash.
        EXPECT_LT(outcome.slowest, Seconds(2 * 5 + 3)) << "peer " << peer;
    }
}

TEST(Detours, WithoutThemADepartureFailsQueries)
{
    EXPECT_GT(AskAroundDeparture("tree:detours=false", 1, false).partial, 0);
}

} // namespace

} // namespace ns3::discovery::test
