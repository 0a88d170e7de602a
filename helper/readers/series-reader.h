// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SERIES_READER_H
#define DISCOVERY_SERIES_READER_H

#include "cell-parser.h"

#include <string>
#include <vector>

namespace ns3::discovery
{

/** Samples of one value at even intervals. */
using Series = std::vector<double>;

/**
 * Reads files that have a number on each line, perhaps under a heading. Throws InputError.
 * @param path a file, or a folder of them, which are taken in the order of their names
 * @param mark the decimal mark
 * @param unit to which samples with a unit are converted; if empty, becomes the first sample's
 * @return a series, never empty, for each file
 */
std::vector<Series> ReadSeries(const std::string& path, DecimalMark mark, std::string& unit);

} // namespace ns3::discovery

#endif // DISCOVERY_SERIES_READER_H
