// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DEFAULT_AXES_H
#define DISCOVERY_DEFAULT_AXES_H

#include "defaults.h"
#include "discovery-scenario-settings.h"

namespace ns3::discovery
{

/** @return the settings, with the defaults of the attributes for the axes that they leave open */
inline ScenarioSettings
WithDefaultAxes(ScenarioSettings settings)
{
    auto fill = [](std::string& axes, const char* attribute) {
        const SettingValue value = GetDefault(attribute);
        if (const auto* text = std::get_if<std::string>(&value); text && axes.empty())
        {
            axes = *text;
        }
    };
    fill(settings.jointAxes, "ns3::discovery::RoutingIndexProtocol::JointAxes");
    fill(settings.squidAxes, "ns3::discovery::SquidProtocol::Axes");
    return settings;
}

} // namespace ns3::discovery

#endif // DISCOVERY_DEFAULT_AXES_H
