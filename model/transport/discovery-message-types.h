// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_MESSAGE_TYPES_H
#define DISCOVERY_MESSAGE_TYPES_H

#include <cstdint>

namespace ns3::discovery
{

/** The first byte of each message. These numbers are part of the wire format, and never change. */
struct MessageType
{
    static constexpr uint8_t REPLY = 1;             ///< ReplyHeader
    static constexpr uint8_t RELAY_QUERY = 2;       ///< RelayQueryHeader
    static constexpr uint8_t INDEX_UPDATE = 3;      ///< IndexUpdateHeader
    static constexpr uint8_t RECORD = 4;            ///< RecordHeader
    static constexpr uint8_t CHORD_ROUTE = 5;       ///< ChordRouteHeader
    static constexpr uint8_t CHORD_CONTROL = 6;     ///< ChordControlHeader
    static constexpr uint8_t SEARCH = 7;            ///< SearchHeader
    static constexpr uint8_t SEARCH_REPLY = 8;      ///< SearchReplyHeader
    static constexpr uint8_t BALANCE = 9;           ///< load balancing on a ring
    static constexpr uint8_t SQUID_PROBE = 10;      ///< SquidProbeHeader
    static constexpr uint8_t OVERLAY = 11;          ///< OverlayHeader
    static constexpr uint8_t REPLICA = 12;          ///< ReplicaHeader
    static constexpr uint8_t LEASE = 13;            ///< LeaseHeader
    static constexpr uint8_t LONG_REPLY = 14;       ///< ReplyHeader with its optional fields
    static constexpr uint8_t LONG_RELAY_QUERY = 15; ///< RelayQueryHeader with its optional fields
    static constexpr uint8_t INDEX_MUTE = 16;       ///< IndexMuteHeader
    static constexpr uint8_t COUNT_UPDATE = 17;     ///< CountUpdateHeader
    static constexpr uint8_t SCHEMA = 18;           ///< SchemaHeader
    static constexpr uint8_t CHORD_FIND = 19;       ///< a lookup of the peers for a key, on a ring
    static constexpr uint8_t KADEMLIA = 20;         ///< all of Kademlia's messages
    static constexpr uint8_t KEY_VALUE = 21;        ///< puts and calls at the peers for a key
    static constexpr uint8_t RECORD_BATCH = 22;     ///< records for one holder on a ring
    static constexpr uint8_t RECORD_RECEIPT = 23;   ///< tells an owner who holds its record
    static constexpr uint8_t INQUIRY = 24;       ///< a query for a peer that need be no neighbour
    static constexpr uint8_t INQUIRY_REPLY = 25; ///< the answer to that
    static constexpr uint8_t DIRECTORY_CONTROL = 26; ///< chooses and announces the hubs
    static constexpr uint8_t DIRECTORY_FEED = 27;    ///< keeps a hub's copies up to date
    static constexpr uint8_t APPLICATION = 127;      ///< from PeerApplication::SendMessage()

    /**
     * A protocol that is written in one file of its own numbers its messages from here. All peers
     * of a network run the same protocol, so two such protocols may use the same numbers.
     */
    static constexpr uint8_t FIRST_OWN = 128;
};

} // namespace ns3::discovery

#endif // DISCOVERY_MESSAGE_TYPES_H
