// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SUMMARY_H
#define DISCOVERY_SUMMARY_H

#include "discovery-records.h"

namespace ns3::discovery
{

/** A figure that may be undefined, such as the mean of nothing. */
using Figure = std::optional<double>;

/** @return the quotient, unless the divisor is 0 */
Figure Divide(double dividend, double divisor);

/** A length of time, as an element of a Spool. */
struct Duration
{
    /** @return its place in a Spool */
    uint64_t GetKey() const
    {
        return time.GetTimeStep();
    }

    /** Writes it for a Spool. */
    void Encode(ByteWriter& writer) const
    {
        writer.WriteVarint(GetKey());
    }

    /** @return what Encode() wrote */
    static Duration Decode(ByteReader& reader)
    {
        return {TimeStep(reader.ReadVarint())};
    }

    Time time; ///< 0 or more
};

/** The mean and upper percentiles of some durations, in milliseconds. */
struct SampleSummary
{
    /** @return the summary; percentiles are by nearest rank, so each is a value that occurred */
    static SampleSummary Of(const Spool<Duration>& sample);

    Figure mean; ///< the mean
    Figure p50;  ///< the median
    Figure p95;  ///< the 95th percentile
    Figure p99;  ///< the 99th percentile
};

/** @return the time in milliseconds */
double ToMilliseconds(const Time& time);

/** How messages fared in the queues of peers that take time for them. */
struct ServiceSummary
{
    uint64_t served{0};   ///< messages
    uint64_t refused{0};  ///< messages that a full queue dropped
    Figure meanWaitMs;    ///< of a served message, before its turn
    Figure longestWaitMs; ///< of one
    Figure busiestPeer;   ///< the number of the peer that worked longest
    Figure utilisation; ///< its work over the measured time; above 1 if it worked on after the end
    Figure busiestWaitMs; ///< the mean wait there
};

/** The figures of a run's jobs. */
struct JobSummary
{
    /** @return the figures that follow from the records */
    static JobSummary Of(const JobRecords& records);

    uint64_t submitted{0};     ///< after the warm-up
    uint64_t placed{0};        ///< of those
    uint64_t rejected{0};      ///< all others
    uint64_t abandoned{0};     ///< of the rejected, those whose origin left or crashed
    uint64_t killed{0};        ///< running jobs whose machine went offline
    uint64_t lookups{0};       ///< that the submitted ones made
    uint64_t claims{0};        ///< likewise
    uint64_t refusedClaims{0}; ///< of those, the ones that the owner turned down
    uint64_t refusedJobs{0};   ///< that met at least one refusal
    Figure utilisation;        ///< the mean share of the scarcest resource that jobs held
    SampleSummary placementMs; ///< from a placed job's arrival until its origin has the grant
};

/** The figures of one run. The manual's page on measures defines each. */
struct RunSummary
{
    /** @return the figures that follow from the records */
    static RunSummary Of(const RunRecords& records);

    uint64_t queries{0};             ///< issued
    uint64_t completed{0};           ///< of those, not partial
    Figure matches;                  ///< mean items that matched at issue
    Figure found;                    ///< mean items returned
    Figure recall;                   ///< of the items that matched throughout, the share returned
    Figure stale;                    ///< of the items returned, the share that no longer match
    Figure indexPrecision;           ///< real matches over those of the bitmap form
    Figure span;                     ///< mean, over completed queries
    Figure radius;                   ///< mean, over completed queries
    Figure processingPeers;          ///< mean that searched, over completed queries
    Figure dataPeers;                ///< mean that found a match, over completed queries
    SampleSummary latencyMs;         ///< of completed queries
    SampleSummary firstResultMs;     ///< of completed queries that found something
    uint64_t updates{0};             ///< changes to items
    Figure updateSpan;               ///< mean, over all updates
    Figure updateRadius;             ///< mean, over all updates
    TrafficCounters traffic;         ///< of all peers
    Figure peerRecordsMean;          ///< copies of items that a peer online at the end keeps
    Figure peerRecordsDeviation;     ///< their standard deviation between peers
    Figure peerRecordsMax;           ///< those of the fullest peer
    Figure peerBytesMean;            ///< sent and received
    Figure peerBytesMax;             ///< sent and received by the busiest peer
    uint64_t retried{0};             ///< queries with more than one attempt
    uint64_t upkeepBytes{0};         ///< of maintenance, and of its lone acknowledgements
    Figure upkeepBytesPerPeerSecond; ///< over the time that peers were online
    Figure recoverySeconds;          ///< from the last disturbance until answers are whole for good
    Figure groupHops;                ///< with groups: mean query messages between groups
    Figure updateEscape;      ///< with groups: the share of changes that reached another group
    Figure estimateError;     ///< of a histogram: how far its estimates were off, over the matches
    ServiceSummary service{}; ///< of the peers' queues
    std::optional<JobSummary> jobs{}; ///< if the timeline has any
};

} // namespace ns3::discovery

#endif // DISCOVERY_SUMMARY_H
