// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FLAGS_H
#define DISCOVERY_FLAGS_H

#include "ns3/data-rate.h"
#include "ns3/discovery-ns3-versions.h"
#include "ns3/nstime.h"

#include <functional>
#include <map>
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

/**
 * Flags for ns3::CommandLine that check their values. CommandLine itself reads `5x` as 5 and -1 as
 * four billion, aborts on a bad time, and buries its complaints under the whole help text.
 */
class Flags
{
  public:
    /** Adds a flag with its own reader. */
    void Add(std::string name,
             std::string help,
             std::function<void(const std::string&)> parse,
             std::function<SettingValue()> show);

    /** Adds a flag that sets a variable, which must outlive this object. */
    template <typename T>
    void Add(std::string name, std::string help, T& variable, const FlagKind<T>& kind)
    {
        Add(
            std::move(name),
            std::move(help),
            [&variable, kind](const std::string& text) { variable = kind.parse(text); },
            [&variable, kind] { return kind.show(variable); });
    }

    /** Adds a short name for the default of an ns-3 attribute. */
    void AddAttribute(std::string name, const std::string& attribute);

    /** Does so for a Boolean attribute, with a word for false and a word for true. */
    void AddAttribute(std::string name,
                      const std::string& attribute,
                      const std::vector<std::string>& words);

    /** Takes the flags, ns-3's attributes and its global values; throws InputError. */
    void Parse(const std::vector<std::string>& arguments, const std::string& usage);

    /** @return whether Parse() met the flag or attribute of this name */
    bool WasGiven(const std::string& name) const;

    /** @return the flags that are short names for attributes, each with its attribute */
    std::map<std::string, std::string> GetShortNames() const;

    /** @return the attributes and global values that Parse() met under their own names */
    const std::vector<std::string>& GetGivenDefaults() const
    {
        return m_givenDefaults;
    }

    /** @return the value of every flag */
    SettingList GetValues() const;

  private:
    struct Flag
    {
        bool Take(FlagText text);

        std::string name;
        std::string help;
        std::function<void(const std::string&)> parse;
        std::function<SettingValue()> show;
        bool given{false};
        std::string attribute{}; // for which it is a short name
    };

    std::vector<Flag> m_flags;
    std::vector<std::string> m_givenDefaults;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FLAGS_H
