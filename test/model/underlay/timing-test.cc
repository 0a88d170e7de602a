// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/discovery-alarm.h"
#include "ns3/discovery-wheel-scheduler.h"
#include "ns3/map-scheduler.h"

#include <random>

namespace ns3::discovery::test
{
namespace
{

TEST(WheelScheduler, GivesEventsInTheOrderOfTheMapScheduler)
{
    std::mt19937_64 random(1);
    const auto wheel = CreateObject<WheelScheduler>();
    const auto map = CreateObject<MapScheduler>();
    std::map<uint32_t, Scheduler::Event> pending;
    uint64_t now = 0;
    for (uint32_t uid = 0; uid < 300000; ++uid)
    {
        // The queue fills and drains in turn, with delays from nothing to minutes.
        const bool filling = uid / 5000 % 2 == 0;
        if (pending.empty() || random() % 10 < (filling ? 7 : 2))
        {
            const Scheduler::Event event{nullptr,
                                         {now + random() % (uint64_t{1} << random() % 38), uid, 0}};
            wheel->Insert(pending[uid] = event);
            map->Insert(event);
        }
        else if (random() % 10 == 0)
        {
            const auto found = pending.lower_bound(uid - random() % 50);
            const Scheduler::Event event =
                pending.extract(found == pending.end() ? pending.begin() : found).mapped();
            wheel->Remove(event);
            map->Remove(event);
        }
        else if (random() % 10 == 0)
        {
            ASSERT_EQ(wheel->PeekNext().key.m_uid, map->PeekNext().key.m_uid);
        }
        else
        {
            const Scheduler::Event event = map->RemoveNext();
            ASSERT_EQ(wheel->RemoveNext().key.m_uid, event.key.m_uid);
            now = event.key.m_ts;
            pending.erase(event.key.m_uid);
        }
        ASSERT_EQ(wheel->IsEmpty(), pending.empty());
    }
}

TEST(WheelScheduler, LosesNothingOfABurstAtOneInstant)
{
    const auto wheel = CreateObject<WheelScheduler>();
    for (uint32_t uid = 1; uid <= 1000; ++uid)
    {
        wheel->Insert({nullptr, {uid * 300'000ULL, uid, 0}});
    }
    wheel->RemoveNext();
    for (uint32_t uid = 1001; uid <= 10001; ++uid)
    {
        wheel->Insert({nullptr, {1'000'000, uid, 0}}); // into a slot that is sorted already
    }
    uint32_t count = 0;
    for (; !wheel->IsEmpty(); ++count)
    {
        wheel->RemoveNext();
    }
    EXPECT_EQ(count, 10000);
}

struct Sleeper
{
    void Set(const Time& time, uint32_t node)
    {
        alarm.Set<&Sleeper::Ring>(time, this);
        due = time;
        context = node;
    }

    void Ring()
    {
        EXPECT_EQ(Simulator::Now(), std::exchange(due, Time::Max()));
        EXPECT_EQ(Simulator::GetContext(), context);
        ++rings;
    }

    Alarm alarm;
    Time due{Time::Max()};
    uint32_t context{0};
    int rings{0};
};

using Alarms = SimulationTest;

TEST_F(Alarms, RingOnceAtTheirLatestDeadlineInTheContextThatSetIt)
{
    std::mt19937_64 random(1);
    std::array<Sleeper, 50> sleepers;
    for (uint32_t i = 0; i < 20000; ++i)
    {
        Simulator::ScheduleWithContext(i % 50, NanoSeconds(random() % 100'000'000'000), [&, i] {
            Sleeper& sleeper = sleepers[i % 50];
            EXPECT_GE(sleeper.due, Simulator::Now());
            sleeper.Set(i % 7 == 0 ? Time::Max()
                                   : Simulator::Now() +
                                         NanoSeconds(random() % (uint64_t{1} << random() % 35)),
                        i % 50);
        });
    }
    Simulator::Run();
    for (const Sleeper& sleeper : sleepers)
    {
        EXPECT_EQ(sleeper.due, Time::Max());
        EXPECT_GT(sleeper.rings, 100);
    }
}

TEST_F(Alarms, RingAfterWhatArrivesAtTheirInstantWheneverThatWasScheduled)
{
    for (int round = 0; round < 6; ++round)
    {
        Simulator::SetScheduler(ObjectFactory(
            (round < 3 ? MapScheduler::GetTypeId() : WheelScheduler::GetTypeId()).GetName()));
        const Time notice = std::array{Seconds(1), MilliSeconds(10), NanoSeconds(1)}[round % 3];
        Sleeper sleeper;
        int early = 0;
        auto count = [&] { early += sleeper.rings == 0 ? 1 : 0; };
        auto arrive = [&] {
            count();
            Simulator::ScheduleNow(count);
        };
        Simulator::ScheduleWithContext(0, Time(), [&] {
            sleeper.Set(Simulator::Now() + Seconds(2), 0);
        });
        Simulator::Schedule(Seconds(2) - notice, [&] { Simulator::Schedule(notice, arrive); });
        Simulator::Run();
        EXPECT_EQ(early, 2) << notice;
        EXPECT_EQ(sleeper.rings, 1);
    }
}

TEST_F(Alarms, ThoseCancelledInTimeShareOneEvent)
{
    std::vector<Sleeper> sleepers(1000);
    for (Sleeper& sleeper : sleepers)
    {
        sleeper.Set(Seconds(1), 0);
    }
    sleepers.clear();
    Simulator::Run();
    EXPECT_EQ(Simulator::GetEventCount(), 1);
}

} // namespace
} // namespace ns3::discovery::test
