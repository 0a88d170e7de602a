// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PROGRAM_H
#define DISCOVERY_PROGRAM_H

#include "ns3/discovery-protocol-setup.h"

#include <string>
#include <vector>

namespace ns3::discovery
{

/**
 * Does all that discovery-sim does: reads the flags, runs the protocols, prints the table and
 * writes the result files.
 * @param arguments the program's name, then its flags
 * @param extra protocols that are not registered, which --protocol then knows too
 * @return the exit status: 0, 2 for bad input, or 1 for any other failure
 */
int RunProgram(const std::vector<std::string>& arguments,
               const std::vector<ProtocolSetup>& extra = {});

} // namespace ns3::discovery

#endif // DISCOVERY_PROGRAM_H
