// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-timeline-player.h"

#include "helper/overlay/growth.h"
#include "job-runner.h"
#include "model/measure/recorder.h"
#include "model/transport/prefetching-event.h"
#include "model/transport/simulator-checks.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/discovery-ranks.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

namespace
{

/** For so long a peer that leaves still passes on what was under way. */
constexpr double LINGER_SECONDS = 5;

void
CheckExists(uint32_t number, std::size_t count)
{
    if (number >= count)
    {
        throw InputError("an event of the timeline names an item or peer that it does not have");
    }
}

} // namespace

/** Plays the next event of the timeline, and has the memory of its peer fetched before that. */
class TimelinePlayer::NextEvent final : public detail::PrefetchingEvent
{
  public:
    static constexpr uint32_t STEPS = 4;

    NextEvent(TimelinePlayer& player, uint32_t peer)
        : m_player(player),
          m_peer(peer < player.m_peers.GetN() ? player.m_peers.Find(peer) : nullptr)
    {
    }

    void Prefetch(uint32_t step) const override
    {
        if (m_peer)
        {
            m_peer->Prefetch(step);
        }
    }

  private:
    void Notify() override
    {
        m_player.PlayNext();
    }

    TimelinePlayer& m_player;
    const PeerApplication* m_peer; // its node keeps it until the simulation is destroyed
};

TimelinePlayer::TimelinePlayer(const Timeline& timeline, PeerSet peers)
    : m_timeline(timeline),
      m_peers(std::move(peers))
{
    m_peers.SetTimeline(timeline);
    const auto own = PeerHelper::GetPeers(m_peers.GetOwn());
    for (const auto& peer : own)
    {
        if (!peer->GetRepository().GetItems().empty())
        {
            throw InputError("a timeline needs peers without items of their own");
        }
    }
    PeerHelper::CheckSchema(own, timeline.GetFirstSchema());
    m_idOfItem.reserve(timeline.items.size());
    for (const Timeline::Placement& placement : timeline.items)
    {
        PeerApplication* owner = m_peers.Find(placement.peer);
        m_idOfItem.push_back(owner ? owner->Insert(placement.item) : 0);
    }
    for (uint32_t i = 0; i < m_peers.GetN(); ++i)
    {
        PeerApplication* peer = m_peers.Find(i);
        if (peer && !timeline.IsOnlineAtStart(i))
        {
            peer->Crash();
        }
        if (peer && i < timeline.firstContacts.size())
        {
            peer->SetContacts(GetAddresses(timeline.firstContacts[i]));
        }
    }
    if (timeline.jobs.GetN() > 0 || !timeline.runningJobs.empty())
    {
        m_jobs = std::make_unique<JobRunner>(timeline, m_peers, m_idOfItem);
    }
}

TimelinePlayer::~TimelinePlayer()
{
    m_event.Cancel();
    m_warmUpEvent.Cancel();
    m_attributeEvent.Cancel();
}

void
TimelinePlayer::SetProgressCallback(std::function<void(double)> progress)
{
    m_progress = std::move(progress);
}

void
TimelinePlayer::SetSeriesInterval(const Time& interval)
{
    if (m_recorder)
    {
        throw InputError("the length of a series' rows must be set before Start()");
    }
    m_seriesInterval = interval;
}

void
TimelinePlayer::SetJobAttribute(const std::string& name, const AttributeValue& value)
{
    if (m_jobs && !m_jobs->policy->SetAttributeFailSafe(name, value))
    {
        throw InputError("a JobPolicy has no attribute " + name + " that takes this value");
    }
}

void
TimelinePlayer::Explain(const std::set<uint64_t>& queries)
{
    if (m_recorder)
    {
        throw InputError("the queries to explain must be named before Start()");
    }
    m_explained.insert(queries.begin(), queries.end());
}

int64_t
TimelinePlayer::AssignStreams(int64_t stream)
{
    return m_jobs ? m_jobs->random.AssignStreams(stream) : 1;
}

