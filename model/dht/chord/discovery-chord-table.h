// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHORD_TABLE_H
#define DISCOVERY_CHORD_TABLE_H

#include "ns3/discovery-peer-address.h"
#include "ns3/discovery-ring-key.h"

#include <optional>
#include <ostream>

namespace ns3::discovery
{

/** A node of a Chord ring. A peer may host several. */
struct ChordNode
{
    /** @return the identifier that SHA-1 gives a peer's address and a number in this RngRun */
    static RingKey MakeId(const PeerAddress& address, uint32_t number);

    /** Writes the node. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote */
    static ChordNode Decode(ByteReader& reader);

    friend bool operator==(const ChordNode& a, const ChordNode& b)
    {
        return a.slot == b.slot && a.address == b.address;
    }

    friend std::ostream& operator<<(std::ostream& os, const ChordNode& node)
    {
        return os << node.address << '/' << node.slot;
    }

    RingKey id{0};       ///< its place; it owns the keys from its predecessor's up to this
    PeerAddress address; ///< its peer
    uint32_t slot{0};    ///< tells apart all nodes that the peer has ever hosted; from 1
};

/** Where a message goes next. */
struct ChordHop
{
    ChordNode node; ///< the receiver
    bool last;      ///< whether it is at or past the key, and so is taken for the owner
};

/**
 * What one node knows of the ring. It does no I/O. Only the predecessor, which says what the node
 * owns, must be exact; the rest are hints. Fingers are kept once each: the first node at a distance
 * from 2^i up to 2^(i+1), for each i where there is one. A finger may have a shortcut: another node
 * at such a distance, with a shorter round trip.
 */
class ChordTable
{
  public:
    /** Starts as a ring of one. */
    ChordTable(const ChordNode& self, uint32_t maxSuccessors);

    /** @return the node itself */
    const ChordNode& GetSelf() const
    {
        return m_self;
    }

    /** @return the node before it */
    const ChordNode& GetPredecessor() const
    {
        return m_predecessor;
    }

    /** @return the keys that it owns */
    KeyArc GetArc() const
    {
        return {m_predecessor.id, m_self.id};
    }

    /** @return the nodes right after it, nearest first */
    const std::vector<ChordNode>& GetSuccessors() const
    {
        return m_successors;
    }

    /** @return the most successors that it keeps */
    uint32_t GetMaxSuccessors() const
    {
        return m_maxSuccessors;
    }

    /** @return its fingers, nearest first */
    const std::vector<ChordNode>& GetFingers() const
    {
        return m_fingers;
    }

    /** @return the nearest node after it that it knows */
    const ChordNode& GetSuccessor() const;

    /** @return the owner of the key, if the successor list reaches that far */
    std::optional<ChordNode> FindOwner(RingKey key) const;

    /** @return the next hop to a key that it does not own */
    ChordHop FindNextHop(RingKey key, bool useSuccessors) const;

    /** @return the range, cut after each successor and finger; no node's keys are parted */
    std::vector<KeyRange> CutAtKnownNodes(const KeyRange& range) const;

    /** @return the exponent of the finger that comes after this node; 128 if none does */
    uint32_t GetLevelAfter(const ChordNode& node) const;

    /** For a helper: sets both lists to what they should be. */
    void Preset(const std::vector<ChordNode>& successors, const std::vector<ChordNode>& fingers);

    /** Changes what the node owns. */
    void SetPredecessor(const ChordNode& node);

    /** Takes a node as a finger or successor, where it is better than what is known. */
    void Learn(const ChordNode& node);

    /** Takes consecutive nodes for the end of the successor list; nearer ones stay. */
    void LearnSuccessors(const std::vector<ChordNode>& nodes);

    /** Takes the answer to a lookup of the key at the distance 2^level. */
    void LearnFinger(uint32_t level, const ChordNode& owner);

    /** Takes a node as a shortcut, unless another has won this race for its level, or a later one.
     */
    void OfferShortcut(const ChordNode& node, uint32_t race);

    /** @return the shortcut for a finger, or else the finger */
    const ChordNode& GetShortcut(const ChordNode& finger) const;

    /** Drops a node, or for slot 0 all nodes of its peer, from all but the predecessor. */
    void Forget(const ChordNode& node);

  private:
    RingKey GetDistance(const ChordNode& node) const
    {
        return node.id - m_self.id;
    }

    std::vector<ChordNode>::const_iterator FindAtLeast(const std::vector<ChordNode>& nodes,
                                                       RingKey distance) const;
    void OfferFinger(const ChordNode& node);

    ChordNode m_self;
    ChordNode m_predecessor;
    uint32_t m_maxSuccessors;
    std::vector<ChordNode> m_successors;
    std::vector<ChordNode> m_fingers;
    std::vector<std::pair<ChordNode, uint32_t>> m_shortcuts; // with their races
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHORD_TABLE_H
