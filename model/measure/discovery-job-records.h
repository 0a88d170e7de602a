// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_RECORDS_H
#define DISCOVERY_JOB_RECORDS_H

#include "discovery-spool.h"

#include "ns3/nstime.h"

#include <array>
#include <string>

namespace ns3::discovery
{

/** How a job's search for a machine ended. */
enum class JobOutcome : uint8_t
{
    Placed,   ///< its origin has learnt that a machine runs it
    Rejected, ///< its patience ran out
    Abandoned ///< its origin left or crashed
};

/** @return the name of the outcome in result files */
inline std::string_view
ToString(JobOutcome outcome)
{
    constexpr std::array<std::string_view, 3> NAMES = {"placed", "rejected", "abandoned"};
    return NAMES[static_cast<std::size_t>(outcome)];
}

/** What became of one job. */
struct JobRecord
{
    /** @return its place in a Spool */
    uint64_t GetKey() const
    {
        return number;
    }

    /** Writes it for a Spool. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote */
    static JobRecord Decode(ByteReader& reader);

    uint64_t number{0};                       ///< its position among the timeline's jobs
    uint32_t origin{0};                       ///< the peer at which it arrived
    Time arrival;                             ///< from the start of the timeline
    JobOutcome outcome{JobOutcome::Rejected}; ///< how its search ended
    Time waited;                              ///< from its arrival until then
    uint64_t firstQuery{0};    ///< the number of its first lookup among the queries, if it made any
    uint32_t lookups{0};       ///< that it made
    uint32_t claims{0};        ///< machines that it asked, however often it sent each claim
    uint32_t refusedClaims{0}; ///< of those, the ones that said no
    uint32_t owner{0};         ///< the peer whose machine it got, if it was placed
};

/** What was measured of a timeline's jobs. */
struct JobRecords
{
    Spool<JobRecord> submitted; ///< those that arrived after the warm-up, in order
    uint64_t killed{0};         ///< running jobs whose machine went offline in the measured period
    std::string resource;       ///< the attribute of which the jobs ask the greatest share
    std::optional<double> utilisation; ///< the mean share of it that they held in that period
};

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_RECORDS_H
