// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-records.h"

namespace ns3::discovery
{

namespace
{

/** Takes numbers to write. */
struct Packer
{
    template <typename... Numbers>
    void operator()(const Numbers&... numbers) const
    {
        (writer.WriteVarint(static_cast<uint64_t>(numbers)), ...);
    }

    ByteWriter& writer;
};

/** Takes numbers to read. */
struct Unpacker
{
    template <typename... Numbers>
    void operator()(Numbers&... numbers) const
    {
        ((numbers = static_cast<Numbers>(reader.ReadVarint())), ...);
    }

    ByteReader& reader;
};

// Structured bindings name every field, so a new one cannot be left out.

template <typename Part, typename Take>
void
VisitTraffic(Part& traffic, Take take)
{
    auto& [messages, datagrams, bytes] = traffic;
    take(messages, datagrams, bytes);
}

/** Visits all but the times, the estimate and the text. */
template <typename Record, typename Take>
void
VisitQuery(Record& record, Take take)
{
    auto& [status,
           latency,
           firstResult,
           verdict,
           spread,
           query,
           reply,
           number,
           attempts,
           issued,
           estimate,
           origin,
           text] = record;
    auto& [matches, candidates, expected, found, recalled, stale, inFlux] = verdict;
    auto& [span, radius, processingPeers, dataPeers, groupHops] = spread;
    take(number, status, matches, candidates, expected, found, recalled, stale, inFlux);
    take(span, radius, processingPeers, dataPeers, groupHops, attempts, origin);
    VisitTraffic(query, take);
    VisitTraffic(reply, take);
}

template <typename Record, typename Take>
void
VisitPeer(Record& record, Take take)
{
    auto& [items, neighbors, indexBytes, traffic, records, number, online, service] = record;
    auto& [served, refused, waited, longestWait, busy] = service;
    auto& [sent, received, retransmissions, malformed] = traffic;
    take(number, online, items, neighbors, indexBytes, records, retransmissions, malformed);
    take(served, refused, waited, longestWait, busy);
    VisitTraffic(received, take);
    for (auto& purpose : sent)
    {
        VisitTraffic(purpose, take);
    }
}

} // namespace

void
QueryRecord::Encode(ByteWriter& writer) const
{
    VisitQuery(*this, Packer{writer});
    Packer{writer}(issued.GetTimeStep(),
                   latency.GetTimeStep(),
                   firstResult ? firstResult->GetTimeStep() + 1 : 0,
                   estimate ? 1 : 0);
    if (estimate)
    {
        Packer{writer}(estimate->low, estimate->likely, estimate->high);
    }
    writer.WriteVarint(text.size());
    writer.WriteBytes(reinterpret_cast<const uint8_t*>(text.data()), text.size());
}

QueryRecord
QueryRecord::Decode(ByteReader& reader)
{
    QueryRecord record;
    VisitQuery(record, Unpacker{reader});
    record.issued = TimeStep(reader.ReadVarint());
    record.latency = TimeStep(reader.ReadVarint());
    if (const uint64_t first = reader.ReadVarint(); first > 0)
    {
        record.firstResult = TimeStep(first - 1);
    }
    if (reader.ReadVarint() != 0)
    {
        auto& [low, likely, high] = record.estimate.emplace();
        Unpacker{reader}(low, likely, high);
    }
    const std::size_t size = reader.ReadVarint();
    record.text.assign(reinterpret_cast<const char*>(reader.ReadBytes(size)), size);
    return record;
}

void
PeerRecord::Encode(ByteWriter& writer) const
{
    VisitPeer(*this, Packer{writer});
}

PeerRecord
PeerRecord::Decode(ByteReader& reader)
{
    PeerRecord record;
    VisitPeer(record, Unpacker{reader});
    return record;
}

void
JobRecord::Encode(ByteWriter& writer) const
{
    Packer{writer}(number, origin, outcome, firstQuery, lookups, claims, refusedClaims, owner);
    Packer{writer}(arrival.GetTimeStep(), waited.GetTimeStep());
}

JobRecord
JobRecord::Decode(ByteReader& reader)
{
    JobRecord record;
    auto& [number, origin, arrival, outcome, waited, first, lookups, claims, refused, owner] =
        record;
    Unpacker{reader}(number, origin, outcome, first, lookups, claims, refused, owner);
    arrival = TimeStep(reader.ReadVarint());
    waited = TimeStep(reader.ReadVarint());
    return record;
}

} // namespace ns3::discovery
