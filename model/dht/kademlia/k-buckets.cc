// SPDX-License-Identifier: GPL-2.0-only

#include "k-buckets.h"

#include "ns3/assert.h"
#include "ns3/discovery-chord-table.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

KademliaContact
KademliaContact::Of(const PeerAddress& address)
{
    return {ChordNode::MakeId(address, 0), address};
}

KBuckets::KBuckets(RingKey self, uint32_t size)
    : m_self(self),
      m_size(size)
{
}

uint32_t
KBuckets::GetBucketOf(RingKey id) const
{
    const RingKey distance = id ^ m_self;
    const auto high = static_cast<uint64_t>(distance >> 64);
    const auto low = static_cast<uint64_t>(distance);
    return high != 0 ? __builtin_clzll(high) : low != 0 ? 64 + __builtin_clzll(low) : RING_BITS;
}

KBuckets::Bucket&
KBuckets::Reach(uint32_t bucket)
{
    NS_ASSERT(bucket < RING_BITS);
    m_buckets.resize(std::max<std::size_t>(m_buckets.size(), bucket + 1));
    return m_buckets[bucket];
}

bool
KBuckets::NoteAlive(const KademliaContact& contact)
{
    if (contact.id == m_self)
    {
        return false;
    }
    auto& [contacts, waiting] = Reach(GetBucketOf(contact.id));
    const auto known = std::find_if(contacts.begin(), contacts.end(), [&](const Entry& entry) {
        return entry->id == contact.id;
    });
    if (known != contacts.end())
    {
        std::rotate(known, known + 1, contacts.end());
        return false;
    }
    if (contacts.size() < m_size)
    {
        contacts.emplace_back(new Shared(contact));
        return true;
    }
    if (!waiting || waiting->id != contact.id)
    {
        waiting = new Shared(contact);
    }
    return false;
}

std::optional<KademliaContact>
KBuckets::Remove(const PeerAddress& address)
{
    for (auto& [contacts, waiting] : m_buckets)
    {
        if (waiting && waiting->address == address)
        {
            waiting.reset();
        }
        const auto known = std::find_if(contacts.begin(), contacts.end(), [&](const Entry& entry) {
            return entry->address == address;
        });
        if (known != contacts.end())
        {
            const KademliaContact removed{(*known)->id, address};
            contacts.erase(known);
            if (waiting)
            {
                contacts.push_back(std::exchange(waiting, nullptr));
            }
            return removed;
        }
    }
    return std::nullopt;
}

std::vector<KademliaContact>
KBuckets::FindClosest(RingKey key, std::size_t count) const
{
    std::vector<KademliaContact> found;
    found.reserve(count + m_size);
    auto take = [&](uint32_t bucket) {
        if (found.size() >= count)
        {
            return;
        }
        const auto taken = static_cast<std::ptrdiff_t>(found.size());
        for (const Entry& entry : m_buckets[bucket].contacts)
        {
            found.push_back({entry->id, entry->address});
        }
        std::sort(found.begin() + taken, found.end(), [key](const auto& a, const auto& b) {
            return (a.id ^ key) < (b.id ^ key);
        });
    };
    // Where the key differs from the peer, that bucket is closer than all later ones. Where it
    // does not, the bucket is farther than all later ones.
    auto differs = [this, key](uint32_t bit) { return ((key ^ m_self) << bit) > LAST_KEY / 2; };
    for (uint32_t bucket = 0; bucket < m_buckets.size(); ++bucket)
    {
        if (differs(bucket))
        {
            take(bucket);
        }
    }
    for (uint32_t bucket = m_buckets.size(); bucket-- > 0;)
    {
        if (!differs(bucket))
        {
            take(bucket);
        }
    }
    found.resize(std::min(found.size(), count));
    return found;
}

bool
KBuckets::Has(RingKey id) const
{
    const uint32_t bucket = GetBucketOf(id);
    return bucket < m_buckets.size() &&
           std::any_of(GetBucket(bucket).begin(),
                       GetBucket(bucket).end(),
                       [id](const Entry& entry) { return entry->id == id; });
}

void
KBuckets::Preset(uint32_t bucket, std::vector<Entry> contacts)
{
    NS_ASSERT(contacts.size() <= m_size);
    Reach(bucket).contacts = std::move(contacts);
}

} // namespace ns3::discovery
