// SPDX-License-Identifier: GPL-2.0-only

// The half of KademliaProtocol that joins, leaves and keeps the buckets up.

#include "kademlia-protocol.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-record-publisher.h"
#include "ns3/log.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryKademliaUpkeep");

namespace
{

/** Between two pings of a peer outside the buckets, or two lookups after a surprise. */
constexpr uint32_t ROUNDS_APART = 4;

constexpr uint32_t SHUNNED_ROUNDS = 12;
constexpr uint32_t LOST_ROUNDS = 128;

} // namespace

void
KademliaProtocol::NotifyInstalled()
{
    m_membership = Membership::Member;
    if (m_running && GetListener() != nullptr)
    {
        GetListener()->NotifyConnected();
    }
}

void
KademliaProtocol::Join(const PeerAddress& contact)
{
    NS_LOG_FUNCTION(this << contact);
    if (m_membership == Membership::Member)
    {
        throw InputError("the peer has joined already");
    }
    m_membership = Membership::Member;
    // The contact is among the peer's own, with which lookups start while the buckets are empty.
    m_joining = contact != GetPeer().GetAddress();
    if (m_joining)
    {
        RefreshAll();
    }
    NotifyInstalled();
}

void
KademliaProtocol::Leave()
{
    NS_LOG_FUNCTION(this);
    if (m_membership != Membership::Member)
    {
        return;
    }
    m_membership = Membership::Left;
    const RingKey self = GetBuckets().GetSelf();
    const uint32_t copies = GetNCopies();
    for (const KademliaContact& contact : GetBuckets().FindClosest(self, GetBucketSize()))
    {
        HandOver(contact.address, [&](RingKey key) {
            return (self ^ key) < (contact.id ^ key) &&
                   CountCloser(key, contact.id, copies) == copies - 1;
        });
        GetPeer().Send(contact.address, MakeMessage(Kind::Gone), Purpose::Maintenance, {});
    }
}

/** @return how many contacts are closer to a key than an identifier is, but at most so many */
uint32_t
KademliaProtocol::CountCloser(RingKey key, RingKey id, uint32_t most)
{
    const std::vector<KademliaContact> closest = GetBuckets().FindClosest(key, most);
    return std::count_if(closest.begin(), closest.end(), [&](const KademliaContact& contact) {
        return (contact.id ^ key) < (id ^ key);
    });
}

void
KademliaProtocol::HandOver(const PeerAddress& to, const KeyListener::KeyTest& keys)
{
    KademliaHeader message = MakeMessage(Kind::HandOver);
    message.stored = GetListener() != nullptr ? GetListener()->Export(keys, true) : Bytes();
    if (!message.stored.empty())
    {
        GetPeer().Send(to, message, Purpose::Maintenance, {});
    }
}

void
KademliaProtocol::NoteAlive(const KademliaContact& contact, bool joins)
{
    m_lost.erase(std::remove_if(m_lost.begin(),
                                m_lost.end(),
                                [&](const Lost& lost) { return lost.address == contact.address; }),
                 m_lost.end());
    const bool added = GetBuckets().NoteAlive(contact);
    if ((!added && !joins) || m_membership != Membership::Member)
    {
        return;
    }
    NS_LOG_LOGIC(GetPeer().GetAddress() << " meets " << contact.address);
    const RingKey self = GetBuckets().GetSelf();
    m_surprised |= !joins && CountCloser(self, contact.id, GetBucketSize()) < GetBucketSize();
    // Of all that have a key's values, only the closest sends them.
    const uint32_t copies = GetNCopies();
    HandOver(contact.address, [&](RingKey key) {
        const bool nearer = (contact.id ^ key) < (self ^ key);
        return CountCloser(key, self, 2) == (nearer && GetBuckets().Has(contact.id) ? 1 : 0) &&
               CountCloser(key, contact.id, copies) + (nearer ? 0 : 1) < copies;
    });
}

void
KademliaProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    NoteLost(peer);
}

void
KademliaProtocol::NoteLost(const PeerAddress& peer)
{
    NS_LOG_INFO(GetPeer().GetAddress() << " loses " << peer);
    const bool wasContact = GetBuckets().Remove(peer).has_value();
    const auto known = std::find_if(m_lost.begin(), m_lost.end(), [&peer](const Lost& lost) {
        return lost.address == peer;
    });
    if (known != m_lost.end())
    {
        known->rounds = 0;
    }
    else if (GetPeer().DetectsFailures()) // or else no round would end it
    {
        m_lost.push_back({peer, 0, wasContact});
    }
    for (uint32_t token : m_lookups.List([](const Lookup& /* lookup */) { return true; }))
    {
        if (Lookup* lookup = m_lookups.Find(token);
            lookup != nullptr && lookup->state.Note(peer, State::Failed))
        {
            Advance(token, true);
        }
    }
}

/** Others may name a failed peer for minutes, and each lookup would wait for it anew. */
bool
KademliaProtocol::IsShunned(const PeerAddress& peer) const
{
    // Once upkeep has stopped, no round would end it.
    return HasUpkeep() && std::any_of(m_lost.begin(), m_lost.end(), [&peer](const Lost& lost) {
               return lost.address == peer && lost.rounds < SHUNNED_ROUNDS;
           });
}

