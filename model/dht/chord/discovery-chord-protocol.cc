// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-chord-protocol.h"

#include "model/applied-attribute.h"

#include "ns3/boolean.h"
#include "ns3/discovery-codec.h"
#include "ns3/discovery-hot-memory.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryChordProtocol");
NS_OBJECT_ENSURE_REGISTERED(ChordProtocol);

TypeId
ChordProtocol::GetTypeId()
{
    using Self = ChordProtocol;
    static TypeId tid =
        TypeId("ns3::discovery::ChordProtocol")
            .SetParent<DiscoveryProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<ChordProtocol>()
            .AddAttribute(
                "VirtualNodes",
                "The nodes that each peer has on the ring when it joins.",
                UintegerValue(1),
                MakeApplyingAccessor<UintegerValue>(&Self::m_virtualNodes, &Self::RequireOffRing),
                MakeUintegerChecker<uint32_t>(1, 256))
            .AddAttribute(
                "Successors",
                "The length of each node's successor list.",
                UintegerValue(8),
                MakeApplyingAccessor<UintegerValue>(&Self::m_successors, &Self::ApplySuccessors),
                MakeUintegerChecker<uint32_t>(1, 256))
            .AddAttribute("RouteBySuccessors",
                          "Whether routing uses the whole successor list, or the fingers alone.",
                          BooleanValue(true),
                          MakeApplyingAccessor<BooleanValue>(&Self::m_routeBySuccessors,
                                                             &Self::ApplyRingOptions),
                          MakeBooleanChecker())
            .AddAttribute(
                "ProximityFingers",
                "Whether a node routes by the nearest, in round trip, of each finger and its "
                "successors.",
                BooleanValue(false),
                MakeApplyingAccessor<BooleanValue>(&Self::m_proximityFingers,
                                                   &Self::ApplyProximityFingers),
                MakeBooleanChecker())
            .AddAttribute(
                "Fingers",
                "With proximity, a node routes by the nearest of each finger and its successors.",
                ChoiceValue(0),
                MakeTwoWayAccessor(
                    MakeApplyingAccessor<BooleanValue>(&Self::m_proximityFingers,
                                                       &Self::ApplyProximityFingers)),
                MakeTwoWayChecker("exact", "proximity"))
            .AddAttribute(
                "HopLimit",
                "Hops towards one key after which a lookup, query or update is dropped.",
                UintegerValue(255),
                MakeApplyingAccessor<UintegerValue>(&Self::m_hopLimit, &Self::ApplyRingOptions),
                MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("KeyLookupTimeout",
                          "How long the lookup of a key waits for an answer.",
                          TimeValue(Seconds(60)),
                          MakeTimeAccessor(&Self::m_keyLookupTimeout),
                          MakeTimeChecker(MilliSeconds(1), Days(1)));
    return tid;
}

ChordProtocol::ChordProtocol() = default;

ChordProtocol::~ChordProtocol() = default;

void
ChordProtocol::DoDispose()
{
    m_running = false;

    m_keyLookups.clear();
    m_keyLookupAlarm.Cancel();
    DiscoveryProtocol::DoDispose();
}

ChordRing&
ChordProtocol::GetRing()
{
    if (!m_ring)
    {
        ChordListener& listener = *this;
        m_ring.emplace(listener,
                       GetPeer().GetAddress(),
                       ChordRing::Options{m_successors, m_hopLimit, m_routeBySuccessors});
    }
    return *m_ring;
}

void
ChordProtocol::RequireOffRing()
{
    if (m_ring && m_ring->CanRoute())
    {
        throw InputError("this is fixed once the peer is on a ring, or has a contact on one");
    }
}

void
ChordProtocol::CheckSuccessors()
{
}

void
ChordProtocol::ApplySuccessors()
{
    RequireOffRing();
    CheckSuccessors();
    ApplyRingOptions();
}

void
ChordProtocol::ApplyRingOptions()
{
    if (m_ring)
    {
        m_ring->SetOptions({m_successors, m_hopLimit, m_routeBySuccessors});
    }
}

void
ChordProtocol::ApplyProximityFingers()
{
    if (!m_proximityFingers && CanSend())
    {
        throw InputError("a running peer keeps the proximity fingers that it has found");
    }
    ScoutFingers();
}

std::vector<RingKey>
ChordProtocol::GetInitialIds() const
{
    std::vector<RingKey> ids;
    while (ids.size() < m_virtualNodes)
    {
        ids.push_back(ChordNode::MakeId(GetPeer().GetAddress(), ids.size()));
    }
    return ids;
}

bool
ChordProtocol::CanSend() const
{
    return m_running && m_ring && m_ring->CanRoute();
}

void
ChordProtocol::NotifyConnected()
{
}

void
ChordProtocol::ScoutFingers()
{
    if (m_proximityFingers && CanSend())
    {
        GetRing().Scout(std::nullopt);
    }
}

void
ChordProtocol::Start()
{
    m_running = true;
    ScoutFingers();

    NotifyConnected();
}

void
ChordProtocol::Stop()
{
    m_running = false;

    while (!m_keyLookups.empty())
    {
        FinishKeyLookup(m_keyLookups.begin()->first, std::nullopt, 0);
    }
}

void
ChordProtocol::Join(const PeerAddress& contact)
{
    NS_LOG_FUNCTION(this << contact);
    ChordRing& ring = GetRing();
    if (ring.OwnsKeys() || !ring.IsSettled())
    {
        throw InputError("the peer is in a ring, or has not finished leaving one");
    }
    m_roundsWithoutNode = 0;
    if (contact != GetPeer().GetAddress())
    {
        ring.SetContact(contact);
        AddInitialNodes();
    }
    else
    {
        for (RingKey id : GetInitialIds())
        {
            if (!ring.OwnsKeys())
            {
                ring.AddOwner(id);
            }
            else
            {
                ring.AddNode(id);
            }
        }
    }
    NotifyConnected();
}

void
ChordProtocol::AddInitialNodes()
{
    for (RingKey id : GetInitialIds())
    {
        GetRing().AddNode(id);
    }
}

void
ChordProtocol::Leave()
{
    NS_LOG_FUNCTION(this);
    m_roundsWithoutNode.reset();
    GetRing().RemoveAllNodes();
}

void
ChordProtocol::KeepUp()
{
    ++m_rounds;
    m_contactsTried = 0;
    ChordRing& ring = GetRing();
    if (!ring.OwnsKeys() && !ring.IsSettled())
    {
        if (const auto contacts = GetPeer().GetContacts(); !contacts.empty())
        {
            ring.SetContact(contacts[GetPeer().DrawBelow(contacts.size())]);
        }
    }
    if (m_roundsWithoutNode && (ring.OwnsKeys() || !ring.IsSettled()))
    {
        m_roundsWithoutNode = 0;
    }
    else if (m_roundsWithoutNode && ++*m_roundsWithoutNode > 2)
    {
        NS_LOG_INFO(GetPeer().GetAddress()
                    << " still has no node, and joins at its own identifiers");
        ChordProtocol::AddInitialNodes(); // a subclass's own way of joining got no answer
    }
    ring.Stabilize();
    constexpr uint32_t ROUNDS_PER_PROXIMITY_PROBE = 4; // a probe costs more than a round
    if (m_proximityFingers && m_rounds % ROUNDS_PER_PROXIMITY_PROBE == 0)
    {
        ring.Scout(m_rounds / ROUNDS_PER_PROXIMITY_PROBE);
    }
    Probe();
}

/** Asks a contact whether it is in the same ring. The smaller the ring, the more often. */
void
ChordProtocol::Probe()
{
    constexpr uint32_t ROUNDS_APART = 4;
    const std::vector<const ChordTable*> nodes = GetRing().GetNodes();
    const std::vector<PeerAddress> contacts = GetPeer().GetContacts();
    if (nodes.empty() || contacts.empty())
    {
        return;
    }
    const ChordTable& node = *nodes[GetPeer().DrawBelow(nodes.size())];
    const uint32_t apart = node.GetSuccessors().size() < m_successors ? 1 : ROUNDS_APART;
    for (std::size_t i = 0; i < contacts.size(); ++i)
    {
        if (node.GetSuccessors().empty() ||
            (m_rounds % apart == 0 && m_rounds / apart % contacts.size() == i))
        {
            GetPeer().SendOnce(contacts[i], ChordRing::MakeProbe(node.GetSelf()));
        }
    }
}

void
ChordProtocol::FindOwner(RingKey key, KeyLookupCallback callback)
{
    if (!CanSend())
    {
        throw InputError("a key lookup needs a running peer that has joined a ring");
    }
    const uint32_t token = GetPeer().TakeToken();
    m_keyLookups[token] = {key, Simulator::Now(), std::move(callback)};
    m_keyLookupAlarm.Set<&ChordProtocol::ExpireKeyLookups>(m_keyLookups.begin()->second.issued +
                                                               m_keyLookupTimeout,
                                                           this);
    m_ring->Find(key, token, {});
}

void
ChordProtocol::NotifyFound(uint32_t token, const ChordNode& owner, uint32_t hops)
{
    FinishKeyLookup(token, owner, hops);
}

void
ChordProtocol::FinishKeyLookup(uint32_t token, const std::optional<ChordNode>& owner, uint32_t hops)
{
    const auto lookup = m_keyLookups.extract(token);
    if (lookup && !lookup.mapped().callback.IsNull())
    {
        const auto& [key, issued, callback] = lookup.mapped();
        callback({key, owner, hops, Simulator::Now() - issued});
    }
}

void
ChordProtocol::ExpireKeyLookups()
{
    while (!m_keyLookups.empty())
    {
        const Time deadline = m_keyLookups.begin()->second.issued + m_keyLookupTimeout;
        if (deadline > Simulator::Now())
        {
            m_keyLookupAlarm.Set<&ChordProtocol::ExpireKeyLookups>(deadline, this);
            return;
        }
        NS_LOG_WARN("the lookup of " << KeyToString(m_keyLookups.begin()->second.key)
                                     << " times out");
        FinishKeyLookup(m_keyLookups.begin()->first, std::nullopt, 0);
    }
}

void
ChordProtocol::Post(const PeerAddress& to,
                    const WireHeader& message,
                    Purpose purpose,
                    const Cause& cause)
{
    GetPeer().Send(to, message, purpose, cause);
}

void
ChordProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() != SearchReplyHeader::TYPE)
    {
        GetRing().Receive(from, message, cause);
        return;
    }
    SearchReplyHeader reply;
    reply.DecodeWhole(message);
    std::vector<Match> matches = reply.matches.Unpack(*GetPeer().GetSchema());
    if (const auto query = m_queries.find(reply.id); query != m_queries.end())
    {
        const bool whole = query->second.Add(reply.credit);
        Collect(reply.id, std::move(matches), whole, cause);
    }
}

