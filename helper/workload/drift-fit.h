// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DRIFT_FIT_H
#define DISCOVERY_DRIFT_FIT_H

#include "ns3/discovery-timeline.h"

namespace ns3::discovery
{

/** How an attribute changes in a timeline, in the terms of synthetic updates. */
struct DriftFit
{
    uint64_t updates{0}; ///< of the attribute

    /** The drift whose steps are as long on average; nothing if they are as long as fresh draws. */
    std::optional<double> drift{};
};

/** @return the fit for an attribute, whose distribution is that of all values that it takes */
DriftFit FitDrift(const Timeline& timeline, AttributeId attribute);

} // namespace ns3::discovery

#endif // DISCOVERY_DRIFT_FIT_H
