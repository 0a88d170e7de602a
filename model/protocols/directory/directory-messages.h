// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DIRECTORY_MESSAGES_H
#define DISCOVERY_DIRECTORY_MESSAGES_H

#include "hub-grid.h"
#include "item-copy.h"

#include "ns3/discovery-wire-header.h"

namespace ns3::discovery::directory
{

/** A peer that could become a hub. */
struct Candidate
{
    PeerAddress address; ///< of the peer
    uint8_t strength;    ///< the binary logarithm of its capacity
};

/** A message that keeps the directory in order. */
class ControlMessage : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::DIRECTORY_CONTROL; ///< its first byte

    /** What the message says. A `number` is a hub's term, unless it is described. */
    enum class Kind : uint8_t
    {
        Announce,     ///< to a child: the `grid`, under a `number` that rises
        Confirm,      ///< to the parent: `value` peers have taken in edition `number`; some `peers`
        Wake,         ///< to the parent: the sender has started late, and has no grid
        Welcome,      ///< to a member: its copies have arrived
        Greeting,     ///< the answer to a first Welcome, by which the hub measures their round trip
        Advice,       ///< to a member: `tolerances` for item `value`, as of its update `number`
        Lease,        ///< to a hub: the member's latest update is `value`
        Resend,       ///< to a member: it is to send all its items
        MirrorLease,  ///< as Lease, from a hub to another of its row
        MirrorResend, ///< as Resend, in answer to that
        Suspect,      ///< to a hub: its member in `peers` has fallen silent
        Trial,        ///< to a candidate: it is to measure its round trips to the `peers`
        Ping,         ///< for that
        Pong,         ///< the answer
        Score,        ///< to the leader: `value` microseconds, of which less is better
        Appoint,      ///< to a candidate: it is to be a hub
        Accept,       ///< to the leader: the sender is one now
        Watch,        ///< to a hub: with a `value` of 1, all its members have sent their items
        Resign,       ///< to the leader: the sender is no hub
        Recount,      ///< to the leader: the hub has far more or fewer members than it had
        Probe         ///< only wants its acknowledgement
    };

    /** Leaves the other fields empty. */
    explicit ControlMessage(Kind what = Kind::Probe, uint32_t first = 0, uint32_t second = 0)
        : kind(what),
          number(first),
          value(second)
    {
    }

    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    Kind kind;                    ///< what it says
    uint32_t number;              ///< see Kind
    uint32_t value;               ///< see Kind
    std::vector<Candidate> peers; ///< see Kind
    HubGrid grid;                 ///< see Kind
    Tolerances tolerances;        ///< see Kind
};

/** The next step of a feed, by which a member keeps up its hub's copies, or a hub a mirror's. */
class FeedMessage : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::DIRECTORY_FEED; ///< its first byte

    /** What the message says. */
    enum class Kind : uint8_t
    {
        Changes,  ///< to be made after those of the step before
        Snapshot, ///< all copies as they are after this step
        End       ///< there are no copies, and none follow until a snapshot
    };

    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** Throws InputError unless the values suit the schema. */
    void Check(const Schema& schema) const;

    Kind kind{Kind::Changes};    ///< what it says
    bool mirror{false};          ///< whether it is from a hub; if not, it names no owners
    uint32_t step{0};            ///< counts the sender's messages
    uint32_t incarnation{0};     ///< of the sender, except with Changes
    uint32_t term{0};            ///< of the hub whose members these are, likewise
    std::vector<Change> changes; ///< see Kind
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_DIRECTORY_MESSAGES_H
