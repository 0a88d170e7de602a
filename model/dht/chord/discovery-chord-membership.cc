// SPDX-License-Identifier: GPL-2.0-only

// The part of ChordRing that changes the ring: joining, leaving and stabilisation.

#include "discovery-chord-ring.h"

#include "ns3/assert.h"
#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryChordMembership");

namespace
{

/** Departures that a peer remembers, to send stragglers straight on to the heir. */
constexpr std::size_t MAX_DEPARTURES = 64;

/** @return the predecessor, then the successors */
std::vector<ChordNode>
ListNeighbors(const ChordTable& table)
{
    std::vector<ChordNode> nodes;
    nodes.reserve(1 + table.GetSuccessors().size());
    nodes.push_back(table.GetPredecessor());
    nodes.insert(nodes.end(), table.GetSuccessors().begin(), table.GetSuccessors().end());
    return nodes;
}

} // namespace

ChordRing::Node&
ChordRing::MakeNode(RingKey id, State state)
{
    const ChordTable table({id, m_self, m_listener.TakeSlot()}, m_options.successors);
    NS_ASSERT_MSG(table.GetSelf().slot != 0 && m_nodes.count(table.GetSelf().slot) == 0,
                  "each node needs a slot of its own");
    return m_nodes.emplace(table.GetSelf().slot, Node{table, state}).first->second;
}

ChordTable&
ChordRing::AddOwner(RingKey id)
{
    return MakeNode(id, State::Owning).table;
}

uint32_t
ChordRing::AddNode(RingKey id)
{
    const ChordNode self = MakeNode(id, State::Joining).table.GetSelf();
    NS_LOG_INFO(self << " asks to join at " << KeyToString(id));
    Route(id, MakeControl(Kind::Join, self), Purpose::Maintenance, {});
    return self.slot;
}

void
ChordRing::HandleJoin(Node& node, const ChordNode& joiner)
{
    ChordTable& table = node.table;
    if (joiner.id == table.GetSelf().id)
    {
        if (!(joiner == table.GetSelf())) // or else it is a repeat
        {
            Tell(joiner, MakeControl(Kind::Refusal, table.GetSelf()));
        }
        return;
    }
    NS_ASSERT(table.GetArc().Contains(joiner.id));
    NS_LOG_INFO(table.GetSelf() << " hands keys to its new predecessor " << joiner);
    const ChordNode predecessor = table.GetPredecessor();
    ChordControlHeader welcome = MakeControl(Kind::Welcome, table.GetSelf(), ListNeighbors(table));
    welcome.number = table.GetSuccessors().size();
    welcome.nodes.insert(welcome.nodes.end(), table.GetFingers().begin(), table.GetFingers().end());
    welcome.payload = m_listener.Export({predecessor.id, joiner.id});
    ReplacePredecessor(node, joiner);
    table.Learn(joiner);
    Tell(joiner, std::move(welcome));
    Tell(predecessor, MakeControl(Kind::NewSuccessor, joiner));
}

void
ChordRing::HandleWelcome(const ChordControlHeader& message)
{
    Node* node = FindInState(message.slot, State::Joining);
    if (!Expect(node != nullptr, "not joining"))
    {
        if (m_nodes.count(message.slot) == 0)
        {
            ReportGone(message.subject.address, message.slot);
        }
        m_listener.Scatter(ByteReader(message.payload));
        return;
    }
    m_listener.Import(ByteReader(message.payload));
    NS_ASSERT(message.nodes.size() > message.number);
    NS_LOG_INFO(node->table.GetSelf() << " has joined before " << message.subject);
    node->state = State::Owning;
    node->table.SetPredecessor(message.nodes.front());
    std::vector<ChordNode> following(message.nodes.begin(),
                                     message.nodes.begin() + 1 + message.number);
    following.front() = message.subject;
    node->table.LearnSuccessors(following);
    for (const ChordNode& hint : message.nodes)
    {
        node->table.Learn(hint);
    }
    Release(*node);
    if (node->unwanted)
    {
        RemoveNode(message.slot);
    }
    m_listener.NotifyJoined(message.slot, true);
}

