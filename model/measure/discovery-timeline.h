// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TIMELINE_H
#define DISCOVERY_TIMELINE_H

#include "discovery-spool.h"

#include "ns3/discovery-query.h"
#include "ns3/nstime.h"

namespace ns3::discovery
{

/** All that the users of the network do, fixed before the run. Times count from its start. */
struct Timeline
{
    /** An item that a peer has from the start. */
    struct Placement
    {
        uint32_t peer; ///< its owner
        Item item;     ///< its first values
    };

    /** A new value for one attribute of an item. */
    struct Update
    {
        /** @return its place in a Spool */
        uint64_t GetKey() const;

        /** Writes it for a Spool. */
        void Encode(ByteWriter& writer) const;

        /** @return what Encode() wrote */
        static Update Decode(ByteReader& reader);

        Time time;             ///< when
        uint32_t item;         ///< the position in `items`
        AttributeId attribute; ///< which attribute
        Value value;           ///< the new value
    };

    /** A query. */
    struct Lookup
    {
        /** @return its place in a Spool */
        uint64_t GetKey() const;

        /** Writes it for a Spool. */
        void Encode(ByteWriter& writer) const;

        /** @return what Encode() wrote */
        static Lookup Decode(ByteReader& reader);

        Time time;       ///< when
        uint32_t origin; ///< the peer that asks
        Query query;     ///< what it asks
    };

    Schema schema;                ///< the attributes
    uint32_t peers{0};            ///< the number of peers
    std::vector<Placement> items; ///< the items
    Spool<Update> updates;        ///< in order of time; at a tie they go before lookups
    Spool<Lookup> lookups;        ///< in order of time
};

} // namespace ns3::discovery

#endif // DISCOVERY_TIMELINE_H