void
TimelinePlayer::Start(const Time& delay)
{
    if (m_recorder)
    {
        throw InputError("a timeline player can be started only once");
    }
    if (delay.IsStrictlyNegative())
    {
        throw InputError("a timeline cannot start in the past");
    }
    if (m_timeline.warmUp.IsStrictlyNegative() || m_timeline.warmUp > m_timeline.duration)
    {
        throw InputError("a timeline's warm-up must lie within its duration");
    }
    m_recorder = std::make_shared<Recorder>(m_timeline, m_peers, m_idOfItem, m_seriesInterval);
    m_recorder->Explain(m_explained);
    m_recorder->complete = [this](RunRecords& records) {
        if (!m_event.IsExpired() || !m_warmUpEvent.IsExpired())
        {
            throw InputError("the timeline has not been played to its end");
        }
        records.jobs = m_jobs ? std::optional(m_jobs->Finish()) : std::nullopt;
    };
    if (delay.IsZero())
    {
        Begin();
    }
    else
    {
        m_event = Simulator::Schedule(delay, &TimelinePlayer::Begin, this);
    }
}

void
TimelinePlayer::Begin()
{
    m_recorder->Begin();
    if (m_timeline.warmUp.IsZero())
    {
        m_recorder->EndWarmUp();
    }
    else
    {
        m_warmUpEvent =
            Simulator::Schedule(m_timeline.warmUp, &Recorder::EndWarmUp, m_recorder.get());
    }
    if (m_timeline.lastAttributeAt)
    {
        m_attributeEvent = Simulator::Schedule(*m_timeline.lastAttributeAt,
                                               &TimelinePlayer::AddLastAttribute,
                                               this,
                                               0);
    }
    m_start = Simulator::Now();
    m_nextPresence = m_timeline.presence.begin();
    m_nextUpdate = m_timeline.updates.begin();
    m_nextLookup = m_timeline.lookups.begin();
    m_nextJob = m_timeline.jobs.begin();
    if (m_jobs)
    {
        m_jobs->Begin(*m_recorder);
    }
    ScheduleNext();
}

RunRecords
TimelinePlayer::Finish()
{
    if (!m_recorder || !m_event.IsExpired() || !m_warmUpEvent.IsExpired())
    {
        throw InputError("the timeline has not been played to its end");
    }
    return m_recorder->Finish();
}

bool
TimelinePlayer::HasEndlessTimers() const
{
    const PeerApplication* first = m_peers.GetN() > 0 ? m_peers.Find(0) : nullptr;
    return Ranks::GetN() == 1 && first != nullptr && first->GetProtocol()->HasEndlessTimers();
}

void
TimelinePlayer::RunToEnd(const Time& notBefore)
{
    if (!HasEndlessTimers())
    {
        RunUntilIdle();
        return;
    }
    RunUntilQuiet(m_peers, [&] {
        return Simulator::Now() >= notBefore && m_event.IsExpired() && m_warmUpEvent.IsExpired() &&
               (!m_jobs || !m_jobs->HasSearches()) &&
               (!m_recorder || (!m_recorder->HasOpenLookups() &&
                                Simulator::Now() >= m_start + m_timeline.duration));
    });
}

void
TimelinePlayer::Settle()
{
    RunToEnd();
    if (Ranks::GetN() > 1)
    {
        // Each rank's clock has stopped at its own last event.
        Simulator::Schedule(TimeStep(Ranks::GetMax(Simulator::Now().GetTimeStep())) -
                                Simulator::Now(),
                            [] {});
        RunUntilIdle();
    }
    for (uint32_t i = 0; i < m_peers.GetN(); ++i)
    {
        if (m_peers.Find(i) && m_timeline.IsOnlineAtStart(i) && !m_peers.Find(i)->IsRunning())
        {
            throw InputError(
                "some peers are not running when the timeline begins; give them no stop time");
        }
    }
}

RunRecords
TimelinePlayer::Run()
{
    if (!m_timeline.partitions.empty())
    {
        throw InputError("Run() cannot make a timeline's partitions; use a Scenario, or give them "
                         "to the underlay and use Start() and Finish()");
    }
    Settle();
    Start();
    RunToEnd();
    return Finish();
}

std::vector<PeerAddress>
TimelinePlayer::GetAddresses(const Timeline::Contacts& contacts) const
{
    std::vector<PeerAddress> addresses;
    addresses.reserve(contacts.size());
    for (uint32_t contact : contacts)
    {
        CheckExists(contact, m_peers.GetN());
        addresses.push_back(m_peers.GetAddress(contact));
    }
    return addresses;
}

