// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_POLICY_H
#define DISCOVERY_JOB_POLICY_H

#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3::discovery
{

/** How jobs look for machines. It holds attributes, and nothing else. */
class JobPolicy : public Object
{
  public:
    /** How a job chooses among the machines that fit. */
    enum Pick
    {
        ANY,    ///< among the first few that its query finds
        RANDOM, ///< among all
        BEST    ///< the fullest first, by the attribute of which it needs most
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    int pick{ANY};          ///< Pick
    uint32_t candidates{0}; ///< Candidates
    bool ownFirst{false};   ///< OwnFirst
    Time patience;          ///< Patience
    Time retryInterval;     ///< RetryInterval
    Time claimTimeout;      ///< ClaimTimeout
};

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_POLICY_H
