// SPDX-License-Identifier: GPL-2.0-only

#include "whole-kademlia.h"

#include "model/data/counter-rng.h"

#include <algorithm>

namespace ns3::discovery
{

WholeKademlia::WholeKademlia(const PeerSet& peers)
{
    m_members.reserve(peers.GetN());
    for (uint32_t position = 0; position < peers.GetN(); ++position)
    {
        const KademliaContact contact = KademliaContact::Of(peers.GetAddress(position));
        m_members.push_back({contact.id, new KBuckets::Shared(contact), position});
    }
    std::sort(m_members.begin(), m_members.end(), [](const Member& a, const Member& b) {
        return a.id < b.id;
    });
}

/** @return the members that agree with the key in the next bit, and the others */
std::pair<WholeKademlia::Range, WholeKademlia::Range>
WholeKademlia::Split(const Range& range, uint32_t bit, RingKey key) const
{
    const RingKey mask = RingKey{1} << (RING_BITS - 1 - bit);
    const std::size_t middle =
        std::partition_point(m_members.begin() + range.begin,
                             m_members.begin() + range.end,
                             [mask](const Member& member) { return (member.id & mask) == 0; }) -
        m_members.begin();
    const Range zeros{range.begin, middle};
    const Range ones{middle, range.end};
    return (key & mask) == 0 ? std::pair(zeros, ones) : std::pair(ones, zeros);
}

void
WholeKademlia::Collect(const Range& range,
                       uint32_t bit,
                       RingKey key,
                       uint32_t count,
                       std::vector<uint32_t>& found) const
{
    if (range.begin == range.end || found.size() == count)
    {
        return;
    }
    if (range.end - range.begin == 1 || bit == RING_BITS)
    {
        found.push_back(m_members[range.begin].position);
        return;
    }
    const auto [near, far] = Split(range, bit, key);
    Collect(near, bit + 1, key, count, found);
    Collect(far, bit + 1, key, count, found);
}

std::vector<uint32_t>
WholeKademlia::FindClosest(RingKey key, uint32_t count) const
{
    std::vector<uint32_t> found;
    Collect({0, m_members.size()}, 0, key, count, found);
    return found;
}

void
WholeKademlia::FillBuckets(const std::vector<KademliaProtocol*>& byPosition) const
{
    std::vector<std::size_t> chosen;
    for (const Member& member : m_members)
    {
        KademliaProtocol* protocol = byPosition[member.position];
        if (!protocol)
        {
            continue;
        }
        KBuckets& buckets = protocol->GetBuckets();
        const CounterRng random(static_cast<uint64_t>(member.id)); // which differs from run to run
        Range rest{0, m_members.size()};
        for (uint32_t bucket = 0; bucket < RING_BITS && rest.end - rest.begin > 1; ++bucket)
        {
            const auto [near, far] = Split(rest, bucket, member.id);
            const std::size_t size = far.end - far.begin;
            // Floyd's way to draw without repeats.
            chosen.clear();
            std::vector<KBuckets::Entry> contacts;
            contacts.reserve(std::min<std::size_t>(size, buckets.GetBucketSize()));
            for (std::size_t last = size - std::min<std::size_t>(size, buckets.GetBucketSize());
                 last < size;
                 ++last)
            {
                const auto drawn = static_cast<std::size_t>(random.Draw(bucket, last) *
                                                            static_cast<double>(last + 1));
                chosen.push_back(std::count(chosen.begin(), chosen.end(), drawn) > 0 ? last
                                                                                     : drawn);
                contacts.push_back(m_members[far.begin + chosen.back()].contact);
            }
            buckets.Preset(bucket, std::move(contacts));
            rest = near;
        }
    }
    for (KademliaProtocol* protocol : byPosition)
    {
        if (protocol)
        {
            protocol->NotifyInstalled();
        }
    }
}

} // namespace ns3::discovery
