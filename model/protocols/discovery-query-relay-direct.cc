// SPDX-License-Identifier: GPL-2.0-only

// The part of QueryRelay whose replies go straight to the origin. No other peer keeps any state.

#include "discovery-query-relay.h"

#include "ns3/assert.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryQueryRelayDirect");

/** A peer that only passes a query on says nothing to the origin. */
void
QueryRelay::Scatter(RelayQueryHeader& query,
                    const LinkList& links,
                    ReplyHeader reply,
                    const Time& deadline,
                    const Cause& cause)
{
    NS_ASSERT(query.credit.has_value());
    NS_LOG_LOGIC(m_peer.GetAddress()
                 << " forwards " << query.id << " over " << links.size() << " links");
    Credit credit = query.credit.value_or(Credit());
    if (links.empty() || reply.matches.GetNBytes() > 0 || reply.status != QueryStatus::Complete)
    {
        reply.credit = credit.HalveUnless(links.empty());
        ReplyDirect(std::move(reply), cause);
    }
    query.timeLeftMs =
        std::clamp<int64_t>((deadline - Simulator::Now()).GetMilliSeconds(), 0, UINT32_MAX);
    for (const uint32_t& link : links)
    {
        query.credit = credit.HalveUnless(&link == &links.back());
        if (m_links.GetState(link) == LinkState::Live)
        {
            m_peer.Send(m_links.GetNeighbor(link), query, Purpose::Query, cause);
            continue;
        }
        auto take = [this, query, cause](QueryStatus status, const std::vector<Match>& matches) {
            ReplyDirect(MakeDetourReply(query, status, matches), cause);
        };
        m_links.TakeDetour(link, query, deadline, cause, take);
    }
}

void
QueryRelay::ReplyDirect(ReplyHeader reply, const Cause& cause)
{
    if (reply.id.origin == m_peer.GetAddress())
    {
        HandleDirectReply(std::move(reply));
    }
    else
    {
        m_peer.Send(reply.id.origin, reply, Purpose::Reply, cause);
    }
}

bool
QueryRelay::ReceiveDirect(ByteReader message)
{
    if (message.PeekByte() != ReplyHeader::LONG_TYPE)
    {
        return false;
    }
    ReplyHeader reply;
    reply.DecodeWhole(message);
    const bool direct = reply.credit.has_value();
    HandleDirectReply(std::move(reply));
    return direct;
}

void
QueryRelay::HandleDirectReply(ReplyHeader reply)
{
    const auto found = m_pending.find(reply.id);
    if (!reply.credit || found == m_pending.end() || !found->second.tally)
    {
        return;
    }
    const Credit credit = *reply.credit;
    Merge(found->second, reply);
    if (found->second.tally->Add(credit))
    {
        NS_LOG_LOGIC("all credit of " << reply.id << " is back");
        Finish(reply.id);
    }
}

void
QueryRelay::ReturnCredit(ByteReader message, const Cause& cause)
{
    if (message.PeekByte() != RelayQueryHeader::LONG_TYPE)
    {
        return;
    }
    RelayQueryHeader query;
    query.DecodeWhole(message);
    if (query.credit)
    {
        NS_LOG_INFO(m_peer.GetAddress()
                    << " returns the credit of " << query.id << ", which met a failure");
        // The query may have gone on as well, but credit that counts twice makes it partial.
        ReplyHeader reply;
        reply.id = query.id;
        reply.status = QueryStatus::Unreachable;
        reply.credit = query.credit;
        ReplyDirect(std::move(reply), cause);
    }
}

} // namespace ns3::discovery
