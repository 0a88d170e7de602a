// SPDX-License-Identifier: GPL-2.0-only

#include "key-service.h"

#include "ns3/discovery-record.h"
#include "ns3/log.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryKeyService");

namespace
{

constexpr uint32_t MAX_ATTEMPTS = 3;
constexpr std::size_t MAX_REMEMBERED_KEYS = 1024;

/** A wide query starts its lookups in bursts, or they would overflow the queue of its own host. */
constexpr uint32_t BURST_PACKETS = 40;
constexpr int64_t BURST_MILLISECONDS = 5;

/** The first peer for a busy key does not look up the others anew for each change. */
constexpr double REPLICA_MEMORY_SECONDS = 10;

/** The transport reports a peer that fails before it has a call, but not one that fails after. */
constexpr double CALL_SECONDS = 20;

/** While no peer is expected to fail, a slow answer is worth waiting for. */
constexpr double PATIENT_CALL_SECONDS = 600;

Bytes
ToPayload(const StoredValues& values)
{
    Bytes bytes;
    ByteWriter writer(bytes);
    EncodeValues(writer, values);
    return bytes;
}

} // namespace

KeyService::KeyService(PeerContext& peer, KeyRouter& router, KeyApplication& application)
    : m_peer(peer),
      m_router(router),
      m_application(application),
      m_calls([this](uint32_t token) { Attempt(token); })
{
}

void
KeyService::SetMemoryTime(const Time& time)
{
    m_memoryTime = time;
    m_remembered.clear();
}

void
KeyService::Stop()
{
    m_calls.Clear();
    m_waiting.clear();
    m_pace.Cancel();
}

/** @return whether another lookup may start now */
bool
KeyService::TakeTurn()
{
    if (Simulator::Now() >= m_burstEnd)
    {
        m_burstEnd = Simulator::Now() + MilliSeconds(BURST_MILLISECONDS);
        m_burst = 0;
    }
    if (m_burst >= BURST_PACKETS)
    {
        m_pace.Set<&KeyService::ResolveWaiting>(m_burstEnd, this);
        return false;
    }
    m_burst += m_router.GetNFirstRequests();
    return true;
}

void
KeyService::ResolveWaiting()
{
    while (!m_waiting.empty() && TakeTurn())
    {
        const std::function<void()> resolve = std::move(m_waiting.front());
        m_waiting.pop_front();
        resolve();
    }
}

void
KeyService::Resolve(const KeyRequest& request, bool replicas, Resolved resolved)
{
    if (m_waiting.empty() && TakeTurn())
    {
        ResolveNow(request, replicas, std::move(resolved));
        return;
    }
    m_waiting.emplace_back([this, request, replicas, resolved = std::move(resolved)] {
        ResolveNow(request, replicas, resolved);
    });
}

void
KeyService::ResolveNow(const KeyRequest& request, bool replicas, Resolved resolved)
{
    // While no peer is expected to fail, one that is remembered says when it is the wrong one.
    const Time memory = !m_memoryTime.IsZero() && !m_peer.DetectsFailures()
                            ? Time::Max()
                            : Max(m_memoryTime, Seconds(replicas ? REPLICA_MEMORY_SECONDS : 0));
    if (const auto known = m_remembered.find(request.key);
        known != m_remembered.end() && known->second.count >= request.count &&
        Simulator::Now() - known->second.found < memory)
    {
        Peers peers = known->second.peers;
        peers.resize(std::min<std::size_t>(peers.size(), request.count));
        resolved(peers, true, request.cause);
        return;
    }
    m_router.FindPeers(request,
                       [this, request, memory, resolved = std::move(resolved)](const Peers& peers,
                                                                               const Cause& cause) {
                           if (!memory.IsZero() && !peers.empty())
                           {
                               if (m_remembered.size() == MAX_REMEMBERED_KEYS)
                               {
                                   m_remembered.clear();
                               }
                               m_remembered[request.key] = {peers, request.count, Simulator::Now()};
                           }
                           resolved(peers, false, cause);
                       });
}

void
KeyService::Put(const KeyRequest& request, const StoredValues& values, std::function<void()> failed)
{
    Store(request, ToPayload(values), false, 1, std::move(failed));
}

void
KeyService::Replicate(const KeyRequest& request, const StoredValues& values)
{
    if (m_router.GetNCopies() > 1)
    {
        Store(request, ToPayload(values), true, MAX_ATTEMPTS, {});
    }
}

