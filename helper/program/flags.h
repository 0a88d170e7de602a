// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FLAGS_H
#define DISCOVERY_FLAGS_H

#include "helper/settings/setting-values.h"

#include "ns3/discovery-ns3-versions.h"

namespace ns3::discovery
{

/**
 * Flags for ns3::CommandLine that check their values. CommandLine itself reads `5x` as 5 and -1 as
 * four billion, aborts on a bad time, and buries its complaints under the whole help text.
 */
class Flags
{
  public:
    /** Has the help show a heading before the flags that are added next. */
    void BeginTopic(const std::string& heading);

    /** Has the help show a line that is no flag. */
    void AddRemark(const std::string& term, const std::string& help);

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

    /** Adds a flag that appends to a list each time, which must outlive this object. */
    template <typename T>
    void AddRepeatable(std::string name,
                       const std::string& help,
                       std::vector<T>& list,
                       const FlagKind<T>& kind)
    {
        Add(
            std::move(name),
            help + "; repeatable",
            [&list, kind](const std::string& text) { list.push_back(kind.parse(text)); },
            [&list, kind] {
                std::vector<std::string> texts;
                texts.reserve(list.size());
                for (const T& element : list)
                {
                    texts.push_back(ToText(kind.show(element)));
                }
                return texts;
            });
    }

    /** Says for which attributes the latest flag is a short name. */
    void NameAttributes(std::vector<std::string> attributes);

    /** Takes the flags, ns-3's attributes and its global values; throws InputError. */
    void Parse(const std::vector<std::string>& arguments, const std::string& usage);

    /** @return whether there is a flag of this name */
    bool Has(const std::string& name) const;

    /** @return whether the flag is a short name for the attribute */
    bool Sets(const std::string& name, const std::string& attribute) const;

    /** @return a message of the library, with flags in place of the settings that it names */
    std::string NameFlags(const std::string& message) const;

    /** @return whether Parse() met the flag or attribute of this name */
    bool WasGiven(const std::string& name) const;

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
        std::function<void(const std::string&)> parse;
        std::function<SettingValue()> show;
        bool given{false};
        std::vector<std::string> attributes{};
    };

    [[noreturn]] void ShowHelp(const std::string& usage) const;

    std::vector<Flag> m_flags;
    std::vector<std::pair<std::string, std::string>> m_help; // a heading has no second part
    std::vector<std::string> m_givenDefaults;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FLAGS_H
