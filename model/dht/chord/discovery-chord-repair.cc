// SPDX-License-Identifier: GPL-2.0-only

// The part of ChordRing that mends the ring after crashes and partitions.

#include "discovery-chord-ring.h"

#include "ns3/assert.h"
#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryChordRepair");

namespace
{

constexpr std::size_t MAX_TOMBSTONES = 32;

/** Rounds for which pointers to a failed node are ignored; fewer for a peer, which may return. */
constexpr uint32_t NODE_TOMBSTONE_ROUNDS = 12;
constexpr uint32_t PEER_TOMBSTONE_ROUNDS = 3;

/** Rounds after which a join is asked for again, and after which it or a leave is given up. */
constexpr uint8_t RETRY_ROUNDS = 2;
constexpr uint8_t GIVE_UP_ROUNDS = 8;

/** @return whether `gone`, which with slot 0 stands for all nodes of its peer, names the node */
bool
Covers(const ChordNode& gone, const ChordNode& node)
{
    return gone.address == node.address && (gone.slot == 0 || gone.slot == node.slot);
}

} // namespace

/**
 * Throws MalformedError if the condition fails while no failures are repaired. A repair may repeat
 * or reorder messages, so then an unexpected one is no error.
 * @return the condition
 */
bool
ChordRing::Expect(bool condition, const char* cause) const
{
    ByteReader::Require(condition || m_listener.DetectsFailures(), cause);
    return condition;
}

void
ChordRing::AddTombstone(const ChordNode& node)
{
    if (!m_listener.DetectsFailures() || HasTombstone(node))
    {
        return;
    }
    if (m_tombstones.size() == MAX_TOMBSTONES)
    {
        m_tombstones.erase(m_tombstones.begin());
    }
    m_tombstones.push_back({node, node.slot == 0 ? PEER_TOMBSTONE_ROUNDS : NODE_TOMBSTONE_ROUNDS});
    NS_ASSERT(m_tombstones.size() <= MAX_TOMBSTONES);
}

bool
ChordRing::HasTombstone(const ChordNode& node) const
{
    return std::any_of(
        m_tombstones.begin(),
        m_tombstones.end(),
        [&node](const Tombstone& tombstone) { return Covers(tombstone.node, node); });
}

void
ChordRing::NoteFailure(Node& node, const ChordNode& gone, bool wasSuccessor)
{
    if (!m_listener.DetectsFailures() || node.state == State::Joining)
    {
        return;
    }
    ChordTable& table = node.table;
    if (wasSuccessor)
    {
        NS_LOG_INFO(table.GetSelf() << " has lost its successor " << gone);
        // The next ones may have failed too. Finding that out in turn would take a timeout each.
        for (const ChordNode& successor : table.GetSuccessors())
        {
            Tell(successor, MakeControl(Kind::Ping, {}));
        }
    }
    if (node.candidate && Covers(gone, *node.candidate))
    {
        node.candidate.reset();
    }
    node.predecessorFailed |= Covers(gone, table.GetPredecessor());
    if (node.predecessorFailed && node.candidate && node.state == State::Owning)
    {
        ConsiderPredecessor(node, ChordNode(*node.candidate));
    }
    else if (node.predecessorFailed && table.GetSuccessors().empty() && table.GetFingers().empty())
    {
        NS_LOG_WARN(table.GetSelf() << " knows no live node, and is a ring of its own");
        const KeyArc rest{table.GetSelf().id, table.GetPredecessor().id};
        ReplacePredecessor(node, table.GetSelf());
        if (node.state == State::Owning)
        {
            m_listener.NotifyInherited(rest);
        }
    }
}

void
ChordRing::ReplacePredecessor(Node& node, const ChordNode& other)
{
    node.table.SetPredecessor(other);
    node.candidate.reset();
    if (std::exchange(node.predecessorFailed, false))
    {
        Release(node);
    }
}

void
ChordRing::ConsiderPredecessor(Node& node, const ChordNode& other)
{
    NS_ASSERT(node.state == State::Owning);
    const ChordNode old = node.table.GetPredecessor();
    const RingKey id = node.table.GetSelf().id;
    if (!m_listener.DetectsFailures() || other.id == id || HasTombstone(other))
    {
        return;
    }
    if (other.id == old.id)
    {
        ReplacePredecessor(node, other.slot > old.slot ? other : old); // its peer may have returned
    }
    else if (node.table.GetArc().Contains(other.id))
    {
        ReplacePredecessor(node, other);
        NS_LOG_INFO(node.table.GetSelf() << " takes the nearer " << other << " as predecessor");
        node.table.Learn(other);
        Tell(old, MakeControl(Kind::NewSuccessor, other));
        const Bytes stored = m_listener.Export({old.id, other.id});
        m_listener.Scatter(ByteReader(stored));
    }
    else if (node.predecessorFailed)
    {
        ReplacePredecessor(node, other);
        NS_LOG_INFO(node.table.GetSelf()
                    << " replaces its failed predecessor " << old << " by " << other);
        m_listener.NotifyInherited({other.id, old.id});
    }
    else
    {
        // The other has skipped the predecessor, and may know why.
        NS_LOG_LOGIC(node.table.GetSelf() << " checks on its predecessor " << old);
        node.candidate = std::make_unique<ChordNode>(other);
        node.roundsWaited = 0;
        Tell(old, MakeControl(Kind::Ping, {}));
    }
}

