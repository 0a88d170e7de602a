// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-query-relay.h"

#include "ns3/assert.h"
#include "ns3/discovery-codec.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryQueryRelay");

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

QueryRelay::QueryRelay(PeerContext& peer, RelayLinks& links, const Options& options)
    : m_peer(peer),
      m_links(links),
      m_options(options),
      m_cache(options.cacheSize)
{
}

void
QueryRelay::SetOptions(const Options& options)
{
    m_options = options;
    m_cache.Resize(options.cacheSize);
}

/** Nobody waits for the reply to a query with credit, whatever this peer's own queries do. */
bool
QueryRelay::IsSequential(const RelayQueryHeader& query) const
{
    return m_options.sequential && !m_options.direct && !query.credit;
}

void
QueryRelay::Originate(const OperationId& id,
                      const Stage& stage,
                      const Time& deadline,
                      const Cause& cause)
{
    RelayQueryHeader header;
    header.id = id;
    header.query = stage.query;
    header.maxHops = stage.maxHops;
    if (m_options.direct)
    {
        header.credit.emplace();
        Pending& pending = Await(header, NO_LINK, deadline, cause);
        pending.tally = std::make_unique<CreditTally>();
    }
    m_cache.Insert(id);
    Begin(header, NO_LINK, deadline, cause);
}

void
QueryRelay::Receive(uint32_t link, ByteReader message, const Cause& cause)
{
    NS_ASSERT(link < m_links.GetNLinks());
    if (message.PeekByte() == ReplyHeader::TYPE || message.PeekByte() == ReplyHeader::LONG_TYPE)
    {
        ReplyHeader reply;
        reply.DecodeWhole(message);
        HandleReply(link, std::move(reply));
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
        NS_LOG_LOGIC(m_peer.GetAddress() << " has seen " << query.id << " before");
        ReplyHeader empty; // the sender of a duplicate still waits for an answer
        empty.id = query.id;
        empty.credit = query.credit;
        if (empty.credit)
        {
            ReplyDirect(empty, cause);
        }
        else if (!m_options.crossing || !HandleReply(link, empty))
        {
            m_peer.Send(m_links.GetNeighbor(link), empty, Purpose::Reply, cause);
        }
        return;
    }
    const Time deadline = Simulator::Now() + MilliSeconds(query.timeLeftMs);
    ++query.hops;
    m_links.NotifyAsked(link, query.query, cause);
    Begin(query, link, deadline, cause);
}

void
QueryRelay::Begin(RelayQueryHeader& query,
                  uint32_t parent,
                  const Time& deadline,
                  const Cause& cause)
{
    ReplyHeader reply;
    reply.id = query.id;
    std::vector<Match> matches = m_peer.FindLocalMatches(query.id, query.query);
    if (parent == NO_LINK)
    {
        m_peer.DeliverMatches(query.id, std::move(matches));
    }
    else
    {
        reply.matches.Append(matches);
    }
    uint32_t nextLink = 0;
    LinkList links = ChooseLinks(query, parent, nextLink, reply);
    if (query.credit)
    {
        Scatter(query, links, std::move(reply), deadline, cause);
        return;
    }
    if (!links.empty() && parent != NO_LINK && m_pending.size() >= MAX_PENDING)
    {
        NS_LOG_WARN(m_peer.GetAddress()
                    << " does not forward " << query.id << ", as too many queries wait");
        links.clear();
        reply.status = QueryStatus::Unreachable;
    }
    if (links.empty())
    {
        Reply(reply, parent, cause);
        return;
    }

    Pending& pending = Await(query, parent, deadline, cause);
    pending.awaited = std::move(links);
    pending.reply = std::move(reply);

    const bool detours = m_links.TakesDetours();
    if (IsSequential(query) || detours)
    {
        pending.rest =
            std::make_shared<Rest>(Rest{query, IsSequential(query) ? nextLink : NO_LINK, deadline});
    }
    Ask(pending, query, deadline);
    ReplyEarly(pending);
    if (detours)
    {
        TakeDetours(query.id);
    }
}

