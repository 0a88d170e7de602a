// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INQUIRIES_H
#define DISCOVERY_INQUIRIES_H

#include "inquiry-messages.h"
#include "model/transport/call-table.h"

#include "ns3/discovery-protocol.h"

#include <deque>

namespace ns3::discovery
{

/** The requests for whose replies a peer waits. Each ends exactly once, unless all are dropped. */
class Inquiries
{
  public:
    /** Gets how a request has ended, and what it has found. */
    using Callback = std::function<void(QueryStatus, std::vector<Match>)>;

    /** Gets matches that come ahead of the end. It must not end or make a request. */
    using EarlyCallback = std::function<void(std::vector<Match>)>;

    /** The peer must outlive this object. */
    explicit Inquiries(PeerContext& peer);

    /** Sends a request, perhaps a little later so as not to overflow the peer's own link. */
    void Ask(const PeerAddress& to,
             SearchRequest request,
             const Time& deadline,
             const Cause& cause,
             Callback callback,
             EarlyCallback onEarly = {});

    /** Handles a SearchReply; throws MalformedError. */
    void Receive(const PeerAddress& from, ByteReader message);

    /** Ends the requests to this peer as unreachable. */
    void NotifyGone(const PeerAddress& peer);

    /** Finds out whether the peers that have taken a round to answer are still there. */
    void KeepUp();

    /** Drops all, without a call. */
    void Clear()
    {
        m_open.Clear();
    }

    /** @return how many are open */
    std::size_t GetN() const
    {
        return m_open.GetN();
    }

  private:
    struct Open
    {
        PeerAddress to;
        Time since;
        Callback callback;
        EarlyCallback onEarly;
        int64_t earlyOwed{0}; // early replies that were announced, less those that came
        std::optional<QueryStatus> status{}; // once the last reply has come
    };

    struct Waiting
    {
        SearchRequest request;
        Cause cause;
    };

    void SendBurst();
    void End(uint32_t token, QueryStatus status, std::vector<Match> matches = {});

    PeerContext& m_peer;
    CallTable<Open> m_open;
    std::deque<Waiting> m_waiting;
    uint32_t m_lastToken{0};
    uint32_t m_inBurst{0};
    Time m_burstEnd;
    Alarm m_alarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_INQUIRIES_H
