// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SERIES_PLAYER_H
#define DISCOVERY_SERIES_PLAYER_H

#include "population.h"

namespace ns3::discovery
{

/**
 * Deals the recordings of each source to the items in turn. An item starts at a random moment of
 * its recording, and wraps round at the end. Throws InputError if there would be too many samples.
 * @param population has the series
 * @param interval between samples that have no times
 * @param random for the starts
 * @param timeline gets the items' first values, and their updates
 */
void PlaySeries(const Population& population,
                const Time& interval,
                RandomSource& random,
                Timeline& timeline);

} // namespace ns3::discovery

#endif // DISCOVERY_SERIES_PLAYER_H
