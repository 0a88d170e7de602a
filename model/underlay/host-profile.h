// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HOST_PROFILE_H
#define DISCOVERY_HOST_PROFILE_H

#include "ns3/data-rate.h"
#include "ns3/node.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::discovery
{

/** A host's link to its router, and its speed. */
struct HostKind
{
    DataRate up;                       ///< from the host
    DataRate down;                     ///< to the host
    Time delay;                        ///< each way
    std::optional<Time> serviceTime{}; ///< for a message, if the host's class states one
};

/** What a host of one of the module's underlays knows of itself. */
struct HostProfile
{
    /** @return that of a node; nothing if the user has built its network */
    static std::optional<HostProfile> Of(const Ptr<Node>& node);

    /** Gives it to a node of the IP underlay. The fast underlay keeps those of its nodes. */
    void AttachTo(const Ptr<Node>& node) const;

    uint32_t router; ///< on which it hangs
    HostKind kind;   ///< its link and speed
};

} // namespace ns3::discovery

#endif // DISCOVERY_HOST_PROFILE_H