void
TimelinePlayer::ScheduleNext()
{
    m_playNext = nullptr;
    Time time;
    // At a tie, the first that is considered wins.
    auto consider = [&](const auto& next, const auto& spool, void (TimelinePlayer::*play)()) {
        if (next != spool.end() && (m_playNext == nullptr || next->time < time))
        {
            time = next->time;
            m_playNext = play;
        }
    };
    consider(m_nextPresence, m_timeline.presence, &TimelinePlayer::PlayPresence);
    consider(m_nextUpdate, m_timeline.updates, &TimelinePlayer::PlayUpdate);
    consider(m_nextLookup, m_timeline.lookups, &TimelinePlayer::PlayLookup);
    consider(m_nextJob, m_timeline.jobs, &TimelinePlayer::PlayJob);
    if (m_playNext == nullptr)
    {
        return;
    }
    uint32_t peer = UINT32_MAX;
    if (m_playNext == &TimelinePlayer::PlayLookup)
    {
        peer = m_nextLookup->origin;
    }
    else if (m_playNext == &TimelinePlayer::PlayUpdate &&
             m_nextUpdate->item < m_timeline.items.size())
    {
        peer = m_timeline.items[m_nextUpdate->item].peer;
    }
    m_event = Create<NextEvent>(*this, peer)
                  ->Schedule(m_start + time - Simulator::Now(), NextEvent::STEPS);
}

void
TimelinePlayer::PlayNext()
{
    (this->*m_playNext)();
    ++m_played;
    if (m_progress)
    {
        m_progress(static_cast<double>(m_played) /
                   static_cast<double>(m_timeline.presence.GetN() + m_timeline.updates.GetN() +
                                       m_timeline.lookups.GetN() + m_timeline.jobs.GetN()));
    }
    ScheduleNext();
}

void
TimelinePlayer::PlayPresence()
{
    const Timeline::Presence& presence = *m_nextPresence;
    CheckExists(presence.peer, m_peers.GetN());
    m_recorder->PlayPresence(presence, [&] {
        PeerApplication* peer = m_peers.Find(presence.peer);
        if (peer && presence.change == Timeline::Change::Leave)
        {
            peer->Leave(Seconds(LINGER_SECONDS));
        }
        else if (peer)
        {
            peer->Crash(); // before a join too, as it may still linger
            if (presence.change == Timeline::Change::Join)
            {
                const std::vector<PeerAddress> contacts = GetAddresses(presence.contacts);
                peer->SetContacts(contacts);
                peer->Join(contacts.empty() ? peer->GetAddress() : contacts.front());
            }
        }
    });
    ++m_nextPresence;
}

void
TimelinePlayer::PlayUpdate()
{
    const Timeline::Update& update = *m_nextUpdate;
    CheckExists(update.item, m_idOfItem.size());
    PeerApplication* owner = m_peers.Find(m_timeline.items[update.item].peer);
    if (!owner)
    {
        m_recorder->NotifyRemoteUpdate(update);
    }
    else if (owner->GetRepository().GetItems().count(m_idOfItem[update.item]) >
             0) // a script may have removed it
    {
        if (update.attribute >= owner->GetSchema()->GetN())
        {
            AddLastAttribute(m_timeline.items[update.item].peer);
        }
        Item changes;
        changes.Set(update.attribute, update.value);
        m_recorder->ExpectUpdate();
        m_jobs ? m_jobs->SetTotals(update.item, changes)
               : owner->Update(m_idOfItem[update.item], changes);
    }
    ++m_nextUpdate;
}

void
TimelinePlayer::PlayLookup()
{
    const Timeline::Lookup& lookup = *m_nextLookup;
    CheckExists(lookup.origin, m_peers.GetN());
    if (m_playedLookups + 1 == m_timeline.lookups.GetN())
    {
        m_recorder->NotifyLastLookup(lookup.origin);
    }
    if (PeerApplication* origin = m_peers.Find(lookup.origin))
    {
        if (lookup.time >= m_timeline.lastAttributeAt.value_or(Time::Max()))
        {
            AddLastAttribute(lookup.origin);
        }
        m_recorder->ExpectLookup(m_playedLookups);
        origin->Lookup(lookup.query);
    }
    ++m_nextLookup;
    ++m_playedLookups;
}

void
TimelinePlayer::PlayJob()
{
    CheckExists(m_nextJob->origin, m_peers.GetN());
    m_jobs->Submit(*m_nextJob);
    ++m_nextJob;
}

/** A user who needs the attribute at a peer that has not heard of it adds it there too. */
void
TimelinePlayer::AddLastAttribute(uint32_t peer) const
{
    const Schema& schema = m_timeline.schema;
    if (PeerApplication* own = m_peers.Find(peer); own && own->GetSchema()->GetN() < schema.GetN())
    {
        own->AddAttribute(schema.Get(schema.GetN() - 1));
    }
}

} // namespace ns3::discovery
