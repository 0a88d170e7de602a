// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_READING_OPTIONS_H
#define DISCOVERY_READING_OPTIONS_H

namespace ns3::discovery
{

/** What parts a number's whole from its fraction. The other of the two may group thousands. */
enum class DecimalMark
{
    Point,
    Comma
};

/** How numbers are binned when no cut points are given. */
enum class BinRule
{
    EqualWidth,
    Logarithmic,
    EqualDepth,
    Hashed ///< for strings
};

} // namespace ns3::discovery

#endif // DISCOVERY_READING_OPTIONS_H
