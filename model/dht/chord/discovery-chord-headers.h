// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHORD_HEADERS_H
#define DISCOVERY_CHORD_HEADERS_H

#include "discovery-chord-table.h"

#include "ns3/discovery-traffic.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** Wraps a message on its way to the owner of a key. */
class ChordRouteHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::CHORD_ROUTE; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** Reads as Decode() does, but leaves the payload where it is. @return that */
    ByteReader DecodeAround(ByteReader& reader);

    Purpose purpose{Purpose::Maintenance}; ///< under which each hop counts
    bool last{false};                      ///< whether the receiver is at or past the key
    uint32_t slot{0};                      ///< the node that is meant; 0 for any
    uint32_t hops{0};                      ///< taken so far, this one included
    RingKey key{0};                        ///< the destination
    Bytes payload;                         ///< the message; not empty
};

/** A message that keeps the ring in order. */
class ChordControlHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::CHORD_CONTROL; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** What the message says. */
    enum class Kind : uint8_t
    {
        Join,         ///< routed: the subject wants the keys up to its id
        Welcome,      ///< the subject gives them up; `nodes` has the predecessor, then `number`
                      ///< successors, then fingers
        Refusal,      ///< the id is taken
        HandOver,     ///< routed: the subject leaves; `nodes` has its predecessor
        HandOverDone, ///< the subject has taken the keys
        NewSuccessor, ///< the subject has joined right after the receiver
        Gone,         ///< the subject is no more; `nodes` has its heir, if that is known
        Stabilize,    ///< the subject asks its successor for its neighbours
        Neighbors,    ///< `nodes` has the subject's predecessor, then its successors
        Find,         ///< routed: the subject wants the owner of the key; `number` names the lookup
        Found,        ///< the subject is the owner; the payload has the hops, as a varint
        Ping,         ///< nothing, unless the node that is meant is no more
        Scout,        ///< the subject asks a finger for its successors
        Candidates,   ///< `nodes` has them, and the subject is that finger
        Race,         ///< the subject asks them all at once; `number` names the race
        Echo          ///< the subject answers, with that number
    };

    Kind kind{Kind::Join};        ///< what it says
    uint32_t slot{0};             ///< the node that is meant, if any
    uint32_t number{0};           ///< see Kind
    ChordNode subject;            ///< see Kind
    std::vector<ChordNode> nodes; ///< see Kind
    Bytes payload;                ///< what is stored under the keys that change hands
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHORD_HEADERS_H
