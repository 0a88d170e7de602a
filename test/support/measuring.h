// SPDX-License-Identifier: GPL-2.0-only

#ifndef MEASURING_H
#define MEASURING_H

#include "with-attributes.h"

#include "ns3/discovery-protocol-setup.h"
#include "ns3/discovery-summary.h"

#include <map>

namespace ns3::discovery::test
{

/**
 * Plays timelines on a MockNetwork, slowly enough that no operations overlap.
 * @return the figures of all runs together, each with its own overlay and items
 */
RunSummary MeasureOnMock(const ProtocolSetup& setup, WorkloadSettings settings, int runs = 1);

/** Checks a figure, and prints it for the manual. */
void ExpectNear(const std::string& name, const Figure& measured, double expected, double tolerance);

} // namespace ns3::discovery::test

#endif // MEASURING_H
