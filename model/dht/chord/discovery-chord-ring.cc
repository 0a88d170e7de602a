// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-chord-ring.h"

#include "ns3/assert.h"
#include "ns3/discovery-hot-memory.h"
#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryChordRing");

namespace
{

/** A join or hand-over may have to walk back past all nodes that joined at the same moment. */
constexpr uint32_t MEMBERSHIP_HOP_LIMIT = 1 << 16;

} // namespace

ChordRing::ChordRing(ChordListener& listener, const PeerAddress& self, const Options& options)
    : m_listener(listener),
      m_self(self),
      m_options(options)
{
}

void
ChordRing::SetContact(const PeerAddress& contact)
{
    m_contact = contact;
}

bool
ChordRing::CanRoute() const
{
    return m_contact || !m_nodes.empty();
}

std::vector<const ChordTable*>
ChordRing::GetNodes() const
{
    std::vector<const ChordTable*> tables;
    for (const auto& [slot, node] : m_nodes)
    {
        if (node.state == State::Owning)
        {
            tables.push_back(&node.table);
        }
    }
    return tables;
}

const ChordTable*
ChordRing::FindNode(uint32_t slot) const
{
    const auto found = m_nodes.find(slot);
    return found != m_nodes.end() && found->second.state == State::Owning ? &found->second.table
                                                                          : nullptr;
}

bool
ChordRing::IsSettled() const
{
    return std::all_of(m_nodes.begin(), m_nodes.end(), [](const auto& entry) {
        return entry.second.state == State::Owning;
    });
}

bool
ChordRing::OwnsKeys() const
{
    return std::any_of(m_nodes.begin(), m_nodes.end(), [](const auto& entry) {
        return entry.second.state == State::Owning;
    });
}

void
ChordRing::Prefetch(uint32_t depth) const
{
    if (m_nodes.empty())
    {
        return;
    }
    const auto& entry = *m_nodes.begin();
    if (depth == 0)
    {
        detail::PrefetchFirst(m_nodes);
        return;
    }
    for (const auto* nodes :
         {&entry.second.table.GetSuccessors(), &entry.second.table.GetFingers()})
    {
        constexpr std::size_t MOST = 10; // routing looks at the far ones first
        const std::size_t count = std::min(nodes->size(), MOST);
        detail::Prefetch(nodes->data() + nodes->size() - count, count * sizeof(ChordNode));
    }
}

ChordRing::Node*
ChordRing::FindInState(uint32_t slot, State state)
{
    const auto found = m_nodes.find(slot);
    return found != m_nodes.end() && found->second.state == state ? &found->second : nullptr;
}

ChordRing::Node*
ChordRing::FindHolder(RingKey key, State state)
{
    for (auto& [slot, node] : m_nodes)
    {
        if (node.state == state && node.table.GetArc().Contains(key))
        {
            return &node;
        }
    }
    return nullptr;
}

void
ChordRing::Route(RingKey key,
                 const WireHeader& message,
                 Purpose purpose,
                 const Cause& cause,
                 const std::optional<ChordNode>& presumedOwner)
{
    ChordRouteHeader header;
    header.purpose = purpose;
    header.key = key;
    detail::SpareBuffers::Reserve(header.payload, 128);
    ByteWriter writer(header.payload);
    message.Encode(writer);
    if (FindHolder(key, State::Owning))
    {
        m_listener.Post(m_self, header, purpose, cause);
    }
    else if (presumedOwner)
    {
        Forward(header, {*presumedOwner, true}, cause);
    }
    else
    {
        StepFromNearest(header, cause);
    }
    detail::SpareBuffers::Give(header.payload);
}

void
ChordRing::Find(RingKey key, uint32_t token, const Cause& cause)
{
    ChordControlHeader message = MakeControl(Kind::Find, {0, m_self, 0});
    message.number = token;
    Route(key, message, Purpose::Query, cause);
}

void
ChordRing::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() == ChordRouteHeader::TYPE)
    {
        static ChordRouteHeader header; // keeps its room; no message arrives within another
        const ByteReader payload = header.DecodeAround(message);
        ByteReader::Require(message.GetRemaining() == 0, "bytes after the end");
        Step(from, header, payload, cause);
        return;
    }
    static ChordControlHeader header; // likewise
    header.DecodeWhole(message);
    // A peer that speaks is alive, whatever was thought of it.
    m_tombstones.erase(std::remove_if(m_tombstones.begin(),
                                      m_tombstones.end(),
                                      [&from](const Tombstone& tombstone) {
                                          return tombstone.node.slot == 0 &&
                                                 tombstone.node.address == from;
                                      }),
                       m_tombstones.end());
    HandleControl(from, header);
    StabilizeWithNewSuccessors();
}