void
ChordProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    NS_LOG_INFO(GetPeer().GetAddress() << " stops routing through " << peer);
    ChordRing& ring = GetRing();
    const bool hadContact = ring.GetContact().has_value();
    ring.ForgetPeer(peer);
    if (!DetectsFailures())
    {
        return;
    }
    const std::vector<PeerAddress> contacts = GetPeer().GetContacts();
    if (hadContact && !ring.GetContact() && m_contactsTried < contacts.size())
    {
        ring.SetContact(contacts[(m_rounds + ++m_contactsTried) % contacts.size()]);
    }
    if (const auto nodes = ring.GetNodes();
        !nodes.empty() && nodes.front()->GetSuccessors().size() < m_successors)
    {
        GetPeer().Remember(peer); // it may only be cut off
    }
}

bool
ChordProtocol::HandleUndelivered(UndeliveredMessage& message, bool restarted)
{
    // Slots tell a new incarnation what was meant for an old one.
    if (!restarted && DetectsFailures())
    {
        GetRing().Reroute(ByteReader(message.bytes), message.cause);
    }
    return restarted;
}

std::size_t
ChordProtocol::GetNPending() const
{
    return m_queries.size() + m_keyLookups.size() + (m_ring ? m_ring->GetNPending() : 0);
}