void
KeyService::Store(KeyRequest request,
                  Bytes values,
                  bool replicas,
                  uint32_t attempt,
                  std::function<void()> failed)
{
    request.count = m_router.GetNCopies();
    request.stores = true;
    Resolve(
        request,
        replicas,
        [this, request, values = std::move(values), replicas, attempt, failed = std::move(failed)](
            const Peers& peers,
            bool guessed,
            const Cause& cause) {
            if (peers.empty() && attempt < MAX_ATTEMPTS)
            {
                Store(request, values, replicas, attempt + 1, failed);
            }
            else if (peers.empty() && failed)
            {
                NS_LOG_WARN("a put under " << KeyToString(request.key) << " finds no peer");
                failed();
            }
            KeyValueHeader put;
            put.purpose = request.purpose;
            put.guessed = guessed;
            put.key = request.key;
            put.payload = values;
            for (const PeerAddress& peer : peers)
            {
                put.first = !replicas && peer == peers.front();
                if (!replicas || peer != m_peer.GetAddress())
                {
                    m_peer.Send(peer, put, put.purpose, cause);
                }
            }
        });
}

void
KeyService::Call(const KeyRequest& request,
                 Bytes payload,
                 Answered answered,
                 std::function<bool()> wanted)
{
    const uint32_t token = m_peer.TakeToken();
    m_calls.Open(token, {request, std::move(payload), std::move(answered), std::move(wanted)})
        .request.count = 1;
    Attempt(token);
}

void
KeyService::Attempt(uint32_t token)
{
    OpenCall* call = m_calls.Find(token);
    if (!call)
    {
        return;
    }
    if (call->attempts++ > 0)
    {
        m_remembered.erase(call->request.key);
    }
    if (call->attempts > MAX_ATTEMPTS || (call->attempts > 1 && call->wanted && !call->wanted()))
    {
        NS_LOG_WARN("a call for " << KeyToString(call->request.key) << " gets no answer");
        const OpenCall failed = *m_calls.Take(token);
        failed.answered(std::nullopt, failed.request.cause);
        return;
    }
    call->asked.reset();
    m_calls.CancelTimeout(token);
    Resolve(call->request,
            false,
            [this, token](const Peers& peers, bool guessed, const Cause& cause) {
                OpenCall* open = m_calls.Find(token);
                if (!open || peers.empty())
                {
                    Attempt(token);
                    return;
                }
                KeyValueHeader message;
                message.kind = Kind::Call;
                message.purpose = open->request.purpose;
                message.first = true;
                message.guessed = guessed;
                message.token = token;
                message.key = open->request.key;
                message.payload = open->payload;
                open->asked = peers.front();
                m_calls.SetTimeout(
                    token,
                    Seconds(m_peer.DetectsFailures() ? CALL_SECONDS : PATIENT_CALL_SECONDS));
                m_peer.Send(peers.front(), message, message.purpose, cause);
            });
}

StoredValues
KeyService::ReadValues(ByteReader& reader) const
{
    StoredValues values = DecodeValues(reader);
    for (const StoredValue& value : values)
    {
        m_application.CheckValue(*value.content);
    }
    return values;
}

void
KeyService::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    KeyValueHeader header;
    header.DecodeWhole(message);
    switch (header.kind)
    {
    case Kind::Put:
    case Kind::Call:
        return HandleRequest(from, header, cause);
    case Kind::Answer:
        return HandleAnswer(header, cause);
    case Kind::Moved:
        m_remembered.erase(header.key);
        if (OpenCall* call = m_calls.Find(header.token); call != nullptr && call->asked == from)
        {
            call->request.cause = cause;
            Attempt(header.token);
        }
    }
}

void
KeyService::HandleRequest(const PeerAddress& from, KeyValueHeader& message, const Cause& cause)
{
    const bool known = !m_store.Get(message.key).empty();
    if (message.kind == Kind::Put)
    {
        HandlePut(from, message, cause);
    }
    else if (!TurnAway(from, message, cause))
    {
        message.kind = Kind::Answer;
        message.payload = m_application.Answer({message.key, 1, message.purpose, cause},
                                               ByteReader(message.payload));
        m_peer.Send(from, message, GetPurposeOfAnswer(message.purpose), cause);
    }
    using Arrival = KeyRouter::Arrival;
    m_router.NotifyArrival(from,
                           message.key,
                           !message.first                                ? Arrival::NotAsFirst
                           : !known && !m_store.Get(message.key).empty() ? Arrival::NewKey
                                                                         : Arrival::Usual);
}

/** @return whether a put or call is for another peer, which its sender is then told */
bool
KeyService::TurnAway(const PeerAddress& from, const KeyValueHeader& message, const Cause& cause)
{
    if (!message.first || !m_router.Disowns(message.key, message.guessed)
                               .value_or(message.guessed && m_store.Get(message.key).empty()))
    {
        return false;
    }
    NS_LOG_LOGIC(m_peer.GetAddress() << " is not responsible for " << KeyToString(message.key));
    KeyValueHeader moved;
    moved.kind = Kind::Moved;
    moved.token = message.token;
    moved.key = message.key;
    m_peer.Send(from, moved, GetPurposeOfAnswer(message.purpose), cause);
    return true;
}