void
ChordRing::HandleNeighbors(Node& node, const ChordControlHeader& message)
{
    NS_ASSERT(!message.nodes.empty());
    std::vector<ChordNode> following;
    following.reserve(message.nodes.size());
    following.push_back(message.subject);
    std::copy_if(message.nodes.begin() + 1,
                 message.nodes.end(),
                 std::back_inserter(following),
                 [this](const ChordNode& other) { return !HasTombstone(other); });
    node.table.LearnSuccessors(following);
    if (!HasTombstone(message.nodes.front()))
    {
        node.table.Learn(message.nodes.front());
    }
}

/** Stabilises with a new successor at once, so that repairs do not wait for the next round. */
void
ChordRing::StabilizeWithNewSuccessors()
{
    for (auto& [slot, node] : m_nodes)
    {
        const ChordNode& successor = node.table.GetSuccessor();
        if (m_listener.DetectsFailures() && node.state == State::Owning &&
            std::exchange(node.stabilizedWith, successor.id) != successor.id &&
            !(successor == node.table.GetSelf()))
        {
            Tell(successor, MakeControl(Kind::Stabilize, node.table.GetSelf()));
        }
    }
}

/** A join or hand-over is lost if a peer crashes while it has it. */
void
ChordRing::RetryJoinOrLeave(uint32_t slot)
{
    Node& node = m_nodes.at(slot);
    if (node.state == State::Owning)
    {
        // A candidate counts for a round or two.
        if (node.roundsWaited++ > 0)
        {
            node.candidate.reset();
        }
        return;
    }
    const ChordNode self = node.table.GetSelf();
    const bool late = ++node.roundsWaited >= GIVE_UP_ROUNDS;
    if (late && (node.state == State::Leaving || node.unwanted))
    {
        NS_LOG_WARN(self << " leaves without a confirmed hand-over");
        Release(m_nodes.extract(slot).mapped());
    }
    else if (late && !OwnsKeys())
    {
        NS_LOG_WARN(self << " gives up joining, and starts a ring");
        node.state = State::Owning; // a ring of its own, which probes will merge with any other
        Release(node);
        m_listener.NotifyJoined(slot, false);
    }
    else if (node.state == State::Joining && !node.unwanted &&
             node.roundsWaited % (2 * RETRY_ROUNDS) == 0)
    {
        NS_LOG_INFO(self << " tries to join in a new slot");
        // If it is the welcome that was lost, the ring sends all to this node until that is gone.
        auto old = m_nodes.extract(slot);
        m_nodes.at(AddNode(self.id)).roundsWaited = old.mapped().roundsWaited % GIVE_UP_ROUNDS;
        Release(old.mapped());
        m_listener.NotifyJoined(slot, false);
    }
    else if (node.state == State::Joining && node.roundsWaited % RETRY_ROUNDS == 0)
    {
        NS_LOG_INFO(self << " asks to join again");
        Route(self.id, MakeControl(Kind::Join, self), Purpose::Maintenance, {});
    }
}

void
ChordRing::Reroute(ByteReader message, const Cause& cause)
{
    if (message.PeekByte() == ChordRouteHeader::TYPE)
    {
        ChordRouteHeader header;
        header.DecodeWhole(message);
        NS_LOG_INFO(m_self << " reroutes a message for " << KeyToString(header.key));
        m_listener.MarkRepeat(header.payload);
        header.slot = 0;
        header.last = false;
        header.hops -= header.hops > 0 ? 1 : 0;
        m_listener.Post(m_self, header, header.purpose, cause);
    }
    else if (message.PeekByte() == ChordControlHeader::TYPE)
    {
        ChordControlHeader header;
        header.DecodeWhole(message);
        if (header.kind == Kind::Welcome)
        {
            m_listener.Scatter(ByteReader(header.payload));
        }
    }
}

ChordRouteHeader
ChordRing::MakeProbe(const ChordNode& node)
{
    ChordControlHeader find = MakeControl(Kind::Find, node);
    find.number = RING_BITS;
    ChordRouteHeader probe;
    probe.key = node.id;
    probe.payload = find.ToBytes();
    return probe;
}

std::size_t
ChordRing::GetNPending() const
{
    std::size_t pending = 0;
    for (const auto& [slot, node] : m_nodes)
    {
        pending += node.waiting.size() + (node.state == State::Owning ? 0 : 1);
    }
    return pending;
}

} // namespace ns3::discovery
