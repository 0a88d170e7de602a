// SPDX-License-Identifier: GPL-2.0-only

#include "effective-settings.h"

#include "defaults.h"

namespace ns3::discovery
{

EffectiveSettings::EffectiveSettings(const std::vector<ProtocolSetup>& protocols,
                                     const Schema& schema,
                                     bool upkeep)
{
    for (const ProtocolSetup& protocol : protocols)
    {
        const Ptr<DiscoveryProtocol> sample = protocol.MakeHelper(schema).CreateProtocol();
        for (const auto& [name, value] : GetAttributes(*sample))
        {
            m_values[name].insert(value);
        }
        m_values["ns3::discovery::PeerApplication::Upkeep"].insert(upkeep || protocol.upkeep);
    }
}

SettingList
EffectiveSettings::Apply(SettingList settings) const
{
    for (auto& [name, value] : settings)
    {
        if (const auto found = m_values.find(name); found != m_values.end())
        {
            value = found->second.size() == 1 ? *found->second.begin() : SettingValue();
        }
    }
    return settings;
}

std::vector<std::string>
EffectiveSettings::NoteUnused(const std::vector<std::string>& givenDefaults) const
{
    std::vector<std::string> notes;
    for (const std::string& name : givenDefaults)
    {
        const auto found = m_values.find(name);
        if (found != m_values.end() && found->second != std::set{GetDefault(name)})
        {
            notes.push_back("--" + name +
                            " is overruled by another flag, or by a protocol's set-up");
        }
        else if (TypeId type;
                 found == m_values.end() &&
                 TypeId::LookupByNameFailSafe(name.substr(0, name.rfind("::")), &type) &&
                 type.IsChildOf(DiscoveryProtocol::GetTypeId()))
        {
            notes.push_back("--" + name + " is for other protocols");
        }
    }
    return notes;
}

} // namespace ns3::discovery