bool
KademliaProtocol::HasUpkeep() const
{
    return GetPeer().DetectsFailures() && !m_upkeepStopped;
}

void
KademliaProtocol::NotifyUpkeep(bool on)
{
    m_upkeepStopped = !on;
}

void
KademliaProtocol::KeepUp()
{
    if (m_membership != Membership::Member)
    {
        return;
    }
    ++m_rounds;
    PingOldest();
    PingOutsiders();
    RefreshInTurn();
    // A close peer that did not announce itself shows that the network was divided, or has lost
    // messages. More such peers may be missing.
    if (m_rounds % ROUNDS_APART == 0 && std::exchange(m_surprised, false))
    {
        Refresh(RING_BITS);
    }
}

/** The transport reports the contact if it has failed, and the one that waits then takes its place.
 */
void
KademliaProtocol::PingOldest()
{
    const KBuckets& buckets = GetBuckets();
    const std::size_t contacts = GetNNeighbors();
    std::size_t turn = contacts == 0 ? 0 : GetPeer().DrawBelow(contacts);
    for (uint32_t bucket = 0; bucket < buckets.GetNBuckets(); ++bucket)
    {
        if (turn < buckets.GetBucket(bucket).size())
        {
            GetPeer().Send(buckets.GetBucket(bucket).front()->address,
                           MakeMessage(Kind::Ping),
                           Purpose::Maintenance,
                           {});
            return;
        }
        turn -= buckets.GetBucket(bucket).size();
    }
}

/** Lost contacts, and the peers that the user named, lead back into a network that was cut off. */
void
KademliaProtocol::PingOutsiders()
{
    for (Lost& lost : m_lost)
    {
        ++lost.rounds;
        const bool doubled = (lost.rounds & (lost.rounds - 1)) == 0;
        if (lost.wasContact && lost.rounds >= ROUNDS_APART && doubled)
        {
            GetPeer().SendOnce(lost.address, MakeMessage(Kind::Ping));
        }
    }
    auto isForgotten = [](const Lost& lost) {
        return lost.rounds >= (lost.wasContact ? LOST_ROUNDS : SHUNNED_ROUNDS);
    };
    m_lost.erase(std::remove_if(m_lost.begin(), m_lost.end(), isForgotten), m_lost.end());
    const std::vector<PeerAddress> named = GetPeer().GetContacts();
    const bool alone = GetBuckets().FindClosest(0, 1).empty();
    for (std::size_t i = 0; i < named.size(); ++i)
    {
        const bool due =
            m_rounds % ROUNDS_APART == 0 && m_rounds / ROUNDS_APART % named.size() == i;
        if (alone || (due && !GetBuckets().Has(KademliaContact::Of(named[i]).id)))
        {
            GetPeer().SendOnce(named[i], MakeMessage(Kind::Ping));
        }
    }
}

/** @return the buckets before those that a lookup of the peer's own identifier covers whole */
uint32_t
KademliaProtocol::CountBucketsToRefresh()
{
    const KBuckets& buckets = GetBuckets();
    const std::vector<KademliaContact> closest =
        buckets.FindClosest(buckets.GetSelf(), GetBucketSize());
    return closest.size() < GetBucketSize() ? 0 : buckets.GetBucketOf(closest.back().id) + 1;
}

void
KademliaProtocol::RefreshAll()
{
    Refresh(RING_BITS, true);
}

/** Looks up a random key in a bucket, or beyond the last the peer's own identifier. */
void
KademliaProtocol::Refresh(uint32_t bucket, bool andFarther)
{
    const bool own = bucket == RING_BITS;
    RingKey key = GetBuckets().GetSelf();
    if (!own)
    {
        const RingKey random = HashToKey(std::to_string(GetPeer().Draw())) ^ key;
        key ^= (random | RingKey{1} << (RING_BITS - 1)) >> bucket;
    }
    auto goOn = [this, own, bucket, andFarther](const std::vector<PeerAddress>& /* peers */,
                                                const Cause& /* cause */) {
        m_surprised &= !(own && m_joining);
        const uint32_t left = own ? CountBucketsToRefresh() : bucket;
        if (andFarther && left > 0)
        {
            Refresh(left - 1, true);
        }
        else if (andFarther && std::exchange(m_joining, false) && GetListener() != nullptr)
        {
            GetListener()->NotifyConnected(); // again, now that the buckets are filled
        }
    };
    // A lookup of the peer's own identifier counts the peer itself among the closest.
    BeginLookup({key, GetBucketSize() + (own ? 1 : 0), Purpose::Maintenance},
                goOn,
                own && m_joining);
}

/** Spreads the lookups evenly over the interval, from a random phase. */
void
KademliaProtocol::RefreshInTurn()
{
    const uint64_t period = detail::CountRounds(m_bucketRefreshInterval, GetPeer());
    m_refreshRound =
        m_refreshRound >= period ? GetPeer().DrawBelow(period) : (m_refreshRound + 1) % period;
    const uint32_t buckets = CountBucketsToRefresh();
    for (uint32_t turn = 0; turn <= buckets; ++turn)
    {
        if (turn * period / (buckets + 1) == m_refreshRound)
        {
            Refresh(turn < buckets ? turn : RING_BITS);
        }
    }
}

} // namespace ns3::discovery
