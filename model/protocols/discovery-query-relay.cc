// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-query-relay.h"

#include "ns3/discovery-codec.h"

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

QueryRelay::QueryRelay(PeerContext& peer, const RelayLinks& links, const Options& options)
    : m_peer(peer),
      m_links(links),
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
    RelayQueryHeader header;
    header.id = id;
    header.query = query;
    m_cache.Insert(id);
    Begin({std::move(header), std::nullopt, deadline, cause});
}

void
QueryRelay::Receive(uint32_t link, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() == ReplyHeader::TYPE)
    {
        HandleReply(link, DecodeChecked<ReplyHeader>(message, *m_peer.GetSchema()));
    }
    else
    {
        HandleQuery(link, DecodeChecked<RelayQueryHeader>(message, *m_peer.GetSchema()), cause);
    }
}

void
QueryRelay::HandleQuery(uint32_t link, RelayQueryHeader query, const Cause& cause)
{
    if (m_pending.count(query.id) > 0 || !m_cache.Insert(query.id))
    {
        ReplyHeader empty; // the sender of a duplicate still waits for an answer
        empty.id = query.id;
        if (!m_options.crossing || !HandleReply(link, empty))
        {
            m_peer.Send(m_links.GetNeighbor(link), empty, Purpose::Reply, cause);
        }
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
    Collect(pending, m_peer.FindLocalMatches(id, pending.query.query));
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
    const RelayLinks::Filter admit = m_links.MakeFilter(pending.query);
    while (pending.nextLink < m_links.GetNLinks() &&
           (pending.awaited.empty() || !m_options.sequential))
    {
        const uint32_t link = pending.nextLink++;
        if (link != pending.parent && admit(link))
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
        m_peer.Send(m_links.GetNeighbor(link), pending.query, Purpose::Query, pending.cause);
    }
    m_alarm.RingBy(pending.deadline, &QueryRelay::ExpireOverdue, this);
    ReplyEarly(pending);
}

void
QueryRelay::ReplyEarly(Pending& pending)
{
    if (m_options.early && !pending.reply.matches.empty())
    {
        ReplyHeader reply;
        reply.id = pending.reply.id;
        reply.early = true;
        reply.matches.swap(pending.reply.matches);
        ++pending.reply.earlyReplies;
        m_peer.Send(m_links.GetNeighbor(*pending.parent), reply, Purpose::Reply, pending.cause);
    }
}

/** @return whether a query waited for the reply */
bool
QueryRelay::HandleReply(uint32_t link, ReplyHeader reply)
{
    const auto found = m_pending.find(reply.id);
    if (found == m_pending.end())
    {
        return false;
    }
    Pending& pending = found->second;
    if (!reply.early)
    {
        const auto awaited = std::find(pending.awaited.begin(), pending.awaited.end(), link);
        if (awaited == pending.awaited.end())
        {
            return false;
        }
        pending.awaited.erase(awaited);
    }
    // The last reply may overtake the early ones.
    pending.earlyOwed += reply.early ? -1 : int64_t{reply.earlyReplies};
    if (pending.reply.status == QueryStatus::Complete)
    {
        pending.reply.status = reply.status;
    }
    Collect(pending, std::move(reply.matches));
    if (pending.awaited.empty() && pending.earlyOwed <= 0)
    {
        Advance(pending);
    }
    else
    {
        ReplyEarly(pending);
    }
    return true;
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
        m_peer.Send(m_links.GetNeighbor(*pending.parent),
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
