// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DHT_ADAPTER_H
#define DISCOVERY_DHT_ADAPTER_H

#include "ns3/ipv4-address.h"
#include "ns3/node.h"

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::discovery
{

class ForeignRouter;

/** A key or a node's identifier: 160 evenly spread bits. A DHT with shorter keys takes the first.
 */
using DhtKey = std::array<uint8_t, 20>;

/**
 * Runs one peer's node of a DHT from outside this module. Derive from LookupAdapter or from
 * StoreAdapter. Each time that a peer joins, it gets a new adapter. All are kept until the
 * simulation ends, so the DHT may call an adapter back at any time, and more than once.
 */
class DhtAdapter
{
  public:
    virtual ~DhtAdapter() = default;

    /**
     * Starts the DHT on a node.
     * @param node may have any sockets but UDP on the peer's own port
     * @param self its address
     * @param contact a member to join through, or `self` to begin a new network
     */
    virtual void Start(Ptr<Node> node, Ipv4Address self, Ipv4Address contact) = 0;

    /**
     * Stops it. When a peer leaves, the DHT may say goodbye here, and its sockets are closed
     * afterwards. When a peer crashes they are closed before.
     */
    virtual void Stop() = 0;

    /** @return an identifier for this node: the one that it would have in the module's own DHTs */
    DhtKey GetId() const
    {
        return m_id;
    }

  private:
    friend class ForeignRouter;
    friend class LookupAdapter;
    friend class StoreAdapter;

    ForeignRouter* m_router{nullptr};
    DhtKey m_id{};
};

/** For a DHT that finds the node responsible for a key. The module stores the records there. */
class LookupAdapter : public DhtAdapter
{
  public:
    /** Looks up a key, and calls Found(), at once or later. A failure needs no call. */
    virtual void Lookup(DhtKey key) = 0;

    /** Hands in the answer, which serves all lookups of the key that wait. */
    void Found(const DhtKey& key, Ipv4Address owner)
    {
        Found(key.data(), owner);
    }

    /** Does so for a DHT that gives back a pointer to all 20 bytes of the key. */
    void Found(const uint8_t* key, Ipv4Address owner);
};

/**
 * For a DHT that keeps one value under each key. Peers could not change such a value at the same
 * time without losing records, so the value is the address of a peer that keeps the key's records.
 */
class StoreAdapter : public DhtAdapter
{
  public:
    /** Stores a value, in place of any earlier one. It needs no answer. */
    virtual void Put(DhtKey key, std::vector<uint8_t> value) = 0;

    /** Fetches a value, and calls Got(), at once or later: also if the key has no value. */
    virtual void Get(DhtKey key) = 0;

    /** Hands in the value, or an empty one if the key has none. */
    void Got(const DhtKey& key, const std::vector<uint8_t>& value)
    {
        Got(key.data(), value.data(), value.size());
    }

    /** Does so for a DHT that gives back a pointer to all 20 bytes of the key. */
    void Got(const uint8_t* key, const uint8_t* value, std::size_t size);
};

/** Makes the adapters of one DHT. */
using DhtAdapterFactory = std::function<std::unique_ptr<DhtAdapter>()>;

} // namespace ns3::discovery

#endif // DISCOVERY_DHT_ADAPTER_H