void
ChordRing::HandleRefusal(uint32_t slot)
{
    if (!Expect(FindInState(slot, State::Joining) != nullptr, "not joining"))
    {
        return;
    }
    NS_LOG_WARN(m_self << " cannot join, as the identifier is taken");
    m_nodes.erase(slot);
    m_listener.NotifyJoined(slot, false);
}

void
ChordRing::RemoveNode(uint32_t slot)
{
    if (Node* joining = FindInState(slot, State::Joining))
    {
        joining->unwanted = true;
    }
    Node* node = FindInState(slot, State::Owning);
    if (!node)
    {
        return;
    }
    const ChordTable& table = node->table;
    ChordControlHeader message =
        MakeControl(Kind::HandOver, table.GetSelf(), {table.GetPredecessor()});
    message.payload = m_listener.Export(table.GetArc());
    if (table.GetPredecessor() == table.GetSelf())
    {
        m_nodes.erase(slot); // the ring ends with its last node
        m_contact.reset();
        return;
    }
    NS_LOG_INFO(table.GetSelf() << " leaves, and hands its keys to " << table.GetSuccessor());
    node->state = State::Leaving;
    node->roundsWaited = 0;
    Route(table.GetSelf().id + 1, message, Purpose::Maintenance, {}, table.GetSuccessor());
}

void
ChordRing::RemoveAllNodes()
{
    for (auto node = m_nodes.begin(); node != m_nodes.end();)
    {
        RemoveNode((node++)->first);
    }
}

void
ChordRing::HandleHandOver(Node& node, const ChordControlHeader& message)
{
    ChordTable& table = node.table;
    AddTombstone(message.subject);
    if (!Expect(table.GetPredecessor() == message.subject, "not from the predecessor"))
    {
        m_listener.Scatter(ByteReader(message.payload));
        Tell(message.subject, MakeControl(Kind::HandOverDone, table.GetSelf()));
        return;
    }
    m_listener.Import(ByteReader(message.payload));
    NS_LOG_INFO(table.GetSelf() << " takes over the keys of " << message.subject);
    ReplacePredecessor(node, message.nodes.front());
    table.Forget(message.subject);
    Tell(message.subject, MakeControl(Kind::HandOverDone, table.GetSelf()));
    Tell(table.GetPredecessor(), MakeControl(Kind::Gone, message.subject, {table.GetSelf()}));
}

void
ChordRing::FinishLeaving(uint32_t slot, const ChordNode& heir)
{
    auto node = m_nodes.extract(slot);
    NS_ASSERT(!node.empty() && node.mapped().state == State::Leaving);
    NS_LOG_INFO(node.mapped().table.GetSelf() << " has left");
    m_departures[slot] = {node.mapped().table.GetSelf().id, heir};
    if (m_departures.size() > MAX_DEPARTURES)
    {
        m_departures.erase(m_departures.begin());
    }
    if (heir.address != m_self)
    {
        m_contact = heir.address;
    }
    ReportGone(m_self, slot);
    Release(node.mapped());
}

void
ChordRing::ReportGone(const PeerAddress& to, uint32_t slot)
{
    ChordControlHeader message = MakeControl(Kind::Gone, {0, m_self, slot});
    if (const auto gone = m_departures.find(slot); gone != m_departures.end())
    {
        message.nodes = {gone->second.heir};
    }
    Tell({0, to, 0}, std::move(message));
}

void
ChordRing::HandleGone(const ChordControlHeader& message)
{
    NS_LOG_INFO(m_self << " learns that " << message.subject << " is gone");
    AddTombstone(message.subject);
    for (auto& [slot, node] : m_nodes)
    {
        const ChordNode successor = node.table.GetSuccessor();
        node.table.Forget(message.subject);
        for (const ChordNode& heir : message.nodes)
        {
            if (!HasTombstone(heir))
            {
                node.table.Learn(heir);
            }
        }
        NoteFailure(node,
                    message.subject,
                    message.nodes.empty() && !(successor == node.table.GetSuccessor()));
    }
}

