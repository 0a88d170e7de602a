// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FOREIGN_ROUTER_H
#define DISCOVERY_FOREIGN_ROUTER_H

#include "discovery-dht-adapter.h"
#include "model/measure/foreign-meter.h"
#include "model/transport/call-table.h"

#include "ns3/discovery-key-router.h"
#include "ns3/discovery-protocol.h"

namespace ns3::discovery
{

/** What a peer's DHT from outside needs in all its incarnations. */
struct ForeignHost
{
    DhtAdapterFactory factory;                         ///< of its adapters
    std::shared_ptr<ForeignMeter> meter;               ///< of its node
    std::vector<std::unique_ptr<DhtAdapter>> adapters; ///< all that it has had
    bool forming{true}; ///< whether the first peers are still joining, so that none may publish
    std::vector<Ptr<Socket>> closed{}; ///< when the latest adapter stopped
};

/**
 * A DHT from outside behind the key interface. It starts and stops the user's adapter, has the
 * packets attributed, repeats what gets no answer, and joins anew if the DHT falls silent.
 */
class ForeignRouter : public DiscoveryProtocol, public KeyRouter
{
  public:
    /** Takes a value, which is empty if there is none, or nothing if no answer came. */
    using Fetched = std::function<void(const std::optional<Bytes>&, const Cause&)>;

    /** The share of the answers that no chain of packets ties to their lookups. */
    static constexpr const char* UNTRACED_METRIC = "untracedLookups";

    /** The share of the lookups that had to be made more than once. */
    static constexpr const char* REPEATED_METRIC = "repeatedLookups";

    /** Has a value for each time that a node was started anew, after the DHT had formed. */
    static constexpr const char* RESTART_METRIC = "dhtRestarts";

    /** @return the object TypeId */
    static TypeId GetTypeId();

    ForeignRouter();

    /** For a helper: gives the peer its DHT, before it joins. */
    void SetHost(std::shared_ptr<ForeignHost> host);

    /** For that helper: the DHT has formed, and the peer may publish. */
    void NotifyFormed();

    /** @return whether the running adapter is a StoreAdapter */
    bool Stores() const;

    /** Asks the DHT itself: a LookupAdapter for the owner's address, a StoreAdapter for the value.
     */
    void Fetch(const KeyRequest& request, Fetched fetched);

    /** Has a StoreAdapter put a value. */
    void Store(const KeyRequest& request, const Bytes& value);

    /** Takes the DHT's answer. */
    void NotifyFetched(const uint8_t* key, const Bytes& value);

    void FindPeers(const KeyRequest& request, Found found) override;
    bool IsConnected() const override;
    std::optional<bool> Disowns(RingKey key, bool guessed) override;
    void NotifyArrival(const PeerAddress& from, RingKey key, Arrival arrival) override;

    void Inherit(const DiscoveryProtocol& crashed) override;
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
    std::size_t GetNPending() const override;
    bool HasEndlessTimers() const override;

  protected:
    void DoDispose() override;
    uint32_t GetUsualCopies() const override;

  private:
    struct Request
    {
        KeyRequest request;
        Fetched fetched;
        bool probes; // whether the peer has joined
        uint32_t tries{0};
        Time asked{};
        std::optional<Bytes> answer{};
    };

    // Requests, in foreign-router.cc.
    void Open(const KeyRequest& request, Fetched fetched, bool probes);
    void Try(uint32_t token);
    std::optional<PeerAddress> ToPeer(const Bytes& address) const;

    // Where records are kept, in foreign-holders.cc.
    Cause GetPollingCause() const;
    PeerAddress ResolveHolder(const KeyRequest& request,
                              const std::optional<PeerAddress>& named,
                              const Cause& cause);
    void CheckKey(uint32_t token);
    void FinishLeaving();
    bool HasFailed(const PeerAddress& peer) const;

    // Membership, in foreign-membership.cc.
    void StartAdapter(const PeerAddress& contact);
    void StopAdapter(bool inGoodOrder);
    void Probe();
    RingKey GetOwnKey() const;
    void CheckOwnKey();
    void NotifyJoined();
    void JoinAnew();
    void BreakLoop(const DhtAdapter* adapter);

    Time m_timeout;
    uint32_t m_tries{0};
    bool m_polls{true};

    std::shared_ptr<ForeignHost> m_host;
    DhtAdapter* m_adapter{nullptr};
    std::vector<Ptr<Socket>> m_earlierSockets; // which are not the DHT's
    PeerAddress m_contact;
    bool m_joined{false};
    bool m_left{false};
    bool m_hadUpkeep{false};
    uint32_t m_rounds{0};
    uint32_t m_misses{0}; // of its own key, in a row
    Time m_started;
    Time m_lastAnswer;
    Alarm m_probe;
    CallTable<Request> m_requests;
    CallTable<std::pair<RingKey, Time>> m_checks;      // each with the time until its next check
    std::vector<std::pair<PeerAddress, Time>> m_heard; // the latest last
    std::map<PeerAddress, Time> m_failed;
};

/** @return the key as an adapter gets it */
DhtKey ToDhtKey(RingKey key);

/** @return an address as an answer or a value has it */
Bytes ToAddressBytes(Ipv4Address address);

/** @return the IPv4 address of a peer */
Ipv4Address GetIpv4(const PeerAddress& peer);

} // namespace ns3::discovery

#endif // DISCOVERY_FOREIGN_ROUTER_H
