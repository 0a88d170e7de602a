// SPDX-License-Identifier: GPL-2.0-only

#ifndef PEER_APPLICATION_H
#define PEER_APPLICATION_H

#include "discovery-ns3-versions.h"
#include "discovery-peer-observer.h"

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/discovery-interned.h"
#include "ns3/discovery-protocol.h"
#include "ns3/discovery-repository.h"
#include "ns3/discovery-transport.h"

#include <functional>
#include <memory>

namespace ns3::discovery
{

class ChangeThrottle;
class PeerLookups;
class PeerMailbox;
class PeerPresence;
class PeerProcessor;
class SchemaSpreader;

namespace detail
{

/** Those attributes of a PeerApplication that most peers have in common. Times are in ns. */
struct PeerSettings
{
    friend bool operator<(const PeerSettings& a, const PeerSettings& b)
    {
        auto list = [](const PeerSettings& settings) {
            const auto& [timeout, service, record, publish, queue, place, power] = settings;
            return std::tie(timeout, service, record, publish, queue, place, power);
        };
        return list(a) < list(b);
    }

    int64_t queryTimeout{120'000'000'000}; ///< QueryTimeout
    int64_t serviceTime{0};                ///< ServiceTime
    int64_t recordTime{0};                 ///< RecordTime
    int64_t publishEvery{0};               ///< PublishEvery
    int64_t serviceQueue{1000};            ///< ServiceQueue
    int64_t site{-1};                      ///< Site
    int64_t capacity{0};                   ///< Capacity
};

} // namespace detail

/**
 * @defgroup resource-discovery Resource discovery
 * Peers that find each other's resources by multi-attribute range queries.
 */

/**
 * @ingroup resource-discovery
 * One peer: its items, a UDP socket and a DiscoveryProtocol. PeerHelper makes them.
 * A call with a value, name or id that does not fit throws InputError and changes nothing.
 */
class PeerApplication : public Application, public PeerContext, private TransportListener
{
  public:
    /** Takes the outcome of a lookup. */
    using ResultCallback = Callback<void, const QueryResult&>;

    /** Takes the other peer's address, and the payload of an application's message. */
    using MessageCallback = Callback<void, const PeerAddress&, const Bytes&>;

    /** Signature of MessageTx and MessageRx. */
    using MessageTracedCallback = void (*)(const Transfer& message);
    /** Signature of DatagramTx and DatagramRx. */
    using DatagramTracedCallback = void (*)(Ptr<const Packet> packet, const Transfer& datagram);
    /** Signature of Malformed. */
    using MalformedTracedCallback = void (*)(const PeerAddress& from, const std::string& cause);
    /** Signature of QueryStart. */
    using QueryStartTracedCallback = void (*)(const OperationId& id, const Query& query);
    /** Signature of QuerySearch. */
    using QuerySearchTracedCallback = void (*)(const SearchReport& report);
    /** Signature of QueryEnd. */
    using QueryEndTracedCallback = void (*)(const QueryResult& result);
    /** Signature of ItemChange; `item` is null for a removal. */
    using ItemChangeTracedCallback = void (*)(const OperationId& id, ItemId, const Item* item);
    /** Signature of IndexChange. */
    using IndexChangeTracedCallback = void (*)(const IndexChange& change);

    /** Signature of Presence. */
    using PresenceTracedCallback = void (*)(PresenceChange change);

    /** Signature of AttributeAdded. */
    using AttributeAddedTracedCallback = void (*)(const PeerAddress& peer,
                                                  const AttributeSpec& added);

    /** @return the object TypeId */
    static TypeId GetTypeId();

    PeerApplication();
    ~PeerApplication() override;

    /** Gives the peer its parts, once, before anything else. */
    void Setup(std::shared_ptr<const Schema> schema,
               Ptr<DiscoveryProtocol> protocol,
               Ptr<MessageTransport> transport);

    /** Adds an item. @return its id; ids count up from 0 */
    ItemId Insert(const NamedValues& values);

    /** Adds an item. @return its id; ids count up from 0 */
    ItemId Insert(Item item);

    /** Sets some attributes of an item, and keeps the others. */
    void Update(ItemId id, const NamedValues& changes);

    /** Sets some attributes of an item, and keeps the others. */
    void Update(ItemId id, const Item& changes);

    /** Removes an item. */
    void Remove(ItemId id);

    /**
     * Searches the network. The callback runs exactly once, never before this returns and at the
     * latest after QueryTimeout. A lookup made before the application starts waits for that.
     * @return the id that the result and the trace sources will show
     */
    OperationId Lookup(const Query& query, ResultCallback callback = {});

