// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DEFAULTS_H
#define DISCOVERY_DEFAULTS_H

#include "setting-values.h"

#include "ns3/attribute.h"
#include "ns3/object-base.h"

namespace ns3::discovery
{

/**
 * @file
 * Checked access to ns-3's defaults. A name is that of an attribute, such as
 * `ns3::discovery::MessageTransport::Reliable`, or of a global value, such as `RngRun`.
 */

/** @return whether there is such a default */
bool HasDefault(const std::string& name);

/** @return the text as a value for the default; throws InputError, or ends the program if ns-3
 * insists */
Ptr<AttributeValue> ParseValue(const std::string& name, const std::string& text);

/** @return the words of a default that is an enumeration, without `auto`; otherwise none */
std::vector<std::string> ListChoices(const std::string& name);

/** Sets a default. A bad value throws InputError, or ends the program if ns-3 insists. */
void SetDefault(const std::string& name, const std::string& text);

/** @return the default's current value */
SettingValue GetDefault(const std::string& name);

/** @return a value of the default's kind, as the results show it */
SettingValue ShowValue(const std::string& name, const Ptr<const AttributeValue>& value);

/** @return whether the default of an attribute has been set */
bool IsDefaultChanged(const std::string& name);

/** @return the default's help text */
std::string GetDefaultHelp(const std::string& name);

/** @return the defaults of this module, and all others that have been changed, by name */
SettingList GetRelevantDefaults();

/** @return whether the attribute has a default and can be read, and is no object or callback */
bool IsPlainSetting(const TypeId::AttributeInformation& info);

/** @return whether two defaults take the same values */
bool TakeSameValues(const std::string& first, const std::string& second);

/** @return the values of such attributes of an object, by the names of their defaults */
SettingList GetAttributes(const ObjectBase& object);

} // namespace ns3::discovery

#endif // DISCOVERY_DEFAULTS_H