void
KeyService::HandlePut(const PeerAddress& from, const KeyValueHeader& message, const Cause& cause)
{
    ByteReader payload(message.payload);
    const StoredValues values = ReadValues(payload);
    const KeyRequest put{message.key, 1, message.purpose, cause};
    if (TurnAway(from, message, cause))
    {
        m_remembered.erase(message.key);
        Put(put, values, {});
        return;
    }
    m_store.Apply(message.key, values);
    m_application.NotifyStored(put, message.first);
}

void
KeyService::HandleAnswer(const KeyValueHeader& message, const Cause& cause)
{
    const std::optional<OpenCall> call = m_calls.Take(message.token);
    try
    {
        if (call)
        {
            call->answered(ByteReader(message.payload), cause);
        }
    }
    catch (const MalformedError&)
    {
        call->answered(std::nullopt, cause);
        throw;
    }
}

void
KeyService::NotifyLost(const PeerAddress& peer)
{
    for (auto known = m_remembered.begin(); known != m_remembered.end();)
    {
        const Peers& peers = known->second.peers;
        known = std::count(peers.begin(), peers.end(), peer) > 0 ? m_remembered.erase(known)
                                                                 : std::next(known);
    }
    for (uint32_t token :
         m_calls.List([&peer](const OpenCall& call) { return call.asked == peer; }))
    {
        Attempt(token);
    }
}

void
KeyService::HandleUndelivered(const UndeliveredMessage& message)
{
    KeyValueHeader header;
    header.DecodeWhole(ByteReader(message.bytes));
    if (header.kind != Kind::Put || !header.first)
    {
        return;
    }
    // A DHT may name a failed peer again and again, so the values grow old as they are retried.
    ByteReader payload(header.payload);
    StoredValues values = DecodeValues(payload);
    for (StoredValue& value : values)
    {
        ++value.age;
    }
    if (!values.empty() && values.front().age <= MAX_ATTEMPTS)
    {
        Put({header.key, 1, header.purpose, message.cause}, values, {});
    }
}

void
KeyService::NotifyConnected()
{
    m_remembered.clear(); // what was found while joining is only a part of the network
    m_application.NotifyConnected();
}

Bytes
KeyService::Export(const KeyTest& keys, bool keep)
{
    Bytes bytes;
    ByteWriter writer(bytes);
    for (RingKey key : m_store.GetKeys())
    {
        if (keys(key))
        {
            NS_LOG_INFO(m_peer.GetAddress() << " hands over the values of " << KeyToString(key));
            EncodeKey(writer, key);
            EncodeValues(writer, m_store.Get(key));
            if (!keep)
            {
                m_store.Erase(key);
            }
        }
    }
    return bytes;
}

std::vector<std::pair<RingKey, StoredValues>>
KeyService::ReadExport(ByteReader stored) const
{
    std::vector<std::pair<RingKey, StoredValues>> keys;
    while (stored.GetRemaining() > 0)
    {
        const RingKey key = DecodeKey(stored);
        keys.emplace_back(key, ReadValues(stored));
    }
    return keys;
}

void
KeyService::Import(ByteReader stored)
{
    for (const auto& [key, values] : ReadExport(stored))
    {
        m_store.Apply(key, values);
    }
}

void
KeyService::Scatter(ByteReader stored)
{
    for (const auto& [key, values] : ReadExport(stored))
    {
        m_remembered.erase(key);
        Put({key, 1, Purpose::Maintenance}, values, {});
    }
}

void
KeyService::Deposit(const PeerAddress& peer)
{
    for (RingKey key : m_store.GetKeys())
    {
        KeyValueHeader put;
        put.key = key;
        put.payload = ToPayload(m_store.Get(key));
        m_store.Erase(key);
        m_peer.Send(peer, put, put.purpose, {});
    }
}

void
KeyService::NotifyDoubt(const KeyTest& keys)
{
    for (RingKey key : m_store.GetKeys())
    {
        if (!keys(key))
        {
            continue;
        }
        const KeyRequest request{key, m_router.GetNCopies(), Purpose::Maintenance, {}, true, true};
        m_router.FindPeers(request, [this, key](const Peers& peers, const Cause& /* cause */) {
            if (!peers.empty() && std::count(peers.begin(), peers.end(), m_peer.GetAddress()) == 0)
            {
                const Bytes stored = Export([key](RingKey other) { return other == key; }, false);
                Scatter(ByteReader(stored));
            }
        });
    }
}

} // namespace ns3::discovery
