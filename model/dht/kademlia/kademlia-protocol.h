// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KADEMLIA_PROTOCOL_H
#define DISCOVERY_KADEMLIA_PROTOCOL_H

#include "kademlia-header.h"
#include "kademlia-lookup.h"
#include "model/transport/call-table.h"

#include "ns3/discovery-key-router.h"
#include "ns3/discovery-protocol.h"

namespace ns3::discovery
{

/**
 * Maymounkov and Mazieres, "Kademlia: A Peer-to-peer Information System Based on the XOR Metric",
 * behind the key interface. A key's peers are the k closest to it.
 */
class KademliaProtocol : public DiscoveryProtocol, public KeyRouter
{
  public:
    /** The parameters of a deployed network. */
    struct Parameters
    {
        uint32_t bucketSize;   ///< k
        uint32_t parallelism;  ///< alpha
        Time requestTimeout;   ///< after which a lookup goes on without a peer
        uint32_t datagramSize; ///< the most bytes of UDP payload; 0 for the transport's own
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    KademliaProtocol();

    /** @return those of the preset, with the attributes that overrule it */
    Parameters GetParameters() const;

    /** @return the routing table; the peer's node must have an address by now */
    KBuckets& GetBuckets();

    /** For a helper that has filled the buckets: the peer is a member. */
    void NotifyInstalled();

    /** Looks up the peer's own identifier, and then a key in each bucket, as a join does. */
    void RefreshAll();

    void FindPeers(const KeyRequest& request, Found found) override;
    bool IsConnected() const override;
    std::optional<bool> Disowns(RingKey key, bool guessed) override;
    uint32_t GetNFirstRequests() const override;

    void Start() override;
    void Stop() override;
    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void KeepUp() override;
    void NotifyUpkeep(bool on) override;
    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& deadline,
                    const Cause& cause) override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    void NotifyUnreachable(const PeerAddress& peer) override;
    std::size_t GetNPending() const override;
    std::vector<PeerAddress> GetNeighbors() const override;

  protected:
    void DoDispose() override;
    uint32_t GetUsualCopies() const override;

  private:
    using Kind = KademliaHeader::Kind;
    using State = KademliaLookup::State;

    enum class Membership : uint8_t
    {
        None,
        Member,
        Left
    };

    struct Lookup
    {
        KademliaLookup state;
        KeyRequest request;
        Found found;
        bool joins;
    };

    /** A peer that has failed. It is not asked for a while, and then pinged a few times. */
    struct Lost
    {
        PeerAddress address;
        uint32_t rounds;
        bool wasContact;
    };

    // Attributes and lookups, in kademlia-protocol.cc.
    bool SetBucketSize(uint32_t size);
    uint32_t GetBucketSize() const;
    void SetParallelism(uint32_t parallelism);
    uint32_t GetParallelism() const;
    void SetRequestTimeout(const Time& timeout);
    Time GetRequestTimeout() const;
    void RequireNoBuckets();
    void BeginLookup(const KeyRequest& request, Found found, bool joins);
    void Advance(uint32_t token, bool mayEnd);
    void HandleTimeout(uint32_t token);
    void HandleFind(const PeerAddress& from, const KademliaHeader& message, const Cause& cause);
    void HandleContacts(const PeerAddress& from, const KademliaHeader& message, const Cause& cause);
    KademliaHeader MakeMessage(Kind kind);

    // Membership and upkeep, in kademlia-upkeep.cc.
    void NoteAlive(const KademliaContact& contact, bool joins);
    void NoteLost(const PeerAddress& peer);
    bool HasUpkeep() const;
    bool IsShunned(const PeerAddress& peer) const;
    uint32_t CountCloser(RingKey key, RingKey id, uint32_t most);
    void HandOver(const PeerAddress& to, const KeyListener::KeyTest& keys);
    uint32_t CountBucketsToRefresh();
    void Refresh(uint32_t bucket, bool andFarther = false);
    void RefreshInTurn();
    void PingOldest();
    void PingOutsiders();

    int m_preset{0};
    uint32_t m_bucketSize{0};
    uint32_t m_parallelism{0};
    Time m_requestTimeout;
    Time m_bucketRefreshInterval;

    bool m_running{false};
    Membership m_membership{Membership::None};
    bool m_joining{false};
    bool m_upkeepStopped{false};
    bool m_surprised{false}; // by a close peer that it should have known
    uint32_t m_rounds{0};
    uint32_t m_refreshRound{UINT32_MAX}; // within the interval; unset until it has been drawn
    std::optional<KBuckets> m_buckets;
    std::vector<Lost> m_lost;
    CallTable<Lookup> m_lookups;
};

} // namespace ns3::discovery

#endif // DISCOVERY_KADEMLIA_PROTOCOL_H
