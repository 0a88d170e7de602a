// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KEY_ROUTER_H
#define DISCOVERY_KEY_ROUTER_H

#include "ns3/discovery-ring-key.h"
#include "ns3/discovery-traffic.h"

#include <functional>
#include <optional>

namespace ns3::discovery
{

/** A lookup of the peers that are responsible for a key. */
struct KeyRequest
{
    RingKey key{0};                  ///< what is looked up
    uint32_t count{1};               ///< the most peers that are wanted
    Purpose purpose{Purpose::Query}; ///< under which its messages count
    Cause cause{};                   ///< what set it off

    /** Whether something will be stored. If not, a DHT need not find a peer for an unused key. */
    bool stores{false};

    bool holds{false}; ///< whether the asker has values under the key, and checks that it should
};

/** Whoever stores something under keys. A KeyRouter tells it when responsibility moves. */
class KeyListener
{
  public:
    /** Chooses some keys. */
    using KeyTest = std::function<bool(RingKey)>;

    virtual ~KeyListener() = default;

    /** The peer can now look up keys. */
    virtual void NotifyConnected() = 0;

    /**
     * Another peer has become responsible for some keys.
     * @param keys which those are
     * @param keep whether this peer stays responsible too
     * @return what is stored under them, for that peer's Import(); empty if nothing is
     */
    virtual Bytes Export(const KeyTest& keys, bool keep) = 0;

    /** Takes over what Export() gave; throws MalformedError before changing anything. */
    virtual void Import(ByteReader stored) = 0;

    /** Sends what Export() gave, and found no taker, to the peers responsible for it. */
    virtual void Scatter(ByteReader stored) = 0;

    /** Sends all that is stored to a peer, which is to pass it on once it can. */
    virtual void Deposit(const PeerAddress& peer) = 0;

    /** Responsibility for some keys may have moved, and only a lookup can tell. */
    virtual void NotifyDoubt(const KeyTest& keys) = 0;
};

/**
 * The part of a DHT that an index needs, after Dabek, Zhao, Druschel, Kubiatowicz and Stoica,
 * "Towards a Common API for Structured Peer-to-Peer Overlays": it finds the peers that are
 * responsible for a key, and gives notice when that changes. A DHT is a DiscoveryProtocol that has
 * this interface too. A KeyProtocol runs it, and adds put and get.
 */
class KeyRouter
{
  public:
    /** Takes the peers, best first or none if the lookup failed, and the cause to go on with. */
    using Found = std::function<void(const std::vector<PeerAddress>&, const Cause&)>;

    virtual ~KeyRouter() = default;

    /**
     * Looks up a key. The callback runs once and later, or never if the peer stops before that.
     * It runs in the middle of the DHT's work, so it must not have the peer join, leave or crash.
     */
    virtual void FindPeers(const KeyRequest& request, Found found) = 0;

    /** @return whether the peer runs, and has joined or knows whom to ask */
    virtual bool IsConnected() const = 0;

    /**
     * @param key of a message that was meant for the first of its responsible peers
     * @param guessed whether the sender made no lookup, but remembered this peer
     * @return whether the message must go elsewhere; nothing if the DHT cannot tell
     */
    virtual std::optional<bool> Disowns(RingKey key, bool guessed) = 0;

    /** What has come of a put or call from another peer. */
    enum class Arrival : uint8_t
    {
        Usual,     ///< nothing else
        NewKey,    ///< this peer, as the first for the key, has begun to keep values under it
        NotAsFirst ///< this peer has taken values, but not as the first for the key
    };

    /** Sees each put and call, for a DHT that gives no notice of its own when keys move. */
    virtual void NotifyArrival(const PeerAddress& /* from */,
                               RingKey /* key */,
                               Arrival /* arrival */)
    {
    }

    /** @return the packets that a lookup sends at its start, so that many lookups can be paced */
    virtual uint32_t GetNFirstRequests() const
    {
        return 1;
    }

    /** Sets the listener, and the peers that keep each key; 0 leaves their number to the DHT. */
    void SetListener(KeyListener* listener, uint32_t copies)
    {
        m_listener = listener;
        m_copies = copies;
    }

    /** @return the peers that keep each key */
    uint32_t GetNCopies() const
    {
        return m_copies > 0 ? m_copies : GetUsualCopies();
    }

  protected:
    /** @return the peers that keep each key, unless the user says otherwise */
    virtual uint32_t GetUsualCopies() const = 0;

    /** @return the listener; null if there is none */
    KeyListener* GetListener() const
    {
        return m_listener;
    }

  private:
    KeyListener* m_listener{nullptr};
    uint32_t m_copies{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_KEY_ROUTER_H