void
ChordRing::ForgetPeer(const PeerAddress& peer)
{
    HandleGone(MakeControl(Kind::Gone, {0, peer, 0}));
    if (m_listener.DetectsFailures() && m_contact == peer)
    {
        m_contact.reset();
    }
    StabilizeWithNewSuccessors();
}

void
ChordRing::Stabilize()
{
    NS_LOG_FUNCTION(this);
    m_tombstones.erase(std::remove_if(m_tombstones.begin(),
                                      m_tombstones.end(),
                                      [](Tombstone& tombstone) { return --tombstone.rounds == 0; }),
                       m_tombstones.end());
    const uint32_t last = m_nodes.empty() ? 0 : m_nodes.rbegin()->first;
    for (auto node = m_nodes.begin(); node != m_nodes.end() && node->first <= last;)
    {
        RetryJoinOrLeave((node++)->first);
    }
    if (!std::exchange(m_passedToContact, {}).empty() && !m_nodes.empty() &&
        m_nodes.begin()->second.state == State::Joining)
    {
        Release(m_nodes.begin()->second);
    }
    const std::vector<const ChordTable*> siblings =
        m_nodes.size() > 1 ? GetNodes() : std::vector<const ChordTable*>();
    for (auto& [slot, node] : m_nodes)
    {
        ChordTable& table = node.table;
        const ChordNode& self = table.GetSelf();
        for (const ChordTable* sibling : siblings)
        {
            table.Learn(sibling->GetSelf());
        }
        if (node.state != State::Owning || table.GetSuccessor() == self)
        {
            continue;
        }
        Tell(table.GetSuccessor(), MakeControl(Kind::Stabilize, self));
        node.stabilizedWith = table.GetSuccessor().id;
        Tell(table.GetPredecessor(), MakeControl(Kind::Ping, {}));

        // The nearer fingers follow from the successor list.
        const auto& successors = table.GetSuccessors();
        const uint32_t first =
            table.GetLevelAfter(successors.empty() ? table.GetSuccessor() : successors.back());
        const uint32_t level =
            node.nextFinger < RING_BITS ? std::max(node.nextFinger, first) : first;
        if (level < RING_BITS)
        {
            ChordControlHeader find = MakeControl(Kind::Find, self);
            find.number = level;
            Route(self.id + (RingKey{1} << level), find, Purpose::Maintenance, {});
        }
    }
}

void
ChordRing::HandleStabilize(const PeerAddress& from, const ChordControlHeader& message)
{
    if (Node* node = FindInState(message.slot, State::Owning))
    {
        ConsiderPredecessor(*node, message.subject);
        Tell(message.subject,
             MakeControl(Kind::Neighbors, node->table.GetSelf(), ListNeighbors(node->table)));
    }
    else if (m_nodes.count(message.slot) == 0)
    {
        ReportGone(from, message.slot);
    }
}

void
ChordRing::HandleFound(const ChordControlHeader& message)
{
    const uint32_t hops = ByteReader(message.payload).ReadVarint32();
    if (message.slot == 0)
    {
        m_listener.NotifyFound(message.number, message.subject, hops);
    }
    else if (Node* node = FindInState(message.slot, State::Owning))
    {
        ByteReader::Require(message.number <= RING_BITS, "no such finger");
        if (message.number == RING_BITS) // a probe, which should have found the node itself
        {
            if (message.subject.id != node->table.GetSelf().id)
            {
                NS_LOG_INFO(node->table.GetSelf() << " finds another ring at " << message.subject);
                node->table.Learn(message.subject);
                Tell(message.subject, MakeControl(Kind::Stabilize, node->table.GetSelf()));
            }
            return;
        }
        node->table.LearnFinger(message.number, message.subject);
        const uint32_t next = node->table.GetLevelAfter(message.subject);
        node->nextFinger = next > message.number ? next : RING_BITS;
    }
}

} // namespace ns3::discovery
