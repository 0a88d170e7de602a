// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_K_BUCKETS_H
#define DISCOVERY_K_BUCKETS_H

#include "ns3/discovery-peer-address.h"
#include "ns3/discovery-ring-key.h"

#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>
#include <optional>

namespace ns3::discovery
{

/** A peer as Kademlia knows it. The distance between two identifiers is their exclusive or. */
struct KademliaContact
{
    /** @return the contact of a peer, whose identifier is the one that it has on a Chord ring */
    static KademliaContact Of(const PeerAddress& address);

    RingKey id{0};       ///< its place among the keys
    PeerAddress address; ///< where it is reached
};

/**
 * Kademlia's routing table. Bucket i has up to k contacts that share exactly i leading bits with
 * the peer, the one that was heard from longest ago first. It does no I/O.
 */
class KBuckets
{
  public:
    /** A contact that many tables can share, as it would take most of their memory. */
    struct Shared : boost::intrusive_ref_counter<Shared, boost::thread_unsafe_counter>
    {
        /** Holds the contact. */
        explicit Shared(const KademliaContact& contact)
            : address(contact.address),
              id(contact.id)
        {
        }

        PeerAddress address; ///< as in the contact
        RingKey id;          ///< as in the contact
    };

    /** A place in a bucket. */
    using Entry = boost::intrusive_ptr<const Shared>;

    /** Starts without contacts. */
    KBuckets(RingKey self, uint32_t size);

    /** @return the bucket of another identifier */
    uint32_t GetBucketOf(RingKey id) const;

    /**
     * Notes that a peer has been heard from. A full bucket keeps its old contacts, which are the
     * likelier to stay, and the new one only waits for one of them to fail.
     * @return whether the peer has become a contact
     */
    bool NoteAlive(const KademliaContact& contact);

    /** Drops a peer, and gives its place to the one that waits. @return it, if it was a contact */
    std::optional<KademliaContact> Remove(const PeerAddress& address);

    /** @return so many contacts, or all, that are closest to a key; the closest first */
    std::vector<KademliaContact> FindClosest(RingKey key, std::size_t count) const;

    /** @return whether the peer with this identifier is a contact */
    bool Has(RingKey id) const;

    /** @return the buckets up to the last that has had a contact */
    uint32_t GetNBuckets() const
    {
        return m_buckets.size();
    }

    /** @return the contacts of one of those */
    const std::vector<Entry>& GetBucket(uint32_t bucket) const
    {
        return m_buckets[bucket].contacts;
    }

    /** For a helper: gives a bucket its contacts. */
    void Preset(uint32_t bucket, std::vector<Entry> contacts);

    /** @return the peer's own identifier */
    RingKey GetSelf() const
    {
        return m_self;
    }

    /** @return k */
    uint32_t GetBucketSize() const
    {
        return m_size;
    }

  private:
    struct Bucket
    {
        std::vector<Entry> contacts;
        Entry waiting;
    };

    Bucket& Reach(uint32_t bucket);

    RingKey m_self;
    uint32_t m_size;
    std::vector<Bucket> m_buckets;
};

} // namespace ns3::discovery

#endif // DISCOVERY_K_BUCKETS_H
