// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_EFFECTIVE_SETTINGS_H
#define DISCOVERY_EFFECTIVE_SETTINGS_H

#include "discovery-protocol-setup.h"
#include "flags.h"

#include <map>
#include <set>

namespace ns3::discovery
{

/** The values that the rows of a run really give to attributes, which flags may have overruled. */
class EffectiveSettings
{
  public:
    /** Throws InputError if a protocol cannot be made. */
    EffectiveSettings(const std::vector<ProtocolSetup>& protocols,
                      const Schema& schema,
                      bool upkeep);

    /** @return the settings with those values; nothing for an attribute on which the rows differ */
    SettingList Apply(SettingList settings) const;

    /** @return a note for each of these defaults that a row overrules, or that no row has */
    std::vector<std::string> NoteUnused(const std::vector<std::string>& givenDefaults) const;

  private:
    std::map<std::string, std::set<SettingValue>> m_values; // by the name of the default
};

} // namespace ns3::discovery

#endif // DISCOVERY_EFFECTIVE_SETTINGS_H
