// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_WITH_ATTRIBUTES_H
#define DISCOVERY_WITH_ATTRIBUTES_H

#include "ns3/discovery-protocol-setup.h"
#include "ns3/string.h"

#include <map>

namespace ns3::discovery::test
{

/** @return the setup, with these attributes of its protocol set as well */
inline ProtocolSetup
With(ProtocolSetup setup, const std::map<std::string, std::string>& attributes)
{
    setup.configure = [first = setup.configure, attributes](PeerHelper& helper) {
        if (first)
        {
            first(helper);
        }
        for (const auto& [name, value] : attributes)
        {
            helper.SetProtocolAttribute(name, StringValue(value));
        }
    };
    return setup;
}

} // namespace ns3::discovery::test

#endif // DISCOVERY_WITH_ATTRIBUTES_H
