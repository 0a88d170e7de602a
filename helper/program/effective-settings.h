// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_EFFECTIVE_SETTINGS_H
#define DISCOVERY_EFFECTIVE_SETTINGS_H

#include "flags.h"

#include "ns3/discovery-protocol-registry.h"

#include <map>
#include <set>

namespace ns3::discovery
{

/** The values that the rows of a run really give to attributes, which flags may have overruled. */
class EffectiveSettings
{
  public:
    /** Makes an object of each row's protocol, which may draw random streams, so do this last. */
    explicit EffectiveSettings(const std::vector<ProtocolRow>& rows);

    /** @return the settings with those values; nothing for an attribute on which the rows differ */
    SettingList Apply(SettingList settings) const;

    /** @return a note for each of these defaults that is no option, and that a row overrules or
     * lacks */
    std::vector<std::string> NoteUnused(const std::vector<std::string>& givenDefaults,
                                        const std::vector<ProtocolEntry>& entries) const;

  private:
    std::map<std::string, std::set<SettingValue>> m_values; // by the name of the default
};

/** @return the value with which each option of a row runs */
SettingList ListOptionValues(const ProtocolRow& row);

} // namespace ns3::discovery

#endif // DISCOVERY_EFFECTIVE_SETTINGS_H
