// SPDX-License-Identifier: GPL-2.0-only

#include "host-profile.h"

#include "fast-socket.h"

namespace ns3::discovery
{

namespace
{

struct HostProfileHolder : Object
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::discovery::HostProfileHolder")
                                .SetParent<Object>()
                                .SetGroupName("ResourceDiscovery");
        return tid;
    }

    HostProfile profile{};
};

} // namespace

std::optional<HostProfile>
HostProfile::Of(const Ptr<Node>& node)
{
    if (const auto fast = node->GetObject<FastSocketFactory>())
    {
        return fast->GetNetwork().GetPlan().GetProfile(fast->GetHost());
    }
    const auto holder = node->GetObject<HostProfileHolder>();
    return holder ? std::optional(holder->profile) : std::nullopt;
}

void
HostProfile::AttachTo(const Ptr<Node>& node) const
{
    const auto holder = CreateObject<HostProfileHolder>();
    holder->profile = *this;
    node->AggregateObject(holder);
}

} // namespace ns3::discovery
