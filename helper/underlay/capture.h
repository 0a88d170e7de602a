// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CAPTURE_H
#define DISCOVERY_CAPTURE_H

#include "ns3/node-container.h"

#include <string>

namespace ns3::discovery
{

/** Writes each frame, as it leaves one of the hosts of either underlay, to a file; throws
 * InputError. */
void CaptureFrames(const NodeContainer& hosts, const std::string& path);

} // namespace ns3::discovery

#endif // DISCOVERY_CAPTURE_H
