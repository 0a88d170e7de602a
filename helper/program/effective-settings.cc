// SPDX-License-Identifier: GPL-2.0-only

#include "effective-settings.h"

#include "helper/protocols/options.h"
#include "helper/settings/defaults.h"

namespace ns3::discovery
{

EffectiveSettings::EffectiveSettings(const std::vector<ProtocolRow>& rows)
{
    for (const ProtocolRow& row : rows)
    {
        for (const auto& [name, value] : GetAttributes(*row.setup.MakeHelper({}).CreateProtocol()))
        {
            m_values[name].insert(value);
        }
        for (const ProtocolOption& option : row.GetOptions())
        {
            m_values[option.attribute].insert(
                ShowValue(option.attribute, row.GetValue(option.name)));
            // The option may belong to an object inside the protocol, which has the others too.
            const std::string holder = option.attribute.substr(0, option.attribute.rfind(':') + 1);
            for (const std::string& name : option.replaces)
            {
                if (HasDefault(holder + name) && !row.IsIdle(option.name) &&
                    !row.IsOwn(option.name))
                {
                    m_values.try_emplace(holder + name, std::set{GetDefault(holder + name)});
                }
            }
        }
        m_values["ns3::discovery::PeerApplication::Upkeep"].insert(row.setup.upkeep);
    }
}

SettingList
ListOptionValues(const ProtocolRow& row)
{
    SettingList values;
    for (const ProtocolOption& option : row.GetOptions())
    {
        values.emplace_back(
            option.name,
            ShowOption(option, ShowValue(option.attribute, row.GetValue(option.name))));
    }
    return values;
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
EffectiveSettings::NoteUnused(const std::vector<std::string>& givenDefaults,
                              const std::vector<ProtocolEntry>& entries) const
{
    std::set<std::string> options;
    for (const ProtocolOption& option : ListAllOptions(entries))
    {
        options.insert(option.attribute);
    }
    std::vector<std::string> notes;
    for (const std::string& name : givenDefaults)
    {
        if (options.count(name) > 0)
        {
            continue;
        }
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
