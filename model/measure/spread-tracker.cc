// SPDX-License-Identifier: GPL-2.0-only

#include "spread-tracker.h"

#include "ns3/discovery-hot-memory.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

void
PeerTally::Add(uint32_t peer, uint32_t peers)
{
    const uint32_t words = peers / 32 + 1;
    if (!m_bits && m_words.size() == words)
    {
        m_bits = true;
        for (uint32_t listed : std::exchange(m_words, decltype(m_words)(words)))
        {
            Add(listed, peers);
        }
    }
    if (m_bits)
    {
        m_words[peer / 32] |= 1U << peer % 32;
    }
    else
    {
        m_words.push_back(peer);
    }
}

uint32_t
PeerTally::Count()
{
    if (!m_bits)
    {
        std::sort(m_words.begin(), m_words.end());
        return std::unique(m_words.begin(), m_words.end()) - m_words.begin();
    }
    uint32_t count = 0;
    for (uint32_t word : m_words)
    {
        count += __builtin_popcount(word);
    }
    return count;
}

SpreadTracker::QueryPart&
SpreadTracker::Followed::GetQueryPart()
{
    if (!queryPart)
    {
        queryPart = std::make_unique<QueryPart>();
    }
    return *queryPart;
}

SpreadTracker::SpreadTracker(uint32_t peers, const Time& patience, Sink sink)
    : m_peers(peers),
      m_patience(patience.GetTimeStep()),
      m_sink(std::move(sink))
{
}

SpreadTracker::Followed&
SpreadTracker::Follow(const OperationId& id)
{
    Recent& recent = m_recent[id.Hash() % RECENT];
    if (recent.followed == nullptr || !(recent.id == id))
    {
        if (Simulator::Now().GetTimeStep() >= m_nextReport)
        {
            Report(false);
        }
        recent = {id, &m_followed[id]};
    }
    return *recent.followed;
}

void
SpreadTracker::Prefetch(const OperationId& id) const
{
    if (const Recent& recent = m_recent[id.Hash() % RECENT]; recent.followed && recent.id == id)
    {
        detail::Prefetch(recent.followed, sizeof(Followed));
    }
}

void
SpreadTracker::NotifyReceived(uint32_t peer, const Transfer& message, bool external)
{
    Followed& followed = Follow(message.cause.operation);
    followed.active = true;
    followed.radius = std::max(followed.radius, message.cause.hops);
    followed.groupHops += external ? 1 : 0;
    if (message.to != message.cause.operation.origin)
    {
        followed.reached.Add(peer, m_peers);
    }
}

void
SpreadTracker::NotifySearch(uint32_t peer, const SearchReport& report)
{
    Followed& followed = Follow(report.id);
    followed.active = true;
    followed.GetQueryPart().searched.Add(peer, m_peers);
    if (report.matches > 0)
    {
        followed.queryPart->matched.Add(peer, m_peers);
    }
}

void
SpreadTracker::Charge(const Transfer& transfer, const Traffic& traffic)
{
    QueryPart& part = Follow(transfer.cause.operation).GetQueryPart();
    (transfer.purpose == Purpose::Query ? part.query : part.reply) += traffic;
}

void
SpreadTracker::Flush()
{
    Report(true);
}

void
SpreadTracker::Report(bool all)
{
    const int64_t now = Simulator::Now().GetTimeStep();
    m_nextReport = now + m_patience / 8;
    m_recent.assign(RECENT, {});
    for (auto entry = m_followed.begin(); entry != m_followed.end();)
    {
        auto& [lastActive, active, radius, groupHops, part, reached] = entry->second;
        lastActive = std::exchange(active, false) ? now : lastActive;
        if (!all && now - lastActive <= m_patience)
        {
            ++entry;
            continue;
        }
        QueryRecord record;
        record.spread = {reached.Count(),
                         radius,
                         part ? part->searched.Count() : 0,
                         part ? part->matched.Count() : 0,
                         groupHops};
        if (part)
        {
            record.query = part->query;
            record.reply = part->reply;
        }
        m_sink(entry->first, record);
        entry = m_followed.erase(entry);
    }
}

} // namespace ns3::discovery
