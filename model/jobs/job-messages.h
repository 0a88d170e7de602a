// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_MESSAGES_H
#define DISCOVERY_JOB_MESSAGES_H

#include "ns3/discovery-bytes.h"
#include "ns3/discovery-query.h"
#include "ns3/nstime.h"

namespace ns3::discovery
{

/** What a job asks of a machine. */
struct JobRequest
{
    /** Throws InputError unless it suits the schema. */
    void Check(const Schema& schema) const;

    /** Does the same for the amounts alone. */
    void CheckAmounts(const Schema& schema) const;

    Query needs{Predicate()}; ///< what an item must match
    Item amounts;             ///< the numbers, above 0, by which the job lowers the item's values
    Time duration;            ///< for how long
};

/** A message between a job's origin and a machine's owner. */
struct JobMessage
{
    static constexpr uint8_t CHANNEL = 255; ///< of PeerApplication::SendMessage()

    /** The kinds, as they are on the wire. */
    enum class Kind : uint8_t
    {
        Claim,
        Grant,
        Refusal,
        Cancel ///< the origin has given the claim up
    };

    /** @return its bytes */
    Bytes Encode() const;

    /** @return what Encode() wrote; throws MalformedError */
    static JobMessage Decode(const Bytes& bytes);

    Kind kind{Kind::Claim}; ///< what it says
    uint64_t token{0};      ///< names the claim among those of its origin
    ItemId item{0};         ///< of a claim: the machine
    JobRequest request{};   ///< likewise
};

/** @return what is left of a value, without the error by which three jobs of 0.1 would not fit 0.3
 */
double RoundFree(double free);

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_MESSAGES_H
