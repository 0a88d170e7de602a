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

    uint32_t firstSeed{0};        ///< of the first trial; give a failure's seed to repeat it
    uint32_t trials{40};          ///< half of them with loss
    double loss{0.1};             ///< the chance that a datagram is lost, in those
    Time settleTime{Minutes(10)}; ///< in which changes must settle, and queries end
    Reach reach{};                ///< for a protocol that is not meant to find everything
};

/** What CheckConformance() found. */
struct ConformanceReport
{
    uint64_t queries{0};               ///< that were checked
    uint64_t matches{0};               ///< that they had to find
    std::vector<std::string> failures; ///< at most one a trial; none if the protocol conforms
};

/**
 * Checks that a protocol's answers on settled data equal a scan of all items. Each trial is a
 * simulation of its own over IP, with 1, 2 or up to 40 peers, and a random schema, insertions,
 * updates, removals and queries. Values tie, lie on the edges of bins and fall outside the domain.
 * A third of the queries have a limit, and most of those an order. Throws InputError if there
 * are nodes, which a trial would destroy.
 */
ConformanceReport CheckConformance(const ProtocolSetup& protocol,
                                   const ConformanceSettings& settings = {});

} // namespace ns3::discovery

#endif // DISCOVERY_CONFORMANCE_H
