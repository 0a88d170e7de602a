// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SETTING_VALUES_H
#define DISCOVERY_SETTING_VALUES_H

#include "ns3/data-rate.h"
#include "ns3/nstime.h"

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace ns3::discovery
{

/** The value of a setting: nothing, a switch, a number, a word or a list. */
using SettingValue =
    std::variant<std::monostate, bool, double, std::string, std::vector<std::string>>;

/** Settings by name, in the order in which they are reported. */
using SettingList = std::vector<std::pair<std::string, SettingValue>>;

/** Reads and shows values of one kind. `parse` throws InputError with what it expected. */
template <typename T>
struct FlagKind
{
    std::function<T(const std::string&)> parse; ///< from text
    std::function<SettingValue(const T&)> show; ///< for help and results
};

FlagKind<uint32_t> CountKind(uint32_t min, uint32_t max); ///< @return whole numbers in a range
FlagKind<double> NumberKind(double min, double max);      ///< @return numbers in a range
FlagKind<bool> SwitchKind();                              ///< @return true or false
FlagKind<std::string> TextKind();                         ///< @return any text but the empty one
FlagKind<Time> TimeKind();                                ///< @return times such as `90s` or `1h`
FlagKind<DataRate> RateKind();                            ///< @return rates such as `10Mbps`

/** @return the ends of a period such as `60s-2min`; throws InputError that it expected the `form`
 */
std::pair<Time, Time> ParsePeriod(const std::string& text, const std::string& form);

/** @return where the text stands among the words; throws InputError if it does not */
std::size_t ParseChoice(const std::string& text, const std::vector<std::string>& words);

/** @return a word for each value of an enumeration, in the order of the values */
template <typename Enum>
FlagKind<Enum>
ChoiceKind(const std::vector<std::string>& words)
{
    return {
        [words](const std::string& text) { return static_cast<Enum>(ParseChoice(text, words)); },
        [words](const Enum& value) { return words.at(static_cast<std::size_t>(value)); }};
}

/** @return the same kind, for a setting that may be left unset */
template <typename T>
FlagKind<std::optional<T>>
OptionalKind(const FlagKind<T>& kind)
{
    return {kind.parse, [kind](const std::optional<T>& value) {
                return value ? kind.show(*value) : SettingValue();
            }};
}

/** @return the value as a user would type it */
std::string ToText(const SettingValue& value);

} // namespace ns3::discovery

#endif // DISCOVERY_SETTING_VALUES_H
