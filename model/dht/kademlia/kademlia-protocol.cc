// SPDX-License-Identifier: GPL-2.0-only

#include "kademlia-protocol.h"

#include "model/applied-attribute.h"

#include "ns3/log.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryKademliaProtocol");
NS_OBJECT_ENSURE_REGISTERED(KademliaProtocol);

namespace
{

constexpr int LIBP2P = 0;
constexpr int DISCV5 = 1;

/** A peer that has not answered for so long counts as failed, whatever the transport says. */
constexpr double PATIENCE_SECONDS = 60;

} // namespace

TypeId
KademliaProtocol::GetTypeId()
{
    using Self = KademliaProtocol;
    static TypeId tid =
        TypeId("ns3::discovery::KademliaProtocol")
            .SetParent<DiscoveryProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<KademliaProtocol>()
            .AddAttribute(
                "Preset",
                "Kademlia's parameters. libp2p has buckets of 20, 10 requests at once and a "
                "timeout of 10 s; discv5 has 16, 3 and 0.5 s, and datagrams of 1,280 bytes.",
                ChoiceValue(LIBP2P),
                MakeApplyingAccessor<ChoiceValue>(&Self::m_preset, &Self::RequireNoBuckets),
                MakeEnumChecker(LIBP2P, "libp2p", DISCV5, "discv5"))
            .AddAttribute("BucketSize",
                          "Kademlia's k: the contacts in a bucket and in an answer. With 0, the "
                          "preset's.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::SetBucketSize, &Self::GetBucketSize),
                          MakeUintegerChecker<uint32_t>(0, 256))
            .AddAttribute("Parallelism",
                          "Kademlia's alpha: the requests of a lookup that are under way at once. "
                          "With 0, the preset's.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::SetParallelism, &Self::GetParallelism),
                          MakeUintegerChecker<uint32_t>(0, 256))
            .AddAttribute("RequestTimeout",
                          "The time after which a Kademlia lookup asks another peer in place of "
                          "one that has not answered. With 0, the preset's.",
                          TimeValue(Time()),
                          MakeTimeAccessor(&Self::SetRequestTimeout, &Self::GetRequestTimeout),
                          MakeTimeChecker(Time(), Hours(1)))
            .AddAttribute("BucketRefreshInterval",
                          "While upkeep is on, a Kademlia peer looks up a key in each of its "
                          "buckets so often.",
                          TimeValue(Minutes(10)),
                          MakeTimeAccessor(&Self::m_bucketRefreshInterval),
                          MakeTimeChecker(Seconds(1), Days(1)));
    return tid;
}

KademliaProtocol::KademliaProtocol()
    : m_lookups([this](uint32_t token) { HandleTimeout(token); })
{
}

void
KademliaProtocol::DoDispose()
{
    KademliaProtocol::Stop();
    DiscoveryProtocol::DoDispose();
}

KademliaProtocol::Parameters
KademliaProtocol::GetParameters() const
{
    return {GetBucketSize(), GetParallelism(), GetRequestTimeout(), m_preset == DISCV5 ? 1280U : 0};
}

bool
KademliaProtocol::SetBucketSize(uint32_t size)
{
    if (m_buckets && size != m_bucketSize && size != m_buckets->GetBucketSize())
    {
        return RefuseAttribute("this is fixed once the peer has buckets");
    }
    m_bucketSize = size;
    return true;
}

uint32_t
KademliaProtocol::GetBucketSize() const
{
    return m_bucketSize > 0 ? m_bucketSize : m_preset == DISCV5 ? 16 : 20;
}

void
KademliaProtocol::SetParallelism(uint32_t parallelism)
{
    m_parallelism = parallelism;
}

uint32_t
KademliaProtocol::GetParallelism() const
{
    return m_parallelism > 0 ? m_parallelism : m_preset == DISCV5 ? 3 : 10;
}

void
KademliaProtocol::SetRequestTimeout(const Time& timeout)
{
    m_requestTimeout = timeout;
}

