// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-timeline-player.h"

#include "model/measure/recorder.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-peer-helper.h"

namespace ns3::discovery
{

TimelinePlayer::TimelinePlayer(const Timeline& timeline, const ApplicationContainer& peers)
    : m_timeline(timeline),
      m_peers(PeerHelper::GetPeers(peers))
{
    if (m_peers.size() != timeline.peers)
    {
        throw InputError("the timeline is for " + std::to_string(timeline.peers) + " peers, not " +
                         std::to_string(m_peers.size()));
    }
    for (const auto& peer : m_peers)
    {
        if (!peer->GetRepository().GetItems().empty())
        {
            throw InputError("a timeline needs peers without items of their own");
        }
    }
    PeerHelper::CheckSchema(m_peers, timeline.schema);
    for (const Timeline::Placement& placement : timeline.items)
    {
        m_idOfItem.push_back(m_peers.at(placement.peer)->Insert(placement.item));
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
    if (!std::all_of(m_peers.begin(), m_peers.end(), [](const auto& peer) {
            return peer->IsRunning();
        }))
    {
        throw InputError(
            "some peers are not running when the timeline begins; give them no stop time");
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
    return m_nextUpdate < m_timeline.updates.size() &&
           (m_nextLookup == m_timeline.lookups.size() ||
            m_timeline.updates[m_nextUpdate].time <= m_timeline.lookups[m_nextLookup].time);
}

void
TimelinePlayer::ScheduleNext()
{
    const bool update = IsUpdateNext();
    if (!update && m_nextLookup == m_timeline.lookups.size())
    {
        return;
    }
    const Time time = m_start + (update ? m_timeline.updates[m_nextUpdate].time
                                        : m_timeline.lookups[m_nextLookup].time);
    if (time < Simulator::Now())
    {
        throw InputError("the events of a timeline must be in order of time");
    }
    m_event = Simulator::Schedule(time - Simulator::Now(), &TimelinePlayer::PlayNext, this);
}

void
TimelinePlayer::PlayNext()
{
    if (IsUpdateNext())
    {
        const Timeline::Update& update = m_timeline.updates[m_nextUpdate++];
        Item changes;
        changes.Set(update.attribute, update.value);
        m_peers[m_timeline.items.at(update.item).peer]->Update(m_idOfItem[update.item], changes);
        m_recorder->NotifyUpdate(update);
    }
    else
    {
        const Timeline::Lookup& lookup = m_timeline.lookups[m_nextLookup];
        m_recorder->NotifyLookup(m_nextLookup++, m_peers.at(lookup.origin)->Lookup(lookup.query));
    }
    if (m_progress)
    {
        m_progress(static_cast<double>(m_nextUpdate + m_nextLookup) /
                   static_cast<double>(m_timeline.updates.size() + m_timeline.lookups.size()));
    }
    ScheduleNext();
}

} // namespace ns3::discovery
