// SPDX-License-Identifier: GPL-2.0-only

#include "inquiries.h"

#include <set>

namespace ns3::discovery
{

namespace
{

/** The requests that leave at once. Twice as many fit a device's queue. */
constexpr uint32_t BURST = 48;

} // namespace

Inquiries::Inquiries(PeerContext& peer)
    : m_peer(peer),
      m_open([this](uint32_t token) { End(token, QueryStatus::Timeout); })
{
}

void
Inquiries::Ask(const PeerAddress& to,
               SearchRequest request,
               const Time& deadline,
               const Cause& cause,
               Callback callback,
               EarlyCallback onEarly)
{
    const Time left = Max(deadline - Simulator::Now(), Time());
    request.token = ++m_lastToken;
    // The receiver gives up sooner, so that its partial reply counts.
    request.timeLeftMs = std::min<int64_t>(left.GetMilliSeconds() / 8 * 7, UINT32_MAX);
    m_open.Open(request.token, {to, Simulator::Now(), std::move(callback), std::move(onEarly)});
    m_open.SetTimeout(request.token, left);
    m_waiting.push_back({std::move(request), cause});
    SendBurst();
}

void
Inquiries::SendBurst()
{
    if (Simulator::Now() >= m_burstEnd)
    {
        // A request may be twice as long as the messages by which a capacity is counted.
        m_burstEnd =
            Simulator::Now() + Max(Seconds(2.0 * BURST / m_peer.GetCapacity()), MilliSeconds(1));
        m_inBurst = 0;
    }
    for (; !m_waiting.empty() && m_inBurst < BURST; m_waiting.pop_front())
    {
        const auto& [request, cause] = m_waiting.front();
        if (const Open* open = m_open.Find(request.token))
        {
            ++m_inBurst;
            m_peer.Send(open->to, request, Purpose::Query, cause);
        }
    }
    m_alarm.Set<&Inquiries::SendBurst>(m_waiting.empty() ? Time::Max() : m_burstEnd, this);
}

void
Inquiries::End(uint32_t token, QueryStatus status, std::vector<Match> matches)
{
    if (const std::optional<Open> open = m_open.Take(token))
    {
        open->callback(status, std::move(matches));
    }
}

void
Inquiries::Receive(const PeerAddress& from, ByteReader message)
{
    SearchReply reply;
    reply.DecodeWhole(message);
    Open* open = m_open.Find(reply.token);
    if (!open || open->to != from)
    {
        return;
    }
    ByteReader::Require(open->onEarly || (!reply.early && reply.earlyReplies == 0),
                        "a reply in parts");
    std::vector<Match> matches = reply.matches.Unpack(*m_peer.GetSchema());
    // The last reply may overtake the early ones.
    open->earlyOwed += reply.early ? -1 : int64_t{reply.earlyReplies};
    open->status = reply.early ? open->status : reply.status;
    if (const std::optional<QueryStatus> status = open->status; status && open->earlyOwed <= 0)
    {
        End(reply.token, *status, std::move(matches));
    }
    else
    {
        open->onEarly(std::move(matches));
    }
}

void
Inquiries::NotifyGone(const PeerAddress& peer)
{
    for (const uint32_t token : m_open.List([&peer](const Open& open) { return open.to == peer; }))
    {
        End(token, QueryStatus::Unreachable);
    }
}

void
Inquiries::KeepUp()
{
    const Time before = Simulator::Now() - m_peer.GetUpkeepInterval();
    std::set<PeerAddress> slow;
    for (const uint32_t token : m_open.List([&](const Open& open) { return open.since < before; }))
    {
        slow.insert(m_open.Find(token)->to);
    }
    for (const PeerAddress& peer : slow)
    {
        m_peer.Send(peer, SearchReply(), Purpose::Maintenance, {}); // which answers nothing
    }
}

} // namespace ns3::discovery