Time
KademliaProtocol::GetRequestTimeout() const
{
    return !m_requestTimeout.IsZero() ? m_requestTimeout
                                      : MilliSeconds(m_preset == DISCV5 ? 500 : 10'000);
}

void
KademliaProtocol::RequireNoBuckets()
{
    if (m_buckets)
    {
        throw InputError("this is fixed once the peer has buckets");
    }
}

KBuckets&
KademliaProtocol::GetBuckets()
{
    if (!m_buckets)
    {
        m_buckets.emplace(KademliaContact::Of(GetPeer().GetAddress()).id, GetBucketSize());
    }
    return *m_buckets;
}

uint32_t
KademliaProtocol::GetUsualCopies() const
{
    return GetBucketSize();
}

uint32_t
KademliaProtocol::GetNFirstRequests() const
{
    return GetParallelism();
}

bool
KademliaProtocol::IsConnected() const
{
    return m_running && m_membership != Membership::None;
}

std::optional<bool>
KademliaProtocol::Disowns(RingKey key, bool guessed)
{
    // A lookup knows better than this peer whether a closer one is still alive.
    return m_membership == Membership::Left ||
           (guessed && CountCloser(key, GetBuckets().GetSelf(), 1) > 0);
}

void
KademliaProtocol::Start()
{
    m_running = true;
    if (IsConnected() && GetListener() != nullptr)
    {
        GetListener()->NotifyConnected();
    }
}

void
KademliaProtocol::Stop()
{
    m_running = false;
    m_lookups.Clear();
}

void
KademliaProtocol::StartQuery(const OperationId& id,
                             const Query& /* query */,
                             const Time& /* deadline */,
                             const Cause& /* cause */)
{
    GetPeer().FinishQuery(id, QueryStatus::Unreachable);
}

KademliaHeader
KademliaProtocol::MakeMessage(Kind kind)
{
    KademliaHeader message;
    message.kind = kind;
    message.sender = m_membership == Membership::Member ? GetBuckets().GetSelf() : 0;
    return message;
}

void
KademliaProtocol::FindPeers(const KeyRequest& request, Found found)
{
    BeginLookup(request, std::move(found), false);
}

void
KademliaProtocol::BeginLookup(const KeyRequest& request, Found found, bool joins)
{
    KademliaLookup state(request.key, std::max(request.count, 1U), GetParallelism());
    if (IsConnected())
    {
        state.Add({GetBuckets().GetSelf(), GetPeer().GetAddress()},
                  m_membership == Membership::Left ? State::Failed : State::Answered);
        const std::vector<KademliaContact> known =
            GetBuckets().FindClosest(request.key, std::max(GetBucketSize(), request.count));
        for (const KademliaContact& contact : known)
        {
            state.Add(contact);
        }
        for (const PeerAddress& peer :
             known.empty() && m_joining ? GetPeer().GetContacts() : std::vector<PeerAddress>())
        {
            state.Add(KademliaContact::Of(peer), IsShunned(peer) ? State::Failed : State::New);
        }
    }
    const uint32_t token = GetPeer().TakeToken();
    NS_LOG_LOGIC(GetPeer().GetAddress() << " looks up " << KeyToString(request.key));
    m_lookups.Open(token, {std::move(state), request, std::move(found), joins});
    Advance(token, false);
}

/** Ends a lookup, or asks the next peers and sets its timeout. */
void
KademliaProtocol::Advance(uint32_t token, bool mayEnd)
{
    Lookup& lookup = *m_lookups.Find(token);
    KademliaLookup& state = lookup.state;
    // Without upkeep no peer is expected to fail, and nothing would mend what a slow one misses.
    if (state.IsDone(!HasUpkeep(), GetNCopies()))
    {
        if (!mayEnd)
        {
            m_lookups.SetTimeout(token, Time());
            return;
        }
        const Lookup ended = *m_lookups.Take(token);
        ended.found(ended.state.HasFailed() ? std::vector<PeerAddress>()
                                            : ended.state.GetResult(ended.request.count),
                    ended.request.cause);
        return;
    }
    KademliaHeader find = MakeMessage(lookup.joins ? Kind::Join : Kind::Find);
    find.purpose = lookup.request.purpose;
    find.token = token;
    find.key = state.GetKey();
    const Time now = Simulator::Now();
    while (const std::optional<PeerAddress> peer = state.TakeNext(now))
    {
        GetPeer().Send(*peer, find, find.purpose, lookup.request.cause);
    }
    const std::optional<Time> asked = state.FindEarliest(State::Asked);
    const Time deadline =
        asked ? *asked + GetRequestTimeout()
              : state.FindEarliest(State::Slow).value_or(now) + Seconds(PATIENCE_SECONDS);
    m_lookups.SetTimeout(token, Max(deadline - now, Time()));
}

void
KademliaProtocol::HandleTimeout(uint32_t token)
{
    KademliaLookup& state = m_lookups.Find(token)->state;
    state.Expire(State::Asked, Simulator::Now() - GetRequestTimeout(), State::Slow);
    state.Expire(State::Slow, Simulator::Now() - Seconds(PATIENCE_SECONDS), State::Failed);
    Advance(token, true);
}

void
KademliaProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    KademliaHeader header;
    header.DecodeWhole(message);
    if (header.kind == Kind::HandOver && GetListener() != nullptr)
    {
        GetListener()->Import(ByteReader(header.stored));
    }
    if (header.kind == Kind::Gone)
    {
        NoteLost(from);
        return;
    }
    const bool asks =
        header.kind == Kind::Find || header.kind == Kind::Join || header.kind == Kind::Ping;
    if (asks && m_membership != Membership::Member)
    {
        GetPeer().Send(from, MakeMessage(Kind::Gone), GetPurposeOfAnswer(header.purpose), cause);
        return;
    }
    // A peer that has left still makes lookups, and must not become a contact again by them.
    if (header.sender != 0)
    {
        NoteAlive({header.sender, from}, header.kind == Kind::Join);
    }
    if (header.kind == Kind::Ping)
    {
        GetPeer().SendOnce(from, MakeMessage(Kind::Pong));
    }
    else if (asks)
    {
        HandleFind(from, header, cause);
    }
    else if (header.kind == Kind::Contacts)
    {
        HandleContacts(from, header, cause);
    }
}

