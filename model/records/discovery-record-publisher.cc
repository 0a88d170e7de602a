// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-record-publisher.h"

#include "ns3/assert.h"
#include "ns3/discovery-repository.h"
#include "ns3/log.h"

#include <cmath>
#include <utility>

namespace ns3::discovery::detail
{

NS_LOG_COMPONENT_DEFINE("DiscoveryRecordPublisher");

RecordBatch
CollectRecords(PeerContext& peer,
               RecordOutbox::Filer file,
               bool canSend,
               const std::function<void(const RecordChannel&)>& action)
{
    RecordBatch batch;
    RecordChannel channel{peer, std::move(file), {}};
    if (canSend)
    {
        channel.send = [&batch](Record record, Purpose purpose, const Cause& cause) {
            batch.records.push_back(std::move(record));
            batch.purpose = purpose;
            batch.cause = cause;
        };
    }
    action(channel);
    return batch;
}

void
RecordPublisher::NotifyItemChanged(const RecordChannel& channel,
                                   ItemId id,
                                   const Item* before,
                                   const Item* after,
                                   const Cause& cause)
{
    if (!m_withdrawn)
    {
        m_outbox.SetIncarnation(channel.peer.GetIncarnation());
        m_outbox.Add(id, before, after, channel.file);
        Flush(channel, Purpose::Update, cause);
    }
}

void
RecordPublisher::Flush(const RecordChannel& channel, Purpose purpose, const Cause& cause)
{
    if (!channel.send)
    {
        return;
    }
    for (Record& record : TakeUnsent(channel.peer))
    {
        NS_LOG_LOGIC(record.owner << (record.item ? " publishes" : " withdraws") << " item "
                                  << record.id << ", version " << record.version << ", under "
                                  << KeyToString(record.filing.key));
        channel.send(std::move(record), purpose, cause);
    }
}

void
RecordPublisher::SetWithdrawn(const RecordChannel& channel, bool withdrawn)
{
    if (std::exchange(m_withdrawn, withdrawn) != withdrawn)
    {
        Republish(channel, Purpose::Update);
    }
}

void
RecordPublisher::Resume()
{
    m_withdrawn = false;
}

void
RecordPublisher::Republish(const RecordChannel& channel, Purpose purpose)
{
    NS_LOG_INFO(channel.peer.GetAddress()
                << (m_withdrawn ? " withdraws" : " publishes") << " all its items");
    m_outbox.AddAll(channel.peer.GetPublished(), m_withdrawn, channel.file);
    Flush(channel, purpose);
}

void
RecordPublisher::Refile(const RecordChannel& channel)
{
    NS_ASSERT_MSG(!channel.send, "records under the old keys may have been sent");
    if (!m_withdrawn)
    {
        m_outbox.Clear();
        m_outbox.AddAll(channel.peer.GetPublished(), false, channel.file);
    }
}

void
RecordPublisher::Refresh(const RecordChannel& channel, uint32_t period)
{
    NS_ASSERT(period > 0);
    if (m_roundsToRefresh == 0 || m_roundsToRefresh > period)
    {
        m_roundsToRefresh = 1 + channel.peer.DrawBelow(period);
    }
    if (--m_roundsToRefresh > 0)
    {
        return;
    }
    m_roundsToRefresh = period;
    if (!m_withdrawn && channel.send)
    {
        Republish(channel, Purpose::Maintenance);
    }
}

std::vector<Record>
RecordPublisher::TakeUnsent(const PeerContext& peer)
{
    return m_outbox.Take(peer.GetAddress());
}

uint64_t
RecordPublisher::GetVersion(const PeerContext& peer)
{
    m_outbox.SetIncarnation(peer.GetIncarnation());
    return m_outbox.GetVersion();
}

uint32_t
CountRounds(const Time& interval, const PeerContext& peer)
{
    return static_cast<uint32_t>(
        std::max(1.0, std::round(interval.GetSeconds() / peer.GetUpkeepInterval().GetSeconds())));
}

uint32_t
RecordLifetime::Advance(uint32_t period)
{
    const uint32_t wanted = 2 * period + 6; // so that one refresh may be lost, and the next late
    // A shorter lifetime, after an interval has changed, waits until the owners have refreshed.
    if (wanted >= m_rounds || ++m_roundsShortening > wanted)
    {
        m_rounds = wanted;
        m_roundsShortening = 0;
    }
    return m_rounds + m_roundsShortening;
}

} // namespace ns3::discovery::detail
