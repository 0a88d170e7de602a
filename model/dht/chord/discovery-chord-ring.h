// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHORD_RING_H
#define DISCOVERY_CHORD_RING_H

#include "discovery-chord-headers.h"

#include <boost/container/flat_set.hpp>
#include <map>
#include <memory>

namespace ns3::discovery
{

/** What a ChordRing needs of its peer. */
class ChordListener
{
  public:
    virtual ~ChordListener() = default;

    /** Sends a message, which may be for this peer itself; even so it must arrive later. */
    virtual void Post(const PeerAddress& to,
                      const WireHeader& message,
                      Purpose purpose,
                      const Cause& cause) = 0;

    /** Takes a message that was routed to a key of one of this peer's nodes. */
    virtual void Deliver(const ChordTable& node,
                         RingKey key,
                         ByteReader message,
                         const Cause& cause) = 0;

    /** Gives up what is stored on the arc. @return that, serialised */
    virtual Bytes Export(const KeyArc& arc) = 0;

    /** Takes over what Export() gave; throws MalformedError before changing anything. */
    virtual void Import(ByteReader stored) = 0;

    /** A node that was added has got its keys, or has been refused them. */
    virtual void NotifyJoined(uint32_t slot, bool accepted) = 0;

    /** A node has taken over the keys of one that failed. */
    virtual void NotifyInherited(const KeyArc& arc) = 0;

    /** Sends what Export() gave, and found no taker, to the owners of its keys. */
    virtual void Scatter(ByteReader stored) = 0;

    /** Notes in a routed message that a copy of it may be on its way too. */
    virtual void MarkRepeat(Bytes& message) = 0;

    /** A peer that is not known as a node has routed through this one. */
    virtual void NotifyContacted(const PeerAddress& peer) = 0;

    /** @return whether failures are expected, and to be repaired */
    virtual bool DetectsFailures() const = 0;

    /** @return whether messages first sent to an earlier incarnation may still be sent again */
    virtual bool HasJustReturned() const = 0;

    /** @return a slot that no node of the peer has had */
    virtual uint32_t TakeSlot() = 0;

    /** Takes the answer to ChordRing::Find(). */
    virtual void NotifyFound(uint32_t token, const ChordNode& owner, uint32_t hops) = 0;
};

/**
 * One peer's part in a Chord ring (Stoica, Morris, Karger, Kaashoek and Balakrishnan, "Chord: A
 * Scalable Peer-to-peer Lookup Service for Internet Applications"): its nodes, their routing, and
 * their joining and leaving. It does no I/O and reads no clock.
 *
 * A key has at most one owner at any time, because keys change hands in one message with what is
 * stored under them. Messages for keys in transit wait, and one that overshoots walks back along
 * the predecessors. So joins and leaves lose nothing, however stale the other pointers are.
 *
 * Failures are repaired as in the paper: a node takes for its predecessor one that stabilises with
 * it and is nearer, or any if its own has failed. The same joins two rings that meet.
 *
 * A peer that has no node on a ring yet passes messages to its contact, which may be in the same
 * state. If a message comes back that way, it waits for the next round, which brings another
 * contact.
 */
class ChordRing
{
  public:
    /** ChordProtocol's attributes explain these. */
    struct Options
    {
        uint32_t successors;    ///< in each list
        uint32_t hopLimit;      ///< of a routed message
        bool routeBySuccessors; ///< or by fingers alone
    };

    /** Most messages that wait at a node for keys in transit; more are dropped. */
    static constexpr std::size_t MAX_WAITING = 1 << 16;

    /** The listener must outlive the ring. */
    ChordRing(ChordListener& listener, const PeerAddress& self, const Options& options);

    /** Changes the options. Nodes that exist keep the length of their successor lists. */
    void SetOptions(const Options& options)
    {
        m_options = options;
    }

    /** Names a peer through which to route while this one has no node of its own. */
    void SetContact(const PeerAddress& contact);

    /** @return the latest contact, unless it has failed */
    const std::optional<PeerAddress>& GetContact() const
    {
        return m_contact;
    }

    /** @return whether there is a node or a contact to route by */
    bool CanRoute() const;

    /** Adds a node that owns keys at once: a new ring, or one that a helper fills in. */
    ChordTable& AddOwner(RingKey id);

    /** Has a new node join the ring. @return its slot */
    uint32_t AddNode(RingKey id);

    /** Has a node hand over its keys, as soon as it has them, and leave. */
    void RemoveNode(uint32_t slot);

    /** Removes all nodes. */
    void RemoveAllNodes();

    /** @return the nodes that own keys */
    std::vector<const ChordTable*> GetNodes() const;

    /** @return whether there are any */
    bool OwnsKeys() const;

    /** @return the node in the slot, if it owns keys */
    const ChordTable* FindNode(uint32_t slot) const;

    /** @return whether no node is joining or leaving */
    bool IsSettled() const;

    /** Sends a message to the owner of the key, first to `presumedOwner` if that is given. */
    void Route(RingKey key,
               const WireHeader& message,
               Purpose purpose,
               const Cause& cause,
               const std::optional<ChordNode>& presumedOwner = std::nullopt);

