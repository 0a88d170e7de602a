// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_MAAN_PROTOCOL_H
#define DISCOVERY_MAAN_PROTOCOL_H

#include "ns3/discovery-dht-protocol.h"

namespace ns3::discovery
{

/**
 * MAAN (Cai, Frank, Chen and Szekely, "MAAN: A Multi-Attribute Addressable Network for Grid
 * Information Services"): an item is filed once under each of its values, and a range is a walk
 * along the ring.
 */
class MaanProtocol : public DhtProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    std::vector<Filing> File(const Item& item) const override;
    bool SupportsNewAttributes() const override;
    std::vector<Stage> PlanStages(const Query& query) const override;
    void NotifyQueryEnded(const OperationId& id) override;

  protected:
    void BeginSearch(SearchHeader search, const Cause& cause) override;
    void Collect(const OperationId& id,
                 std::vector<Match> matches,
                 bool whole,
                 const Cause& cause) override;

  private:
    /** A query that is resolved one attribute after another. */
    struct Iteration
    {
        Query query;
        std::vector<Query> subQueries;
        std::vector<std::vector<Match>> answers; // of those asked so far
    };

    void Resolve(SearchHeader search, const Cause& cause);
    void AskNext(const OperationId& id, Iteration& iteration, const Cause& cause);

    bool m_uniformHash{true};
    bool m_iterative{false};
    bool m_carryMatches{true};
    bool m_parallelRange{false};
    double m_broadcastAbove{1};
    std::map<OperationId, Iteration> m_iterations;
};

} // namespace ns3::discovery

#endif // DISCOVERY_MAAN_PROTOCOL_H
