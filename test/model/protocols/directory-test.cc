// SPDX-License-Identifier: GPL-2.0-only

#include "directory-invariants.h"
#include "model/protocols/directory/directory-protocol.h"
#include "test-support.h"

#include "ns3/uinteger.h"

namespace ns3::discovery::test
{

namespace
{

/** Peers with a directory, whose messages are counted. */
class HubNetwork : public LiveNetwork
{
  public:
    HubNetwork(const std::string& options, uint32_t size, uint32_t members = UINT32_MAX)
        : LiveNetwork(MakeProtocolSetup("adaptive" + options, {}), size, members)
    {
    }

    /** Lets the directory form, without upkeep. */
    void Form() const
    {
        for (const auto& peer : peers)
        {
            peer->SetUpkeep(false);
        }
        Wait(Seconds(20));
    }

    const directory::HubGrid& GetGrid() const
    {
        return *Get<DirectoryProtocol>(GetOnline().back())->GetGrid();
    }

    std::vector<uint32_t> GetHubs() const
    {
        std::vector<uint32_t> hubs;
        for (const directory::Post& post : GetGrid().posts)
        {
            hubs.push_back(Find(post.address));
        }
        return hubs;
    }

    /** @return the last peer that is no hub */
    uint32_t FindMember() const
    {
        uint32_t peer = peers.size() - 1;
        while (Get<DirectoryProtocol>(peer)->GetHub() != nullptr)
        {
            --peer;
        }
        return peer;
    }

    /** @return the messages of one purpose that an action sets off */
    uint64_t Count(Purpose purpose, const std::function<void()>& act) const
    {
        auto sum = [&] {
            uint64_t messages = 0;
            for (const auto& peer : peers)
            {
                messages += peer->GetTransport()
                                ->CopyCounters()
                                .sent[static_cast<std::size_t>(purpose)]
                                .messages;
            }
            return messages;
        };
        const uint64_t before = sum();
        act();
        Wait(Seconds(2));
        return sum() - before;
    }

    uint64_t CountForQuery() const
    {
        return Count(Purpose::Query, [this] { CheckAnswer(*this, FindMember(), "x >= 0"); });
    }