void
ChordRing::Step(const PeerAddress& from,
                ChordRouteHeader& message,
                ByteReader payload,
                const Cause& cause)
{
    const auto target = m_nodes.find(message.slot);
    Bytes marked;
    if (target == m_nodes.end() && (message.slot != 0 || from != m_self))
    {
        if (message.slot != 0)
        {
            ReportGone(from, message.slot);
        }
        else
        {
            m_listener.NotifyContacted(from);
        }
        // An earlier incarnation may have passed it on, and crashed before it could say so.
        if (m_listener.DetectsFailures() &&
            (message.slot == 0 ? !OwnsKeys() || m_listener.HasJustReturned()
                               : m_departures.count(message.slot) == 0))
        {
            marked = payload.CopyRest();
            m_listener.MarkRepeat(marked);
            payload = ByteReader(marked);
        }
    }
    if (Node* owner = FindHolder(message.key, State::Owning))
    {
        Arrive(*owner, message, payload, cause);
        return;
    }
    const std::size_t size = payload.GetRemaining();
    const uint8_t* bytes = payload.ReadBytes(size);
    message.payload.assign(bytes, bytes + size);
    if (Node* leaver = FindHolder(message.key, State::Leaving))
    {
        // It passes on all else, or two hand-overs could each wait at the other's node.
        Hold(*leaver, message, cause);
    }
    else if (Node* joiner = FindInState(message.slot, State::Joining))
    {
        Hold(*joiner, message, cause);
    }
    else if (target != m_nodes.end() && message.last && target->second.predecessorFailed)
    {
        Hold(target->second, message, cause);
    }
    else if (target != m_nodes.end() && message.last)
    {
        Forward(message, {target->second.table.GetPredecessor(), true}, cause);
    }
    else if (const auto gone = m_departures.find(message.slot); gone != m_departures.end())
    {
        const auto& [id, heir] = gone->second;
        const bool last = message.last || KeyArc{id, heir.id}.Contains(message.key);
        Forward(message, {heir, last}, cause);
    }
    else if (message.slot != 0 || from == m_self || !HasComeRound(message))
    {
        StepFromNearest(message, cause);
    }
    else if (!m_nodes.empty()) // or else the peer has left, and will have no better contact
    {
        Hold(m_nodes.begin()->second, message, cause);
    }
}

/** @return whether the peer can only pass the message to its contact, and has done so before */
bool
ChordRing::HasComeRound(const ChordRouteHeader& message)
{
    if (std::any_of(m_nodes.begin(), m_nodes.end(), [](const auto& entry) {
            return entry.second.state != State::Joining;
        }))
    {
        return false;
    }
    if (m_passedToContact.size() == MAX_WAITING) // without upkeep no round empties it
    {
        m_passedToContact.clear();
    }
    const std::string_view bytes(reinterpret_cast<const char*>(message.payload.data()),
                                 message.payload.size());
    const auto hash = static_cast<uint64_t>(HashToKey(bytes) + message.key);
    return !m_passedToContact.insert(hash).second;
}

void
ChordRing::StepFromNearest(ChordRouteHeader& message, const Cause& cause)
{
    const ChordTable* nearest = nullptr;
    for (const auto& [slot, node] : m_nodes)
    {
        if (node.state != State::Joining && (!nearest || message.key - node.table.GetSelf().id <
                                                             message.key - nearest->GetSelf().id))
        {
            nearest = &node.table;
        }
    }
    if (nearest)
    {
        const ChordHop hop = nearest->FindNextHop(message.key, m_options.routeBySuccessors);
        Forward(message, hop, cause);
    }
    else if (m_contact && *m_contact != m_self)
    {
        Forward(message, {{0, *m_contact, 0}, false}, cause);
    }
}

