// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HEADING_H
#define DISCOVERY_HEADING_H

#include <string_view>

namespace ns3::discovery
{

/** A name such as `Power (kW)` or `delay_us`, cut before what may be its unit. */
struct Heading
{
    /** Cuts a text, which must outlive this. */
    explicit Heading(std::string_view text);

    std::string_view name; ///< what comes before any bracket or unit
    std::string_view
        suffix;            ///< the last word, if it is a unit in any case; else what is in brackets
    std::string_view unit; ///< the unit that the suffix is beyond doubt, if any
    bool bracketed{false}; ///< whether the suffix stands in brackets
};

} // namespace ns3::discovery

#endif // DISCOVERY_HEADING_H
