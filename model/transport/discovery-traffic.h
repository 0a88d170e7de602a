// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TRAFFIC_H
#define DISCOVERY_TRAFFIC_H

#include "discovery-peer-address.h"

#include <ostream>
#include <string_view>

namespace ns3::discovery
{

/** Why a datagram is sent. */
enum class Purpose : uint8_t
{
    Query,
    Reply,
    Update,
    Maintenance,
    Ack,
    Application ///< a message of PeerApplication::SendMessage(), such as a claim to a machine
};

/** The name of each Purpose in result files. */
inline constexpr std::array<std::string_view, 6> PURPOSE_NAMES =
    {"query", "reply", "update", "maintenance", "ack", "application"};

/** @return the purpose of the answer to a message; only a query's answers have one of their own */
constexpr Purpose
GetPurposeOfAnswer(Purpose purpose)
{
    return purpose == Purpose::Query ? Purpose::Reply : purpose;
}

/** Names one lookup, or one change to an item, in the whole network. */
struct OperationId
{
    static constexpr uint32_t SENDING_SHIFT = 27; ///< the serial's bits from here count sendings
    static constexpr uint32_t MAX_RETRIES = 7;    ///< of one lookup

    /** @return the id under which a lookup travels in a later stage or attempt, counted from 0 */
    OperationId ForSending(uint32_t sending) const
    {
        return {origin, (serial & ((1U << SENDING_SHIFT) - 1)) | sending << SENDING_SHIFT};
    }

    /** @return which sending of its lookup this is */
    uint32_t GetSending() const
    {
        return serial >> SENDING_SHIFT;
    }

    /** @return the id of the lookup itself, which its first sending has too */
    OperationId GetFirst() const
    {
        return ForSending(0);
    }

    /** Writes the origin and the serial number. */
    void Encode(ByteWriter& writer) const
    {
        origin.Encode(writer);
        writer.WriteVarint(serial);
    }

    /** @return what Encode() wrote */
    static OperationId Decode(ByteReader& reader)
    {
        return {PeerAddress::Decode(reader), reader.ReadVarint32()};
    }

    /** @return a hash whose 64 bits are all good */
    uint64_t Hash() const
    {
        return origin.Hash() + serial;
    }

    friend bool operator==(const OperationId& a, const OperationId& b)
    {
        return a.serial == b.serial && a.origin == b.origin;
    }

    friend bool operator<(const OperationId& a, const OperationId& b)
    {
        return std::tie(a.serial, a.origin) < std::tie(b.serial, b.origin);
    }

    friend std::ostream& operator<<(std::ostream& os, const OperationId& id)
    {
        return os << id.origin << '#' << id.serial;
    }

    PeerAddress origin; ///< where the operation began
    uint32_t serial{0}; ///< counts the origin's operations from 1; 0 is no operation
};

/**
 * What set a message off. It travels in a packet tag, which adds no bytes, and serves measurement
 * alone: a protocol hands it on from what it received to what it sends, and never looks inside.
 */
struct Cause
{
    OperationId operation; ///< the lookup or change
    uint32_t hops{0};      ///< forwards in the chain from the origin to here; replies are none
    bool warmUp{false};    ///< whether it began before the measured period, and so counts nowhere
    uint16_t message{0};   ///< tells the message that carries it from others that are under way
};

/** A message or datagram, as trace sources show it. */
struct Transfer
{
    PeerAddress from;              ///< the sender
    PeerAddress to;                ///< the receiver
    Purpose purpose{Purpose::Ack}; ///< why it is sent
    Cause cause;                   ///< what set it off
    uint32_t bytes{0};             ///< its size; for a datagram, with UDP and IP headers
    bool retransmission{false};    ///< whether this datagram was sent before; known to the sender
    bool upkeep{false}; ///< whether it is maintenance, or acknowledges only that; likewise
};

/** What was sent for one purpose. */
struct Traffic
{
    /** Adds other traffic. @return this */
    Traffic& operator+=(const Traffic& other)
    {
        messages += other.messages;
        datagrams += other.datagrams;
        bytes += other.bytes;
        return *this;
    }

    uint64_t messages{0};  ///< once an overlay hop, however many datagrams it took
    uint64_t datagrams{0}; ///< retransmissions included
    uint64_t bytes{0};     ///< of those datagrams, with UDP and IP headers
};

/** A message that was given up. It may have arrived even so. */
struct UndeliveredMessage
{
    Bytes bytes;     ///< the serialised message
    Purpose purpose; ///< why it was sent
    Cause cause;     ///< what set it off
};

/** How the messages fared that one peer had to find time for. Times are in ns. */
struct ServiceCounters
{
    uint64_t served{0};      ///< messages that it has worked on
    uint64_t refused{0};     ///< messages that its full queue turned away
    uint64_t waited{0};      ///< by the served ones together, before their turns
    uint64_t longestWait{0}; ///< of one of them
    uint64_t busy{0};        ///< with messages and searches
};

/** What one peer has sent and received. */
struct TrafficCounters
{
    /** @return the traffic sent for the purpose */
    const Traffic& GetSent(Purpose purpose) const
    {
        return sent[static_cast<std::size_t>(purpose)];
    }

    /** @return the traffic sent for all purposes */
    Traffic GetTotalSent() const
    {
        Traffic total;
        for (const Traffic& traffic : sent)
        {
            total += traffic;
        }
        return total;
    }

    /** Adds the counters of another peer. @return this */
    TrafficCounters& operator+=(const TrafficCounters& other)
    {
        for (std::size_t i = 0; i < sent.size(); ++i)
        {
            sent[i] += other.sent[i];
        }
        received += other.received;
        retransmissions += other.retransmissions;
        malformed += other.malformed;
        return *this;
    }

    std::array<Traffic, PURPOSE_NAMES.size()> sent; ///< by Purpose
    Traffic received;                               ///< for all purposes
    uint64_t retransmissions{0};                    ///< datagrams sent again
    uint64_t malformed{0};                          ///< datagrams or messages dropped as senseless
};

} // namespace ns3::discovery

#endif // DISCOVERY_TRAFFIC_H
