// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DHT_SELF_TEST_H
#define DISCOVERY_DHT_SELF_TEST_H

#include "forming.h"

#include <iosfwd>

namespace ns3::discovery
{

/**
 * Tries a DHT whose peers are linked and run a plain KeyProtocol, and reports what it finds.
 * @param peers some of which will have crashed afterwards
 * @param forming of a DHT from outside
 * @param report gets the findings
 * @return whether all is well
 */
bool TestDht(const PeerSet& peers, const std::optional<Forming>& forming, std::ostream& report);

} // namespace ns3::discovery

#endif // DISCOVERY_DHT_SELF_TEST_H