std::vector<PeerAddress>
ChordProtocol::GetNeighbors() const
{
    std::vector<PeerAddress> peers;
    for (const ChordTable* node : m_ring ? m_ring->GetNodes() : std::vector<const ChordTable*>())
    {
        peers.push_back(node->GetPredecessor().address);
        for (const auto* list : {&node->GetSuccessors(), &node->GetFingers()})
        {
            for (const ChordNode& other : *list)
            {
                peers.push_back(other.address);
                peers.push_back(node->GetShortcut(other).address);
            }
        }
        peers.erase(std::remove(peers.begin(), peers.end(), node->GetSelf().address), peers.end());
    }
    std::sort(peers.begin(), peers.end());
    peers.erase(std::unique(peers.begin(), peers.end()), peers.end());
    return peers;
}

void
ChordProtocol::PrefetchState(uint32_t depth) const
{
    if (m_ring)
    {
        m_ring->Prefetch(depth);
    }
    if (depth == 0)
    {
        detail::PrefetchFirst(m_queries);
    }
}

Bytes
ChordProtocol::Export(const KeyArc& /* arc */)
{
    return {};
}

void
ChordProtocol::Import(ByteReader stored)
{
    ByteReader::Require(stored.GetRemaining() == 0, "plain Chord stores nothing");
}

void
ChordProtocol::NotifyJoined(uint32_t /* slot */, bool /* accepted */)
{
}

void
ChordProtocol::NotifyInherited(const KeyArc& /* arc */)
{
}

void
ChordProtocol::Scatter(ByteReader /* stored */)
{
}

void
ChordProtocol::NotifyContacted(const PeerAddress& peer)
{
    GetPeer().Remember(peer);
}

bool
ChordProtocol::DetectsFailures() const
{
    return GetPeer().DetectsFailures();
}

bool
ChordProtocol::HasJustReturned() const
{
    constexpr uint32_t ROUNDS = 4; // well beyond the time for which a sender keeps trying
    return GetPeer().GetIncarnation() > 0 && m_rounds < ROUNDS;
}

uint32_t
ChordProtocol::TakeSlot()
{
    return GetPeer().TakeToken();
}

} // namespace ns3::discovery
