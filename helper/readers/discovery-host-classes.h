// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HOST_CLASSES_H
#define DISCOVERY_HOST_CLASSES_H

#include "discovery-reading-options.h"

#include "ns3/data-rate.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::discovery
{

/**
 * Hosts that are alike. It needs a count or a share. What else it leaves open is as for hosts
 * without a class.
 */
struct HostClass
{
    std::optional<uint32_t> count{};   ///< of its hosts
    std::optional<double> share{};     ///< of the hosts that no count has taken
    std::optional<DataRate> up{};      ///< the rate at which each sends
    std::optional<DataRate> down{};    ///< the rate at which each receives
    std::optional<Time> delay{};       ///< of each one's link, either way
    std::optional<double> loss{};      ///< the chance that a datagram for one of them is lost
    std::optional<Time> serviceTime{}; ///< that a peer on one of them takes for a message
    std::string site{};                ///< the router that they hang on; if empty, each on any
    std::string source{};              ///< the file and line that it comes from, for messages
};

/**
 * Reads a table with a class in each row. Throws InputError.
 * @param path of the file
 * @param notes gets what was passed over
 * @param mark of its numbers, where they do not tell
 * @param renames of its columns
 * @return the classes, in the file's order
 */
std::vector<HostClass> ReadHostClasses(const std::string& path,
                                       std::vector<std::string>& notes,
                                       std::optional<DecimalMark> mark = std::nullopt,
                                       const Renames& renames = {});

} // namespace ns3::discovery

#endif // DISCOVERY_HOST_CLASSES_H
