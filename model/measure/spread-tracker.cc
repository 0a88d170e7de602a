// SPDX-License-Identifier: GPL-2.0-only

#include "spread-tracker.h"

#include "ns3/discovery-hot-memory.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

uint32_t
HashOperation(const OperationId& id)
{
    return (id.origin.HashQuickly() + id.serial * 0xd6e8feb86659fd93) >> 32;
}

} // namespace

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
    ListAll();
}

SpreadTracker::Followed&
SpreadTracker::Follow(const OperationId& id)
{
    if (m_latest == nullptr || !(m_latest->id == id))
    {
        if (m_followed.size() >= m_reportAtSize)
        {
            Report(false);
            m_reportAtSize = m_followed.size() * 9 / 8 + 8;
        }
        m_latest = &FindOrAdd(id);
    }
    return *m_latest;
}

SpreadTracker::Followed&
SpreadTracker::FindOrAdd(const OperationId& id)
{
    const uint32_t hash = HashOperation(id);
    for (std::size_t i = GetHome(hash); m_places[i].number != 0;
         i = (i + 1) & (m_places.size() - 1))
    {
        if (m_places[i].hash == hash && m_followed[m_places[i].number - 1].id == id)
        {
            return m_followed[m_places[i].number - 1];
        }
    }
    m_followed.emplace_back().id = id;
    if (m_followed.size() > m_places.size() / 2)
    {
        ListAll();
    }
    else
    {
        List(m_followed.size());
    }
    return m_followed.back();
}

void
SpreadTracker::List(uint32_t number)
{
    const uint32_t hash = HashOperation(m_followed[number - 1].id);
    std::size_t i = GetHome(hash);
    while (m_places[i].number != 0)
    {
        i = (i + 1) & (m_places.size() - 1);
    }
    m_places[i] = {hash, number};
}

/** Makes the hash table anew, at most half full. */
void
SpreadTracker::ListAll()
{
    std::size_t size = 64;
    while (size < 2 * m_followed.size())
    {
        size *= 2;
    }
    m_places.assign(size, {});
    for (uint32_t number = 1; number <= m_followed.size(); ++number)
    {
        List(number);
    }
}

void
SpreadTracker::Prefetch(const OperationId& id, uint32_t step) const
{
    constexpr std::size_t CACHED = 2048; // so few places, and their operations, need no fetching
    if (step > 1 || m_places.size() <= CACHED)
    {
        return;
    }
    const uint32_t hash = HashOperation(id);
    const Place& place = m_places[GetHome(hash)];
    if (step == 0)
    {
        detail::Prefetch(&place);
    }
    else if (place.number != 0 && place.hash == hash)
    {
        detail::PrefetchWhole(&m_followed[place.number - 1]);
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
    m_latest = nullptr;
    auto isOver = [&](Followed& followed) {
        auto& [id, lastActive, active, radius, groupHops, part, reached] = followed;
        lastActive = std::exchange(active, false) ? now : lastActive;
        if (!all && now - lastActive <= m_patience)
        {
            return false;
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
        m_sink(id, record);
        return true;
    };
    auto kept = m_followed.begin();
    for (auto followed = kept; followed != m_followed.end(); ++followed)
    {
        if (!isOver(*followed) && kept++ != followed)
        {
            *std::prev(kept) = std::move(*followed);
        }
    }
    if (kept != m_followed.end())
    {
        m_followed.erase(kept, m_followed.end());
        ListAll();
    }
}

} // namespace ns3::discovery
