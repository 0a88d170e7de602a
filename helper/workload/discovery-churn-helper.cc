// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-churn-helper.h"

#include "model/data/text.h"
#include "online-set.h"
#include "session-model.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-series.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace ns3::discovery
{

namespace
{

void
Require(bool condition, const std::string& complaint)
{
    if (!condition)
    {
        throw InputError(complaint);
    }
}

void
CheckEvent(const std::string& flag, double share, const Time& time, const Time& duration)
{
    Require(share > 0 && share <= 1, flag + ": the share must be above 0, and at most 1");
    Require(!time.IsStrictlyNegative() && time < duration,
            flag + " must begin within the `duration`");
}

void
Check(const ChurnSettings& s, const Timeline& timeline)
{
    Require(s.meanOnline.IsStrictlyPositive(), "`meanOnline` must be above 0");
    Require(!s.meanOffline || s.meanOffline->IsStrictlyPositive(), "`meanOffline` must be above 0");
    Require(!s.shape || (*s.shape >= 0.1 && *s.shape <= 100),
            "`churnShape` must lie between 0.1 and 100");
    Require(s.model != ChurnModel::Pareto || !s.shape || *s.shape > 1,
            "`churnShape` must be above 1 for `churn=pareto`, which otherwise has no mean");
    Require(s.crashShare >= 0 && s.crashShare <= 1, "`crashShare` must lie between 0 and 1");
    Require(!s.until || (!s.until->IsStrictlyNegative() && *s.until <= timeline.duration),
            "`churnUntil` must lie between 0 and `duration`");
    Require(!s.offset.IsStrictlyNegative(), "`churnOffset` cannot be negative");
    Require(!s.Disturbs() || s.stablePeers <= timeline.peers, "`stablePeers` exceeds `peers`");
    for (const MassEvent& failure : s.massFailures)
    {
        CheckEvent("`massFailure`", failure.share, failure.time, timeline.duration);
    }
    double crowded = 0;
    for (const MassEvent& crowd : s.flashCrowds)
    {
        CheckEvent("`flashCrowd`", crowd.share, crowd.time, timeline.duration);
        crowded += crowd.share;
    }
    Require(crowded <= 1 + 1e-9, "`flashCrowd`: the shares add up to more than 1");
    for (const PartitionEvent& partition : s.partitions)
    {
        CheckEvent("`partition`", partition.share, partition.from, timeline.duration);
        Require(partition.share < 1, "`partition`: the share must be below 1");
        Require(partition.from < partition.until && partition.until <= timeline.duration,
                "`partition` must heal after it begins, and within the `duration`");
    }
}

void
CheckChanges(double count)
{
    Require(count <= ChurnHelper::MAX_CHANGES,
            "`churn` would give over 100 million joins and departures; shorten `duration` or "
            "`churnUntil`, or lower `peers`");
}

std::string
FormatTime(int64_t nanoseconds)
{
    return FormatNumber(static_cast<double>(nanoseconds) / 1e9) + "s";
}

/** @return the peers that are not stable, in random order */
std::vector<uint32_t>
ShuffleUnstable(uint32_t peers, uint32_t stable, RandomSource& random)
{
    std::vector<uint32_t> unstable(peers - stable);
    std::iota(unstable.begin(), unstable.end(), stable);
    random.Shuffle(unstable);
    return unstable;
}

/** Takes a share of so many peers from the end of the candidates, as far as they last. */
std::vector<uint32_t>
TakeShare(const std::string& flag,
          double share,
          std::size_t of,
          std::vector<uint32_t>& candidates,
          std::vector<std::string>& notes)
{
    const std::size_t wanted = std::llround(share * static_cast<double>(of));
    const std::size_t count = std::min(wanted, candidates.size());
    if (count == 0 || count < wanted)
    {
        notes.push_back(flag + ": a share of " + FormatNumber(share) + " takes " +
                        std::to_string(count) + " of " + std::to_string(of) + " peers" +
                        (count < wanted ? ", as no more are to be had" : ""));
    }
    std::vector<uint32_t> taken(candidates.end() - count, candidates.end());
    candidates.resize(candidates.size() - count);
    std::sort(taken.begin(), taken.end());
    return taken;
}

/** An origin that is uniform among all, and drawn again if offline, is uniform among the online. */
template <typename Event>
void
MoveToOnlinePeers(Spool<Event>& events,
                  const std::string& what,
                  const Timeline& timeline,
                  RandomSource& random,
                  std::vector<std::string>& notes)
{
    OnlineSet online(timeline);
    Spool<Event> moved;
    auto change = timeline.presence.begin();
    for (Event event : events)
    {
        Require(event.origin < timeline.peers,
                "a lookup or job of the timeline comes from no peer");
        for (; change != timeline.presence.end() && change->time <= event.time; ++change)
        {
            online.Set(change->peer, change->change == Timeline::Change::Join);
        }
        if (online.GetPeers().empty())
        {
            continue;
        }
        if (!online.Has(event.origin))
        {
            event.origin = random.Pick(online.GetPeers());
        }
        moved.Add(event);
    }
    if (moved.GetN() < events.GetN())
    {
        notes.push_back(std::to_string(events.GetN() - moved.GetN()) + " " + what +
                        " are dropped, since nobody is online to ask them");
    }
    events = std::move(moved);
}

} // namespace

/** Goes through time, an instant at a step, and writes down who comes and goes. */
class ChurnHelper::Sweep
{
  public:
    /** Decides who is offline at the start. */
    Sweep(ChurnHelper& helper, Timeline& timeline)
        : m_helper(helper),
          m_settings(helper.m_settings),
          m_timeline(timeline),
          m_until(m_settings.until.value_or(timeline.duration).GetNanoSeconds()),
          m_model(SessionModel::Make(m_settings,
                                     timeline.peers - m_settings.stablePeers,
                                     helper.m_periodRandom,
                                     helper.m_gamma,
                                     helper.m_notes)),
          m_online(timeline),
          m_next(timeline.peers, SessionModel::NEVER)
    {
        CheckChanges(m_model->CountChanges(m_until));
        if (m_model->GetEnd() < m_until)
        {
            helper.m_notes.push_back(m_settings.trace + ": it ends " +
                                     FormatTime(m_model->GetEnd()) +
                                     " into the run, and the peers then stay as they are");
        }
        timeline.offlineAtStart.resize(timeline.peers);
        HoldCrowdsBack();
        for (uint32_t peer = m_settings.stablePeers; peer < timeline.peers; ++peer)
        {
            if (m_online.Has(peer))
            {
                const auto [online, next] = m_model->Begin(peer - m_settings.stablePeers);
                m_online.Set(peer, online);
                Plan(peer, next < m_until ? next : SessionModel::NEVER);
            }
            timeline.offlineAtStart[peer] = !m_online.Has(peer);
        }
    }

    /** @return the joins that found nobody online */
    uint64_t Run()
    {
        std::vector<MassEvent> failures = m_settings.massFailures;
        std::stable_sort(failures.begin(), failures.end(), [](const auto& a, const auto& b) {
            return a.time < b.time;
        });
        auto failure = failures.begin();
        auto getFailureTime = [&] {
            return failure == failures.end() ? SessionModel::NEVER : failure->time.GetNanoSeconds();
        };
        while (!m_due.empty() || failure != failures.end())
        {
            m_now =
                std::min(getFailureTime(), m_due.empty() ? SessionModel::NEVER : m_due.top().first);
            // Joiners come last into the set, so that none is the contact of another.
            const auto [joiners, leavers] = TakeDue();
            for (uint32_t peer : joiners)
            {
                AddJoin(peer);
            }
            for (; getFailureTime() == m_now; ++failure)
            {
                Fail(failure->share);
            }
            for (uint32_t peer : leavers)
            {
                const bool crash = m_helper.m_crashRandom.Unit() < m_settings.crashShare;
                Depart(peer, crash ? Timeline::Change::Crash : Timeline::Change::Leave);
            }
            for (uint32_t peer : joiners)
            {
                Turn(peer, true);
            }
            CheckChanges(m_timeline.presence.GetN());
        }
        return m_lonelyJoins;
    }

  private:
    using Due = std::pair<int64_t, uint32_t>;

    void HoldCrowdsBack()
    {
        std::vector<uint32_t> candidates =
            m_settings.flashCrowds.empty()
                ? std::vector<uint32_t>()
                : ShuffleUnstable(m_timeline.peers, m_settings.stablePeers, m_helper.m_eventRandom);
        for (const auto& [share, time] : m_settings.flashCrowds)
        {
            for (uint32_t peer :
                 TakeShare("`flashCrowd`", share, m_timeline.peers, candidates, m_helper.m_notes))
            {
                m_online.Set(peer, false);
                Plan(peer, time.GetNanoSeconds());
            }
        }
    }

    void Plan(uint32_t peer, int64_t time)
    {
        m_next[peer] = time;
        if (time != SessionModel::NEVER)
        {
            m_due.emplace(time, peer);
        }
    }

    void Turn(uint32_t peer, bool online)
    {
        m_online.Set(peer, online);
        const int64_t next = m_model->GetNext(peer - m_settings.stablePeers, online, m_now);
        Plan(peer, next < m_until ? next : SessionModel::NEVER);
    }

    /** @return those that come now, and those that go */
    std::pair<std::vector<uint32_t>, std::vector<uint32_t>> TakeDue()
    {
        std::pair<std::vector<uint32_t>, std::vector<uint32_t>> due;
        for (; !m_due.empty() && m_due.top().first == m_now; m_due.pop())
        {
            // A mass failure leaves the departures that it forestalled in the queue.
            if (const uint32_t peer = m_due.top().second; m_next[peer] == m_now)
            {
                m_next[peer] = SessionModel::NEVER;
                (m_online.Has(peer) ? due.second : due.first).push_back(peer);
            }
        }
        return due;
    }

    void AddJoin(uint32_t peer)
    {
        m_lonelyJoins += m_online.GetPeers().empty() ? 1 : 0;
        m_timeline.presence.Add({NanoSeconds(m_now),
                                 peer,
                                 Timeline::Change::Join,
                                 m_online.DrawContacts(peer, m_helper.m_contactRandom)});
    }

    void Depart(uint32_t peer, Timeline::Change change)
    {
        if (m_online.Has(peer))
        {
            m_timeline.presence.Add({NanoSeconds(m_now), peer, change});
            Turn(peer, false);
        }
    }

    void Fail(double share)
    {
        const std::vector<uint32_t>& online = m_online.GetPeers();
        std::vector<uint32_t> candidates;
        std::copy_if(online.begin(),
                     online.end(),
                     std::back_inserter(candidates),
                     [this](uint32_t peer) { return peer >= m_settings.stablePeers; });
        m_helper.m_eventRandom.Shuffle(candidates);
        for (uint32_t peer :
             TakeShare("`massFailure`", share, online.size(), candidates, m_helper.m_notes))
        {
            Depart(peer, Timeline::Change::Crash);
        }
    }

    ChurnHelper& m_helper;
    const ChurnSettings& m_settings;
    Timeline& m_timeline;
    int64_t m_until;
    std::unique_ptr<SessionModel> m_model;
    OnlineSet m_online;
    std::vector<int64_t> m_next; // by peer: the one entry of `m_due` that holds
    std::priority_queue<Due, std::vector<Due>, std::greater<>> m_due;
    int64_t m_now{0};
    uint64_t m_lonelyJoins{0};
};

ChurnHelper::ChurnHelper(ChurnSettings settings)
    : m_settings(std::move(settings))
{
}

int64_t
ChurnHelper::AssignStreams(int64_t stream)
{
    m_gamma->SetStream(stream);
    int64_t taken = 1;
    for (RandomSource* random : {&m_periodRandom,
                                 &m_crashRandom,
                                 &m_eventRandom,
                                 &m_partitionRandom,
                                 &m_contactRandom,
                                 &m_originRandom})
    {
        taken += random->AssignStreams(stream + taken);
    }
    return taken;
}

void
ChurnHelper::Apply(Timeline& timeline)
{
    Check(m_settings, timeline);
    Require(timeline.presence.GetN() == 0 && timeline.offlineAtStart.empty() &&
                timeline.firstContacts.empty() && timeline.partitions.empty(),
            "the timeline has churn already");
    m_notes.clear();
    if (m_settings.ChangesPresence())
    {
        AddPresence(timeline);
        MoveLookups(timeline);
    }
    AddPartitions(timeline);
    if (m_settings.Disturbs() || m_settings.contacts)
    {
        const OnlineSet online(timeline);
        timeline.firstContacts.reserve(timeline.peers);
        for (uint32_t peer = 0; peer < timeline.peers; ++peer)
        {
            timeline.firstContacts.push_back(online.DrawContacts(peer, m_contactRandom));
        }
    }
}

void
ChurnHelper::AddPresence(Timeline& timeline)
{
    if (const uint64_t lonely = Sweep(*this, timeline).Run(); lonely > 0)
    {
        m_notes.push_back(std::to_string(lonely) +
                          " joins find nobody online, and each starts a network of its own; "
                          "`stablePeers=1` prevents that");
    }
    const ChurnSummary churn = ChurnSummary::Of(timeline);
    const uint32_t first = timeline.CountOnlineAtStart();
    m_notes.push_back("of the " + std::to_string(timeline.peers) + " peers, " +
                      FormatNumber(std::round(churn.meanOnlinePeers.value_or(first) * 10) / 10) +
                      " are online on average and " + std::to_string(first) +
                      " at the start; there are " + std::to_string(churn.joins) + " joins, " +
                      std::to_string(churn.leaves) + " leaves and " +
                      std::to_string(churn.crashes) + " crashes");
}

void
ChurnHelper::AddPartitions(Timeline& timeline)
{
    for (const auto& [share, from, until] : m_settings.partitions)
    {
        std::vector<uint32_t> candidates =
            ShuffleUnstable(timeline.peers, m_settings.stablePeers, m_partitionRandom);
        std::vector<uint32_t> cutOff =
            TakeShare("`partition`", share, timeline.peers, candidates, m_notes);
        if (cutOff.size() == timeline.peers)
        {
            m_notes.push_back("`partition`: a share of " + FormatNumber(share) +
                              " takes all peers, and so parts none");
        }
        else if (!cutOff.empty())
        {
            timeline.partitions.push_back({from, until, std::move(cutOff)});
        }
    }
}

void
ChurnHelper::MoveLookups(Timeline& timeline)
{
    MoveToOnlinePeers(timeline.lookups, "queries", timeline, m_originRandom, m_notes);
    MoveToOnlinePeers(timeline.jobs, "jobs", timeline, m_originRandom, m_notes);
}

} // namespace ns3::discovery
