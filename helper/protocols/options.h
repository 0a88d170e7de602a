// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OPTIONS_H
#define DISCOVERY_OPTIONS_H

#include "discovery-protocol-registry.h"
#include "helper/settings/setting-values.h"

namespace ns3::discovery
{

/** @return the options of the PeerApplication, its transport and its jobs, which every row has */
std::vector<ProtocolOption> ListPeerOptions();

/** @return the options of a protocol and of its linking */
std::vector<ProtocolOption> ListOptions(const ProtocolEntry& entry);

/** @return those of the peers and of each protocol; shared ones are there more than once */
std::vector<ProtocolOption> ListAllOptions(const std::vector<ProtocolEntry>& entries);

/** @return the type that declares an attribute, and the attribute's name there */
std::pair<TypeId, std::string> SplitAttribute(const std::string& attribute);

/** @return whether the module itself declares the option's attribute */
bool IsBuiltIn(const ProtocolOption& option);

/** @return the text in the form in which the option's attribute takes it; throws InputError */
std::string NormalizeOption(const ProtocolOption& option, const std::string& text);

/** @return the value of the option's attribute, as the results show the option */
SettingValue ShowOption(const ProtocolOption& option, const SettingValue& value);

/** @return the options that the settings give, by name: those whose fields have been changed */
std::map<std::string, std::string> ListChangedOptions(const ScenarioSettings& settings);

/** Throws InputError unless the name can stand in a list of protocols and in file names. */
void CheckProtocolName(const std::string& name);

/** @return the registered protocol that a row's text begins with; throws InputError */
ProtocolEntry FindProtocolEntry(const std::string& text);

/** Checks the attributes that an option names, or if it names none sets those most asked about. */
void FitAxes(ProtocolRow& row,
             const std::string& option,
             std::size_t most,
             const std::function<void(const Schema&, const std::string&)>& check);

} // namespace ns3::discovery

#endif // DISCOVERY_OPTIONS_H
