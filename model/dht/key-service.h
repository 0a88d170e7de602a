// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KEY_SERVICE_H
#define DISCOVERY_KEY_SERVICE_H

#include "discovery-key-router.h"
#include "key-value-header.h"
#include "model/transport/call-table.h"
#include "value-store.h"

#include "ns3/discovery-protocol.h"

#include <list>

namespace ns3::discovery
{

/** What runs on a KeyService. */
class KeyApplication
{
  public:
    virtual ~KeyApplication() = default;

    /** The peer can now use the service. */
    virtual void NotifyConnected() = 0;

    /** Throws MalformedError unless a value that has arrived makes sense. */
    virtual void CheckValue(const KeyValue& value) const = 0;

    /** @return the answer to a call; throws MalformedError before changing anything */
    virtual Bytes Answer(const KeyRequest& call, ByteReader request) = 0;

    /** A put has been stored; `first` says whether at the first of the key's peers. */
    virtual void NotifyStored(const KeyRequest& put, bool first) = 0;
};

/**
 * Put and call on any KeyRouter: it looks up the peers for a key and sends to them directly, tries
 * again after a failure, and keeps the values that this peer is responsible for.
 */
class KeyService : public KeyListener
{
  public:
    /** Takes the answer to a call, or nothing if none came, and the cause to go on with. */
    using Answered = std::function<void(std::optional<ByteReader>, const Cause&)>;

    /** All three must outlive the service. */
    KeyService(PeerContext& peer, KeyRouter& router, KeyApplication& application);

    /** Has the peers that a lookup found used again for so long; 0 for never. */
    void SetMemoryTime(const Time& time);

    /** Has all peers for a key keep the values. `failed` is called if none can be reached. */
    void Put(const KeyRequest& request, const StoredValues& values, std::function<void()> failed);

    /** Has the other peers for a key keep values that this one, their first, has stored. */
    void Replicate(const KeyRequest& request, const StoredValues& values);

    /**
     * Asks the first peer for a key, perhaps more than once. The callback runs once and later.
     * If it throws MalformedError, it runs again without an answer. A call that is no longer
     * `wanted` is not made again, and ends without an answer.
     */
    void Call(const KeyRequest& request,
              Bytes payload,
              Answered answered,
              std::function<bool()> wanted = {});

    /** Handles a KeyValueHeader; throws MalformedError. */
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause);

    /** A peer has failed or restarted, so the calls to it are made anew. */
    void NotifyLost(const PeerAddress& peer);

    /** Finds another way for a KeyValueHeader that was given up. */
    void HandleUndelivered(const UndeliveredMessage& message);

    /** Drops all calls, without telling their callers. */
    void Stop();

    /** @return values from a message, after the application has checked them */
    StoredValues ReadValues(ByteReader& reader) const;

    /** @return the values that the peer keeps */
    ValueStore& GetStore()
    {
        return m_store;
    }

    /** @return the calls that wait for their answers, and what waits for its turn */
    std::size_t GetNPending() const
    {
        return m_calls.GetN() + m_waiting.size();
    }

    void NotifyConnected() override;
    Bytes Export(const KeyTest& keys, bool keep) override;
    void Import(ByteReader stored) override;
    void Scatter(ByteReader stored) override;
    void Deposit(const PeerAddress& peer) override;
    void NotifyDoubt(const KeyTest& keys) override;

  private:
    using Kind = KeyValueHeader::Kind;
    using Peers = std::vector<PeerAddress>;
    using Resolved = std::function<void(const Peers&, bool guessed, const Cause&)>;

    struct OpenCall
    {
        KeyRequest request;
        Bytes payload;
        Answered answered;
        std::function<bool()> wanted;
        uint32_t attempts{0};
        std::optional<PeerAddress> asked{};
    };

    struct Remembered
    {
        Peers peers;
        uint32_t count; // that were wanted
        Time found;
    };

    void Resolve(const KeyRequest& request, bool replicas, Resolved resolved);
    void ResolveNow(const KeyRequest& request, bool replicas, Resolved resolved);
    bool TakeTurn();
    void ResolveWaiting();
    void Store(KeyRequest request,
               Bytes values,
               bool replicas,
               uint32_t attempt,
               std::function<void()> failed);
    void Attempt(uint32_t token);
    void HandleRequest(const PeerAddress& from, KeyValueHeader& message, const Cause& cause);
    void HandlePut(const PeerAddress& from, const KeyValueHeader& message, const Cause& cause);
    void HandleAnswer(const KeyValueHeader& message, const Cause& cause);
    bool TurnAway(const PeerAddress& from, const KeyValueHeader& message, const Cause& cause);
    std::vector<std::pair<RingKey, StoredValues>> ReadExport(ByteReader stored) const;

    PeerContext& m_peer;
    KeyRouter& m_router;
    KeyApplication& m_application;
    ValueStore m_store;
    CallTable<OpenCall> m_calls;
    std::list<std::function<void()>> m_waiting; // for their turn to be resolved
    Time m_burstEnd;
    uint32_t m_burst{0}; // packets
    Alarm m_pace;
    Time m_memoryTime;
    std::map<RingKey, Remembered> m_remembered;
};

} // namespace ns3::discovery

#endif // DISCOVERY_KEY_SERVICE_H
