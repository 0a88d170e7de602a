// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PROTOCOL_REGISTRY_H
#define DISCOVERY_PROTOCOL_REGISTRY_H

#include "discovery-protocol-setup.h"

#include <map>
#include <set>

namespace ns3::discovery
{

class ProtocolRow;
struct Timeline;

/** A short name for an ns-3 attribute, by which a flag or a row of the results sets it. */
struct ProtocolOption
{
    std::string name;                    ///< such as `maanRange`
    std::string attribute;               ///< such as `ns3::discovery::MaanProtocol::Range`
    std::vector<std::string> replaces{}; ///< attributes of the protocol that hold the same choice
    std::vector<std::string> words{}; ///< if it is a comma list, what that may have besides `none`
    bool hasFlag{true};               ///< if not, only a row can set it

    /** Gives the words that it may be, where a program can add to those; optional. */
    std::function<std::vector<std::string>()> listChoices{};
};

/** A figure of a protocol's own, whose values it gives to PeerContext::RecordMetric(). */
struct ProtocolMetric
{
    std::string name;  ///< under which it records them
    std::string label; ///< for the axis of a figure
    std::string unit;  ///< may be empty
    bool total{false}; ///< whether the results have the sum of the values, or their mean
};

/** A way to link peers, with the options that shape it. */
struct Linking
{
    std::function<void(ProtocolRow&)> setUp; ///< sets at least `link` in the row's set-up
    std::vector<ProtocolOption> options{};   ///< attributes of objects other than the protocol
};

Linking LinkInTree();        ///< @return one tree, or the links of a file
Linking LinkInForest();      ///< @return linked groups that are trees, or the links of a file
Linking LinkInRandomGraph(); ///< @return a connected random graph of nearly even degree
Linking LinkInRing();        ///< @return a Chord ring, for a ChordProtocol

/** @return a linking without options, by a function as ProtocolSetup::link has it */
Linking LinkWith(std::function<void(const PeerSet& peers, int64_t firstStream)> link);

/** All that programs, results, tests and studies know of a protocol. */
struct ProtocolEntry
{
    std::string name;    ///< in lower-case letters, digits, `-` and `_`
    TypeId type;         ///< of its DiscoveryProtocol
    std::string summary; ///< one line for the help
    Linking linking;     ///< how its peers are linked

    /**
     * Each attribute of the protocol is an option, named as the attribute with a small first
     * letter. These give other names, or add attributes of other objects.
     */
    std::vector<ProtocolOption> options{};

    std::vector<ProtocolMetric> metrics{};     ///< that it records; any other is reported as a mean
    std::function<void(ProtocolRow&)> setUp{}; ///< adjusts a row after the linking has; optional
    bool survivesChurn{false};                 ///< whether its peers can join, leave and crash
    bool findsAll{true};                       ///< whether it is meant to find every match
    std::string color{};                       ///< in figures, as `#rrggbb`; optional

    /**
     * Its place among the rows; those without one follow by name. They are also left out of `all`,
     * with a note, if they cannot take a run's settings.
     */
    std::optional<uint32_t> place{};

    /** Options that its rows have as their own, each as `option=value`, unless a row gives another.
     */
    std::vector<std::string> presets{};
};

/**
 * @param name of the new entry
 * @param row a registered protocol with options, as in `tree:index=joint`
 * @param color in figures, as `#rrggbb`; optional
 * @return an entry that runs that row under a name of its own; throws InputError
 */
ProtocolEntry MakeNamedRow(std::string name, const std::string& row, std::string color = "");

/** Registers a protocol, as a static object does before main(). It replaces any of the same name.
 */
struct ProtocolRegistration
{
    /** If the entry lacks a proper name, type or linking, the next use of the registry throws
     * InputError. */
    ProtocolRegistration(ProtocolEntry entry);
};

/** @return the registered protocols, in the order of their rows */
std::vector<ProtocolEntry> GetProtocolEntries();

/** One form of a protocol in one experiment: its options, and the set-up that follows from them. */
class ProtocolRow
{
  public:
    /**
     * Throws InputError if the protocol cannot take the options or the settings.
     * @param entry the protocol
     * @param text its name, with any options of the row's own, as in `tree:index=joint:sendToAll`
     * @param settings of the experiment
     * @param timeline of the experiment, if there is one yet
     */
    ProtocolRow(ProtocolEntry entry,
                const std::string& text,
                ScenarioSettings settings,
                const Timeline* timeline = nullptr);

    /** @return the protocol */
    const ProtocolEntry& GetEntry() const
    {
        return m_entry;
    }

    /** @return the settings of the experiment */
    const ScenarioSettings& GetSettings() const
    {
        return m_settings;
    }

    /** @return its timeline, or null */
    const Timeline* GetTimeline() const
    {
        return m_timeline;
    }

    /** @return all options: the linking's, the protocol's, and those of any peer */
    const std::vector<ProtocolOption>& GetOptions() const
    {
        return m_options;
    }

    /** @return the value with which an option will run */
    Ptr<AttributeValue> GetValue(const std::string& option) const;

    /** @return that value as text */
    std::string Get(const std::string& option) const;

    /** @return an object of the type, with the row's values for its attributes */
    template <typename T>
    Ptr<T> Create() const
    {
        return DynamicCast<T>(CreateObjectOf(T::GetTypeId()));
    }

    /** @return the values that the row gives to attributes of a type, by their names there */
    std::map<std::string, Ptr<AttributeValue>> GetValuesFor(const TypeId& type) const;

    /** Gives an option a value in this row. */
    void Set(const std::string& option, const std::string& text);

    /** @return whether the row's own text, or a preset of its entry, gives the option */
    bool IsOwn(const std::string& option) const;

    /** @return whether a preset of its entry gives the option, and the row's text does not */
    bool IsPreset(const std::string& option) const;

    /** Says that the option has no effect on this row, if the condition holds. */
    void MarkIdle(const std::string& option, bool condition = true);

    /** @return whether it has been said */
    bool IsIdle(const std::string& option) const;

    /** Adds to what the user should know about the row. */
    void Note(const std::string& text);

    ProtocolSetup setup;         ///< what a Scenario runs
    bool linksWithUpkeep{false}; ///< whether its linking uses upkeep, even if the timeline does not

  private:
    const ProtocolOption& Find(const std::string& option) const;
    void ReadOptions(const std::string& text, std::set<std::string>& given);
    bool IsOwnProtocol(const TypeId& type) const;
    Ptr<Object> CreateObjectOf(const TypeId& type) const;
    std::function<void(PeerHelper&)> MakeConfigure() const;

    ProtocolEntry m_entry;
    ScenarioSettings m_settings;
    const Timeline* m_timeline;
    std::vector<ProtocolOption> m_options;
    std::map<std::string, Ptr<AttributeValue>> m_values; // by attribute
    std::set<std::string> m_own;
    std::set<std::string> m_preset;
    std::set<std::string> m_idle;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PROTOCOL_REGISTRY_H
