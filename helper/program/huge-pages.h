// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HUGE_PAGES_H
#define DISCOVERY_HUGE_PAGES_H

#include <cstdint>

namespace ns3::discovery
{

/**
 * Asks for huge pages under the heap that so many peers will take, which spares the processor most
 * of its address translations. It changes how the whole process allocates, so it is for programs
 * and not for the helpers. It does nothing for a small network, or without Linux and glibc.
 */
void PreferHugePages(uint32_t peers);

} // namespace ns3::discovery

#endif // DISCOVERY_HUGE_PAGES_H