void
ChordRing::Forward(ChordRouteHeader& message, const ChordHop& hop, const Cause& cause)
{
    const bool membership = message.purpose == Purpose::Maintenance;
    if (message.hops >= (membership ? MEMBERSHIP_HOP_LIMIT : m_options.hopLimit))
    {
        NS_LOG_WARN(m_self << " drops a message for " << KeyToString(message.key) << " after "
                           << message.hops << " hops");
        return;
    }
    NS_LOG_LOGIC(m_self << " forwards a message for " << KeyToString(message.key) << " to "
                        << hop.node);
    message.hops += hop.node.address == m_self ? 0 : 1;
    message.slot = hop.node.slot;
    message.last = hop.last;
    m_listener.Post(hop.node.address, message, message.purpose, cause);
}

void
ChordRing::Hold(Node& node, const ChordRouteHeader& message, const Cause& cause)
{
    NS_LOG_LOGIC(node.table.GetSelf() << " holds a message for " << KeyToString(message.key));
    if (node.waiting.size() < MAX_WAITING)
    {
        node.waiting.emplace_back(message, cause);
    }
    else
    {
        NS_LOG_WARN(node.table.GetSelf() << " drops a message, as too many wait");
    }
}

void
ChordRing::Release(Node& node)
{
    for (const auto& [message, cause] : std::exchange(node.waiting, {}))
    {
        m_listener.Post(m_self, message, message.purpose, cause);
    }
}

void
ChordRing::Arrive(Node& node,
                  const ChordRouteHeader& message,
                  ByteReader payload,
                  const Cause& cause)
{
    NS_ASSERT_MSG(node.state == State::Owning && node.table.GetArc().Contains(message.key),
                  "a message arrives at a node that does not own its key");
    NS_LOG_LOGIC(node.table.GetSelf() << " takes a message for " << KeyToString(message.key)
                                      << " after " << message.hops << " hops");
    if (payload.PeekByte() != ChordControlHeader::TYPE)
    {
        m_listener.Deliver(node.table, message.key, payload, cause);
        return;
    }
    ChordControlHeader control;
    control.DecodeWhole(payload);
    if (control.kind == Kind::Join && control.subject.id == message.key)
    {
        HandleJoin(node, control.subject);
        return;
    }
    if (control.kind == Kind::HandOver)
    {
        HandleHandOver(node, control);
        return;
    }
    ByteReader::Require(control.kind == Kind::Find, "this is not routed");
    ChordControlHeader found = MakeControl(Kind::Found, node.table.GetSelf());
    found.slot = control.subject.slot;
    found.number = control.number;
    ByteWriter(found.payload).WriteVarint(message.hops);
    m_listener.Post(control.subject.address, found, GetPurposeOfAnswer(message.purpose), cause);
}

void
ChordRing::HandleControl(const PeerAddress& from, const ChordControlHeader& message)
{
    switch (message.kind)
    {
    case Kind::Welcome:
        return HandleWelcome(message);
    case Kind::Refusal:
        return HandleRefusal(message.slot);
    case Kind::HandOverDone:
        if (Expect(FindInState(message.slot, State::Leaving) != nullptr, "not leaving"))
        {
            FinishLeaving(message.slot, message.subject);
        }
        return;
    case Kind::Gone:
        return HandleGone(message);
    case Kind::Stabilize:
        return HandleStabilize(from, message);
    case Kind::Found:
        return HandleFound(message);
    case Kind::Scout:
    case Kind::Candidates:
    case Kind::Race:
    case Kind::Echo:
        return HandleProximityProbe(from, message);
    case Kind::Ping:
        return m_nodes.count(message.slot) == 0 ? ReportGone(from, message.slot) : void();
    case Kind::NewSuccessor:
    case Kind::Neighbors:
        break;
    default:
        throw MalformedError("this must be routed");
    }
    if (const auto node = m_nodes.find(message.slot); node != m_nodes.end())
    {
        if (message.kind == Kind::Neighbors)
        {
            HandleNeighbors(node->second, message);
        }
        else if (!HasTombstone(message.subject))
        {
            node->second.table.Learn(message.subject);
        }
    }
}

ChordControlHeader
ChordRing::MakeControl(Kind kind, const ChordNode& subject, std::vector<ChordNode> nodes)
{
    ChordControlHeader message;
    message.kind = kind;
    message.subject = subject;
    message.nodes = std::move(nodes);
    return message;
}

void
ChordRing::Tell(const ChordNode& node, ChordControlHeader message)
{
    message.slot = node.slot;
    m_listener.Post(node.address, message, Purpose::Maintenance, {});
}

} // namespace ns3::discovery
