// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DRIFT_FIT_H
#define DISCOVERY_DRIFT_FIT_H

#include "ns3/discovery-timeline.h"

namespace ns3::discovery
{

/** Synthetic updates that an index cannot tell from the recorded ones of an attribute. */
struct DriftFit
{
    static constexpr double LEAST = 1e-3; ///< the smallest drift that is tried; it is no fit

    uint64_t binChanges{0}; ///< of the recorded values
    uint64_t updates{0};    ///< that make as many; 0 if none can
    double drift{0};        ///< the deviation of their steps, up to 1, which is like a fresh draw
};

/**
 * Fits the updates of items that have the timeline's first values. They change bin as often as the
 * timeline's do, and into bins with as few items, since that decides how far an index update
 * spreads. The size of the recorded steps is no guide: a real machine stays near its own mean,
 * while drift takes every item through the thinly filled bins.
 * @return the fit
 */
DriftFit FitDrift(const Timeline& timeline, AttributeId attribute);

} // namespace ns3::discovery

#endif // DISCOVERY_DRIFT_FIT_H
