// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TIMELINE_H
#define DISCOVERY_TIMELINE_H

#include "discovery-spool.h"

#include "ns3/discovery-query.h"
#include "ns3/nstime.h"

#include <boost/container/static_vector.hpp>

namespace ns3::discovery
{

/** All that the users of the network do, fixed before the run. Times count from its start. */
struct Timeline
{
    /** An item that a peer has from the start. */
    struct Placement
    {
        uint32_t peer{0}; ///< its owner
        Item item;        ///< its first values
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

        Time time;                ///< when
        uint32_t item{0};         ///< the position in `items`
        AttributeId attribute{0}; ///< which attribute
        Value value;              ///< the new value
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

        Time time;          ///< when
        uint32_t origin{0}; ///< the peer that asks
        Query query;        ///< what it asks
    };

    /** A job, which looks for a machine and holds a part of it for a while. */
    struct Job
    {
        /** @return its place in a Spool */
        uint64_t GetKey() const;

        /** Writes it for a Spool. */
        void Encode(ByteWriter& writer) const;

        /** @return what Encode() wrote */
        static Job Decode(ByteReader& reader);

        Time time;          ///< when it arrives
        uint32_t origin{0}; ///< at which peer
        Query needs;        ///< what an item must match to take it
        Item amounts;       ///< the numbers, above 0, by which it lowers the item's values
        Time duration;      ///< for how long
    };

    /** A job that runs already when the timeline starts. */
    struct RunningJob
    {
        uint32_t item{0}; ///< its machine, by the position in `items`
        Item amounts;     ///< that it holds of the values there
        Time end;         ///< when it gives them back
    };

    /** Other peers that a peer knows of. */
    using Contacts = boost::container::static_vector<uint32_t, 8>;

    /** How a peer comes or goes. */
    enum class Change : uint8_t
    {
        Join,
        Leave, ///< in good order
        Crash  ///< without a word
    };

    /** A peer comes online, or goes offline. */
    struct Presence
    {
        /** @return its place in a Spool */
        uint64_t GetKey() const;

        /** Writes it for a Spool. */
        void Encode(ByteWriter& writer) const;

        /** @return what Encode() wrote */
        static Presence Decode(ByteReader& reader);

        Time time;           ///< when
        uint32_t peer{0};    ///< who
        Change change{};     ///< how
        Contacts contacts{}; ///< for a join, which goes through the first; none starts a network
    };

    /** Some peers cannot reach the others, nor be reached, for a while. */
    struct Partition
    {
        Time from;                   ///< when it begins
        Time until;                  ///< when it heals
        std::vector<uint32_t> peers; ///< those that are cut off, rising
    };

    /** @return whether a peer is online before any change of presence */
    bool IsOnlineAtStart(uint32_t peer) const
    {
        return peer >= offlineAtStart.size() || !offlineAtStart[peer];
    }

    /** @return how many peers are */
    uint32_t CountOnlineAtStart() const;

    /** @return the attributes that the peers start with */
    Schema GetFirstSchema() const
    {
        return schema.GetFirst(schema.GetN() - (lastAttributeAt ? 1 : 0));
    }

    Schema schema;                       ///< the attributes
    uint32_t peers{0};                   ///< the number of peers
    std::vector<Placement> items;        ///< the items
    Spool<Update> updates;               ///< in order of time; at a tie they go before lookups
    Spool<Lookup> lookups;               ///< in order of time
    Time duration;                       ///< over which the events come
    std::vector<bool> offlineAtStart;    ///< by peer; empty if none is
    std::vector<Contacts> firstContacts; ///< by peer; empty if none has any
    Spool<Presence> presence;            ///< in order of time; at a tie they go first
    std::vector<Partition> partitions;   ///< for UnderlayHelper::AddPartition()
    Time warmUp{}; ///< the first part of the duration, which is played but not measured
    std::optional<Time> lastAttributeAt;   ///< when peer 0 adds it; nothing has it before
    Spool<Job> jobs{};                     ///< in order of time; at a tie they go last
    std::vector<RunningJob> runningJobs{}; ///< with which the machines are filled at the start
};

} // namespace ns3::discovery

#endif // DISCOVERY_TIMELINE_H
