// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CONFORMANCE_H
#define DISCOVERY_CONFORMANCE_H

#include "ns3/discovery-protocol-setup.h"

namespace ns3::discovery
{

/** How hard CheckConformance() tries. */
struct ConformanceSettings
{
    /** Gives, for each peer, whether a query from the origin is meant to find its items. */
    using Reach = std::function<std::vector<bool>(const std::vector<Ptr<PeerApplication>>& peers,
                                                  uint32_t origin,
                                                  const Query& query)>;

    uint32_t firstSeed{0};        ///< of each kind of trial; give a failure's seed to repeat it
    uint32_t trials{40};          ///< how many small trials there are
    double loss{0.1};             ///< the chance that a datagram is lost, if the seed is odd
    Time settleTime{Minutes(10)}; ///< in which changes must settle, repairs and queries end
    Reach reach{};                ///< which matches must be found; it is not used under churn
    uint32_t largePeers{300};     ///< the peers of the large trial; 0 leaves that trial out
    uint32_t churnTrials{2};      ///< how many there are, if ProtocolSetup::survivesChurn is set
};

/** What CheckConformance() found. */
struct ConformanceReport
{
    uint64_t queries{0};               ///< that were answered rightly in the small trials
    uint64_t matches{0};               ///< that they found
    std::vector<std::string> failures; ///< at most one a trial; none if the protocol conforms
    uint64_t largeQueries{0};          ///< that were answered rightly in the large trial
    uint64_t churnQueries{0};          ///< that were answered rightly in the churn trials
    uint64_t checkedMessages{0};       ///< whose Purpose and Cause were checked
};

/**
 * Checks that a protocol's answers on settled data equal a scan of all items. Each trial is a
 * simulation of its own over IP, with a random schema, insertions, updates, removals and queries.
 * Values tie, lie on the edges of bins and fall outside the domain. Some queries have a limit, and
 * most of those an order.
 *
 * The small trials have 1, 2 or up to 40 peers, and one large trial has hundreds. Both kinds also
 * check that messages and searches are counted for the right query or change. In a churn trial
 * peers join, leave, crash and return, and after each of these the answers must become right again.
 *
 * If ProtocolSetup::findsAll is false and there is no ConformanceSettings::reach, answers may lack
 * matches, but some query must find an item of another peer.
 *
 * Throws InputError if there are nodes, which a trial would destroy.
 */
ConformanceReport CheckConformance(const ProtocolSetup& protocol,
                                   const ConformanceSettings& settings = {});

} // namespace ns3::discovery

#endif // DISCOVERY_CONFORMANCE_H