QueryRelay::Pending&
QueryRelay::Await(const RelayQueryHeader& query,
                  uint32_t parent,
                  const Time& deadline,
                  const Cause& cause)
{
    Pending& pending = m_pending[query.id];
    pending.relay = this;
    pending.parent = parent;
    pending.cause = cause;
    pending.reply.id = query.id;
    pending.selection = query.query.GetSelection();
    pending.alarm.Set<&Pending::Expire>(deadline, &pending);
    return pending;
}

/** All links are chosen before any is used, so that each copy lists the others' groups. */
QueryRelay::LinkList
QueryRelay::ChooseLinks(RelayQueryHeader& query,
                        uint32_t parent,
                        uint32_t& nextLink,
                        ReplyHeader& reply)
{
    LinkList links;
    const uint32_t count = m_links.GetNLinks();
    if (count == (parent == NO_LINK ? 0 : 1) || (m_options.ttl > 0 && query.hops >= m_options.ttl))
    {
        return links;
    }
    const RelayLinks::Filter admit = m_links.MakeFilter(query);
    for (; nextLink < count && (links.empty() || !IsSequential(query)); ++nextLink)
    {
        const LinkState state = m_links.GetState(nextLink);
        if (nextLink == parent || state == LinkState::Offered || !admit(nextLink))
        {
            continue;
        }
        if (query.maxHops > 0 && query.hops >= query.maxHops)
        {
            reply.cutShort = true;
        }
        else if (state == LinkState::Live || m_links.TakesDetours())
        {
            links.push_back(nextLink);
        }
        else
        {
            reply.status = QueryStatus::Unreachable;
        }
    }
    return links;
}

void
QueryRelay::Ask(const Pending& pending, RelayQueryHeader& query, const Time& deadline)
{
    query.timeLeftMs = ShortenForNextHop(deadline - Simulator::Now(), query.hops);
    for (uint32_t link : pending.awaited)
    {
        if (m_links.GetState(link) == LinkState::Live)
        {
            NS_LOG_LOGIC(m_peer.GetAddress()
                         << " forwards " << query.id << " to " << m_links.GetNeighbor(link));
            m_peer.Send(m_links.GetNeighbor(link), query, Purpose::Query, pending.cause);
        }
    }
}

/** Has a query wait for detours in place of the lost links among those that it waits for. */
void
QueryRelay::TakeDetours(const OperationId& id)
{
    // A detour may end the query at once, so it is looked up anew each time.
    for (auto found = m_pending.find(id); found != m_pending.end(); found = m_pending.find(id))
    {
        Pending& pending = found->second;
        const auto lost =
            std::find_if(pending.awaited.begin(), pending.awaited.end(), [this](uint32_t link) {
                return m_links.GetState(link) == LinkState::Lost;
            });
        if (lost == pending.awaited.end() || !pending.rest)
        {
            return;
        }
        const uint32_t link = *lost;
        const std::shared_ptr<Rest> rest = pending.rest;
        pending.awaited.erase(lost);
        ++rest->detours;
        auto take = [this, rest](QueryStatus status, const std::vector<Match>& matches) {
            const auto open = m_pending.find(rest->query.id);
            if (open != m_pending.end() && open->second.rest == rest)
            {
                ReplyHeader reply = MakeDetourReply(rest->query, status, matches);
                Merge(open->second, reply);
                --rest->detours;
                Proceed(open->second);
            }
        };
        m_links.TakeDetour(link, rest->query, rest->deadline, Cause(pending.cause), take);
    }
}

ReplyHeader
QueryRelay::MakeDetourReply(const RelayQueryHeader& query,
                            QueryStatus status,
                            const std::vector<Match>& matches)
{
    ReplyHeader reply;
    reply.id = query.id;
    reply.status = std::min(status, QueryStatus::Unreachable);
    reply.matches = matches;
    reply.cutShort = query.maxHops > 0; // for all that a detour tells
    reply.credit = query.credit;
    return reply;
}

void
QueryRelay::ReplyEarly(Pending& pending)
{
    if (m_options.early && pending.selection.limit == 0 && pending.reply.matches.GetNBytes() > 0)
    {
        ReplyHeader reply;
        reply.id = pending.reply.id;
        reply.early = true;
        reply.matches = std::exchange(pending.reply.matches, {});
        ++pending.reply.earlyReplies;
        Reply(reply, pending.parent, pending.cause);
    }
}