void
KademliaProtocol::HandleFind(const PeerAddress& from,
                             const KademliaHeader& message,
                             const Cause& cause)
{
    KademliaHeader answer = MakeMessage(Kind::Contacts);
    answer.token = message.token;
    std::vector<KademliaContact>& contacts = answer.contacts;
    contacts = GetBuckets().FindClosest(message.key, GetBucketSize() + 1);
    contacts.erase(std::remove_if(contacts.begin(),
                                  contacts.end(),
                                  [&from](const auto& contact) { return contact.address == from; }),
                   contacts.end());
    contacts.resize(std::min<std::size_t>(contacts.size(), GetBucketSize()));
    GetPeer().Send(from, answer, GetPurposeOfAnswer(message.purpose), cause);
}

void
KademliaProtocol::HandleContacts(const PeerAddress& from,
                                 const KademliaHeader& message,
                                 const Cause& cause)
{
    Lookup* lookup = m_lookups.Find(message.token);
    if (!lookup || !lookup->state.Note(from, State::Answered))
    {
        return;
    }
    for (const KademliaContact& contact : message.contacts)
    {
        lookup->state.Add(contact, IsShunned(contact.address) ? State::Failed : State::New);
    }
    lookup->request.cause = cause;
    Advance(message.token, true);
}

std::size_t
KademliaProtocol::GetNPending() const
{
    return m_lookups.GetN();
}

std::vector<PeerAddress>
KademliaProtocol::GetNeighbors() const
{
    std::vector<PeerAddress> peers;
    for (uint32_t bucket = 0; m_buckets && bucket < m_buckets->GetNBuckets(); ++bucket)
    {
        for (const KBuckets::Entry& entry : m_buckets->GetBucket(bucket))
        {
            peers.push_back(entry->address);
        }
    }
    return peers;
}

} // namespace ns3::discovery
