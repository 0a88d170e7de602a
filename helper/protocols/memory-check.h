// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_MEMORY_CHECK_H
#define DISCOVERY_MEMORY_CHECK_H

#include "discovery-protocol-registry.h"

#include "ns3/discovery-error.h"

#include <functional>

namespace ns3::discovery
{

/** Refuses a row that is right in itself, and too large for this machine. */
class TooLargeError : public InputError
{
  public:
    using InputError::InputError;
};

/**
 * For a protocol that keeps a copy of an item under each of its values, so that its memory grows
 * with the square of the attributes. Throws TooLargeError if the copies alone cannot fit.
 * @param row which may have no timeline yet
 * @param getSize gives the least bytes that an item takes under one of its values
 */
void RequireMemoryForCopies(const ProtocolRow& row,
                            const std::function<std::size_t(const Item&)>& getSize);

} // namespace ns3::discovery

#endif // DISCOVERY_MEMORY_CHECK_H
