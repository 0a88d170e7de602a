// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KEY_PROTOCOL_H
#define DISCOVERY_KEY_PROTOCOL_H

#include "discovery-key-router.h"

#include "ns3/discovery-protocol.h"
#include "ns3/object-factory.h"

namespace ns3::discovery
{

class KeyService;
struct KeyValue;

/** The outcome of KeyProtocol::Get(). */
struct GetResult
{
    RingKey key{0};                   ///< what was asked for
    bool answered{false};             ///< whether a responsible peer answered
    std::optional<std::string> value; ///< absent if that peer has none, or did not answer
    Time latency;                     ///< until the answer, or the last timeout
};

/**
 * Put and get on a DHT, which the attribute Dht chooses. A DhtHelper sets that and links the peers.
 * By itself this answers no queries; the indexes that are built on it do.
 */
class KeyProtocol : public DiscoveryProtocol
{
  public:
    /** Takes the outcome of a get. */
    using GetCallback = Callback<void, const GetResult&>;

    /** @return the object TypeId */
    static TypeId GetTypeId();

    KeyProtocol();
    ~KeyProtocol() override;

    /**
     * Stores a value at the peers that are responsible for a key. The latest put wins, by the
     * peers' clocks. While upkeep is on, this peer publishes the value again every RefreshInterval,
     * and the value expires once that stops. A put waits until the peer has joined.
     */
    void Put(RingKey key, std::string value);

    /** Withdraws the value under a key, whoever put it. */
    void Remove(RingKey key);

    /**
     * Asks the first of the responsible peers for a value; throws InputError unless the peer has
     * joined. The callback runs once and later, or never if the peer stops before that.
     */
    void Get(RingKey key, const GetCallback& callback);

    /** @return the DHT, for lookups of one's own */
    KeyRouter& GetRouter() const;

    /** @return the same, for its attributes; null until the protocol has a peer */
    Ptr<DiscoveryProtocol> GetDht() const;

    /** For the module's helpers and indexes. @return what stores and sends the values */
    KeyService& GetService() const;

    void Attach(PeerContext* peer) override;
    void Inherit(const DiscoveryProtocol& crashed) override;
    void Start() override;
    void Stop() override;
    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void NotifyUpkeep(bool on) override;
    void KeepUp() override;
    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& deadline,
                    const Cause& cause) override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    void NotifyRestarted(const PeerAddress& peer) override;
    bool HandleUndelivered(UndeliveredMessage& message, bool restarted) override;
    std::size_t GetNPending() const override;
    std::vector<PeerAddress> GetNeighbors() const override;
    uint64_t GetIndexBytes() const override;
    uint64_t GetNRecords() const override;
    bool HasEndlessTimers() const override;
    int64_t AssignStreams(int64_t stream) override;

  protected:
    void DoDispose() override;

    /** @return the rounds of upkeep between two refreshes */
    uint32_t GetRefreshPeriod() const;

    /** The peer can now look up keys. An override calls this one. */
    virtual void NotifyConnected();

    /** Throws MalformedError unless a value that has arrived makes sense. */
    virtual void CheckValue(const KeyValue& value) const;

    /** @return whether a value that is not withdrawn counts in GetNRecords() */
    virtual bool IsRecord(const KeyValue& value) const;

    /** @return the answer to a call; throws MalformedError before changing anything */
    virtual Bytes Answer(const KeyRequest& call, ByteReader request);

    /** A put has been stored; `first` says whether at the first of the key's peers. */
    virtual void NotifyStored(const KeyRequest& put, bool first);

  private:
    struct Parts;

    bool SetDht(const ObjectFactory& dht);
    ObjectFactory GetDhtFactory() const;
    void ApplyOptions();
    void Write(RingKey key, std::optional<std::string> value);
    void Publish(RingKey key, Purpose purpose);

    ObjectFactory m_dhtFactory;
    uint32_t m_copies{0};
    bool m_rememberHolders{false};
    Time m_refreshInterval;
    Ptr<DiscoveryProtocol> m_dht;
    std::unique_ptr<Parts> m_parts;
};

} // namespace ns3::discovery

#endif // DISCOVERY_KEY_PROTOCOL_H
