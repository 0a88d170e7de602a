// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-query-relay.h"

namespace ns3::discovery
{

namespace
{

/**
 * A peer gives up a little before the one that asked it, so that its partial reply counts. The
 * margins shrink along a path, and however long it is they take less than 40% of the time.
 */
uint32_t
ShortenForNextHop(const Time& timeLeft, int64_t hops)
{
    const int64_t left = std::clamp<int64_t>(timeLeft.GetMilliSeconds(), 0, UINT32_MAX);
    return left - left * 16 / ((hops + 32) * (hops + 33));
}

} // namespace

QueryRelay::QueryRelay(PeerContext& peer, const RoutingIndex& index, const Options& options)
    : m_peer(peer),
      m_index(index),
      m_options(options),
      m_cache(options.cacheSize)
{
}

void
QueryRelay::Originate(const OperationId& id,
                      const Query& query,
                      const Time& deadline,
                      const Cause& cause)
{
    IndexQueryHeader header;
    header.id = id;
    header.query = query;
    if (m_options.listGroups)
    {
        header.groups = {m_index.GetGroup()};
    }
    m_cache.Insert(id);
    Begin({std::move(header), std::nullopt, deadline, cause});
}

void
QueryRelay::HandleQuery(uint32_t link, IndexQueryHeader query, const Cause& cause)
{
    if (m_pending.count(query.id) > 0 || !m_cache.Insert(query.id))
    {
        ReplyHeader empty; // the sender of a duplicate still waits for an answer
        empty.id = query.id;
        m_peer.Send(m_index.GetNeighbor(link), empty, Purpose::Reply, cause);
        return;
    }
    const Time deadline = Simulator::Now() + MilliSeconds(query.timeLeftMs);
    ++query.hops;
    Begin({std::move(query), link, deadline, cause});
}

void
QueryRelay::Begin(Pending fresh)
{
    const OperationId id = fresh.query.id;
    Pending& pending = m_pending.emplace(id, std::move(fresh)).first->second;
    pending.reply.id = id;
    Collect(pending, m_peer.FindLocalMatches(pending.query.query));
    Advance(pending);
}

void
QueryRelay::Collect(Pending& pending, std::vector<Match> matches)
{
    if (!pending.parent)
    {
        m_peer.DeliverMatches(pending.query.id, std::move(matches));
        return;
    }
    std::move(matches.begin(), matches.end(), std::back_inserter(pending.reply.matches));
}

void
QueryRelay::Advance(Pending& pending)
{
    // All links are chosen before any is used, so that each copy lists the others' groups.
    const QueryMask mask(pending.query.query, m_index.GetLayout());
    while (pending.nextLink < m_index.GetNLinks() &&
           (pending.awaited.empty() || !m_options.sequential))
    {
        const uint32_t link = pending.nextLink++;
        if (Admit(pending, link, mask))
        {
            pending.awaited.push_back(link);
        }
    }
    if (pending.awaited.empty())
    {
        Finish(pending.query.id);
        return;
    }
    pending.query.timeLeftMs =
        ShortenForNextHop(pending.deadline - Simulator::Now(), pending.query.hops);
    for (uint32_t link : pending.awaited)
    {
        m_peer.Send(m_index.GetNeighbor(link), pending.query, Purpose::Query, pending.cause);
    }
    m_alarm.RingBy(pending.deadline, &QueryRelay::ExpireOverdue, this);
}

bool
QueryRelay::Admit(Pending& pending, uint32_t link, const QueryMask& mask) const
{
    if (link == pending.parent || !m_index.MayMatch(link, mask))
    {
        return false;
    }
    if (m_index.IsExternal(link))
    {
        auto& groups = pending.query.groups;
        const GroupId group = m_index.GetNeighborGroup(link);
        const auto place = std::lower_bound(groups.begin(), groups.end(), group);
        if (place != groups.end() && *place == group)
        {
            return false;
        }
        groups.insert(place, group);
    }
    return true;
}

void
QueryRelay::HandleReply(uint32_t link, ReplyHeader reply)
{
    const auto found = m_pending.find(reply.id);
    if (found == m_pending.end())
    {
        return;
    }
    Pending& pending = found->second;
    const auto awaited = std::find(pending.awaited.begin(), pending.awaited.end(), link);
    if (awaited == pending.awaited.end())
    {
        return;
    }
    pending.awaited.erase(awaited);
    if (pending.reply.status == QueryStatus::Complete)
    {
        pending.reply.status = reply.status;
    }
    Collect(pending, std::move(reply.matches));
    if (pending.awaited.empty())
    {
        Advance(pending);
    }
}

void
QueryRelay::HandleUnreachable(uint32_t link)
{
    for (auto next = m_pending.begin(); next != m_pending.end();)
    {
        ReplyHeader failure;
        failure.id = (next++)->first;
        failure.status = QueryStatus::Unreachable;
        HandleReply(link, std::move(failure));
    }
}

void
QueryRelay::Finish(const OperationId& id)
{
    const auto node = m_pending.extract(id);
    const Pending& pending = node.mapped();
    if (pending.parent)
    {
        m_peer.Send(m_index.GetNeighbor(*pending.parent),
                    pending.reply,
                    Purpose::Reply,
                    pending.cause);
    }
    else
    {
        m_peer.FinishQuery(pending.reply.id, pending.reply.status);
    }
}

void
QueryRelay::ExpireOverdue()
{
    Time earliest = Time::Max();
    for (auto next = m_pending.begin(); next != m_pending.end();)
    {
        Pending& pending = (next++)->second;
        if (pending.deadline > Simulator::Now())
        {
            earliest = Min(earliest, pending.deadline);
            continue;
        }
        pending.reply.status = QueryStatus::Timeout;
        Finish(pending.query.id);
    }
    m_alarm.RingBy(earliest, &QueryRelay::ExpireOverdue, this);
}

void
QueryRelay::Clear()
{
    m_pending.clear();
}

} // namespace ns3::discovery
