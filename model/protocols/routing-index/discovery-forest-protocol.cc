// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-forest-protocol.h"

#include "model/applied-attribute.h"

#include "ns3/boolean.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(ForestProtocol);

TypeId
ForestProtocol::GetTypeId()
{
    static TypeId tid =
        AddParts(TypeId("ns3::discovery::ForestProtocol").SetParent<RoutingIndexProtocol>(), false)
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<ForestProtocol>()
            .AddAttribute("ExternalIndex",
                          "Whether all members of a group learn what the neighbouring groups "
                          "hold. If not, only the peer at each external link knows.",
                          BooleanValue(true),
                          MakeApplyingAccessor<BooleanValue>(&ForestProtocol::m_withExternalIndex,
                                                             &ForestProtocol::ApplyIndexOptions),
                          MakeBooleanChecker())
            .AddAttribute(
                "ReachAll",
                "Whether a query goes to all groups, so that no update need leave its own, or "
                "only to those that match.",
                BooleanValue(false),
                MakeApplyingAccessor<BooleanValue>(&ForestProtocol::m_reachAll,
                                                   &ForestProtocol::ApplyIndexOptions),
                MakeBooleanChecker())
            .AddAttribute("Reach",
                          "Which groups a query goes to. If to all, no update need leave its own.",
                          ChoiceValue(0),
                          MakeTwoWayAccessor(MakeApplyingAccessor<BooleanValue>(
                              &ForestProtocol::m_reachAll,
                              &ForestProtocol::ApplyIndexOptions)),
                          MakeTwoWayChecker("matching", "all"))
            .AddAttribute("QueryCacheSize",
                          "How many of the latest query ids a peer keeps, to spot duplicates. "
                          "With more queries under way at once, some are passed on twice.",
                          UintegerValue(64),
                          MakeApplyingAccessor<UintegerValue>(&ForestProtocol::m_queryCacheSize,
                                                              &ForestProtocol::ApplyRelayOptions),
                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

bool
ForestProtocol::SupportsGroups() const
{
    return true;
}

} // namespace ns3::discovery