    /** Looks for the owner of a key; the listener gets the answer with the token. */
    void Find(RingKey key, uint32_t token, const Cause& cause);

    /** Has each node check on both its neighbours, and look up one finger. */
    void Stabilize();

    /** Has each node send proximity probes: for the finger whose turn it is, or else for all. */
    void Scout(std::optional<uint32_t> turn);

    /** Stops routing through a peer. */
    void ForgetPeer(const PeerAddress& peer);

    /** Finds another way for a message that a forgotten peer has not acknowledged. */
    void Reroute(ByteReader message, const Cause& cause);

    /** @return a lookup of a node's own id; sent to a peer of another ring, it merges the two */
    static ChordRouteHeader MakeProbe(const ChordNode& node);

    /** @return the messages that wait for keys in transit, and the nodes that join or leave */
    std::size_t GetNPending() const;

    /** Prefetches the first node, at depth 0, and then its lists. */
    void Prefetch(uint32_t depth) const;

    /** Handles a ChordRouteHeader or ChordControlHeader; throws MalformedError. */
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause);

  private:
    using Kind = ChordControlHeader::Kind;

    enum class State : uint8_t
    {
        Joining,
        Owning,
        Leaving
    };

    struct Node
    {
        ChordTable table;
        State state;
        bool unwanted{false};
        bool predecessorFailed{false};
        uint8_t roundsWaited{0};
        uint32_t nextFinger{RING_BITS};
        RingKey stabilizedWith{0};              // the id of the successor
        std::unique_ptr<ChordNode> candidate{}; // for the predecessor, should that fail
        std::vector<std::pair<ChordRouteHeader, Cause>> waiting{};
    };

    /** A node that has left, and who took its keys. */
    struct Departure
    {
        RingKey id;
        ChordNode heir;
    };

    /** A node that is no more, or with slot 0 a silent peer, of which others may still tell. */
    struct Tombstone
    {
        ChordNode node;
        uint32_t rounds;
    };

    // Routing, in discovery-chord-ring.cc.
    Node* FindHolder(RingKey key, State state);
    Node* FindInState(uint32_t slot, State state);
    void Step(const PeerAddress& from,
              ChordRouteHeader& message,
              ByteReader payload,
              const Cause& cause);
    bool HasComeRound(const ChordRouteHeader& message);
    void StepFromNearest(ChordRouteHeader& message, const Cause& cause);
    void Forward(ChordRouteHeader& message, const ChordHop& hop, const Cause& cause);
    void Arrive(Node& node,
                const ChordRouteHeader& message,
                ByteReader payload,
                const Cause& cause);
    static void Hold(Node& node, const ChordRouteHeader& message, const Cause& cause);
    void Release(Node& node);
    void HandleControl(const PeerAddress& from, const ChordControlHeader& message);
    static ChordControlHeader MakeControl(Kind kind,
                                          const ChordNode& subject,
                                          std::vector<ChordNode> nodes = {});
    void Tell(const ChordNode& node, ChordControlHeader message);

    // Membership and upkeep, in discovery-chord-membership.cc.
    Node& MakeNode(RingKey id, State state);
    void HandleJoin(Node& node, const ChordNode& joiner);
    void HandleWelcome(const ChordControlHeader& message);
    void HandleRefusal(uint32_t slot);
    void HandleHandOver(Node& node, const ChordControlHeader& message);
    void FinishLeaving(uint32_t slot, const ChordNode& heir);
    void ReportGone(const PeerAddress& to, uint32_t slot);
    void HandleGone(const ChordControlHeader& message);
    void HandleStabilize(const PeerAddress& from, const ChordControlHeader& message);
    void HandleFound(const ChordControlHeader& message);

    // Repair, in discovery-chord-repair.cc.
    bool Expect(bool condition, const char* cause) const;
    void AddTombstone(const ChordNode& node);
    bool HasTombstone(const ChordNode& node) const;
    void NoteFailure(Node& node, const ChordNode& gone, bool wasSuccessor);
    void ConsiderPredecessor(Node& node, const ChordNode& other);
    void ReplacePredecessor(Node& node, const ChordNode& other);
    void HandleNeighbors(Node& node, const ChordControlHeader& message);
    void StabilizeWithNewSuccessors();
    void RetryJoinOrLeave(uint32_t slot);

    // Shortcuts, in discovery-chord-proximity.cc.
    void HandleProximityProbe(const PeerAddress& from, const ChordControlHeader& message);

    ChordListener& m_listener;
    PeerAddress m_self;
    Options m_options;
    std::optional<PeerAddress> m_contact;
    uint32_t m_lastProximityProbe{0};
    boost::container::flat_set<uint64_t>
        m_passedToContact; // hashes of others' messages, in this round
    std::map<uint32_t, Node> m_nodes;
    std::map<uint32_t, Departure> m_departures;
    std::vector<Tombstone> m_tombstones;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHORD_RING_H