    /** Parses the text, then searches as above; throws QueryError. @return the lookup's id */
    OperationId Lookup(std::string_view text, ResultCallback callback = {});

    /**
     * Sends a message of the user's own through the running peer's transport, under
     * Purpose::Application. Like any other it is sent again until it is acknowledged, may overtake
     * others, and waits for the receiver's service time. One for this peer itself arrives in the
     * next event, and counts as no traffic.
     * @param to any peer, such as the owner of a match
     * @param payload any bytes
     * @param channel tells apart several users of one peer; jobs use 255
     */
    void SendMessage(const PeerAddress& to, const Bytes& payload, uint8_t channel = 0);

    /**
     * Says who takes the messages of a channel. Without that they count as malformed.
     * @param received gets each message that arrives; it may throw MalformedError
     * @param channel as the sender gives it
     * @param undelivered gets back each that the transport gave up, and that may have arrived even
     * so
     */
    void SetMessageCallback(MessageCallback received,
                            uint8_t channel = 0,
                            MessageCallback undelivered = {});

    /** @return how many items match, without asking any peer; nothing unless there is a histogram
     */
    std::optional<CountEstimate> EstimateCount(const Query& query) const;

    /** Parses the text; throws QueryError. @return the same */
    std::optional<CountEstimate> EstimateCount(std::string_view text) const;

    /**
     * Adds an attribute to the schema, and tells the other peers. One that it has already is no
     * change. Add the next at this peer too, or once this one has spread: peers that give a
     * position to different attributes drop each other's messages as malformed.
     * @return its id
     */
    AttributeId AddAttribute(const AttributeSpec& attribute);

    /**
     * Joins the network that the contact is in, now or when the application starts. The peer's own
     * address starts a new one. A peer that is offline returns as a new incarnation.
     */
    void Join(const PeerAddress& contact);

    /**
     * Withdraws the running peer's items, and hands over what it keeps for others. Its lookups end.
     * @param linger for so long, by default for ever, it stays online to pass on stragglers
     */
    void Leave(const Time& linger = Time::Max());

    /**
     * Goes offline without telling any peer. Its lookups end, and its protocol is replaced by a new
     * one. It keeps its items, which can still be changed, and its contacts.
     */
    void Crash();

    /** Names other peers, through which this one finds its way back after failures. */
    void SetContacts(const std::vector<PeerAddress>& contacts);

    /** Sets the attribute Upkeep. */
    void SetUpkeep(bool on);

    /** @return the attribute Upkeep */
    bool GetUpkeep() const;

    /** @return whether the application has started, has not stopped, and is not offline */
    bool IsRunning() const;

    /** @return whether it has not crashed or gone since it was made or last joined */
    bool IsOnline() const
    {
        return m_online;
    }

    /** @return the protocol of this incarnation */
    Ptr<DiscoveryProtocol> GetProtocol() const;

    /** @return the transport, which has the traffic counters */
    Ptr<MessageTransport> GetTransport() const;

    /** @return the time that the peer takes for a message: that of its host's class, or ServiceTime
     */
    Time GetServiceTime() const;

    /** @return how messages have fared in its queue since the start, or since ResetCounters() */
    ServiceCounters GetServiceCounters() const;

    /** Has those counters and the transport's start from zero. */
    void ResetCounters();

    /** @return whether no message waits, is being sent or is held, and no change is unpublished */
    bool IsIdle() const;

    /** For a TimelinePlayer: sets the one observer, which must outlive its use; or none. */
    void SetObserver(PeerObserver* observer, uint32_t number);

    /** @return that observer, or null */
    PeerObserver* GetObserver() const
    {
        return m_observer;
    }

    /** Prefetches what a call will touch, for speed alone, in steps from 0 to 3. */
    void Prefetch(uint32_t step) const;

    /** Fixes the random streams of the peer and its protocol. @return how many it took */
    int64_t AssignStreams(int64_t stream) DISCOVERY_OVERRIDE_FROM_NS3_42;

    /** @return the peer's address; its node must have one by now, and it is then fixed */
    PeerAddress GetAddress() const override;

    const std::shared_ptr<const Schema>& GetSchema() const override;
    const Repository& GetRepository() const override;
    const Repository& GetPublished() const override;
    uint32_t GetSite() const override;
    uint32_t GetCapacity() const override;
    bool DetectsFailures() const override;
    Time GetUpkeepInterval() const override;
    uint32_t GetIncarnation() const override;

    /** @return whether the peer has left, and only lingers */
    bool HasLeft() const
    {
        return m_left;
    }

    std::vector<PeerAddress> GetContacts() const override;
    void RecordMetric(std::string_view name, double value, const Cause& cause = {}) override;

  protected:
    void DoDispose() override;

