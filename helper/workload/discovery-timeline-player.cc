// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-timeline-player.h"

#include "model/measure/recorder.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-peer-helper.h"
#include "ns3/discovery-ranks.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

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
    PeerHelper::CheckSchema(own, timeline.schema);
    m_idOfItem.reserve(timeline.items.size());
    for (const Timeline::Placement& placement : timeline.items)
    {
        PeerApplication* owner = m_peers.Find(placement.peer);
        m_idOfItem.push_back(owner ? owner->Insert(placement.item) : 0);
    }
}

TimelinePlayer::~TimelinePlayer()
{
    m_event.Cancel();
}

void
TimelinePlayer::SetProgressCallback(std::function<void(double)> progress)
{
    m_progress = std::move(progress);
}

void
TimelinePlayer::Start()
{
    if (m_recorder)
    {
        throw InputError("a timeline player can be started only once");
    }
    m_recorder = std::make_unique<Recorder>(m_timeline, m_peers);
    m_start = Simulator::Now();
    m_nextUpdate = m_timeline.updates.begin();
    m_nextLookup = m_timeline.lookups.begin();
    ScheduleNext();
}

RunRecords
TimelinePlayer::Finish()
{
    if (!m_recorder || !m_event.IsExpired())
    {
        throw InputError("the timeline has not been played to its end");
    }
    return m_recorder->Finish();
}

void
TimelinePlayer::Settle()
{
    Simulator::Run();
    if (Ranks::GetN() > 1)
    {
        // Each rank's clock has stopped at its own last event.
        Simulator::Schedule(TimeStep(Ranks::GetMax(Simulator::Now().GetTimeStep())) -
                                Simulator::Now(),
                            [] {});
        Simulator::Run();
    }
    for (uint32_t i = 0; i < m_peers.GetN(); ++i)
    {
        if (m_peers.Find(i) && !m_peers.Find(i)->IsRunning())
        {
            throw InputError(
                "some peers are not running when the timeline begins; give them no stop time");
        }
    }
}

RunRecords
TimelinePlayer::Run()
{
    Settle();
    Start();
    Simulator::Run();
    return Finish();
}

bool
TimelinePlayer::IsUpdateNext() const
{
    return m_nextUpdate != m_timeline.updates.end() &&
           (m_nextLookup == m_timeline.lookups.end() || m_nextUpdate->time <= m_nextLookup->time);
}

void
TimelinePlayer::ScheduleNext()
{
    const bool update = IsUpdateNext();
    if (update || m_nextLookup != m_timeline.lookups.end())
    {
        const Time time = m_start + (update ? m_nextUpdate->time : m_nextLookup->time);
        m_event = Simulator::Schedule(time - Simulator::Now(), &TimelinePlayer::PlayNext, this);
    }
}

void
TimelinePlayer::PlayNext()
{
    const bool update = IsUpdateNext();
    if (update ? m_nextUpdate->item >= m_idOfItem.size() : m_nextLookup->origin >= m_peers.GetN())
    {
        throw InputError("an event of the timeline names an item or peer that it does not have");
    }
    if (update)
    {
        Item changes;
        changes.Set(m_nextUpdate->attribute, m_nextUpdate->value);
        if (PeerApplication* owner = m_peers.Find(m_timeline.items[m_nextUpdate->item].peer))
        {
            owner->Update(m_idOfItem[m_nextUpdate->item], changes);
        }
        m_recorder->NotifyUpdate(*m_nextUpdate);
        ++m_nextUpdate;
        ++m_playedUpdates;
    }
    else
    {
        const Query& query = m_nextLookup->query;
        if (PeerApplication* origin = m_peers.Find(m_nextLookup->origin))
        {
            m_recorder->NotifyLookup(m_playedLookups, query, origin->Lookup(query));
        }
        ++m_nextLookup;
        ++m_playedLookups;
    }
    if (m_progress)
    {
        m_progress(static_cast<double>(m_playedUpdates + m_playedLookups) /
                   static_cast<double>(m_timeline.updates.GetN() + m_timeline.lookups.GetN()));
    }
    ScheduleNext();
}

} // namespace ns3::discovery
