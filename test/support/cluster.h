// SPDX-License-Identifier: GPL-2.0-only

#ifndef CLUSTER_H
#define CLUSTER_H

#include "index-oracle.h"
#include "mock-network.h"

#include "ns3/discovery-overlay-helper.h"
#include "ns3/discovery-routing-index-protocol.h"

#include <set>

namespace ns3::discovery::test
{

constexpr const char* TREE = "ns3::discovery::TreeProtocol";
constexpr const char* FOREST = "ns3::discovery::ForestProtocol";

/** An item by its owner's position and its id. */
using ItemKey = std::pair<uint32_t, ItemId>;

/** The outcome of a lookup, seen from outside. */
struct Outcome
{
    QueryResult result;         ///< as the origin got it
    std::set<ItemKey> items;    ///< that it returned
    std::set<uint32_t> reached; ///< peers that received the query
};

/** Peers on a MockNetwork, with what tests do to them. */
class Cluster
{
  public:
    Cluster(const PeerHelper& helper, uint32_t size);

    /** Installs an overlay, and keeps it. */
    void Link(OverlayHelper& helper);

    /** Installs these links. */
    void Link(std::vector<OverlayLink> links);

    /** Makes a lookup, and runs the simulation until nothing is left to do. */
    Outcome Lookup(uint32_t origin, const std::string& query);

    /** @return a peer's protocol */
    RoutingIndexProtocol& GetProtocol(uint32_t peer) const;

    /** @return the traffic of all peers */
    TrafficCounters GetTraffic() const;

    /** @return what the indexes should be, on the overlay that was installed */
    IndexOracle GetOracle() const;

    MockNetwork network;                     ///< under the peers
    ApplicationContainer applications;       ///< the peers
    std::vector<Ptr<PeerApplication>> peers; ///< the same
    std::optional<Overlay> overlay;          ///< once linked

  private:
    void NoteMessage(const Transfer& message);
    void NoteResult(const QueryResult& result);
    std::map<PeerAddress, uint32_t> m_positions;
    Outcome m_outcome;
};

} // namespace ns3::discovery::test

#endif // CLUSTER_H