    /** Moves the value of each peer's item by one step, up or down. */
    void Drift()
    {
        for (const auto& peer : peers)
        {
            const double x = peer->GetRepository().Get(0).Find(0)->GetNumber();
            peer->Update(0, {{"x", std::abs(x + (Below(2) == 0 || x == 64 ? -1 : 1))}});
        }
        Wait(Seconds(1));
    }
};

TEST(Directory, AQueryAsksAHubOfEachRowAndAnUpdateTellsOneRow)
{
    HubNetwork live("", 100); // half the fourth root is 1.6
    live.Form();
    CheckDirectory(live);
    EXPECT_EQ(live.GetGrid().rows, 2);
    EXPECT_EQ(live.GetHubs().size(), 6);
    EXPECT_EQ(live.CountForQuery(), 2);
    const auto& member = live.peers[live.FindMember()];
    EXPECT_EQ(live.Count(Purpose::Update, [&] { member->Update(0, {{"x", 64}}); }), 3);
    CheckDirectory(live);
}

TEST(Directory, MirrorsEndWhileUpdatesPrevailAndReturnWithTheQueries)
{
    HubNetwork live(":tolerances=false", 100);
    live.Form();
    live.Drift();
    EXPECT_EQ(live.CountForQuery(), 6);
    EXPECT_EQ(live.Count(Purpose::Update, [&] { live.Drift(); }),
              100 - std::count_if(live.peers.begin(), live.peers.end(), [&](const auto& peer) {
                  return live.GetGrid().GetHubOf(peer->GetAddress()).address == peer->GetAddress();
              }));
    for (uint32_t origin = 0; origin < 60; ++origin)
    {
        CheckAnswer(live, origin, "x < 9");
    }
    EXPECT_EQ(live.CountForQuery(), 2);
    CheckDirectory(live);
}

TEST(Directory, TolerancesSaveMostUpdatesOfDriftingValuesAndChangeNoAnswer)
{
    HubNetwork live("", 100);
    live.Form();
    const uint64_t updates = live.Count(Purpose::Update, [&] {
        for (uint32_t round = 0; round < 200; ++round)
        {
            live.Drift();
            const std::string x = std::to_string(live.Below(64));
            const std::array<std::string, 4> queries{"x = " + x,
                                                     "x >= " + x + " order by x asc limit 3",
                                                     "x <= " + x + " order by x desc limit 2",
                                                     "x >= " + x + " limit 2"};
            if (round % 5 == 0)
            {
                CheckDirectory(live);
                CheckAnswer(live, live.Below(100), queries[round / 5 % 4]);
            }
        }
    });
    EXPECT_LT(updates, 200 * 100 / 4);
    EXPECT_GT(live.CountForQuery(), 80);
    // Once the values rest, no owner is worth asking.
    for (uint32_t origin = 0; origin < 60; ++origin)
    {
        CheckAnswer(live, origin, "x >= 0");
    }
    EXPECT_EQ(live.CountForQuery(), 2);
}

/** The peers stand in a line, 1 ms apart. */
void
PutInLine(HubNetwork& live)
{
    live.network.fate = [&live](const PeerAddress& from, const PeerAddress& to) {
        return std::vector{MilliSeconds(std::abs(int64_t{live.Find(from)} - live.Find(to)))};
    };
}

TEST(Directory, HubsAreChosenInTheMiddleAndStayThereAsTheyFail)
{
    HubNetwork live("", 100);
    PutInLine(live);
    live.Introduce(8);
    LiveNetwork::Wait(Seconds(40));
    for (int generation = 0; generation < 3; ++generation)
    {
        CheckDirectory(live);
        EXPECT_THAT(live.GetHubs(),
                    testing::Each(testing::AllOf(testing::Gt(25), testing::Lt(75))));
        for (const uint32_t hub : live.GetHubs())
        {
            live.peers[hub]->Crash();
        }
        LiveNetwork::Wait(Minutes(2));
    }
}

TEST(Directory, HubsMoveToTheMiddleOfANetworkThatGrowsFromOneEnd)
{
    HubNetwork live(":hubRows=2", 100, 10);
    PutInLine(live);
    LiveNetwork::Wait(Seconds(40));
    ASSERT_THAT(live.GetHubs(), testing::Each(testing::Lt(10)));
    for (uint32_t peer = 10; peer < 100; ++peer)
    {
        live.Join(peer, 0);
        LiveNetwork::Wait(Seconds(1));
    }
    LiveNetwork::Wait(Minutes(30));
    CheckDirectory(live);
    EXPECT_THAT(live.GetHubs(), testing::Each(testing::AllOf(testing::Gt(15), testing::Lt(85))));
}

TEST(Directory, TheStrongestPeersBecomeHubs)
{
    HubNetwork live("", 200);
    for (uint32_t peer = 0; peer < 200; ++peer)
    {
        live.peers[peer]->SetAttribute("Capacity", UintegerValue(peer % 25 == 7 ? 10000 : 100));
    }
    live.Form();
    for (const uint32_t hub : live.GetHubs())
    {
        EXPECT_EQ(hub % 25, 7);
    }
}

TEST(Directory, TheGridFollowsJoinsAndLeavesWithoutUpkeep)
{
    HubNetwork live("", 300, 1);
    live.Form();
    for (uint32_t peer = 1; peer < 300; ++peer)
    {
        live.Join(peer, live.Below(peer));
        LiveNetwork::Wait(Seconds(10));
    }
    CheckDirectory(live);
    EXPECT_EQ(live.GetGrid().rows, 2);
    for (uint32_t peer = 299; peer > 11; --peer)
    {
        live.peers[peer]->Leave(Seconds(5));
        LiveNetwork::Wait(Seconds(20));
        CheckDirectory(live);
    }
    EXPECT_EQ(live.GetGrid().rows, 1);
    CheckAnswer(live, 3, "x >= 0");
}

TEST(Directory, AQueryGoesAlongTheTreeUntilThereAreHubs)
{
    HubNetwork live("", 30);
    LiveNetwork::Wait(MilliSeconds(1));
    EXPECT_EQ(live.CountForQuery(), 29);
}

TEST(ItemCopy, ItMayMatchWheneverAnItemThatItCoversDoes)
{
    const Schema schema = Schema()
                              .AddInteger("x", 0, 40, Binning::EqualWidth(4))
                              .AddInteger("y", 0, 40, Binning::EqualWidth(4));
    std::mt19937 random(1);
    auto draw = [&random] { return random() % 40; };
    for (int trial = 0; trial < 300; ++trial)
    {
        directory::ItemCopy copy{Item::FromNames(schema, {{"x", draw()}, {"y", draw()}})};
        copy.tolerances.Set(0, std::array{0.0, 1.0, 4.0, HUGE_VAL}[random() % 4]);
        copy.tolerances.Set(1, std::array{0.0, 2.0, 8.0}[random() % 3]);
        const Query x = Where(schema, "x").Between(trial % 40, trial % 40 + random() % 3);
        const Query y = Where(schema, "y").AtLeast(draw());
        const Query query = trial % 2 == 0 ? x && y : x || y;
        bool any = false;
        for (int point = 0; point < 50 * 50; ++point)
        {
            const Item item = Item::FromNames(schema, {{"x", point / 50}, {"y", point % 50}});
            any |= copy.Covers(item) && query.Matches(item);
        }
        EXPECT_EQ(copy.MayMatch(query), any) << query.ToString(schema);
    }
}

TEST(FeedReader, ItGivesTheStepsAfterTheLatestSnapshotInOrder)
{
    using Kind = directory::FeedMessage::Kind;
    std::vector<uint32_t> arrivals{1, 2, 3, 4, 5, 6};
    do
    {
        directory::FeedReader reader;
        std::vector<uint32_t> applied;
        for (const uint32_t step : arrivals)
        {
            directory::FeedMessage message;
            message.kind = step == 1 || step == 4 ? Kind::Snapshot : Kind::Changes;
            message.step = step;
            message.term = 1;
            reader.Receive(message, [&applied](const directory::FeedMessage& due) {
                applied.resize(due.kind == Kind::Snapshot ? 0 : applied.size());
                applied.push_back(due.step);
            });
        }
        ASSERT_THAT(applied, testing::ElementsAre(4, 5, 6));
    } while (std::next_permutation(arrivals.begin(), arrivals.end()));
}

} // namespace

} // namespace ns3::discovery::test