  private:
    friend class ForeignMeter;
    friend class PeerLookups;
    friend class PeerMailbox;
    friend class PeerPresence;
    friend class PeerProcessor;
    friend class SchemaSpreader;

    enum class State : uint8_t
    {
        NotStarted,
        Running,
        Stopped
    };

    struct Traces;
    template <auto Source>
    class TraceAccessor;
    template <typename Value>
    class SettingAccessor;

    void StartApplication() override;
    void StopApplication() override;

    std::vector<Match> FindLocalMatches(const OperationId& id, const Query& query) override;
    std::vector<Match> ReportSearch(const OperationId& id,
                                    const Query& query,
                                    std::vector<Match> matches) override;
    void Send(const PeerAddress& to,
              const WireHeader& message,
              Purpose purpose,
              const Cause& cause) override;
    void DeliverMatches(const OperationId& id, std::vector<Match> matches) override;
    void FinishQuery(const OperationId& id, QueryStatus status) override;
    void NotifyCutShort(const OperationId& id) override;
    void NotifyIndexChange(const IndexChange& change) override;
    void SendOnce(const PeerAddress& to, const WireHeader& message) override;
    void Broadcast(const WireHeader& message) override;
    void ChargeSearch(const std::function<uint64_t()>& count) override;
    uint32_t TakeToken() override;
    void Remember(const PeerAddress& peer) override;
    double Draw() override;

    void ReceiveMessage(const Transfer& transfer, ByteReader message) override;
    void ReceiveUnacknowledged(const Transfer& transfer, ByteReader message) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    void NotifyRestarted(const PeerAddress& peer) override;
    void NotifyUndelivered(const PeerAddress& peer,
                           UndeliveredMessage&& message,
                           bool restarted) override;
    void NotifyMessageSent(const Transfer& transfer) override;
    void NotifyDatagramSent(Ptr<const Packet> packet, const Transfer& transfer) override;
    void NotifyDatagramReceived(Ptr<const Packet> packet, const Transfer& transfer) override;
    void NotifyMalformed(const PeerAddress& from, const std::string& cause) override;
    void PrefetchForMessage(Purpose purpose, const Cause& cause, uint32_t step) const override;

    void AnnounceChange(ItemId id, const Item* before, const Item* after);
    void ReceiveOwn(const Bytes& message, Cause cause, uint32_t incarnation);
    void HandleMessage(const Transfer& transfer, ByteReader message);
    void SendToSelf(const WireHeader& message, const Cause& cause);
    Bytes EncodeWithStamp(const WireHeader& message) const;
    bool IsSearching() const;
    void SetUpProcessor();
    void DropWork();
    bool IsAboutSchema(ByteReader message) const;
    bool IsForUser(ByteReader message) const;
    void RequireNoAddress();
    void OpenTransport();
    void ShowPacketsIfTraced();
    OperationId StartOperation();
    void StartProtocol();
    void ScheduleFirstRound();
    void StopLookups();
    void ShowObserver(PresenceChange change);
    void FirePresence(PresenceChange change);

    // Most peers of a large network never need these parts, so each is made on first use.
    PeerLookups& GetLookups();
    PeerMailbox& GetMailbox();
    PeerPresence& GetPresence();
    SchemaSpreader& GetSpreader();

    // What each message needs comes first, to share cache lines.
    PeerObserver* m_observer{nullptr};
    std::unique_ptr<Traces> m_traces;
    Ptr<DiscoveryProtocol> m_protocol;
    Ptr<MessageTransport> m_transport;
    std::unique_ptr<SchemaSpreader> m_spreader;
    std::unique_ptr<PeerProcessor> m_processor; // null while messages and searches take no time
    uint32_t m_numberForObserver{0};
    mutable std::optional<PeerAddress> m_address;
    State m_state{State::NotStarted};
    bool m_replyValues{true};
    uint16_t m_port{0};
    bool m_online{true};
    bool m_left{false};
    bool m_upkeep{false};
    uint8_t m_queryRetries{0};
    std::shared_ptr<const Schema> m_schema;
    Repository m_repository;
    detail::Interned<Address> m_local;
    uint32_t m_lastSerial{0};
    uint32_t m_lastToken{0};
    int64_t m_stream{-1};
    detail::Interned<detail::PeerSettings> m_settings;
    Time m_upkeepInterval;
    std::unique_ptr<PeerLookups> m_lookups;
    std::unique_ptr<PeerPresence> m_presence;
    std::unique_ptr<ChangeThrottle> m_throttle;
    std::unique_ptr<PeerMailbox> m_mailbox;
};

} // namespace ns3::discovery

#endif // PEER_APPLICATION_H
