// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_MEMORY_CHECK_H
#define DISCOVERY_MEMORY_CHECK_H

#include "discovery-protocol-registry.h"

namespace ns3::discovery
{

/**
 * For a protocol that keeps a copy of an item under each of its values, so that its memory grows
 * with the square of the attributes. Throws InputError if the copies alone cannot fit.
 * @param row which may have no timeline yet
 * @param getSize gives the least bytes that one copy of an item takes
 */
void RequireMemoryForCopies(const ProtocolRow& row,
                            const std::function<std::size_t(const Item&)>& getSize);

} // namespace ns3::discovery

#endif // DISCOVERY_MEMORY_CHECK_H
