// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FAMILIES_H
#define DISCOVERY_FAMILIES_H

#include "discovery-protocol-registry.h"

namespace ns3::discovery
{

/** @return what the entries of all RoutingIndexProtocols have in common */
ProtocolEntry MakeRoutingIndexEntry(std::string name,
                                    const TypeId& type,
                                    std::string summary,
                                    Linking linking);

/** Chooses the axes of a RoutingIndexProtocol's row, and marks its idle options. */
void SetUpRoutingIndex(ProtocolRow& row);

/** Checks or chooses the axes of an index on a curve, which the option has, and notes them. */
void FitCurveAxes(ProtocolRow& row, const std::string& option);

/** @return what the entries of all DhtProtocols have in common */
ProtocolEntry MakeDhtEntry(std::string name, const TypeId& type, std::string summary);

/** @return what the entries of all indexes on a KeyProtocol have in common */
ProtocolEntry MakeKeyIndexEntry(std::string name, const TypeId& type, std::string summary);

/** Turns upkeep on for a DhtProtocol's row that balances its load, and marks its idle options. */
void SetUpDht(ProtocolRow& row, bool lateJoins);

} // namespace ns3::discovery

#endif // DISCOVERY_FAMILIES_H