void
QueryRelay::Merge(Pending& pending, ReplyHeader& reply)
{
    const Schema& schema = *m_peer.GetSchema();
    if (pending.parent == NO_LINK)
    {
        m_peer.DeliverMatches(reply.id, reply.matches.Unpack(schema));
    }
    else if (pending.selection.limit == 0)
    {
        pending.reply.matches.Append(std::move(reply.matches));
    }
    else if (reply.matches.GetNBytes() > 0)
    {
        reply.matches.Append(pending.reply.matches);
        reply.matches.Select(pending.selection, schema, reply.id);
        pending.reply.matches = std::move(reply.matches);
    }
    if (pending.reply.status == QueryStatus::Complete)
    {
        pending.reply.status = reply.status;
    }
    pending.reply.cutShort |= reply.cutShort;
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
    const auto awaited = std::find(pending.awaited.begin(), pending.awaited.end(), link);
    if (pending.tally || (!reply.early && awaited == pending.awaited.end()))
    {
        return false;
    }
    Merge(pending, reply);
    if (!reply.early)
    {
        pending.awaited.erase(awaited);
    }
    // The last reply may overtake the early ones.
    pending.earlyOwed += reply.early ? -1 : int64_t{reply.earlyReplies};
    Proceed(pending);
    return true;
}

/** Asks the next link of a sequential relay, or ends the query, once nothing is awaited. */
void
QueryRelay::Proceed(Pending& pending)
{
    const OperationId id = pending.reply.id;
    Rest* rest = pending.rest.get();
    const bool onDetour = rest && rest->detours > 0;
    if (pending.awaited.empty() && !onDetour && rest && rest->nextLink != NO_LINK)
    {
        pending.awaited = ChooseLinks(rest->query, pending.parent, rest->nextLink, pending.reply);
        Ask(pending, rest->query, rest->deadline);
    }
    if (pending.awaited.empty() && !onDetour && pending.earlyOwed <= 0)
    {
        Finish(id);
        return;
    }
    ReplyEarly(pending);
    if (rest && m_links.TakesDetours())
    {
        TakeDetours(id);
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
QueryRelay::HandleLost(uint32_t link)
{
    NS_LOG_INFO(m_peer.GetAddress() << " stops waiting for replies over link " << link);
    for (auto next = m_pending.begin(); next != m_pending.end();)
    {
        next = next->second.parent == link ? m_pending.erase(next) : std::next(next);
    }
    for (auto next = m_pending.begin(); m_links.TakesDetours() && next != m_pending.end();)
    {
        TakeDetours(OperationId((next++)->first));
    }
    HandleUnreachable(link);
}

void
QueryRelay::HandleRemoved(uint32_t link)
{
    auto renumber = [link](uint32_t& number) {
        number -= number > link && number != NO_LINK ? 1 : 0;
    };
    for (auto& [id, pending] : m_pending)
    {
        renumber(pending.parent);
        std::for_each(pending.awaited.begin(), pending.awaited.end(), renumber);
        if (pending.rest)
        {
            renumber(pending.rest->nextLink);
        }
    }
}

void
QueryRelay::Reply(const ReplyHeader& reply, uint32_t parent, const Cause& cause)
{
    NS_LOG_LOGIC(m_peer.GetAddress() << " answers " << reply.id << ": " << ToString(reply.status));
    if (parent == NO_LINK)
    {
        if (reply.cutShort)
        {
            m_peer.NotifyCutShort(reply.id);
        }
        m_peer.FinishQuery(reply.id, reply.status);
    }
    else
    {
        m_peer.Send(m_links.GetNeighbor(parent), reply, Purpose::Reply, cause);
    }
}

void
QueryRelay::Finish(const OperationId& id)
{
    const auto node = m_pending.extract(id);
    NS_ASSERT_MSG(!node.empty(), "a query is finished twice");
    Reply(node.mapped().reply, node.mapped().parent, node.mapped().cause);
}

void
QueryRelay::Pending::Expire()
{
    NS_LOG_WARN(reply.id << " times out while " << awaited.size() << " neighbours owe a reply");
    reply.status = QueryStatus::Timeout;
    relay->Finish(reply.id);
}

void
QueryRelay::Clear()
{
    m_pending.clear();
}

} // namespace ns3::discovery
